"""A stroke in progress, and the finished stroke that a formula is read from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats, Points
from strokeapp.engine.ink import Point
from strokeapp.engine.live import LiveFeatures
from strokeapp.models.formula.strokes.geometry import Boxes, StrokeGeometry


@dataclass(frozen=True, eq=False)
class EncodedStroke:
    vector: Floats
    """Its features as a symbol on its own, from the moments that were streamed."""
    vertices: Points
    """Thinned, for when it is one of a symbol's several strokes."""
    low: tuple[float, float]
    high: tuple[float, float]

    @property
    def series(self) -> Points:
        return self.vector[: 2 * features.PATH_ORDER].view(np.complex64)


class StrokeEncoder:
    """Starts at its first point."""

    def __init__(self, x: float, y: float) -> None:
        self._origin = complex(x, y)
        self._vertices: list[complex] = []
        self._features = LiveFeatures(self._vertices.append)
        self.add(x, y)

    def add(self, x: float, y: float) -> None:
        self._features.add(x, y)

    def finish(self) -> EncodedStroke:
        self._features.end_stroke()
        vertices = np.array(self._vertices) + self._origin
        x, y = vertices.real, vertices.imag
        return EncodedStroke(self._features.vector()[0], vertices, (x.min(), y.min()), (x.max(), y.max()))


def encode_stroke(points: Sequence[Point]) -> EncodedStroke:
    """Of a whole stroke, whose points have been checked."""
    live = StrokeEncoder(*points[0][:2])
    for x, y, _ in points[1:]:
        live.add(x, y)
    return live.finish()


def boxes_of(traces: Sequence[EncodedStroke]) -> Boxes:
    return Boxes(np.array([trace.low for trace in traces]), np.array([trace.high for trace in traces]))


def geometry_of(traces: Sequence[EncodedStroke]) -> StrokeGeometry:
    return StrokeGeometry(np.array([trace.series for trace in traces]), boxes_of(traces))


def symbol_vector(traces: Sequence[EncodedStroke]) -> Floats:
    """The features of strokes that are taken for one symbol."""
    if len(traces) == 1:
        return traces[0].vector
    joined = LiveFeatures()
    for trace in traces:
        for vertex in trace.vertices.tolist():
            joined.add(vertex.real, vertex.imag)
        joined.end_stroke()
    return np.asarray(joined.vector()[0])
