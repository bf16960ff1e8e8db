"""Joining the pieces in which programs paint a stroke, to vary its width or its shade."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Points
from strokeapp.formats.vector.drawing import Area, Shape
from strokeapp.formats.vector.lines import Line

_SHARED_END_WIDTHS = 0.02
_MIN_EQUAL_PIECES, _MIN_SIDE_WIDTHS = 5, 2.5
"""Fewer straight lines of one width, each longer than this, can be the strokes of a box or of a letter."""
_RETRACE_WIDTHS, _RETRACE_SHARE, _MAX_RETRACE_SHARE = 1.5, 0.06, 0.125
"""A second pass is this near to the first, in widths or as a share of its size. The bars of = are further apart."""


class Piece(NamedTuple):
    """The middle of one filled outline."""

    points: Points
    width: float
    reach: float
    """How far the outline may extend past each end of the middle."""
    area: Area


def stroked_lines(shapes: Mapping[int, Shape]) -> list[Line]:
    """Each subpath is a line, and continues the one before if it starts where that one ends."""
    runs: list[list[Line]] = []
    for order, shape in shapes.items():
        assert shape.stroke
        own = [
            Line(s.polyline(), shape.width, shape.stroke, order, s.segments, shape.clips) for s in shape.area.subpaths
        ]
        for line in own[:1] + [after for before, after in pairwise(own) if not _retraces(before, after)]:
            if runs and _continues(runs[-1][-1], line):
                runs[-1].append(line)
            else:
                runs.append([line])
    return [line for run in runs for line in (run if len(run) == 1 or _are_sides(run) else [_joined(run)])]


def _retraces(before: Line, after: Line) -> bool:
    """To look like a sketch, some programs draw each curve of a path twice, a little apart."""
    if min(len(before.points), len(after.points)) <= 2:
        return False
    size = before.box.size
    tolerance = min(max(_RETRACE_WIDTHS * before.width, _RETRACE_SHARE * size), _MAX_RETRACE_SHARE * size)
    if abs(after.points[0] - before.points[0]) >= tolerance:
        return False
    return bool(np.abs(polylines.resampled(before.points, 5) - polylines.resampled(after.points, 5)).max() < tolerance)


def _continues(before: Line, after: Line) -> bool:
    thinner, wider = sorted((before.width, after.width))
    is_same_pen = before.paint == after.paint or wider < 3 * thinner
    return is_same_pen and abs(before.points[-1] - after.points[0]) <= _SHARED_END_WIDTHS * thinner


def _are_sides(run: Sequence[Line]) -> bool:
    min_length = _MIN_SIDE_WIDTHS * run[0].width
    return len(run) < _MIN_EQUAL_PIECES and all(
        len(line.points) == 2 and line.width == run[0].width and polylines.length(line.points) > min_length
        for line in run
    )


def _joined(run: Sequence[Line]) -> Line:
    """A stroke fades at its ends, so it takes the paint of its widest piece."""
    points = np.concatenate([run[0].points[:1], *(line.points[1:] for line in run)])
    by_width = sorted(run, key=lambda line: line.width)
    segments = sum(line.segments for line in run)
    return Line(points, by_width[len(run) // 2].width, by_width[-1].paint, run[-1].order, segments, run[0].clips)


def touching_runs(pieces: Sequence[Piece]) -> list[list[Piece]]:
    runs: list[list[Piece]] = []
    for piece in pieces:
        if runs and _gap(runs[-1][-1].points, piece.points) < runs[-1][-1].reach + piece.reach:
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return runs


def _gap(one: Points, other: Points) -> float:
    return float(min(abs(end - start) for end in (one[0], one[-1]) for start in (other[0], other[-1])))


def chained(run: Sequence[Piece]) -> Points:
    """The pieces' middles end to end, each turned to start where the one before it stops."""
    first = run[0].points
    if len(run) > 1 and _gap(first[:1], run[1].points) + run[0].width / 2 < _gap(first[-1:], run[1].points):
        first = first[::-1]
    parts = [first]
    for piece in run[1:]:
        to_first, to_last = abs(piece.points[0] - parts[-1][-1]), abs(piece.points[-1] - parts[-1][-1])
        parts.append(piece.points if to_first <= to_last else piece.points[::-1])
    return np.concatenate(parts)
