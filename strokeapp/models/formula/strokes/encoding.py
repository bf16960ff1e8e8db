"""Encoding a stroke, as it is drawn, into the features and box that a formula is read from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats, Points
from strokeapp.engine.ink import Point
from strokeapp.engine.live_features import LiveFeatures
from strokeapp.models.formula.strokes.geometry import Boxes, StrokeGeometry


@dataclass(frozen=True, eq=False)
class EncodedStroke:
    vector: Floats
    """Its features as a symbol on its own, from the moments that were streamed."""
    vertices: Points
    """Its thinned points, from which a symbol of several strokes gets its features."""
    low: tuple[float, float]
    high: tuple[float, float]

    @classmethod
    def of(cls, finished: LiveFeatures, vertices: Points) -> Self:
        x, y = vertices.real, vertices.imag
        return cls(finished.vector()[0], vertices, (x.min(), y.min()), (x.max(), y.max()))

    @property
    def series(self) -> Points:
        return self.vector[: 2 * features.PATH_ORDER].view(np.complex64)


class StrokeEncoder:
    """Encodes one stroke in progress, starting at its first point."""

    def __init__(self, x: float, y: float) -> None:
        self._origin = complex(x, y)
        self._vertices: list[complex] = []
        self._features = LiveFeatures(self._vertices.append)
        self.add(x, y)

    def add(self, x: float, y: float) -> None:
        self._features.add(x, y)

    def finish(self) -> EncodedStroke:
        self._features.end_stroke()
        return EncodedStroke.of(self._features, np.array(self._vertices) + self._origin)


def encode_stroke(points: Sequence[Point]) -> EncodedStroke:
    """Encode a finished stroke, whose points have been checked."""
    encoder = StrokeEncoder(*points[0][:2])
    for x, y, _ in points[1:]:
        encoder.add(x, y)
    return encoder.finish()


def boxes_of(strokes: Sequence[EncodedStroke]) -> Boxes:
    return Boxes(np.array([stroke.low for stroke in strokes]), np.array([stroke.high for stroke in strokes]))


def geometry_of(strokes: Sequence[EncodedStroke]) -> StrokeGeometry:
    return StrokeGeometry(np.array([stroke.series for stroke in strokes]), boxes_of(strokes))


def symbol_vector(strokes: Sequence[EncodedStroke]) -> Floats:
    """The features of strokes that form one symbol."""
    if len(strokes) == 1:
        return strokes[0].vector
    joined = LiveFeatures()
    for stroke in strokes:
        for vertex in stroke.vertices.tolist():
            joined.add(vertex.real, vertex.imag)
        joined.end_stroke()
    return np.asarray(joined.vector()[0])
