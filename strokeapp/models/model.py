"""A fitted model, and the ranked answer that it gives."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.ink import Sample
from strokeapp.models import picturefile
from strokeapp.models.centres.pictures import CentrePictures
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.centres.teaching import TaughtCentres
from strokeapp.models.space import Space


class Candidate(NamedTuple):
    label: str
    score: float
    """From 0 to 1: the probability that this label is the one meant."""


class Ranking(list[Candidate]):
    """Candidates, best first."""

    no_good_match: bool = False
    """The ink is more likely a scribble or an unknown symbol than any of the model's labels."""
    size_ignored: bool = False
    """The model counts size, but this ink was far outside its sizes, and was read by shape alone."""


@dataclass(frozen=True, eq=False)
class Model:
    space: Space
    centres: Centres
    credits: str = ""
    """Whose ink the space was learned from."""
    taught: TaughtCentres | None = None
    """Never saved: it is rebuilt from the raw taught ink for whichever model is in use."""
    stored_pictures: CentrePictures | None = None
    picture_file: Path | None = None
    """Where the pictures are, if the model's own file does not hold them."""

    @cached_property
    def pictures(self) -> CentrePictures | None:
        """None for a model from a release that stored none."""
        if self.picture_file is None:
            return self.stored_pictures
        return picturefile.load(self.picture_file, tuple(self.centres.labels[owner] for owner in self.centres.owners))

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return self.taught.labels if self.taught else self.centres.labels

    def scores(self, vectors: Floats, sizes: Floats | None = None) -> Floats:
        """From features (n, features.SIZE) to (n, labels). Without `sizes`, only the shape counts."""
        return self.scores_at(self.space.embed(vectors), sizes)

    def scores_at(self, points: Floats, sizes: Floats | None = None) -> Floats:
        scores = self.centres.scores(points, sizes)
        return self.taught.rescored(points, scores) if self.taught else scores

    def rank(self, vector: Floats, top: int, size: float | None = None) -> Ranking:
        """For the features of one symbol, shape (1, features.SIZE), and the longer side of its box."""
        sizes = np.array([size]) if self.centres.sizes and size is not None else None
        scores = self.scores(vector, sizes)[0]
        best = np.argpartition(-scores, top)[:top] if top < len(scores) else np.arange(len(scores))
        ordered = sorted(zip((-scores[best]).tolist(), best.tolist(), strict=True))
        ranking = Ranking(Candidate(self.labels[index], min(-score, 1.0)) for score, index in ordered)
        ranking.no_good_match = bool(scores.sum() < 0.5)
        ranking.size_ignored = sizes is not None and bool(self.ignores_sizes(sizes)[0])
        return ranking

    def ignores_sizes(self, sizes: Floats) -> Flags:
        """Whether each size is so far from the trained ones that the ink is read by shape alone."""
        return ~self.centres.sizes.are_in_range(sizes) if self.centres.sizes else np.zeros(len(sizes), dtype=bool)

    def taught_with(self, samples: Sequence[Sample]) -> "Model":
        """This model with these labelled samples as its taught ink, in place of any that it had."""
        return replace(self, taught=TaughtCentres.of(samples, self.space, self.centres) if samples else None)
