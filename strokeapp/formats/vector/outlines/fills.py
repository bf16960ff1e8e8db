"""Filled shapes as the strokes that they outline. What is too thick to be a stroke is a solid."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Points
from strokeapp.engine.box import Box
from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.vector import pieces
from strokeapp.formats.vector.drawing import Area, Paint, Shape
from strokeapp.formats.vector.lines import Line, Solid
from strokeapp.formats.vector.outlines import folding, skeleton
from strokeapp.formats.vector.outlines.folding import Fold
from strokeapp.formats.vector.paper import EDGE_TO_EDGE
from strokeapp.formats.vector.pieces import Piece

_DOT_ROUNDNESS, _PIECE_ROUNDNESS, _STAMP_ROUNDNESS = 0.75, 0.55, 0.3
"""A rounder outline stands for its centre: alone, as one of a stroke's pieces, and among pieces that mostly overlap.
A square's roundness is 0.79, and that of a line with round caps is 0.55 at 4 widths long and 0.3 at 9."""
_MAX_SEARCHED_FOR_HOLES = 5_000
_MAX_RESOLVED_WIDTHS = 1_000
_SHORT_WIDTHS, _BAR_WIDTHS = 6, 3
"""In its own widths: the length above which a curved fill is surely a stroke, and a straight one can be."""
_MAX_PEN_WIDTHS, _MAX_DOT_WIDTHS, _MAX_SCRIBBLE_WIDTHS = 2.5, 4, 8
"""In pen widths: how wide a short or straight stroke can be, and how large a dot that is tapped or scribbled."""
_MIN_SEPARATE_PIECES, _TOUCHING_SHARE = 4, 0.7
_MAX_SIMPLE_SEGMENTS = 12


@dataclass
class Fills:
    lines: list[Line] = field(default_factory=list)
    solids: list[Solid] = field(default_factory=list)
    unrecovered: list[Solid] = field(default_factory=list)
    """Those of the solids that are irregular enough to be handwriting."""
    guessed: set[int] = field(default_factory=set)
    """The shapes whose outlines did not say how the pen moved."""


@dataclass(eq=False)
class _Part:
    """One outer contour of a shape, with its holes."""

    area: Area
    perimeter: float
    roundness: float
    """1 for a disc, and near 0 for a long line."""

    @property
    def width(self) -> float:
        """Of the line with round caps that has this area and perimeter."""
        return self.perimeter * (1 - math.sqrt(1 - self.roundness)) / math.pi

    @property
    def length_in_widths(self) -> float:
        """What its middle line costs to find. The resolution falls for longer ones, so that they cost no more."""
        return self.perimeter / max(self.width, self.perimeter / _MAX_RESOLVED_WIDTHS)

    @property
    def centre(self) -> complex:
        return self.area.box.centre


class _Candidate(NamedTuple):
    """A line that is ink unless it proves too thick."""

    line: Line
    pieces: Sequence[Piece]

    @property
    def is_surely_a_stroke(self) -> bool:
        is_long = polylines.length(self.line.points) > _SHORT_WIDTHS * self.line.width
        return is_long and self.line.is_freehand and not all(piece.area.is_box for piece in self.pieces)


def read_fills(shapes: Mapping[int, Shape], stroked: Sequence[Line], page_size: float) -> Fills:
    """`shapes` are by their order in the drawing. The `stroked` lines help to tell how wide a pen is."""
    fills = Fills()
    chains: defaultdict[Paint, list[tuple[int, list[Piece]]]] = defaultdict(list)
    for order, shape_pieces in _pieces(shapes, fills).items():
        chains[_fill(shapes[order])] += [(order, chain) for chain in pieces.touching_runs(shape_pieces)]
    candidates = [
        _Candidate(_line(chain, paint, order, shapes[order].clips), chain)
        for paint, own in chains.items()
        for order, chain in _joined_across_shapes(own)
    ]
    _sort_by_thickness(candidates, stroked, page_size, fills)
    return fills


def _line(chain: Sequence[Piece], paint: Paint, order: int, clips: tuple[Area, ...]) -> Line:
    # An outline has two sides, and two ends.
    segments = sum(subpath.segments for piece in chain for subpath in piece.area.subpaths) // 2 - 1
    return Line(pieces.chained(chain), median(piece.width for piece in chain), paint, order, segments, clips)


