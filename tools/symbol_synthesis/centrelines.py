"""From the picture of a glyph to what a pen would have to draw: lines, dots and areas to fill."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage
from skimage.measure import find_contours
from skimage.morphology import skeletonize

from strokeapp.engine.arrays import Flags, Floats
from tools.symbol_synthesis.fonts import EM
from tools.symbol_synthesis.shapes import Shape, Stroke, length

_LARGEST_DOT = 0.2 * EM
_THICKEST_LINE = 0.075 * EM
"""As a radius."""
_SPUR, _BRIDGE = 1.9, 1.6
"""In radii of the line: a shorter branch only points at a corner, and a shorter link joins two halves of a crossing."""
_NEIGHBOURS = np.ones((3, 3), dtype=bool)

Pixel = tuple[int, int]


@dataclass
class Line:
    start: int
    end: int
    """Lines with the same number at an end meet there."""
    points: Stroke


@dataclass
class Part:
    """One connected piece of a glyph."""

    lines: list[Line] = field(default_factory=list)
    areas: Shape = field(default_factory=list)
    """Outlines of what is filled."""
    dot: complex | None = None

    @property
    def shape(self) -> Shape:
        return [np.array([self.dot])] if self.dot is not None else [line.points for line in self.lines] + self.areas


def parts_of(picture: Flags) -> list[Part]:
    """In pixels."""
    numbered, count = ndimage.label(picture, _NEIGHBOURS)
    parts = (_part(numbered == number) for number in range(1, count + 1))
    return [part for part in parts if part.shape]


def _part(picture: Flags) -> Part:
    rows, columns = np.nonzero(picture)
    size, depth = max(np.ptp(rows), np.ptp(columns)) + 1, ndimage.distance_transform_edt(picture)
    if size < 6 or (size < _LARGEST_DOT and depth.max() > 0.36 * size):
        return Part(dot=complex(columns.mean(), rows.mean()))
    skeleton = skeletonize(picture)
    if depth.max() <= _THICKEST_LINE:
        return Part(_lines(skeleton, depth))
    # Reaching well beyond the core takes in its corners, which would otherwise be left as lines.
    filled = picture & (ndimage.distance_transform_edt(depth <= _THICKEST_LINE) < 1.7 * _THICKEST_LINE)
    lines = [line for line in _lines(skeleton & ~filled, depth) if length(line.points) > _THICKEST_LINE]
    contours = find_contours((filled if lines else picture).astype(float), 0.5)
    return Part(lines, [(contour[:, 1] + 1j * contour[:, 0])[::2] for contour in contours if len(contour) > 12])


def _lines(skeleton: Flags, depth: Floats) -> list[Line]:
    def radius(point: complex) -> float:
        return float(depth[round(point.imag), round(point.real)])

    lines = _branches(skeleton)
    meeting = Counter(end for line in lines for end in (line.start, line.end))
    kept, merged = [], {end: end for end in meeting}
    for line in lines:
        forks = (meeting[line.start] > 2) + (meeting[line.end] > 2)
        reach = max(radius(line.points[0]), radius(line.points[-1]))
        if forks == 2 and length(line.points) < _BRIDGE * reach + 1:
            old, new = merged[line.end], merged[line.start]
            merged = {end: new if target == old else target for end, target in merged.items()}
        elif forks != 1 or length(line.points) > _SPUR * reach:
            kept.append(line)
    return [Line(merged[line.start], merged[line.end], _smoothed(line.points)) for line in kept or lines]


def _branches(skeleton: Flags) -> list[Line]:
    """The runs of pixels between ends and forks."""
    pixels = set(map(tuple, np.argwhere(skeleton).tolist()))
    unwalked = {pixel: _neighbours(pixel, pixels) for pixel in sorted(pixels)}
    stops = [pixel for pixel, neighbours in unwalked.items() if len(neighbours) != 2]
    numbers, lines = {pixel: number for number, pixel in enumerate(unwalked)}, []
    for start in [*stops, *unwalked]:  # What is left after the stops is closed loops.
        while unwalked[start]:
            path = [start]
            while unwalked[path[-1]] and (len(path) == 1 or (path[-1] not in stops and path[-1] != start)):
                path.append(unwalked[path[-1]].pop())
                unwalked[path[-1]].remove(path[-2])
            lines.append(Line(numbers[start], numbers[path[-1]], np.array([complex(x, y) for y, x in path])))
    return lines


def _neighbours(pixel: Pixel, pixels: set[Pixel]) -> list[Pixel]:
    """A diagonal step counts only where no two straight steps lead there."""
    y, x = pixel
    straight = [(y + down, x + across) for down, across in ((0, 1), (1, 0), (0, -1), (-1, 0))]
    diagonal = [(v, u) for v in (y - 1, y + 1) for u in (x - 1, x + 1) if (v, x) not in pixels and (y, u) not in pixels]
    return [other for other in straight + diagonal if other in pixels]


def _smoothed(points: Stroke) -> Stroke:
    points = points.copy()
    for _ in range(3):
        points[1:-1] = (points[:-2] + points[1:-1] + points[2:]) / 3
    return np.append(points[:-1:2], points[-1])
