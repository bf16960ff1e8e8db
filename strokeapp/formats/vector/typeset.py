"""Typeset text that is painted as paths: the outlines of its letters, and the rules and icons beside it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import IntEnum, auto

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.box import Box, gaps
from strokeapp.formats.vector.drawing import Shape, Subpath, Text
from strokeapp.formats.vector.lines import Line

_MAX_GLYPH_CONTROLS = 250
_MAX_GAP_HEIGHTS = 2
_MIN_WORD_CONTOURS = 4
_UPRIGHT_SHARE, _SLANTED_UPRIGHT_SHARE = 0.3, 0.1
"""Lines of four fonts and of mathematics had 0.33 to 0.67, and slanted sans-serif ones from 0.12."""
_MAX_SHORT_SHARE = 0.45
"""The same lines had at most 0.31, and the merged outlines of handwriting about 0.6 to 0.9."""
_COARSE_STEP = 0.1
"""In thicknesses of the outline."""
_MIN_PAGE_LETTERS = 20
_MIN_HAND_SEGMENTS = 5
_FAR_STROKE_SIZES = 4
_SAME_PEN_RATIO = 1.25


class _Verdict(IntEnum):
    UNKNOWN = auto()
    HANDWRITING = auto()
    DOUBTFUL = auto()
    LETTERS = auto()
    """Too few to be sure of."""
    WORDS = auto()


def glyph_shapes(shapes: Mapping[int, Shape]) -> set[int]:
    """Which of these filled shapes are letters. Neighbours are judged together, since an s or a minus shows little."""
    glyphs = {order for order, shape in shapes.items() if shape.is_glyph}
    runs: list[list[int]] = []
    for order, shape in shapes.items():
        if order in glyphs:
            continue
        if runs and _is_next_letter(shapes[runs[-1][-1]], shape):
            runs[-1].append(order)
        else:
            runs.append([order])

    verdicts = [_verdict([subpath for order in run for subpath in shapes[order].area.subpaths]) for run in runs]
    paints = defaultdict(set)
    for run, verdict in zip(runs, verdicts, strict=True):
        paints[verdict].add(shapes[run[0]].fill)
    for run, verdict in zip(runs, verdicts, strict=True):
        paint = shapes[run[0]].fill
        is_font_paint, is_pen_paint = paint in paints[_Verdict.WORDS], paint in paints[_Verdict.HANDWRITING]
        if (verdict >= _Verdict.DOUBTFUL and is_font_paint) or (verdict == _Verdict.LETTERS and not is_pen_paint):
            glyphs.update(run)
    return glyphs


def _is_next_letter(before: Shape, after: Shape) -> bool:
    one, other = before.area.box, after.area.box
    return before.fill == after.fill and one.gap(other) < _MAX_GAP_HEIGHTS * max(one.height, other.height)


def _verdict(subpaths: Sequence[Subpath]) -> _Verdict:
    # A pen's dots and pieces and a ruler's bars are convex, and are no evidence either way.
    outlines = [subpath for subpath in subpaths if subpath.segments > 4 and not polylines.is_convex(subpath.contour)]
    if not outlines:
        return _Verdict.UNKNOWN
    is_word = len(outlines) >= _MIN_WORD_CONTOURS
    upright = np.mean([_upright_share(outline) for outline in outlines])
    if upright < _SLANTED_UPRIGHT_SHARE or np.mean([_short_share(outline) for outline in outlines]) > _MAX_SHORT_SHARE:
        return _Verdict.HANDWRITING if is_word else _Verdict.UNKNOWN
    if _repeat_like_letters(outlines):
        return _Verdict.WORDS
    # Whole pixels, from a mouse or from rounding, make a pen's outlines upright too.
    if not any(len(outline.curve_starts) for outline in outlines) or _is_on_coarse_grid(outlines):
        return _Verdict.UNKNOWN
    if upright < _UPRIGHT_SHARE:
        return _Verdict.DOUBTFUL
    return _Verdict.WORDS if is_word else _Verdict.LETTERS


def _upright_share(outline: Subpath) -> float:
    """A type designer makes stems, serifs and the handles at a curve's extremes exactly level or upright."""
    controls = polylines.closed(outline.controls)
    if len(controls) > _MAX_GLYPH_CONTROLS or polylines.has_loops(outline.contour):
        return 0
    edges = np.diff(controls)
    return float(np.abs(edges[polylines.axis_parallel(edges)]).sum() / np.abs(edges).sum())


def _short_share(outline: Subpath) -> float:
    """The share of segments that are shorter than half the outline's thickness. A letter needs few."""
    return float(np.mean(np.abs(np.diff(outline.ends)) < polylines.thickness(outline.contour) / 2))


def _is_on_coarse_grid(outlines: Sequence[Subpath]) -> bool:
    ends = polylines.as_rows(np.concatenate([outline.ends for outline in outlines]))
    steps = np.diff(np.sort(ends, axis=0), axis=0)
    thickness = np.median([polylines.thickness(outline.contour) for outline in outlines])
    return not ((steps > 1e-3 * thickness) & (steps < _COARSE_STEP * thickness)).any()


def _repeat_like_letters(outlines: Sequence[Subpath]) -> bool:
    """Letters recur, each at its own distance. The strokes of pasted handwriting all recur at one distance."""
    unit = float(np.median([Box.around(outline.controls).size for outline in outlines])) / 50
    latest: dict[tuple[int, int, int], complex] = {}
    distances = set()
    for outline in outlines:
        box = Box.around(outline.controls)
        form = len(outline.controls), round(box.width / unit), round(box.height / unit)
        if form in latest:
            distances.add(np.round((box.centre - latest[form]) / (5 * unit)))
        latest[form] = box.centre
    return len(distances) >= max(3, len(outlines) / 5)


def graphics(lines: Sequence[Line], texts: Sequence[Text]) -> set[Line]:
    """The lines that were typeset with the text: they are simple, by no handwriting's pen, and not among it."""
    if not texts:
        return set()
    is_typeset_page = sum(text.letters for text in texts) >= _MIN_PAGE_LETTERS
    handwriting = {line for line in lines if _is_handwritten(line)}
    if not handwriting:
        return set(lines) if is_typeset_page else set()
    text_boxes, ink_boxes = np.array([text.box for text in texts]), np.array([line.box for line in handwriting])
    far = _FAR_STROKE_SIZES * np.median([line.box.size for line in handwriting]) if is_typeset_page else np.inf
    pen_widths = defaultdict(list)
    for line in handwriting:
        pen_widths[line.paint.colour].append(line.width)

    def is_typeset(line: Line) -> bool:
        widths = pen_widths[line.paint.colour]
        if widths and min(widths) / _SAME_PEN_RATIO <= line.width <= max(widths) * _SAME_PEN_RATIO:
            return False
        to_ink, to_text = gaps(line.box, ink_boxes).min(), gaps(line.box, text_boxes).min()
        return bool(to_ink > far or to_text <= max(to_ink, 0))

    return {line for line in lines if line not in handwriting and is_typeset(line)}


def _is_handwritten(line: Line) -> bool:
    """An arrowhead or an icon takes few segments."""
    return line.segments >= _MIN_HAND_SEGMENTS and line.is_freehand and not line.is_closed
