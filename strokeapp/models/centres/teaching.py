"""Centres for the user's taught ink. They take the score of ink that is nearer to them than to the model's centres."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.batch import Batch, starts_of
from strokeapp.engine.ink import Sample
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.scribbles import scribbles
from strokeapp.models.space import Space, unit_length

_STEEPNESS = 6
_CORRECTION_REACH, _NEW_LABEL_REACH, _SCRIBBLE_REACH = 0.35, 0.9, 1.5
"""The largest values that cost other symbols under half a point on validation ink. Retune for a new bundled model."""
_RECENT = 12
"""This many of a label's latest samples are centres of their own. All its samples count towards its mean."""


@cache
def _scribble_features() -> Floats:
    return scribbles(64, np.random.default_rng(0)).features()


def _centre_members(rows: list[int]) -> list[list[int]]:
    """The samples of each of one label's centres: the latest ones alone, and all together."""
    return [[row] for row in rows[-_RECENT:]] + ([rows] if len(rows) > 1 else [])


@dataclass(frozen=True, eq=False)
class TaughtCentres:
    labels: tuple[str, ...]
    """The model's labels, then the new ones."""
    points: Floats
    firsts: Integers
    """Where each taught label's centres start."""
    columns: Integers
    """Each taught label's place in `labels`."""
    known: Floats
    """The directions of the model's own centres."""
    scribble: Floats
    """Where scribbles lie, shape (1, dimensions)."""
    members: tuple[tuple[Sample, ...], ...]
    """The samples behind each centre."""

    @classmethod
    def of(cls, samples: Sequence[Sample], space: Space, centres: Centres) -> Self:
        """`samples` come oldest first."""
        points = space.embed(Batch.of(sample.ink for sample in samples).features())
        # Teaching the same ink again under another label is a change of mind, and the later label stands.
        taught = [(tuple(sample.ink.points.ravel().tolist()), str(sample.label)) for sample in samples]
        latest = dict(taught)
        rows: dict[str, list[int]] = {}
        for row, (ink, label) in enumerate(taught):
            if latest[ink] == label:
                rows.setdefault(label, []).append(row)
        groups = {label: _centre_members(own) for label, own in sorted(rows.items())}
        centre_rows = [own for group in groups.values() for own in group]
        places = unit_length(np.array([points[own].mean(axis=0) for own in centre_rows]))
        members = tuple(tuple(samples[row] for row in own) for own in centre_rows)
        scribble = unit_length(space.embed(_scribble_features()).mean(axis=0, keepdims=True))
        labels = tuple(dict.fromkeys([*centres.labels, *groups]))
        firsts = starts_of(np.array([len(group) for group in groups.values()]))
        columns = np.array([labels.index(label) for label in groups])
        return cls(labels, places, firsts, columns, unit_length(centres.points), scribble, members)

    def rescored(self, points: Floats, scores: Floats) -> Floats:
        """The model's `scores` for `points`, with a column for every label in `labels`.

        A taught label takes half of the score where its distance, 1 − cos, is `reach` times that to the model's
        nearest centre. A correction competes with a look-alike, so it reaches less far. Scribbles are left alone.
        """
        to_taught = np.maximum(1 - np.maximum.reduceat(points @ self.points.T, self.firsts, axis=1), 1e-5)
        to_known = np.maximum(1 - (points @ self.known.T).max(axis=1, keepdims=True), 1e-3).astype(float)
        reach = np.where(self.columns >= scores.shape[1], _NEW_LABEL_REACH, _CORRECTION_REACH)
        to_scribble = np.maximum(1 - points @ self.scribble.T, 1e-3)
        odds = (np.minimum(reach * to_known, _SCRIBBLE_REACH * to_scribble) / to_taught) ** _STEEPNESS
        result = np.zeros((len(scores), len(self.labels)))
        result[:, : scores.shape[1]] = scores
        result[:, self.columns] += odds
        return np.asarray(result / (1 + odds.sum(axis=1, keepdims=True)))
