"""The public interface. Programs are written against it, so nothing here may be removed or change its meaning."""

import os
from pathlib import Path
from typing import Self

from strokeapp.engine.ink import Strokes, checked_point, checked_strokes
from strokeapp.engine.live_features import LiveFeatures
from strokeapp.models import modelfile
from strokeapp.models.model import Model, Ranking


class Drawing:
    """One symbol in progress, from `Recognizer.begin`. Use it from one thread at a time."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._features = LiveFeatures()

    def add(self, x: float, y: float, t: float | None = None) -> None:
        """One pen event, in any unit, y down. t is in ms; the answer never depends on the speed of writing."""
        x, y, _ = checked_point(x, y, t)
        self._features.add(x, y)

    def pen_up(self, top: int = 10) -> Ranking:
        """End the stroke and rank all the ink so far; empty if there is none. `add` then starts the next stroke."""
        return self._end_and_rank(self._features, top)

    def peek(self, top: int = 10) -> Ranking:
        """What `pen_up` would give now. The stroke stays open, and no later answer changes."""
        return self._end_and_rank(self._features.copy(), top)

    def _end_and_rank(self, features: LiveFeatures, top: int) -> Ranking:
        if top < 1:
            raise ValueError("top must be at least 1")
        features.end_stroke()
        return self._model.rank(features.vector(), top) if features.strokes else Ranking()


class Recognizer:
    """Ranks handwritten symbols. It never changes, so threads can share one."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None) -> Self:
        """The bundled model, or one that `strokeapp train` wrote."""
        return cls(modelfile.bundled() if path is None else modelfile.load(Path(path)))

    @property
    def labels(self) -> tuple[str, ...]:
        return self._model.labels

    def begin(self) -> Drawing:
        return Drawing(self._model)

    def recognize(self, strokes: Strokes, top: int = 10) -> Ranking:
        """The answer that drawing `[[(x, y), ...], ...]` would give. Points may have a third value, t."""
        drawing = self.begin()
        for stroke in checked_strokes(strokes):
            drawing._features.end_stroke()
            for x, y, _ in stroke:
                drawing._features.add(x, y)
        return drawing.pen_up(top)
