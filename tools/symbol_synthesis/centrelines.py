"""Split the picture of a glyph into what a pen would draw: centre lines, dots and filled areas. Units are pixels."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage
from skimage.measure import find_contours
from skimage.morphology import skeletonize

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.polylines import length
from tools.symbol_synthesis.fonts import EM
from tools.symbol_synthesis.shapes import Shape, Stroke

_MIN_LINE_SIZE, _MAX_DOT_SIZE = 6, 0.2 * EM
_MIN_DOT_RADIUS = 0.36
"""As a share of its size. A piece between the two sizes above is a dot only if it is this solid."""
_MAX_LINE_RADIUS = 0.075 * EM
"""Anything thicker is a filled area."""
_AREA_MARGIN = 1.7 * _MAX_LINE_RADIUS
"""An area reaches this far beyond its thick core. Otherwise its corners would be left over as lines."""
_MIN_OUTLINE_POINTS = 13
_MAX_SPUR, _MAX_BRIDGE = 1.9, 1.6
"""In line radii. A shorter branch only points at a corner, and a shorter link joins two halves of one crossing."""
_SMOOTHING_PASSES = 3
_EIGHT_NEIGHBOURS = np.ones((3, 3), dtype=bool)

Pixel = tuple[int, int]


@dataclass
class Centreline:
    start: int
    end: int
    """`start` and `end` number the junctions. Lines that share a number meet there."""
    points: Stroke


@dataclass
class GlyphPart:
    """One connected piece of a glyph."""

    lines: list[Centreline] = field(default_factory=list)
    areas: Shape = field(default_factory=list)
    """The outlines of the filled areas."""
    dot: complex | None = None

    @property
    def shape(self) -> Shape:
        return [np.array([self.dot])] if self.dot is not None else [line.points for line in self.lines] + self.areas


def parts_of(picture: Flags) -> list[GlyphPart]:
    numbered, count = ndimage.label(picture, _EIGHT_NEIGHBOURS)
    parts = (_part(numbered == number) for number in range(1, count + 1))
    return [part for part in parts if part.shape]


def _part(picture: Flags) -> GlyphPart:
    rows, columns = np.nonzero(picture)
    size = max(np.ptp(rows), np.ptp(columns)) + 1
    depth = ndimage.distance_transform_edt(picture)
    is_solid = depth.max() > _MIN_DOT_RADIUS * size
    if size < _MIN_LINE_SIZE or (size < _MAX_DOT_SIZE and is_solid):
        return GlyphPart(dot=complex(columns.mean(), rows.mean()))
    skeleton = skeletonize(picture)
    if depth.max() <= _MAX_LINE_RADIUS:
        return GlyphPart(_lines(skeleton, depth))
    distance_to_core = ndimage.distance_transform_edt(depth <= _MAX_LINE_RADIUS)
    filled = picture & (distance_to_core < _AREA_MARGIN)
    lines = [line for line in _lines(skeleton & ~filled, depth) if length(line.points) > _MAX_LINE_RADIUS]
    return GlyphPart(lines, _outlines(filled if lines else picture))


def _outlines(area: Flags) -> Shape:
    contours = (contour for contour in find_contours(area.astype(float), 0.5) if len(contour) >= _MIN_OUTLINE_POINTS)
    outlines = (x + 1j * y for y, x in map(np.transpose, contours))
    return [outline[::2] for outline in outlines]


def _lines(skeleton: Flags, depth: Floats) -> list[Centreline]:
    """Return the branches of the skeleton, without the spurs and bridges that thinning creates."""

    def radius_at(point: complex) -> float:
        return float(depth[round(point.imag), round(point.real)])

    lines = _branches(skeleton)
    degrees = Counter(end for line in lines for end in (line.start, line.end))
    kept, merged = [], {end: end for end in degrees}
    for line in lines:
        forks = (degrees[line.start] > 2) + (degrees[line.end] > 2)
        radius = max(radius_at(line.points[0]), radius_at(line.points[-1]))
        is_bridge = forks == 2 and length(line.points) < _MAX_BRIDGE * radius + 1
        is_spur = forks == 1 and length(line.points) <= _MAX_SPUR * radius
        if is_bridge:
            old, new = merged[line.end], merged[line.start]
            merged = {end: new if target == old else target for end, target in merged.items()}
        elif not is_spur:
            kept.append(line)
    return [Centreline(merged[line.start], merged[line.end], _smoothed(line.points)) for line in kept or lines]


def _branches(skeleton: Flags) -> list[Centreline]:
    """Return the runs of pixels between ends and forks."""
    pixels = set(map(tuple, np.argwhere(skeleton).tolist()))
    unwalked = {pixel: _neighbours(pixel, pixels) for pixel in sorted(pixels)}
    stops = [pixel for pixel, neighbours in unwalked.items() if len(neighbours) != 2]
    numbers = {pixel: number for number, pixel in enumerate(unwalked)}

    def walk(start: Pixel) -> list[Pixel]:
        path = [start]
        while unwalked[here := path[-1]]:
            following = unwalked[here].pop()
            unwalked[following].remove(here)
            path.append(following)
            if following in stops or following == start:
                break
        return path

    lines = []
    for start in [*stops, *unwalked]:  # Only closed loops are left after the stops.
        while unwalked[start]:
            path = walk(start)
            lines.append(Centreline(numbers[start], numbers[path[-1]], np.array([complex(x, y) for y, x in path])))
    return lines


def _neighbours(pixel: Pixel, pixels: set[Pixel]) -> list[Pixel]:
    """A diagonal step counts only where no two straight steps lead to the same pixel."""
    y, x = pixel
    straight = [(y + down, x + across) for down, across in ((0, 1), (1, 0), (0, -1), (-1, 0))]
    diagonal = [(v, u) for v in (y - 1, y + 1) for u in (x - 1, x + 1) if (v, x) not in pixels and (y, u) not in pixels]
    return [other for other in straight + diagonal if other in pixels]


def _smoothed(points: Stroke) -> Stroke:
    """Apply a moving average, and then keep every second point and the last one."""
    points = points.copy()
    for _ in range(_SMOOTHING_PASSES):
        points[1:-1] = (points[:-2] + points[1:-1] + points[2:]) / 3
    return np.append(points[:-1:2], points[-1])
