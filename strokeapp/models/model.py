"""A fitted model, and the ranked answer that it gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample
from strokeapp.models.centres import Centres
from strokeapp.models.space import Space
from strokeapp.models.teaching import TaughtCentres


class Candidate(NamedTuple):
    label: str
    score: float
    """From 0 to 1: the probability that this label is the one meant."""


class Ranking(list[Candidate]):
    """Candidates, best first."""

    no_good_match: bool = False
    """The ink is more likely a scribble or an unknown symbol than any of the model's labels."""


@dataclass(frozen=True, eq=False)
class Model:
    space: Space
    centres: Centres
    credits: str = ""
    """Whose ink the space was learned from."""
    taught: TaughtCentres | None = None
    """Never saved: it is rebuilt from the raw taught ink for whichever model is in use."""

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return self.taught.labels if self.taught else self.centres.labels

    def scores(self, vectors: Floats) -> Floats:
        """From features (n, features.SIZE) to (n, labels)."""
        return self.scores_at(self.space.embed(vectors))

    def scores_at(self, points: Floats) -> Floats:
        scores = self.centres.scores(points)
        return self.taught.rescored(points, scores) if self.taught else scores

    def rank(self, vector: Floats, top: int) -> Ranking:
        """For the features of one symbol, shape (1, features.SIZE)."""
        scores = self.scores(vector)[0]
        best = np.argpartition(-scores, top)[:top] if top < len(scores) else np.arange(len(scores))
        ordered = sorted(zip((-scores[best]).tolist(), best.tolist(), strict=True))
        ranking = Ranking(Candidate(self.labels[index], min(-score, 1.0)) for score, index in ordered)
        ranking.no_good_match = bool(scores.sum() < 0.5)
        return ranking

    def taught_with(self, samples: Sequence[Sample]) -> "Model":
        """This model with these labelled samples as its taught ink, in place of any that it had."""
        return replace(self, taught=TaughtCentres.of(samples, self.space, self.centres) if samples else None)
