"""Make drawn shapes look handwritten, so that synthetic ink differs from real ink only in its shape.

Each stroke is replaced by the most similar real stroke, which brings its own direction, hooks and tremor.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine.arrays import Floats
from strokeapp.engine.polylines import length, resampled
from tools.symbol_synthesis.shapes import Shape, Stroke, box_of, boxed

_POINTS = 40
_BATCH_SIZE, _CANDIDATES = 2000, 8000
"""Each batch of strokes has its own random candidates, so that equal strokes get different replacements."""
_MIN_REAL_POINTS = 6
_MIN_SIZE, _MAX_LENGTH = 0.1, 5.0
"""A stroke below this share of its symbol is a dot. One that is this many times its own size is a scribble."""
_TOLERANCES, _MAX_TREMOR = (0.04, 0.13), 0.025
"""Root mean square distances, in stroke radii. The tolerance is how far a replacement may be from the stroke."""

_WARP_GRID = np.linspace(-0.5, 0.5, 5)
_WARP_DEVIATION, _STRETCH_DEVIATION = 0.22, 0.13
_SQUARING_POWERS = (-0.05, 0.25)
"""Of height over width. People draw a long, flat symbol less flat than a font does."""
_MAX_GROWTH = 0.35

_DRIFT_DEGREE, _COMPARED_DEGREE, _SMOOTH_DEGREE = 4, 7, 9
_SMOOTH_BASIS = np.linalg.qr(legendre.legvander(np.linspace(-1, 1, _POINTS), _SMOOTH_DEGREE))[0]
"""Orthonormal polynomials in columns, lowest degree first. What they cannot express is tremor."""
_COMPARED_BASIS, _DRIFT_BASIS = _SMOOTH_BASIS[:, : _COMPARED_DEGREE + 1], _SMOOTH_BASIS[:, : _DRIFT_DEGREE + 1]


class StrokeReplacer:
    def __init__(self, real: Iterable[Shape]) -> None:
        strokes = (stroke for shape in real for stroke in boxed(shape))
        lines = [stroke for stroke in strokes if len(stroke) >= _MIN_REAL_POINTS and _is_line(stroke)]
        self._strokes, _, _ = _standardised(lines)
        self._series = _series(self._strokes)

    def apply(self, shapes: Sequence[Shape], random: np.random.Generator, may_reverse: bool = True) -> list[Shape]:
        """Vary the proportions of each shape and replace its strokes. Dots and scribbles are not replaced."""
        shapes = [_reproportioned(shape, random) for shape in shapes]
        lines = [(shape, index) for shape in shapes for index, stroke in enumerate(shape) if _is_line(stroke)]
        for start in range(0, len(lines), _BATCH_SIZE):
            batch = lines[start : start + _BATCH_SIZE]
            replacements = self._replacements([shape[index] for shape, index in batch], random, may_reverse)
            for (shape, index), stroke in zip(batch, replacements, strict=True):
                shape[index] = stroke
        return shapes

    def _replacements(self, strokes: Shape, random: np.random.Generator, may_reverse: bool) -> Stroke:
        wanted, centres, radii = _standardised(strokes)
        candidates = random.integers(len(self._strokes), size=_CANDIDATES)
        series = self._series[candidates]
        similarity = _series(wanted) @ series.T
        if may_reverse:
            backwards = _series(wanted[:, ::-1]) @ series.T
            is_reversed = backwards.max(axis=1) > similarity.max(axis=1)
            wanted[is_reversed] = wanted[is_reversed, ::-1]
            similarity[is_reversed] = backwards[is_reversed]
        nearest = self._strokes[candidates[similarity.argmax(axis=1)]]
        tolerances = random.uniform(*_TOLERANCES, (len(strokes), 1))
        # If no real stroke is near, use only its drift and tremor. Otherwise a square would turn into a circle.
        drift = (nearest - wanted) @ _DRIFT_BASIS @ _DRIFT_BASIS.T
        tremor = nearest - nearest @ _SMOOTH_BASIS @ _SMOOTH_BASIS.T
        perturbed = wanted + _limited(drift, tolerances) + _limited(tremor, _MAX_TREMOR)
        is_near = _rms(nearest - wanted) < tolerances
        return np.where(is_near, nearest, perturbed) * radii + centres


def _reproportioned(shape: Shape, random: np.random.Generator) -> Shape:
    """Warp each axis at random, box the shape, and enlarge its small strokes."""

    def warped_grid() -> Floats:
        return np.cumsum(np.exp(random.normal(0, _WARP_DEVIATION, len(_WARP_GRID))))

    shape = boxed(shape)
    across, down = warped_grid(), warped_grid()
    box = box_of(shape)
    tallness = (box.height + 0.1) / (box.width + 0.1)
    stretch = np.exp(random.normal(0, _STRETCH_DEVIATION)) * tallness ** random.uniform(*_SQUARING_POWERS)

    def warped(stroke: Stroke) -> Stroke:
        return np.interp(stroke.real, _WARP_GRID, across) * stretch + 1j * np.interp(stroke.imag, _WARP_GRID, down)

    growth = random.uniform(0, _MAX_GROWTH) * (len(shape) > 1)

    def enlarged(stroke: Stroke) -> Stroke:
        smallness = max(1 - 2 * box_of([stroke]).size, 0)
        return stroke + (stroke - stroke.mean()) * growth * smallness

    return list(map(enlarged, boxed(list(map(warped, shape)))))


def _is_line(stroke: Stroke) -> bool:
    size = max(np.ptp(stroke.real), np.ptp(stroke.imag))
    return size > _MIN_SIZE and length(stroke) < _MAX_LENGTH * size


def _standardised(strokes: Shape) -> tuple[Stroke, Stroke, Floats]:
    """Return one row of `_POINTS` points per stroke, with mean 0 and radius 1, and the original means and radii."""
    rows = np.array([resampled(stroke, _POINTS) for stroke in strokes])
    centres = rows.mean(axis=1, keepdims=True)
    radii = rows.std(axis=1, keepdims=True)
    return (rows - centres) / radii, centres, radii


def _series(rows: Stroke) -> Floats:
    series = rows @ _COMPARED_BASIS
    return np.hstack([series.real, series.imag]).astype(np.float32)


def _limited(rows: Stroke, limit: Floats | float) -> Stroke:
    """Scale down each row whose root mean square exceeds the limit."""
    return rows * np.minimum(limit / np.maximum(_rms(rows), 1e-9), 1)


def _rms(rows: Stroke) -> Floats:
    return np.sqrt(np.mean(np.abs(rows) ** 2, axis=1, keepdims=True))
