"""The shapes that a stroke takes in JSON: a list of points, a list of columns, or an object of either."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import MAX_MAGNITUDE, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats.points import fields, strokes
from strokeapp.formats.points.fields import Field
from strokeapp.formats.syntax.jsontext import plain_keys
from strokeapp.formats.text import quoted

_POINTS_KEYS = ("points", "pts", "pointers", "coordinates", "coords", "dots", "path", "paths", "stroke", "data")
_COLUMNS = ("x", "y", "t")


class Recording(NamedTuple):
    """A stroke's shape that stands for a whole sample, and so can include hovering."""

    content: Any


def are_points(value: Any) -> bool:
    """Whether it is a list of objects with an x and a y."""
    first = value[0] if isinstance(value, list) and value else None
    return isinstance(first, dict) and _is_point(first) and _points_key(plain_keys(first)) is None


def tell_strokes_apart(points: list[Any]) -> bool:
    return bool(fields.named(tuple(points[0])).keys() & {Field.STROKE, Field.PEN_DOWN, Field.PEN_UP, Field.EVENT})


def is_stroke(own: dict[str, Any]) -> bool:
    return bool(_columns(own)) or _points_key(own) is not None


def read(listed: list[Any], key: str) -> Iterator[Floats]:
    """The strokes that stand under this key."""
    # Two lists of three could be points or columns: the key decides, or else a stroke that can only be columns.
    by_column = key == "drawing" or any(map(_has_long_columns, listed))
    count = 0
    for value in listed:
        for points in _strokes(value, by_column):
            check_point_count(count := count + len(points))
            yield points


def _columns(own: dict[str, Any]) -> dict[str, list[Any]]:
    lists = {key: value for key, value in own.items() if isinstance(value, list)}
    return lists if {Field.X, Field.Y} <= fields.named(tuple(lists)).keys() else {}


def _points_key(own: dict[str, Any]) -> str | None:
    for key in _POINTS_KEYS:
        value = own.get(key)
        if isinstance(value, list) and (not value or _is_point(value[0]) or key == "points"):
            return key
    return None


def _is_point(value: Any) -> bool:
    if isinstance(value, dict):
        names = fields.named(tuple(value))
        return {Field.X, Field.Y} <= names.keys() and not isinstance(value[names[Field.X]], list)
    return isinstance(value, list) and bool(value) and not isinstance(value[0], list | dict)


def _has_long_columns(value: Any) -> bool:
    if not isinstance(value, list) or len(value) not in (2, 3):
        return False
    return all(isinstance(column, list) and len(column) == len(value[0]) > 5 for column in value)


def _strokes(value: Any, by_column: bool, hovers: bool = False) -> list[Floats]:
    if isinstance(value, Recording):
        return _strokes(value.content, by_column=False, hovers=True)
    if isinstance(value, dict):
        return _from_object(plain_keys(value), hovers)
    if not isinstance(value, list):
        raise InkError(f"{quoted(value)} is not a stroke: a list of points, or an object of points or of columns")
    if by_column and not are_points(value):
        if len(value) not in (2, 3) or not all(isinstance(c, list) and len(c) == len(value[0]) for c in value):
            raise InkError("a stroke of a drawing must be [xs, ys] or [xs, ys, ts], all of one length")
        value = [list(point) for point in zip(*value, strict=True)]
    check_point_count(len(value))
    if (plain := _plain(value)) is not None:
        return [plain]
    return strokes.from_points([_named(point) for point in value], hovers)


def _from_object(own: dict[str, Any], hovers: bool) -> list[Floats]:
    if not strokes.is_ink(own):
        return []
    if columns := _columns(own):
        return strokes.from_columns(columns, hovers)
    if (key := _points_key(own)) is None:
        raise InkError(f'a stroke has neither "points" nor lists "x" and "y", but {quoted(", ".join(own))}')
    points = own[key]
    if are_points(points) and all(isinstance(point, dict) for point in points):
        points = _with_stroke_numbers(points)
    found = _strokes(points, by_column=False, hovers=hovers)
    pressures = own.get("pressures")
    if len(found) == 1 and isinstance(pressures, list) and len(pressures) == len(found[0]):
        found[0][:, strokes.PRESSURE] = list(map(strokes.measure, pressures))
    return found


def _with_stroke_numbers(points: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """$P numbers strokes by `ID`. An id that never repeats numbers the points instead."""
    numbers = [plain_keys(point).get("id") for point in points]
    if tell_strokes_apart(points) or None in numbers or len(set(map(str, numbers))) == len(numbers):
        return points
    return [point | {"stroke": number} for point, number in zip(points, numbers, strict=True)]


def _plain(points: list[Any]) -> Floats | None:
    """The usual stroke, of good numbers and nothing else, read fast."""
    try:
        if isinstance(points[0], dict):
            rows = [
                (p["x"], p["y"]) if len(p) == 2 else (p["x"], p["y"], p["t"]) if len(p) == 3 else () for p in points
            ]
        else:
            rows = points
        if not set(map(type, chain.from_iterable(rows))) <= {int, float}:
            return None
        table = np.array(rows, dtype=float)
    except (LookupError, TypeError, ValueError, OverflowError):
        return None
    return strokes.stroke(table) if table.shape[1:] in ((2,), (3,)) and np.abs(table).max() <= MAX_MAGNITUDE else None


def _named(point: Any) -> dict[str, Any]:
    if isinstance(point, dict):
        return point
    if not isinstance(point, list) or not 2 <= len(point) <= 3:
        raise InkError(f"{quoted(point)} is not a point: [x, y], [x, y, t] or an object with x and y")
    return dict(zip(_COLUMNS, point, strict=False))
