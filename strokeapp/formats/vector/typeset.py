"""Typeset text that is painted as paths: the outlines of its letters, and its fraction bars and table rules."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import IntEnum, auto

import numpy as np

from strokeapp.formats.vector import polylines
from strokeapp.formats.vector.drawing import Line, Shape, Subpath, Text
from strokeapp.formats.vector.polylines import Box

_MAX_GLYPH_CONTROLS = 250
_MAX_GAP_HEIGHTS = 2
_MIN_WORD_CONTOURS = 4
_UPRIGHT_SHARE, _SLANTED_UPRIGHT_SHARE = 0.3, 0.1
"""Lines of four fonts and of mathematics had 0.33 to 0.67, and slanted sans-serif ones from 0.12."""
_MAX_SHORT_SHARE = 0.45
"""The same lines had at most 0.31, and the merged outlines of handwriting about 0.6 to 0.9."""
_COARSE_STEP = 0.1
"""In thicknesses of the outline."""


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
    if len(controls) > _MAX_GLYPH_CONTROLS:
        return 0
    crosses_itself = abs(abs(polylines.turns(outline.contour).sum()) - 2 * np.pi) > 1
    edges = np.diff(controls)
    return 0 if crosses_itself else float(np.abs(edges[polylines.axis_parallel(edges)]).sum() / np.abs(edges).sum())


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


def rules(lines: Sequence[Line], texts: Sequence[Text]) -> set[Line]:
    """Level and upright lines that are nearer to typeset text than to handwriting, and are by none of its pens."""
    handwriting = [line for line in lines if line.is_freehand]
    if not texts or not handwriting:
        return set()
    text_boxes, ink_boxes = np.array([text.box for text in texts]), np.array([line.box for line in handwriting])
    pens = {(line.paint.colour, float(f"{line.width:.2g}")) for line in handwriting}

    def is_rule(line: Line) -> bool:
        if line.is_dot or not polylines.is_rectilinear(line.points):
            return False
        if any(colour == line.paint.colour and 0.8 < width / line.width < 1.25 for colour, width in pens):
            return False
        return bool(polylines.gaps(line.box, text_boxes).min() <= max(polylines.gaps(line.box, ink_boxes).min(), 0))

    return set(filter(is_rule, lines))


def is_figure(line: Line) -> bool:
    """A hand never stops exactly where it began, as a drawn circle or rounded frame does."""
    return not line.is_freehand or bool(line.points[0] == line.points[-1])