def _fill(shape: Shape) -> Paint:
    assert shape.fill
    return shape.fill


def _pieces(shapes: Mapping[int, Shape], fills: Fills) -> dict[int, list[Piece]]:
    parts = {order: _parts(shape.area) for order, shape in shapes.items()}
    plain: dict[_Part, Piece | None] = {}
    for own in parts.values():
        roundness = _centre_roundness(own)
        plain |= {part: _plain_piece(part, roundness) for part in own}
    searched = [part for own in parts.values() for part in own if not plain[part]]
    if sum(part.length_in_widths for part in searched) > limits.OUTLINE_WIDTHS:
        raise InkError("the page has too many filled outlines to find their middle lines")
    ribbons = [part for part in searched if len(part.area.subpaths) == 1]
    lines = folding.middle_lines([part.area.contours[0] for part in ribbons], [part.width for part in ribbons])
    folds = dict(zip(ribbons, lines, strict=True))
    whole_strokes = (folds.get(own[0]) for own in parts.values() if len(own) == 1)
    direction = -1 if _run_backwards([fold for fold in whole_strokes if fold]) else 1

    found: dict[int, list[Piece]] = {order: [] for order in shapes}
    for order, shape in shapes.items():
        for part in parts[order]:
            if piece := plain[part]:
                found[order].append(piece)
            elif fold := folds.get(part):
                points = fold.points[::direction] if fold.starts_at_tip else _from_top_left(fold.points)
                found[order].append(Piece(points, fold.width, fold.width, part.area))
            elif strokes := skeleton.strokes(part.area.contours, shape.area.even_odd, part.width):
                found[order] += [Piece(_from_top_left(points), part.width, 0, part.area) for points in strokes]
                fills.guessed.add(order)
            else:
                _add_solid(Solid(part.area, _fill(shape), order, shape.clips), fills)
    return found


def _parts(area: Area) -> list[_Part]:
    areas = [polylines.signed_area(contour) for contour in area.contours]
    parts = []
    for outer, holes in _holes(area, areas).items():
        perimeter = sum(polylines.length(area.contours[index]) for index in (outer, *holes))
        filled = max(abs(areas[outer]) - sum(abs(areas[hole]) for hole in holes), 0)
        # With no area it paints nothing, but rounding can flatten one of a stroke's pieces.
        if perimeter**2 and (filled or len(areas) > 1):
            subpaths = [area.subpaths[index] for index in (outer, *holes)]
            parts.append(_Part(Area(subpaths, area.even_odd), perimeter, min(4 * math.pi * filled / perimeter**2, 1)))
    return parts if any(part.roundness for part in parts) else []


def _holes(area: Area, areas: Sequence[float]) -> dict[int, list[int]]:
    """For the index of each outer contour, those of its holes."""
    holes: dict[int, list[int]] = {index: [] for index in range(len(areas))}
    signs = np.sign(areas)
    if not 1 < len(areas) <= _MAX_SEARCHED_FOR_HOLES or not (area.even_odd or signs.min() < 0 < signs.max()):
        return holes
    boxes, sizes = np.array([Box.around(contour) for contour in area.contours]), np.abs(areas)
    for inner in np.argsort(-sizes).tolist():
        is_around = (boxes[:, :2] < boxes[inner, :2]).all(axis=1) & (boxes[:, 2:] > boxes[inner, 2:]).all(axis=1)
        for outer in sorted(np.flatnonzero(is_around & (sizes > sizes[inner])).tolist(), key=sizes.__getitem__):
            if polylines.inside(area.contours[inner], [area.contours[outer]]).all():
                if outer in holes and (area.even_odd or signs[outer] != signs[inner]):
                    holes[outer].append(inner)
                    del holes[inner]
                break
    return holes


def _centre_roundness(parts: Sequence[_Part]) -> float:
    if len(parts) < 2:
        return _DOT_ROUNDNESS
    step = median(abs(after.centre - before.centre) for before, after in pairwise(parts))
    mostly_overlap = step < median(part.area.box.size for part in parts) / 4
    return _STAMP_ROUNDNESS if mostly_overlap else _PIECE_ROUNDNESS


