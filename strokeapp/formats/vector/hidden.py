"""Leaving out what does not show as handwriting: lines that are clipped away, whited out or a highlighter's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import median, mode

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Points
from strokeapp.engine.box import held_by
from strokeapp.formats import limits
from strokeapp.formats.points import visibility
from strokeapp.formats.points.colours import WHITE, Colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool
from strokeapp.formats.vector.drawing import Area, Picture
from strokeapp.formats.vector.lines import Line, Solid

_CLIP_PROBES = 64
_MOSTLY_INSIDE = 0.9
_OPAQUE = 0.95
_HIGHLIGHTER_PEN_WIDTHS = 2
_HIGHLIGHTER_WIDTH = 5
"""In points or pixels. Xournal++'s usual highlighter is 8.5 wide, and its thick pen 2.3."""
_MIN_CHROMA, _PALE_CONTRAST = 0.2, 0.3


def clipped(line: Line) -> list[Line]:
    """The parts of a line that lie inside all of its clips."""
    parts = [line]
    for clip in line.clips:
        parts = [inner for part in parts for inner in _inside(part, clip)]
    return parts


def _inside(line: Line, clip: Area) -> list[Line]:
    if not clip.subpaths or clip.box.gap(line.box) > 0:
        return []
    if sum(map(len, clip.contours)) > limits.CLIP_POINTS:
        clip = Area.of_box(clip.box)
    if clip.is_box and clip.box.holds(line.box):
        return [line]
    probes = polylines.resampled(line.points, max(_CLIP_PROBES, len(line.points)))
    is_inside = polylines.inside(probes, clip.contours, clip.even_odd)
    if is_inside.mean() >= _MOSTLY_INSIDE:
        return [line]
    runs = np.flatnonzero(np.diff(is_inside, prepend=False, append=False)).reshape(-1, 2)
    return [replace(line, points=probes[start:stop]) for start, stop in runs if stop - start > 1]


def shown(lines: Sequence[Line], solids: Sequence[Solid], pictures: Sequence[Picture]) -> dict[Line, Points]:
    """Each line that shows as handwriting, with its points less any whited-out ends. `lines` are in order."""
    if not lines:
        return {}
    covers = sorted((cover for solid in solids for cover in _opaque_parts(solid)), key=lambda cover: cover.order)
    backdrops = dict(zip(lines, _backdrops(lines, covers, pictures), strict=True))
    paper, highlighters = mode(backdrops.values()), _highlighters(backdrops)
    painted: list[tuple[Line | Solid, PaintedStroke]] = [
        (line, _painted(line, backdrop, paper)) for line, backdrop in backdrops.items() if line not in highlighters
    ]
    for cover in covers:
        hides = not cover.paint.blends or _look_alike(cover.paint.colour, paper)
        if hides and cover.paint.colour and cover.order > lines[0].order:
            contour = polylines.as_rows(cover.area.contours[0])
            painted.append((cover, PaintedStroke(contour, tool=Tool.WHITEOUT, is_filled=True)))
    # A shape's fill is painted before its stroke.
    painted.sort(key=lambda pair: (pair[0].order, isinstance(pair[0], Line)))
    parts = visibility.visible_parts([stroke for _, stroke in painted], paper)
    return {line: line.points[span] for index, span in parts.items() if isinstance(line := painted[index][0], Line)}


def _opaque_parts(solid: Solid) -> Iterator[Solid]:
    """Each has one contour. Where a hole or a clip makes it unclear what a solid covers, it covers nothing."""
    if solid.paint.opacity < _OPAQUE:
        return
    area = solid.area
    for clip in solid.clips:
        if not clip.subpaths or not clip.is_box or not clip.box.shared_area(area.box):
            return
        if not clip.box.holds(area.box):
            if not area.is_box:
                return
            area = Area.of_box(area.box.intersection(clip.box))
    orientations = {polylines.signed_area(contour) > 0 for contour in area.contours}
    if len(area.subpaths) == 1 or (len(orientations) == 1 and not area.even_odd):
        yield from (solid._replace(area=Area([subpath])) for subpath in area.subpaths)


def _backdrops(lines: Sequence[Line], covers: Sequence[Solid], pictures: Sequence[Picture]) -> list[Colour | None]:
    """The colour that each line is painted on. None where that is a picture, or nothing."""
    middles = np.array([line.points[len(line.points) // 2] for line in lines])
    orders = np.array([line.order for line in lines])
    boxes = np.array([line.box for line in lines])
    top_covers = np.full(len(lines), -1)
    for index, cover in enumerate(covers):
        is_over = (orders > cover.order) & held_by(cover.area.box, boxes, margin=0.1)
        if not cover.area.is_box:
            is_over[is_over] = polylines.inside(middles[is_over], cover.area.contours)
        top_covers[is_over] = index
    for picture in pictures:
        top_covers[held_by(picture.box, boxes)] = -1
    return [covers[index].paint.colour if index >= 0 else None for index in top_covers.tolist()]


def _painted(line: Line, backdrop: Colour | None, paper: Colour | None) -> PaintedStroke:
    colour = line.paint.colour and line.paint.colour._replace(alpha=line.paint.opacity)
    if line.paint.erases or (_look_alike(colour, backdrop) and line.paint.opacity >= _OPAQUE):
        return PaintedStroke(polylines.as_rows(line.points), line.width, colour, Tool.WHITEOUT)
    if backdrop and backdrop != paper and _look_alike(colour, paper):
        colour = None  # White on a dark panel shows, although the paper is white too.
    return PaintedStroke(polylines.as_rows(line.points), line.width, colour)


def _highlighters(backdrops: Mapping[Line, Colour | None]) -> set[Line]:
    """Wide coloured lines that are blended or pale. They need not have any handwriting inside them."""

    def is_see_through(line: Line) -> bool:
        return line.paint.blends or line.paint.opacity <= visibility.HIGHLIGHTER_OPACITY

    def is_like_one(line: Line, backdrop: Colour) -> bool:
        colour = line.paint.colour
        if line.width < _HIGHLIGHTER_WIDTH or colour is None or max(colour[:3]) - min(colour[:3]) < _MIN_CHROMA:
            return False
        return is_see_through(line) or abs(colour.brightness - backdrop.brightness) < _PALE_CONTRAST

    alike = {line for line, backdrop in backdrops.items() if is_like_one(line, backdrop or WHITE)}
    if pen_widths := [line.width for line in backdrops if line not in alike]:
        min_width = _HIGHLIGHTER_PEN_WIDTHS * median(pen_widths)
        return {line for line in alike if line.width >= min_width}
    return set(filter(is_see_through, alike))


def _look_alike(one: Colour | None, other: Colour | None) -> bool:
    return bool(one and other and one.looks_like(other))
