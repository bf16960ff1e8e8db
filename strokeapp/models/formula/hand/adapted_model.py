"""The bundled symbol model, with its scores shifted towards the writer's own symbols."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE, usual_name
from strokeapp.models.formula.hand.symbols import LabelMemory, with_similarity
from strokeapp.models.model import Model


@dataclass(frozen=True, eq=False)
class AdaptedModel(Model):
    learned: LabelMemory = field(kw_only=True)

    @classmethod
    def of(cls, model: Model, learned: LabelMemory) -> Self:
        """`learned` must lie in this model's space."""
        return cls(**{each.name: getattr(model, each.name) for each in fields(Model)}, learned=learned)

    def scores_at(self, points: Floats, sizes: Floats | None = None) -> Floats:
        # Taught ink comes last, because teaching a symbol says more than copying a formula does.
        scores = np.array(list(map(self._shifted, points, self.centres.scores(points, sizes))))
        return self.taught.rescored(points, scores) if self.taught else scores

    def _shifted(self, point: Floats, scores: Floats) -> Floats:
        similarities: dict[str, float] = {}
        for label, similarity in self.learned.similarities(self.learned.neighbours(point)).items():
            name = usual_name(LOOKS_LIKE.get(label, label))
            similarities[name] = max(similarity, similarities.get(name, 0))
        shifted = scores.astype(float)
        for name in similarities.keys() & self._columns_by_name.keys():
            columns = self._columns_by_name[name]
            score = float(scores[columns].sum())
            shifted[columns[scores[columns].argmax()]] += with_similarity(score, similarities[name]) - score
        # What the scores lack of 1 is the probability of a scribble, which must stay in the total.
        unknown = max(1 - float(scores.sum()), 0)
        return np.asarray(shifted / (shifted.sum() + unknown))

    @cached_property
    def _columns_by_name(self) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        for column, label in enumerate(self.centres.labels):
            columns.setdefault(usual_name(label), []).append(column)
        return columns