def _plain_piece(part: _Part, centre_roundness: float) -> Piece | None:
    """The middle of an outline that needs no search: a round one, or a rectangle."""
    if part.roundness > centre_roundness:
        return Piece(np.array([part.centre]), part.width, part.perimeter / 4, part.area)
    if part.area.is_box:
        box = part.area.box
        half = box.width / 2 if box.width > box.height else 1j * box.height / 2
        width = min(box.width, box.height)
        return Piece(part.centre + np.array([-half, half]), width, width / 2, part.area)
    return None


def _joined_across_shapes(chains: list[tuple[int, list[Piece]]]) -> Iterator[tuple[int, list[Piece]]]:
    """Some programs make each piece a path. Then most shapes touch the one before, as whole strokes seldom do."""
    singles = [(order, chain[0]) for order, chain in chains if len(chain) == 1]
    runs = pieces.touching_runs([piece for _, piece in singles])
    touching = len(singles) - len(runs)
    if len(singles) < _MIN_SEPARATE_PIECES or touching < _TOUCHING_SHARE * (len(chains) - 1):
        yield from chains
        return
    orders = {id(piece): order for order, piece in singles}
    yield from ((orders[id(run[0])], run) for run in runs)
    yield from ((order, chain) for order, chain in chains if len(chain) > 1)


def _sort_by_thickness(
    candidates: Sequence[_Candidate], stroked: Sequence[Line], page_size: float, fills: Fills
) -> None:
    are_sure = [candidate.is_surely_a_stroke for candidate in candidates]
    sure = [candidate.line for candidate in compress(candidates, are_sure)]
    pens = [*sure, *(line for line in stroked if line.is_freehand)]
    # Without a curved stroke to go by, as in a lone = or +, any line or thin bar short of a stripe shows the width.
    bars = [line for line, _ in candidates if _BAR_WIDTHS * line.width < line.box.size < EDGE_TO_EDGE * page_size]
    groups = [pens] if pens else [stroked, bars]
    usual_width = max((median(line.width for line in group) for group in groups if group), default=0)
    widest: defaultdict[Paint, float] = defaultdict(lambda: usual_width)
    for line in sure:
        widest[line.paint] = max(widest[line.paint], line.width)
    for (line, chain), is_sure in zip(candidates, are_sure, strict=True):
        pen = widest[line.paint]
        size = Box.union(piece.area.box for piece in chain).size
        is_scribbled = not polylines.is_convex(chain[0].area.contours[0])
        largest_dot = (_MAX_SCRIBBLE_WIDTHS if is_scribbled else _MAX_DOT_WIDTHS) * pen
        if is_sure or line.width <= _MAX_PEN_WIDTHS * pen or size <= largest_dot:
            fills.lines.append(line)
        else:
            subpaths = [subpath for piece in chain for subpath in piece.area.subpaths]
            _add_solid(Solid(replace(chain[0].area, subpaths=subpaths), line.paint, line.order, line.clips), fills)


def _add_solid(solid: Solid, fills: Fills) -> None:
    fills.solids.append(solid)
    outer = solid.area.subpaths[0]
    is_regular = polylines.is_convex(outer.contour) or polylines.is_rectilinear(outer.contour)
    if outer.segments > _MAX_SIMPLE_SEGMENTS and not is_regular:
        fills.unrecovered.append(solid)


def _from_top_left(points: Points) -> Points:
    """Most strokes are written downwards or to the right."""
    return points if _forwardness(points) >= 0 else points[::-1]


def _forwardness(points: Points) -> float:
    chord = points[-1] - points[0]
    return float(chord.real + chord.imag)


def _run_backwards(folds: Sequence[Fold]) -> bool:
    """Some programs start each outline at the stroke's end. Then most strokes would run up and to the left."""
    directions = [_forwardness(fold.points) for fold in folds if fold.starts_at_tip]
    backward, forward = sum(one < 0 for one in directions), sum(one > 0 for one in directions)
    return backward >= 2 and backward > 2 * forward
