"""The handwriting in a drawing, or the reason why there is none to give."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from strokeapp.engine import polylines
from strokeapp.engine.box import Box
from strokeapp.engine.ink import Ink
from strokeapp.formats.points import strokes
from strokeapp.formats.points.visibility import HIGHLIGHTER_OPACITY
from strokeapp.formats.vector import hidden, paper, pieces, typeset
from strokeapp.formats.vector.drawing import Area, Drawing, Shape, Text
from strokeapp.formats.vector.lines import Line
from strokeapp.formats.vector.outlines.fills import read_fills
from strokeapp.formats.vector.refusal import FILLED_SHAPES, Refusal, Tally, doubts, refusal

_MIN_SPECKS, _SPECK_WIDTHS, _SPECK_GAP_WIDTHS = 20, 4, 12
"""So many filled dots in a row, this small and this near to each other, are the texture of one brush stroke."""


class Handwriting(NamedTuple):
    ink: Ink
    doubts: Sequence[str]
    left_out: Mapping[str, int]
    """By the name of each kind of path that is not ink."""


def find_handwriting(drawing: Drawing) -> Handwriting | Refusal:
    """Raises InkError if the drawing is beyond the limits."""
    stroked, filled = _by_painting(drawing.shapes)
    glyphs = [filled.pop(order).area for order in sorted(typeset.glyph_shapes(filled))]
    texts = drawing.texts + [Text(glyph.box, len(glyph.subpaths)) for glyph in glyphs]

    lines = pieces.stroked_lines(stroked)
    page = _page(drawing, lines, list(filled.values()))
    fills = read_fills(filled, lines, page.size if page is drawing.page else math.inf)
    lines = sorted(lines + fills.lines, key=lambda line: line.order)

    rulings = paper.paper_lines(lines, page)
    lines = [part for line in lines if line not in rulings for part in hidden.clipped(line)]
    textures = _textures([line for line in lines if line.order in filled])
    off_page = {line for line in lines if page.gap(line.box) > line.width}
    not_ink = off_page.union(*textures)
    lines = [line for line in lines if line not in not_ink]
    shown = hidden.shown(lines, fills.solids, drawing.pictures)

    left_out = Counter(
        "translucent lines" if line.paint.opacity <= HIGHLIGHTER_OPACITY else "highlighters and whited-out lines"
        for line in lines
        if line not in shown
    )
    graphics = typeset.graphics(list(shown), texts)
    shown = {line: points for line, points in shown.items() if line not in graphics}
    left_out += Counter(
        {
            "rulings": len(rulings),
            "typeset letters and lines": len(glyphs) + len(graphics),
            "lines off the page": len(off_page),
            FILLED_SHAPES: sum(not solid.area.is_box for solid in fills.solids),
        }
    )
    tally = Tally(
        strokes=len(shown),
        guessed=sum(line.order in fills.guessed for line in shown),
        unrecovered=len(textures) + sum(solid.paint.opacity > HIGHLIGHTER_OPACITY for solid in fills.unrecovered),
        letters=sum(text.letters for text in texts),
        left_out=left_out,
    )
    if refused := refusal(drawing, page, tally):
        return refused
    ink = strokes.joined(strokes.stroke(polylines.as_rows(points)) for points in shown.values())
    return Handwriting(ink, doubts(drawing, page, tally), left_out)


def _by_painting(shapes: Sequence[Shape]) -> tuple[dict[int, Shape], dict[int, Shape]]:
    """The shapes whose strokes count and those whose fills do, by their order. A shape can be in both."""
    stroked, filled = {}, {}
    for order, shape in enumerate(shapes):
        fill = shape.fill if shape.fill and shape.fill.opacity > 0 else None
        stroke = shape.stroke if shape.stroke and shape.stroke.opacity > 0 else None
        is_closed = all(subpath.is_closed for subpath in shape.area.subpaths)
        # A stroke in the fill's own paint only thickens the outline.
        is_outline = fill == stroke and is_closed and any(map(polylines.signed_area, shape.area.contours))
        if stroke and not is_outline:
            stroked[order] = shape
        if fill and (is_outline or not stroke or (is_closed and polylines.is_convex(shape.area.contours[0]))):
            filled[order] = _unclipped(shape)
    return stroked, filled


def _unclipped(shape: Shape) -> Shape:
    """Some programs paint an outline by clipping to it and then filling a rectangle."""
    for clip in shape.clips:
        if clip.subpaths and not clip.is_box and shape.area.is_box and shape.area.box.holds(clip.box):
            return replace(shape, area=clip, clips=tuple(other for other in shape.clips if other is not clip))
    return shape


def _page(drawing: Drawing, lines: Sequence[Line], filled: Sequence[Shape]) -> Box:
    """The box round everything stands in for a page that is not given, or that most of the drawing is outside."""
    things: list[Line | Area] = [*lines, *(shape.area for shape in filled)]
    boxes = [thing.box for thing in things]
    if drawing.page and (drawing.is_cropped or 2 * sum(drawing.page.gap(box) > 0 for box in boxes) <= len(boxes)):
        return drawing.page
    return Box.union([*boxes, *(picture.box for picture in drawing.pictures)] or [Box(0, 0, 0, 0)])


def _textures(lines: Sequence[Line]) -> list[list[Line]]:
    """The clouds of specks that a pencil or a spray is painted with."""
    runs = [list(lines[:1])]
    for before, after in pairwise(lines):
        are_specks = all(
            line.box.size < _SPECK_WIDTHS * line.width and not line.is_freehand for line in (before, after)
        )
        if are_specks and before.box.gap(after.box) < _SPECK_GAP_WIDTHS * after.width:
            runs[-1].append(after)
        else:
            runs.append([after])
    return [run for run in runs if len(run) >= _MIN_SPECKS]
