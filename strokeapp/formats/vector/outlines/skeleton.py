"""The strokes of a filled area whose outline has branches or holes, found by thinning a raster of it.

Such an outline is the merged edge of the ink, and no longer says how the pen moved. The strokes are a guess: each
goes as straight as it can through every junction.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Flags, Points
from strokeapp.engine.box import Box

_PIXELS_PER_WIDTH, _MIN_PIXELS_PER_WIDTH = 5, 2
_MAX_PIXELS = 2_000_000
_MAX_THINNINGS = 2 * _PIXELS_PER_WIDTH
"""Each removes a pixel from both sides, so an area that needs more is four times as thick as its mean."""
_SPUR_WIDTHS = 1.2
_CROSSING_WIDTHS = 2
"""Thinning turns a crossing into two junctions up to this far apart."""
_NEIGHBOURS = (-1j, 1 - 1j, 1, 1 + 1j, 1j, -1 + 1j, -1, -1 - 1j)
"""Clockwise from above."""

Branch = list[complex]
"""Pixels from one end or junction to the next."""


def strokes(contours: Sequence[Points], even_odd: bool, width: float) -> list[Points] | None:
    """None if the area is too uneven in thickness, or too large for its width, to be a pen's."""
    box = Box.around(np.concatenate(contours))
    pixel = max(width / _PIXELS_PER_WIDTH, (box.area / _MAX_PIXELS) ** 0.5, box.size / _MAX_PIXELS**0.75)
    if not pixel or width < _MIN_PIXELS_PER_WIDTH * pixel:
        return None
    origin = complex(box.left, box.top) - (2 + 2j) * pixel
    skeleton = _thinned(_raster([(contour - origin) / pixel for contour in contours], even_odd))
    if skeleton is None:
        return None
    paths = _joined_at_junctions(_without_spurs(_branches(skeleton), width / pixel), width / pixel)
    return [origin + pixel * _without_steps(np.array(path)) for path in paths] or [np.array([box.centre])]


def _raster(contours: Sequence[Points], even_odd: bool) -> Flags:
    """Pixel centres are at whole coordinates. The winding number is summed along each row."""
    starts = np.concatenate([contour[:-1] for contour in contours])
    ends = np.concatenate([contour[1:] for contour in contours])
    first_rows = np.ceil(np.minimum(starts.imag, ends.imag)).astype(int)
    row_counts = np.ceil(np.maximum(starts.imag, ends.imag)).astype(int) - first_rows
    edge = np.repeat(np.arange(len(starts)), row_counts)
    rows = first_rows[edge] + np.arange(len(edge)) - np.searchsorted(edge, edge)
    start, step = starts[edge], (ends - starts)[edge]
    columns = np.ceil(start.real + (rows - start.imag) * step.real / step.imag).astype(int)
    changes = np.zeros((int(starts.imag.max()) + 3, int(starts.real.max()) + 4), dtype=np.int32)
    np.add.at(changes, (rows, columns), np.sign(step.imag).astype(np.int32))
    windings = changes.cumsum(axis=1)
    return np.asarray(windings % 2 == 1 if even_odd else windings != 0)


