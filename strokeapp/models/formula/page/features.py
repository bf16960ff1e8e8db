"""The page network's input: each stroke's features, and how its neighbours lie from it. They are scale-free.

Page weights depend on every number here. Points are complex, x + iy, with y down.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine.arrays import Floats, Integers, Points
from strokeapp.engine.batch import Batch, starts_of
from strokeapp.engine.features import PATH_ORDER
from strokeapp.models.formula.page.neighbours import neighbours_of
from strokeapp.models.formula.strokes import geometry
from strokeapp.models.formula.strokes.geometry import Boxes, StrokeGeometry

STROKE_FEATURES = geometry.STROKE_FEATURES + 5
PAIR_FEATURES = 32

_CURVE = legendre.legvander(np.linspace(-1, 1, 6), PATH_ORDER - 1).T.astype(np.float32)
"""From a stroke's series to the points between which distances are measured."""
_MIN_SIZE, _MIN_EXTENT = 0.25, 0.05
"""In units. They keep the sizes of dots and straight lines from vanishing."""
_LINE_HEIGHT, _MAX_ORDER_STEP = 2, 4


class PageFeatures(NamedTuple):
    strokes: Floats
    """Shape (n, STROKE_FEATURES)."""
    neighbours: Integers
    """Shape (NEIGHBOURS, n)."""
    pairs: Floats
    """Shape (NEIGHBOURS, n, PAIR_FEATURES)."""
    boxes: Boxes
    """In units of the median stroke size."""


def stroke_boxes(points: Points, sizes: Integers) -> Boxes:
    """`points` holds the strokes end to end, and `sizes` how many points each has."""
    coordinates, starts = np.column_stack([points.real, points.imag]), starts_of(sizes)
    return Boxes(np.minimum.reduceat(coordinates, starts), np.maximum.reduceat(coordinates, starts))


def page_features(points: Points, sizes: Integers) -> PageFeatures:
    """`points` holds the thinned strokes end to end, and `sizes` how many points each has."""
    boxes = stroke_boxes(points, sizes)
    # Each stroke goes into its own box first, because single precision cannot hold a far origin.
    corners, sides = boxes.low @ np.array([1, 1j]), np.where(boxes.sizes > 0, boxes.sizes, 1)
    boxed = ((points - np.repeat(corners, sizes)) / np.repeat(sides, sizes)).astype(np.complex64)
    series = Batch(boxed, sizes, np.ones_like(sizes)).series()
    page = StrokeGeometry(series, boxes)
    strokes = np.hstack([page.stroke_features(), _winding(boxed, sizes, page.boxes)], dtype=np.float32)
    curves = series @ _CURVE * (page.boxes.sizes[:, None] / 2) + page.boxes.centres.view(np.complex64)
    neighbours = neighbours_of(page.boxes)
    return PageFeatures(strokes, neighbours, _pair_features(page.boxes, curves, neighbours), page.boxes)


def _winding(boxed: Points, sizes: Integers, boxes: Boxes) -> Floats:
    """How far the pen goes in all, leftwards and upwards. A joined-up word has more turns than its series can show."""
    moves, starts = np.diff(boxed, prepend=boxed[:1]), starts_of(sizes)
    moves[starts] = 0
    parts = np.column_stack([np.abs(moves), np.maximum(-moves.real, 0), np.maximum(-moves.imag, 0)])
    totals = np.add.reduceat(parts, starts) * boxes.sizes[:, None]
    return np.asarray(np.log1p(np.hstack([totals, totals[:, 1:] / (boxes.extents + _MIN_SIZE)])))


def _pair_features(boxes: Boxes, curves: Points, neighbours: Integers) -> Floats:
    # Features come first while they are computed, so that NumPy's inner loops run over the strokes.
    low, high, centres, extents = (
        np.ascontiguousarray(values.T)[:, None] for values in (boxes.low, boxes.high, boxes.centres, boxes.extents)
    )
    other_low, other_high, other_centres, other_extents = (
        values[:, 0].take(neighbours, axis=1) for values in (low, high, centres, extents)
    )
    between_centres = other_centres - centres
    between_corners = [other_low - low, other_high - high, other_low - high, other_high - low]
    lengths = np.concatenate([*between_corners, between_centres, _distances(curves, neighbours)[None]])
    smaller = np.maximum(np.minimum(boxes.sizes, boxes.sizes[neighbours]), _MIN_SIZE)
    overlaps = np.minimum(high, other_high) - np.maximum(low, other_low)
    steps = (neighbours - np.arange(len(boxes))).astype(np.float32)[None]
    parts = [
        _compressed(2 * lengths),
        _compressed(3 * lengths / smaller),
        np.log((other_extents + _MIN_EXTENT) / (extents + _MIN_EXTENT)) / 2,
        (overlaps / (np.minimum(extents, other_extents) + _MIN_EXTENT)).clip(min=-1),
        np.minimum(np.abs(between_centres) / _LINE_HEIGHT, 2),
        steps.clip(-_MAX_ORDER_STEP, _MAX_ORDER_STEP) / _MAX_ORDER_STEP,
        _compressed(np.abs(steps)) / 2,
        np.abs(steps) == 1,
        steps == 0,
    ]
    return np.ascontiguousarray(np.concatenate(parts, dtype=np.float32).transpose(1, 2, 0))


def _distances(curves: Points, neighbours: Integers) -> Floats:
    """The smallest distance between each stroke and each of its neighbours."""
    xs, ys = np.ascontiguousarray(curves.real.T), np.ascontiguousarray(curves.imag.T)
    other_xs, other_ys = xs.take(neighbours, axis=1), ys.take(neighbours, axis=1)
    squares = [((other_xs - x) ** 2 + (other_ys - y) ** 2).min(axis=0) for x, y in zip(xs, ys, strict=True)]
    return np.asarray(np.sqrt(np.min(squares, axis=0)))


def _compressed(lengths: Floats) -> Floats:
    """Linear near 0, and logarithmic far from it."""
    return np.asarray(np.copysign(np.log(1 + np.abs(lengths)), lengths) / 2)
