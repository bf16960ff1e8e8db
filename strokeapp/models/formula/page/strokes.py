"""A stroke of a page, which is encoded only if it turns out to be in a formula."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from strokeapp.engine.arrays import Points
from strokeapp.engine.ink import Point
from strokeapp.engine.live_features import LiveFeatures
from strokeapp.engine.thinning import Thinning
from strokeapp.models.formula.strokes.encoding import EncodedStroke


class PageStroke:
    """It has the vertices of its `EncodedStroke`, which are all that segmenting needs, for a small part of the cost."""

    def __init__(self, points: Sequence[Point]) -> None:
        """The points must have been checked."""
        offsets: list[complex] = []
        thinning = Thinning(lambda offset, _: offsets.append(offset))
        for x, y, _ in points:
            thinning.add(x, y)
        thinning.end_stroke()
        self._offsets = np.array(offsets)
        self.vertices: Points = self._offsets + complex(*points[0][:2])
        xs, ys, _ = zip(*points, strict=True)
        self.low: tuple[float, float] = (min(xs), min(ys))
        self.high: tuple[float, float] = (max(xs), max(ys))

    @cached_property
    def encoded(self) -> EncodedStroke:
        return EncodedStroke.of(LiveFeatures.of_thinned(self._offsets.tolist()), self.vertices)


PageStrokes: TypeAlias = Sequence[PageStroke | EncodedStroke]


def encoded(stroke: PageStroke | EncodedStroke) -> EncodedStroke:
    return stroke.encoded if isinstance(stroke, PageStroke) else stroke
