"""Finished ink, and ink with a label."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from itertools import pairwise
from typing import Any, Literal, NamedTuple, Self, TypeAlias, get_args

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.errors import InkError

MAX_POINTS = 1_000_000
MAX_MAGNITUDE = 1e19
"""Room for timestamps in nanoseconds, and far from overflow in any product of coordinates."""
MIN_EXTENT = 1e-19
"""A movement below this is no movement."""

Point: TypeAlias = tuple[float, float, float | None]
Strokes: TypeAlias = Iterable[Iterable[Sequence[float | None]]]

_NOT_A_POINT = "a point must be two or three numbers: x, y and optionally t"
_NOT_FINITE = f"coordinates and times must be finite, and at most {MAX_MAGNITUDE:g} in size"


def check_point_count(count: int) -> None:
    if count > MAX_POINTS:
        raise InkError(f"the ink has more than {MAX_POINTS:,} points")


def checked_point(x: Any, y: Any, t: Any = None) -> Point:
    try:
        x, y, t = float(x), float(y), None if t is None else float(t)
    except (TypeError, ValueError, OverflowError) as error:
        raise InkError(_NOT_A_POINT) from error
    if not (abs(x) <= MAX_MAGNITUDE and abs(y) <= MAX_MAGNITUDE and (t is None or abs(t) <= MAX_MAGNITUDE)):
        raise InkError(_NOT_FINITE)
    return x, y, t


def checked_strokes(strokes: Strokes) -> list[list[Point]]:
    try:
        return [[checked_point(*point) for point in stroke] for stroke in strokes]
    except TypeError as error:
        raise InkError(f"ink must be a list of strokes, each a list of points; {_NOT_A_POINT}") from error


@dataclass(frozen=True, eq=False, slots=True)
class Ink:
    """The strokes of one symbol, end to end in the order written. y points down."""

    points: Floats
    """Shape (n, 2), in any one unit."""
    stroke_sizes: tuple[int, ...]
    times: Floats | None = None
    """Shape (n,), in ms, as recorded: they may repeat or run backwards. NaN where a point has none."""
    pressures: Floats | None = None
    """Shape (n,), from 0 to 1. They only set how wide the ink is drawn."""
    source_numbers: tuple[int, ...] | None = None
    """Set by a reader that left out some of a page's pen strokes. See `stroke_numbers`."""

    def __post_init__(self) -> None:
        if not len(self.points):
            raise InkError("the ink has no points")
        check_point_count(len(self.points))
        if not np.abs(self.points).max() <= MAX_MAGNITUDE:
            raise InkError(_NOT_FINITE)
        if self.times is not None and (np.abs(self.times) > MAX_MAGNITUDE).any():
            raise InkError(_NOT_FINITE)
        pressures = self.pressures
        if pressures is not None and (
            pressures.shape != (len(self.points),) or not ((pressures >= 0) & (pressures <= 1)).all()
        ):
            raise InkError("there must be one pressure per point, from 0 to 1")

    @classmethod
    def from_strokes(cls, strokes: Strokes, pressures: Floats | None = None) -> Self:
        """Ink from `[[(x, y), ...], ...]` or `[[(x, y, t), ...], ...]`. Empty strokes are dropped."""
        lists = checked_strokes(strokes)
        table = np.array([point for stroke in lists for point in stroke], dtype=float).reshape(-1, 3)
        times = None if np.isnan(table[:, 2]).all() else table[:, 2].copy()
        return cls(table[:, :2].copy(), tuple(len(stroke) for stroke in lists if stroke), times, pressures)

    @property
    def stroke_numbers(self) -> Sequence[int]:
        """Each stroke's number among its page's pen strokes, from 0.

        Whited-out pen strokes are not in the ink but keep their numbers, so output that names a stroke of a file,
        such as `formula --json`, must give `stroke_numbers[index]` and not the index.
        """
        return self.source_numbers or range(len(self.stroke_sizes))

    @property
    def stroke_slices(self) -> list[slice]:
        return [slice(start, stop) for start, stop in pairwise([0, *np.cumsum(self.stroke_sizes).tolist()])]

    @property
    def strokes(self) -> list[Floats]:
        return [self.points[stroke] for stroke in self.stroke_slices]

    @property
    def inked(self) -> Flags:
        """For each of the n − 1 segments: True if it was drawn, False if it bridges two strokes."""
        inked = np.ones(len(self.points) - 1, dtype=bool)
        inked[np.cumsum(self.stroke_sizes)[:-1] - 1] = False
        return inked

    @property
    def size(self) -> float:
        """The longer side of the bounding box."""
        return float(np.ptp(self.points, axis=0).max())

    def timed_strokes(self) -> Iterator[list[Point]]:
        """Each stroke as the pen events that would draw it."""
        times = [None] * len(self.points) if self.times is None else self.times.tolist()
        events = [(x, y, t if t == t else None) for (x, y), t in zip(self.points.tolist(), times, strict=True)]
        return (events[stroke] for stroke in self.stroke_slices)


class Place(StrEnum):
    """A symbol's position relative to the one before it."""

    LEVEL = "level"
    SUBSCRIPT = "subscript"
    SUPERSCRIPT = "superscript"
    APART = "apart"
    """Level, after a wide gap."""
    OVER = "over"
    UNDER = "under"
    LEFT_SUBSCRIPT = "left subscript"
    LEFT_SUPERSCRIPT = "left superscript"
    """The last two are relative to the symbol after it."""


class Link(IntEnum):
    """How a symbol is linked to its parent. All but RIGHT lead to the first symbol of a row.

    Formula weights depend on the values, and stored corrections on the names.
    """

    RIGHT = 0
    SUB = 1
    SUP = 2
    ABOVE = 3
    BELOW = 4
    """From a fraction's bar to its rows, and from any other symbol to a label over or under it."""
    INSIDE = 5
    """Under a root, an accent or a brace; from a bracket, the first cell of its table."""
    INDEX = 6
    NEXT_CELL = 7
    """From the last symbol of the cell before."""
    NEXT_LINE = 8
    """From the first symbol of the line above, in a table or on the page."""
    LEFT_SUB = 9
    LEFT_SUP = 10


class Parent(NamedTuple):
    stroke: int
    """Any one of the parent symbol's strokes."""
    link: Link


@dataclass(frozen=True)
class Correction:
    """A user's correction of a formula: these strokes, and no others, are one symbol."""

    strokes: frozenset[int]
    label: str | None = None
    place: Place | None = None
    parent: Parent | None = None
    """The symbol's exact place in the tree, from typed LaTeX."""
    is_stray: bool = False
    """These strokes are no part of the formula."""


RegionKind: TypeAlias = Literal["formula", "text", "mark", "drawing"]
REGION_KINDS: tuple[RegionKind, ...] = get_args(RegionKind)


class RegionCorrection(NamedTuple):
    """A user's correction of a page: these strokes, and no others, are one region of this kind."""

    strokes: frozenset[int]
    kind: RegionKind


@dataclass(frozen=True, eq=False, slots=True)
class Sample:
    ink: Ink
    label: str | None = None
    origin: str = ""
    """The file that it came from."""
    is_page: bool = False
    """From a program for notes or drawings, so it can hold several formulas among other ink."""
    corrections: tuple[Correction, ...] | None = None
    """None unless it was saved as a formula."""
    page: int | None = None
    """A page's number in its file, from 1. Blank pages count."""
    regions: tuple[RegionCorrection, ...] = ()
