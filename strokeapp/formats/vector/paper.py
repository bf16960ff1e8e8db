"""The lines that belong to the paper: rulings in any direction, marks on a lattice, and the margins beside them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.formats.vector import polylines
from strokeapp.formats.vector.drawing import Line, Paint
from strokeapp.formats.vector.polylines import Box

_MIN_RULINGS = 5
"""One staff. One fewer is enough if they cross the page."""
_LONG, _ACROSS, _EDGE_TO_EDGE = 0.3, 0.9, 0.99
"""Lengths, as shares of the page."""
_MIN_MARKS, _MIN_CURVED_MARKS = 25, 60
"""On a lattice. A matrix of pasted zeros can be one too, but a small one."""
_MIN_IN_LINE = 3
_EVENLY_SPACED_SHARE = 0.6


def paper_lines(lines: Sequence[Line], page: Box) -> set[Line]:
    """`lines` are in the order painted."""
    if not page.area:
        return set()
    pattern = {*_rulings(lines, page), *_lattices(lines, page)}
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
        return min(across, down) > _ACROSS or max(across, down) > (_LONG if pattern else _EDGE_TO_EDGE)

    others = (line for line in lines if line not in handwriting and line not in pattern)
    return pattern | {line for line in others if _style(line) in pattern_styles or is_margin(line)}


def _style(line: Line) -> tuple[Paint, str]:
    return line.paint, f"{line.width:.2g}"


def _degrees(line: Line) -> int:
    return round(float(np.angle(line.points[-1] - line.points[0], deg=True))) % 180


def _rulings(lines: Sequence[Line], page: Box) -> Iterator[Line]:
    """Long parallel lines. A ruler's fraction bars differ from them in length and spacing, and in being
    painted between the strokes of handwriting.
    """
    freehand = np.array([line.order for line in lines if line.is_freehand])
    parallel = defaultdict(list)
    for line in lines:
        if _share_of_page(line, page) > _LONG and line.is_straight:
            parallel[line.paint, _degrees(line)].append(line)
    for (_, degrees), group in parallel.items():
        across = [line for line in group if _share_of_page(line, page) > _ACROSS]
        if len(across) >= _MIN_RULINGS - 1:
            yield from across
        # The page's corners cut sloping rulings to different lengths.
        sizes = np.array([line.box.size if degrees % 90 == 0 else 0 for line in group])
        equal = [line for line, count in zip(group, _equals(sizes, page), strict=True) if count >= _MIN_RULINGS]
        offsets = [(line.box.centre * np.exp(-1j * np.radians(degrees))).imag for line in equal]
        if equal and np.mean(_equals(np.diff(np.sort(offsets)), page) > 1) > _EVENLY_SPACED_SHARE:
            is_painted_at_once = not ((freehand > equal[0].order) & (freehand < equal[-1].order)).any()
            yield from equal if is_painted_at_once else ()


def _share_of_page(line: Line, page: Box) -> float:
    return max(line.box.width / page.width, line.box.height / page.height)


def _lattices(lines: Sequence[Line], page: Box) -> Iterator[Line]:
    """Equal marks, such as dots or crosses, that stand in exact rows and columns over much of the page."""
    alike = defaultdict(list)
    for line in lines:
        size = round(500 * line.box.width / page.size), round(500 * line.box.height / page.size)
        alike[line.paint, size].append(line)
    for group in (group for group in alike.values() if len(group) >= _MIN_MARKS):
        centres = np.array([line.box.centre for line in group])
        is_in_line = np.minimum(_equals(centres.real, page, 1e-4), _equals(centres.imag, page, 1e-4)) >= _MIN_IN_LINE
        marks = [line for line, in_line in zip(group, is_in_line, strict=True) if in_line]
        if len(marks) >= max(_MIN_CURVED_MARKS if group[0].is_freehand else _MIN_MARKS, len(group) / 2):
            spread = Box.around(centres[is_in_line])
            if spread.width > _LONG * page.width and spread.height > _LONG * page.height:
                yield from marks


def _equals(values: Floats, page: Box, tolerance: float = 1e-3) -> Integers:
    """For each value, how many equal it, to within a share of the page's size."""
    ordered, margin = np.sort(values), tolerance * page.size
    return np.asarray(np.searchsorted(ordered, values + margin, "right") - np.searchsorted(ordered, values - margin))
