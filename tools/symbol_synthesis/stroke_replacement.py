"""Making drawn shapes look written, so that nothing but its shape tells made ink from real ink.

Each stroke is exchanged for the real stroke that is most like it, with that stroke's direction, hooks and tremor.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine.arrays import Floats
from tools.symbol_synthesis.shapes import Box, Shape, Stroke, boxed, length, resampled

_POINTS = 40
_COMPARED_DEGREE = 7
_AT_ONCE, _OFFERED = 2000, 8000
"""Each group of strokes chooses among other real ones, so that equal strokes get different hands."""
_SMALLEST, _LONGEST = 0.1, 5.0
"""A stroke below this share of its symbol is a dot, and one that is this many times its own size is a scribble."""
_TREMOR = 0.025

_BODY = np.linalg.qr(legendre.legvander(np.linspace(-1, 1, _POINTS), 9))[0]
"""Orthonormal polynomials, lowest degree first."""
_BASIS, _DRIFT = _BODY[:, : _COMPARED_DEGREE + 1], _BODY[:, :5]


class Hands:
    def __init__(self, real: Iterable[Shape]) -> None:
        strokes = [stroke for shape in real for stroke in boxed(shape) if len(stroke) > 5 and _is_line(stroke)]
        self._strokes = _standardised(strokes)[0]
        self._series = _series(self._strokes)

    def written(self, shapes: Sequence[Shape], random: np.random.Generator, turning: bool = True) -> list[Shape]:
        """Without `turning`, every stroke keeps its direction."""
        shapes = [reproportioned(shape, random) for shape in shapes]
        lines = [(shape, index) for shape in shapes for index, stroke in enumerate(shape) if _is_line(stroke)]
        for start in range(0, len(lines), _AT_ONCE):
            group = lines[start : start + _AT_ONCE]
            exchanged = self._exchanged([shape[index] for shape, index in group], random, turning)
            for (shape, index), stroke in zip(group, exchanged, strict=True):
                shape[index] = stroke
        return shapes

    def _exchanged(self, strokes: Shape, random: np.random.Generator, turning: bool) -> Stroke:
        wanted, centres, radii = _standardised(strokes)
        offered = random.integers(len(self._strokes), size=_OFFERED)
        series = self._series[offered]
        likeness = _series(wanted) @ series.T
        if turning:
            reverse = _series(wanted[:, ::-1]) @ series.T
            turned = reverse.max(axis=1) > likeness.max(axis=1)
            wanted[turned], likeness[turned] = wanted[turned, ::-1], reverse[turned]
        real, straying = self._strokes[offered[likeness.argmax(axis=1)]], random.uniform(0.04, 0.13, (len(strokes), 1))
        # Where no real stroke is near, it lends only its drift and tremor, or a square would turn into a circle.
        drift = (real - wanted) @ _DRIFT @ _DRIFT.T
        tremor = real - real @ _BODY @ _BODY.T
        lent = wanted + _at_most(drift, straying) + _at_most(tremor, _TREMOR)
        return np.where(_radii(real - wanted) < straying, real, lent) * radii + centres


def reproportioned(shape: Shape, random: np.random.Generator) -> Shape:
    """Boxed, with some of its width and height given to other parts of it, and small strokes drawn larger."""
    shape = boxed(shape)
    grid = np.linspace(-0.5, 0.5, 5)
    across, down = (np.cumsum(np.exp(random.normal(0, 0.22, len(grid)))) for _ in "xy")
    box = Box.of(shape)
    # Hands draw a long, flat symbol less flat than type has it.
    stretch = np.exp(random.normal(0, 0.13)) * ((box.height + 0.1) / (box.width + 0.1)) ** random.uniform(-0.05, 0.25)
    warped = boxed([np.interp(s.real, grid, across) * stretch + 1j * np.interp(s.imag, grid, down) for s in shape])
    growth = random.uniform(0, 0.35) * (len(shape) > 1)
    return [s + (s - s.mean()) * growth * max(1 - 2 * Box.of([s]).size, 0) for s in warped]


def _is_line(stroke: Stroke) -> bool:
    size = max(np.ptp(stroke.real), np.ptp(stroke.imag))
    return size > _SMALLEST and length(stroke) < _LONGEST * size


def _standardised(strokes: Shape) -> tuple[Stroke, Stroke, Floats]:
    """Rows of equally many points with mean 0 and radius 1, and the means and radii that they had."""
    rows = np.array([resampled(stroke, _POINTS) for stroke in strokes])
    centres = rows.mean(axis=1, keepdims=True)
    radii = rows.std(axis=1, keepdims=True)
    return (rows - centres) / radii, centres, radii


def _series(rows: Stroke) -> Floats:
    series = rows @ _BASIS
    return np.hstack([series.real, series.imag]).astype(np.float32)


def _at_most(rows: Stroke, limit: Floats | float) -> Stroke:
    return rows * np.minimum(limit / np.maximum(_radii(rows), 1e-9), 1)


def _radii(rows: Stroke) -> Floats:
    return np.sqrt(np.mean(np.abs(rows) ** 2, axis=1, keepdims=True))