def _thinned(raster: Flags) -> set[complex] | None:
    """By Guo and Hall's parallel thinning with two subiterations (1989), which keeps the pixels connected."""
    pixels, columns = raster.ravel(), raster.shape[1]
    offsets = np.array([int(step.imag) * columns + int(step.real) for step in _NEIGHBOURS])
    filled = np.flatnonzero(pixels)
    for _ in range(_MAX_THINNINGS):
        count = len(filled)
        for side in (offsets, np.roll(offsets, 4)):
            around = pixels[filled + side[:, None]]
            edges, corners, next_edges = around[::2], around[1::2], np.roll(around[::2], -1, axis=0)
            is_simple = (~edges & (corners | next_edges)).sum(axis=0) == 1
            thickness = np.minimum((edges | corners).sum(axis=0), (corners | next_edges).sum(axis=0))
            faces_side = ~((around[0] | around[1] | ~around[3]) & around[2])
            is_removed = is_simple & (thickness >= 2) & (thickness <= 3) & faces_side
            pixels[filled[is_removed]] = False
            filled = filled[~is_removed]
        if len(filled) == count:
            return set((filled % columns + 1j * (filled // columns)).tolist())
    return None


def _branches(skeleton: set[complex]) -> list[Branch]:
    def is_linked(pixel: complex, step: complex) -> bool:
        # A diagonal step that two straight ones also make would close a triangle.
        is_shortcut = step.real and step.imag and {pixel + step.real, pixel + 1j * step.imag} & skeleton
        return pixel + step in skeleton and not is_shortcut

    ordered = sorted(skeleton, key=lambda pixel: (pixel.imag, pixel.real))
    unused = {pixel: [pixel + step for step in _NEIGHBOURS if is_linked(pixel, step)] for pixel in ordered}
    nodes = dict.fromkeys(pixel for pixel in ordered if len(unused[pixel]) != 2)
    branches = []
    # What is left after the nodes is closed loops.
    for start in (*nodes, *ordered):
        while unused[start]:
            branch = [start]
            while len(branch) == 1 or (branch[-1] not in nodes and branch[-1] != start):
                branch.append(unused[branch[-1]].pop())
                unused[branch[-1]].remove(branch[-2])
            branches.append(branch)
    return branches


def _ends_by_node(branches: Sequence[Branch]) -> dict[complex, list[tuple[int, int]]]:
    """An end is a branch's index, and 0 for its first pixel or −1 for its last."""
    ends = defaultdict(list)
    for index, branch in enumerate(branches):
        for side in (0, -1):
            ends[branch[side]].append((index, side))
    return ends


def _without_spurs(branches: list[Branch], width: float) -> list[Branch]:
    """Thinning leaves a short branch towards each corner of the outline."""
    ends = _ends_by_node(branches)

    def is_spur(branch: Branch) -> bool:
        fewer, more = sorted(len(ends[branch[side]]) for side in (0, -1))
        return fewer == 1 and more > 2 and len(branch) < _SPUR_WIDTHS * width

    return [branch for branch in branches if not is_spur(branch)]


def _joined_at_junctions(branches: list[Branch], width: float) -> list[Branch]:
    junctions = _ends_by_node(branches)
    crossings = set()
    for index, branch in enumerate(branches):
        first, last = junctions[branch[0]], junctions[branch[-1]]
        if len(branch) < _CROSSING_WIDTHS * width and min(len(first), len(last)) > 2:
            crossings.add(index)
            merged = [end for end in dict.fromkeys(first + last) if end[0] != index]
            for node in (branch[0], branch[-1], *(branches[other][side] for other, side in merged)):
                junctions[node] = merged

    def direction(end: tuple[int, int]) -> complex:
        branch = branches[end[0]][:: 1 if end[1] == 0 else -1]
        step = branch[min(int(2 * width), len(branch) // 2)] - branch[0]
        return step / (abs(step) or 1)

    partners: dict[tuple[int, int], tuple[int, int]] = {}
    for ends in junctions.values():
        for one, other in sorted(combinations(ends, 2), key=lambda pair: abs(sum(map(direction, pair)))):
            if one not in partners and other not in partners:
                partners[one], partners[other] = other, one

    all_ends = [(index, side) for index in range(len(branches)) for side in (0, -1)]
    paths, used = [], crossings
    for start in sorted(all_ends, key=lambda end: end in partners):
        path: Branch = []
        end: tuple[int, int] | None = start
        while end and end[0] not in used:
            index, side = end
            used.add(index)
            path += branches[index][:: 1 if side == 0 else -1]
            end = partners.get((index, -1 - side))
        if path:
            paths.append(path)
    return paths


def _without_steps(pixels: Points) -> Points:
    for _ in range(_PIXELS_PER_WIDTH):
        pixels = polylines.smoothed(pixels)
    return np.append(pixels[:-1:2], pixels[-1])
