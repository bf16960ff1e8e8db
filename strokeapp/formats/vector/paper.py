"""The lines that belong to the paper: rulings in any direction, marks on a lattice, and the margins beside them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.box import Box
from strokeapp.formats.vector.drawing import Paint
from strokeapp.formats.vector.lines import Line

_MIN_RULINGS = 5
"""One staff. One fewer is enough if they cross the page."""
_LONG, _ACROSS, EDGE_TO_EDGE = 0.3, 0.9, 0.99
"""Lengths, as shares of the page."""
_MIN_MARKS, _MIN_IN_LINE = 25, 3
_SMALL, _SAME_SIZE, _SAME_PLACE = 0.01, 0.002, 0.0001
"""As shares of the page's longer side."""
_EVENLY_SPACED_SHARE = 0.6


def paper_lines(lines: Sequence[Line], page: Box) -> set[Line]:
    """`lines` are in the order painted."""
    if not page.area:
        return set()
    curves = np.array([line.order for line in lines if line.is_freehand and not line.is_closed])

    def is_painted_at_once(group: Sequence[Line]) -> bool:
        """Pasted formulas can be as regular as paper, but their bars and dots have curved strokes between them."""
        return not ((curves > group[0].order) & (curves < group[-1].order)).any()

    parallels = _long_parallels(lines, page)
    regular = [*(_evenly_spaced(group, page) for group in parallels), *_lattices(lines, page)]
    pattern = {line for group in regular if group and is_painted_at_once(group) for line in group}
    pattern.update(line for group in parallels for line in _across_page(group, page))
    directions = {0, 90, *(_degrees(line) for line in pattern if line.is_straight)}
    handwriting = {
        line
        for line in lines
        if line not in pattern and (line.is_freehand or (line.is_straight and _degrees(line) not in directions))
    }
    if not pattern and not handwriting:
        return set()
    pattern_styles = set(map(_style, pattern)) - set(map(_style, handwriting))
    pen_colours = {line.paint.colour for line in handwriting}
    first_handwriting = min((line.order for line in handwriting), default=np.inf)

    def is_margin(line: Line) -> bool:
        if line.order >= first_handwriting or not polylines.is_rectilinear(line.points):
            return False
        across, down = line.box.width / page.width, line.box.height / page.height
        if line.paint.colour in pen_colours:
            return bool(pattern) and max(across, down) > 2 * _LONG
        return min(across, down) > _ACROSS or max(across, down) > (_LONG if pattern else EDGE_TO_EDGE)

    others = (line for line in lines if line not in handwriting and line not in pattern)
    return pattern | {line for line in others if _style(line) in pattern_styles or is_margin(line)}


def _style(line: Line) -> tuple[Paint, str]:
    return line.paint, f"{line.width:.2g}"


def _degrees(line: Line) -> int:
    return round(float(np.angle(line.points[-1] - line.points[0], deg=True))) % 180


def _long_parallels(lines: Sequence[Line], page: Box) -> list[list[Line]]:
    parallel = defaultdict(list)
    for line in lines:
        if _share_of_page(line, page) > _LONG and line.is_straight:
            parallel[line.paint, _degrees(line)].append(line)
    return list(parallel.values())


def _across_page(parallels: Sequence[Line], page: Box) -> list[Line]:
    across = [line for line in parallels if _share_of_page(line, page) > _ACROSS]
    return across if len(across) >= _MIN_RULINGS - 1 else []


def _evenly_spaced(parallels: Sequence[Line], page: Box) -> list[Line]:
    """Those of one length, if most of their gaps recur. The page's corners cut sloping ones to any length."""
    degrees = _degrees(parallels[0])
    sizes = np.array([line.box.size if degrees % 90 == 0 else 0 for line in parallels])
    equal = [line for line, count in zip(parallels, _equals(sizes, page), strict=True) if count >= _MIN_RULINGS]
    offsets = [(line.box.centre * np.exp(-1j * np.radians(degrees))).imag for line in equal]
    gaps = np.diff(np.sort(offsets))
    return equal if (_equals(gaps, page) > 1).sum() > _EVENLY_SPACED_SHARE * len(gaps) else []


def _share_of_page(line: Line, page: Box) -> float:
    return max(line.box.width / page.width, line.box.height / page.height)


def _lattices(lines: Sequence[Line], page: Box) -> Iterator[list[Line]]:
    """Equal marks, such as dots or crosses, that stand in exact rows and columns over much of the page."""
    alike = defaultdict(list)
    for line in lines:
        if _could_be_mark(line, page):
            size = (round(side / (_SAME_SIZE * page.size)) for side in (line.box.width, line.box.height))
            alike[line.paint, *size].append(line)
    for group in (group for group in alike.values() if len(group) >= _MIN_MARKS):
        centres = np.array([line.box.centre for line in group])
        in_column, in_row = (_equals(axis, page, _SAME_PLACE) for axis in (centres.real, centres.imag))
        is_in_line = np.minimum(in_column, in_row) >= _MIN_IN_LINE
        marks = [line for line, in_line in zip(group, is_in_line, strict=True) if in_line]
        if len(marks) >= max(_MIN_MARKS, len(group) / 2):
            spread = Box.around(centres[is_in_line])
            if spread.width > _LONG * page.width and spread.height > _LONG * page.height:
                yield marks


def _could_be_mark(line: Line, page: Box) -> bool:
    if line.is_closed:
        return True
    is_dark = line.paint.colour is not None and line.paint.colour.is_dark
    return not line.is_freehand and (line.box.size < _SMALL * page.size or not is_dark)


def _equals(values: Floats, page: Box, tolerance: float = _SAME_SIZE / 2) -> Integers:
    """For each value, how many equal it, to within a share of the page's size."""
    ordered, margin = np.sort(values), tolerance * page.size
    return np.asarray(np.searchsorted(ordered, values + margin, "right") - np.searchsorted(ordered, values - margin))
