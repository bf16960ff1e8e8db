"""Strokes as arrays with one row per point, and the ink that they make."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.ink import Ink, check_point_count, checked_point
from strokeapp.errors import InkError
from strokeapp.formats.points import fields
from strokeapp.formats.points.contact import contact
from strokeapp.formats.points.fields import Field
from strokeapp.formats.text import quoted

X, Y, TIME, PRESSURE = range(4)
"""A stroke's columns. NaN stands for a time or a pressure that is not known."""

_MIN_STEP_MS = 0.5
"""No pen reports faster."""
_NOT_PENS = ("eras", "highlight", "destination-out")
_TOOL_KEYS = (
    "tool",
    "tooltype",
    "type",
    "pointertype",
    "brush",
    "mode",
    "compositeoperation",
    "globalcompositeoperation",
)
_NOT_INK_FLAGS = ("deleted", "isdeleted", "erased", "eraser", "iseraser", "highlighter", "ishighlighter")


def stroke(rows: Floats | Sequence[Sequence[float | None]]) -> Floats:
    """From rows of x and y, and perhaps the columns after them."""
    padded = np.full((len(rows), 4), np.nan)
    if len(rows):
        padded[:, : len(rows[0])] = rows
    return padded


def touching(points: Floats, down: Flags) -> list[Floats]:
    """The runs of points at which the pen was down."""
    edges = np.flatnonzero(np.diff(down, prepend=False, append=False))
    return [points[start:stop] for start, stop in edges.reshape(-1, 2)]


def is_ink(properties: Mapping[str, object]) -> bool:
    """False if a stroke's properties, named in lower case, make it an eraser's, a highlighter's or deleted."""
    tools = [tool.lower() for key in _TOOL_KEYS if isinstance(tool := properties.get(key), str)]
    flagged = any(properties.get(key) in (True, "true", "True", "1") for key in _NOT_INK_FLAGS)
    return not flagged and not any(word in tool for tool in tools for word in _NOT_PENS)


def from_points(points: Sequence[Mapping[str, Any]], hovers: bool = False) -> list[Floats]:
    """The strokes in points whose values have names. For `hovers`, see `from_columns`."""
    names: dict[Field, str] = {}
    rows = []
    for point in points:
        own = fields.named(tuple(point))
        if Field.X not in own or Field.Y not in own:
            raise InkError(f"{quoted(point)} is not a point: it needs an x and a y")
        names |= own
        rows.append({field: point[name] for field, name in own.items()})
    return from_columns({name: [row.get(field) for row in rows] for field, name in names.items()}, hovers)


def from_columns(columns: Mapping[str, Sequence[Any]], hovers: bool = False) -> list[Floats]:
    """The strokes in named columns: one, unless a column numbers strokes or lifts the pen.

    `hovers` is for a whole recording, in which a point with no pressure is not ink.
    """
    names = fields.named(tuple(columns))
    values = {field: columns[name] for field, name in names.items() if len(columns[name])}
    if not values:
        return []
    count = len(columns[names[Field.X]])
    if any(len(column) != count for column in (columns[names[Field.Y]], *values.values())):
        raise InkError(f"a stroke's {', '.join(names.values())} must be all of one length")
    check_point_count(count)
    rows = list(zip(values[Field.X], values[Field.Y], values.get(Field.TIME, [None] * count), strict=True))
    if odd := next((row for row in rows if bool in map(type, row)), None):
        raise InkError(f"{quoted(odd)} is not a point")
    points = stroke([checked_point(*row) for row in rows])
    points[:, TIME] *= fields.milliseconds(names.get(Field.TIME, "")) or 1
    points[:, PRESSURE] = [measure(value) for value in values.get(Field.PRESSURE, [None])]

    down, starts = np.ones(count, dtype=bool), set[int]()
    if told := contact(values):
        down, starts = np.array(told.down), {end + 1 for end in told.ends}
    elif hovers and (points[:, PRESSURE] > 0).any():
        down = points[:, PRESSURE] != 0
    numbers = values.get(Field.STROKE, ())
    cuts = sorted(starts | {n for n in range(1, len(numbers)) if numbers[n] not in (None, numbers[n - 1])})
    parts = zip(np.split(points, cuts), np.split(down, cuts), strict=True)
    return [run for part, part_down in parts for run in touching(part, part_down)]


def measure(value: Any, default: float = math.nan) -> float:
    """A pressure, a width or an opacity. These only say how ink is drawn, so no file is refused for a bad one."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return default
    return number if 0 <= number < 1e9 else default


def joined(strokes: Iterable[Floats], perhaps_seconds: bool = False) -> Ink:
    """Ink, with its pressures brought to [0, 1]. `perhaps_seconds` is for formats that name no unit of time."""
    filled = [points for points in strokes if len(points)]
    check_point_count(sum(map(len, filled)))
    points = np.concatenate(filled or [stroke([])])
    times = None if np.isnan(points[:, TIME]).all() else points[:, TIME].copy()
    if times is not None and perhaps_seconds:
        steps = np.diff(times)
        if (steps > 0).any() and np.median(steps[steps > 0]) < _MIN_STEP_MS:
            times = np.round(1000 * times, 6)
    return Ink(points[:, :TIME].copy(), tuple(map(len, filled)), times, _scaled(points[:, PRESSURE]))


def _scaled(pressures: Floats) -> Floats | None:
    highest = pressures.max(initial=0)
    if not highest > 0:  # Some are unknown, or a mouse drew.
        return None
    # A device has 2ⁿ levels, and files do not say how many.
    return pressures / (1.0 if highest <= 1 else 2.0 ** math.ceil(math.log2(highest + 1)) - 1)
