"""The public interface. Programs are written against it, so nothing here may be removed or change its meaning."""

import os
import warnings
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from strokeapp.engine.ink import Strokes, checked_point, checked_strokes
from strokeapp.engine.live_features import LiveFeatures
from strokeapp.errors import ModelError
from strokeapp.models import modelfile
from strokeapp.models.centres.explanation import Centre, CentreTable
from strokeapp.models.centres.sizes import SizeWarning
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
        _check_top(top)
        features.end_stroke()
        ranking = self._model.rank(features.vector(), top, features.size) if features.strokes else Ranking()
        if ranking.size_ignored:
            _warn_of_size(stacklevel=4)
        return ranking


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
        return self.begin()._end_and_rank(_features_of(strokes), top)

    def centres(self, label: str) -> list[Centre]:
        """This label's cluster centres, with their pictures."""
        if label not in self._table.by_label:
            raise ModelError(f"the model has no label '{label}'")
        return [self._table.centre(index) for index in self._table.by_label[label]]

    def nearest(self, strokes: Strokes, top: int = 5) -> list[tuple[Centre, float]]:
        """The centres nearest to this ink in the model's space, with their distances; empty for no ink.

        The order can differ from that of `recognize`, which also counts how common each label is.
        """
        _check_top(top)
        features = _features_of(strokes)
        if not features.strokes:
            return []
        if self._model.ignores_sizes(np.array([features.size]))[0]:
            _warn_of_size(stacklevel=3)
        explanation = self._table.explain(features.vector(), features.size)
        return [(self._table.centre(index), float(explanation.distances[index])) for index in explanation.nearest(top)]

    @cached_property
    def _table(self) -> CentreTable:
        return CentreTable(self._model)


def _features_of(strokes: Strokes) -> LiveFeatures:
    features = LiveFeatures()
    for stroke in checked_strokes(strokes):
        for x, y, _ in stroke:
            features.add(x, y)
        features.end_stroke()
    return features


def _check_top(top: int) -> None:
    if top < 1:
        raise ValueError("top must be at least 1")


def _warn_of_size(stacklevel: int) -> None:
    message = "the ink is far outside the sizes that the model was trained on, so it was read by its shape alone"
    warnings.warn(message, SizeWarning, stacklevel=stacklevel)
