"""What a page of SVG or PDF paints, in terms that belong to neither."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Integers, Points
from strokeapp.engine.box import Box
from strokeapp.engine.ink import MAX_MAGNITUDE, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.points.colours import Colour

_LINE_STEPS, _MIN_LINE_STEPS = 32, 4
"""A curve as long as its subpath is wide gets this many points, and none gets fewer than the minimum."""
_CONTOUR_STEPS, _MIN_CONTOUR_STEPS = 12, 2
"""Fewer, because an outline has many more curves than its middle line."""


class Paint(NamedTuple):
    colour: Colour | None
    """Without its alpha. None for a gradient or a pattern."""
    opacity: float = 1
    blends: bool = False
    """It may be mixed with what lies under it, as by multiplying."""
    erases: bool = False


@dataclass(eq=False)
class Subpath:
    """Straight segments and cubic Bézier curves, end to end."""

    controls: Points
    """The first point, and then each segment's end, after its two handles if it is a curve."""
    curve_starts: Integers
    """The index in `controls` at which each curve starts."""

    @classmethod
    def placed(cls, controls: Sequence[complex], curve_starts: Sequence[int], matrix: "Matrix") -> Self:
        with np.errstate(all="ignore"):
            points = matrix.apply(np.array(controls, dtype=complex))
            if not np.abs(points).max() <= MAX_MAGNITUDE:
                raise InkError(f"coordinates must be finite, and at most {MAX_MAGNITUDE:g} in size")
        return cls(points, np.array(curve_starts, dtype=int))

    @property
    def segments(self) -> int:
        return len(self.controls) - 1 - 2 * len(self.curve_starts)

    @property
    def ends(self) -> Points:
        """The controls without the handles."""
        return np.delete(self.controls, np.concatenate([self.curve_starts + 1, self.curve_starts + 2]))

    @property
    def is_closed(self) -> bool:
        return bool(abs(self.controls[0] - self.controls[-1]) < 1e-8)

    def polyline(self) -> Points:
        return self._flattened(_LINE_STEPS, _MIN_LINE_STEPS)

    @cached_property
    def contour(self) -> Points:
        return polylines.closed(self._flattened(_CONTOUR_STEPS, _MIN_CONTOUR_STEPS))

    def _flattened(self, steps_across: int, min_steps: int) -> Points:
        if not len(self.curve_starts) or not (extent := Box.around(self.controls).size):
            return self.controls
        curves = self.controls[self.curve_starts[:, None] + np.arange(4)]
        # A curve's length lies between its chord's and its control polygon's.
        lengths = (np.abs(curves[:, 3] - curves[:, 0]) + np.abs(curves[:, 1:] - curves[:, :-1]).sum(axis=1)) / 2
        steps = np.maximum(min_steps, np.ceil(steps_across * lengths / extent)).astype(int)
        check_point_count(int(steps.sum()))

        # Each curve's first handle is repeated to make room for its inner points, and its second is dropped.
        repeats = np.ones(len(self.controls), dtype=int)
        repeats[self.curve_starts + 1], repeats[self.curve_starts + 2] = steps - 1, 0
        is_handle = np.zeros(len(self.controls), dtype=bool)
        is_handle[self.curve_starts + 1] = True
        points = np.repeat(self.controls, repeats)

        curve = np.repeat(np.arange(len(curves)), steps - 1)
        t = (np.arange(len(curve)) - np.searchsorted(curve, curve) + 1) / steps[curve]
        start, first, second, end = curves[curve].T
        inner = (1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * first + t * second) + t**3 * end
        points[np.repeat(is_handle, repeats)] = inner
        return points


class Matrix(NamedTuple):
    """An affine transform, as the images of the two unit vectors and of the origin."""

    x: complex = 1
    y: complex = 1j
    origin: complex = 0

    @classmethod
    def of(cls, a: float, b: float, c: float, d: float, e: float, f: float) -> Self:
        """From the six numbers by which SVG and PDF both give one."""
        return cls(complex(a, b), complex(c, d), complex(e, f))

    @property
    def scale(self) -> float:
        """What it does to a width."""
        return float(abs((self.x.conjugate() * self.y).imag) ** 0.5)

    def apply(self, points: Points) -> Points:
        return np.asarray(points.real * self.x + points.imag * self.y + self.origin)

    def after(self, inner: "Matrix") -> "Matrix":
        x, y, origin = (point.real * self.x + point.imag * self.y for point in inner)
        return Matrix(x, y, origin + self.origin)


@dataclass(eq=False)
class Area:
    """What filling some subpaths covers."""

    subpaths: Sequence[Subpath]
    even_odd: bool = False

    @classmethod
    def of_box(cls, box: Box, matrix: Matrix | None = None) -> Self:
        return cls([Subpath.placed(box.contour.tolist(), [], matrix or Matrix())])

    @cached_property
    def contours(self) -> list[Points]:
        return [subpath.contour for subpath in self.subpaths]

    @cached_property
    def box(self) -> Box:
        return Box.around(np.concatenate(self.contours))

    @cached_property
    def is_box(self) -> bool:
        if len(self.subpaths) > 1 or self.subpaths[0].segments > 6:
            return False
        return abs(polylines.signed_area(self.contours[0])) >= 0.999 * self.box.area


@dataclass(eq=False)
class Shape:
    """One painted path."""

    area: Area
    fill: Paint | None = None
    stroke: Paint | None = None
    width: float = 1
    clips: tuple[Area, ...] = ()
    is_glyph: bool = False
    """The file itself presents it as a letter of a font."""


class Picture(NamedTuple):
    box: Box
    is_plain: bool = False
    """It is known to show nothing but paper."""


class Text(NamedTuple):
    box: Box
    letters: int


@dataclass
class Drawing:
    page: Box | None
    """None if the file gives no size."""
    is_cropped: bool = False
    """What lies outside the page is surely not meant to show. An SVG's size is often just wrong."""
    shapes: list[Shape] = field(default_factory=list)
    """In the order painted."""
    pictures: list[Picture] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)


class Budget:
    """Counts what a reader builds for one drawing, to stop it before it takes too much memory."""

    def __init__(self) -> None:
        self._subpaths = self._points = 0

    def spend(self, subpaths: int, points: int) -> None:
        self._subpaths += subpaths
        self._points += points
        if self._subpaths > limits.DRAWING_SUBPATHS:
            raise InkError(f"the page has more than {limits.DRAWING_SUBPATHS:,} subpaths")
        if self._points > limits.DRAWING_POINTS:
            raise InkError(f"the page's paths have more than {limits.DRAWING_POINTS:,} points")
