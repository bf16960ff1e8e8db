"""Scoring groups of strokes against the cluster centres, before any context is seen."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.vocabulary import JUNK, OTHER, STRAY, symbol_features, usual_name
from strokeapp.models.formula.hand.symbols import LabelMemory, Neighbours, with_similarity
from strokeapp.models.formula.strokes.encoding import EncodedStroke, symbol_vector
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.model import Candidate
from strokeapp.notation.latex import has_web_spelling
from strokeapp.notation.symbols import symbol

_CANDIDATES = 10
_MAX_CACHED = 4000
_RARE_WEIGHT, _EXOTIC_WEIGHT = 0.15, 0.003
"""For the labels outside the vocabulary. An exotic one, which the web cannot typeset, needs strong evidence."""


class ScoredGroup(NamedTuple):
    """What the symbol model makes of a group of strokes, wherever it stands."""

    token: Floats
    """Its shape, as the reading network takes it."""
    point: Floats
    """In the symbol space."""
    evidence: Floats
    """The centres' score for each label of the vocabulary."""
    others: list[Candidate]
    """The likeliest labels outside the vocabulary, each with its share of all such labels."""
    other_shift: float
    """To add to the logit of those labels. It is negative where they are ones that few formulas have."""
    neighbours: Neighbours | None = None
    """Among the writer's own symbols, if any are known."""


class SymbolScorer:
    """Caches its results, so that a new stroke costs only the groups that it is in."""

    def __init__(self, model: FormulaModel, learned: LabelMemory | None = None) -> None:
        self._model, self._learned = model, learned
        self._other_labels = np.flatnonzero(model.evidence.columns == model.column_of(OTHER))
        taught = model.symbols.taught.columns if model.symbols.taught else ()
        self._other_weights = np.where(
            np.isin(self._other_labels, taught), 1, _formula_weights(model.symbols.labels)[self._other_labels]
        )
        self._cache: dict[tuple[EncodedStroke, ...], ScoredGroup] = {}

    def score_groups(self, strokes: Sequence[EncodedStroke], groups: Sequence[Sequence[int]]) -> list[ScoredGroup]:
        keys = [tuple(strokes[index] for index in group) for group in groups]
        if len(self._cache) > _MAX_CACHED:
            self._cache.clear()
        if new := [key for key in keys if key not in self._cache]:
            vectors = np.array([symbol_vector(key) for key in new])
            points = self._model.symbols.space.embed(vectors)
            scores = self._model.symbols.scores_at(points)
            tokens, evidence = symbol_features(vectors, points), self._model.evidence.of(scores)
            plain = scores[:, self._other_labels]
            weighted = plain * self._other_weights
            shifts = np.log((weighted.sum(axis=1) + 1e-30) / (plain.sum(axis=1) + 1e-30)).tolist()
            scored = map(ScoredGroup, tokens, points, evidence, map(self._likeliest_others, weighted), shifts)
            self._cache.update(zip(new, map(self._with_hand, scored), strict=True))
        return [self._cache[key] for key in keys]

    def _with_hand(self, group: ScoredGroup) -> ScoredGroup:
        """The reading network has one column for all labels outside its vocabulary, so those are adapted here."""
        if self._learned is None:
            return group
        neighbours, other = self._learned.neighbours(group.point), self._model.column_of(OTHER)
        similar = self._learned.similarities(neighbours)
        similar = {label: value for label, value in similar.items() if self._model.column_of(label) == other}
        if not similar:
            return group._replace(neighbours=neighbours)
        scores = {label: share * float(group.evidence[other]) for label, share in group.others}
        scores |= {label: with_similarity(scores.get(label, 0), value) for label, value in similar.items()}
        total = sum(scores.values()) or 1
        others = [Candidate(label, score / total) for label, score in scores.items()]
        return group._replace(others=others, other_shift=0, neighbours=neighbours)

    def candidates(self, probabilities: Floats, group: ScoredGroup) -> list[Candidate]:
        """The best labels by `probabilities` over the vocabulary. The share of OTHER goes to the group's `others`."""
        best = np.argpartition(-probabilities, _CANDIDATES)[:_CANDIDATES].tolist()
        scores = {self._model.vocabulary[column]: float(probabilities[column]) for column in best}
        scores.pop(JUNK, None)
        scores.pop(STRAY, None)
        if outside_vocabulary := scores.pop(OTHER, 0):
            scores |= {label: outside_vocabulary * share for label, share in group.others}
        ranked = sorted(scores.items(), key=lambda item: -item[1])[:_CANDIDATES]
        return [Candidate(label, min(score, 1.0)) for label, score in ranked]

    def _likeliest_others(self, scores: Floats) -> list[Candidate]:
        best = np.argpartition(-scores, _CANDIDATES)[:_CANDIDATES] if len(scores) > _CANDIDATES else range(len(scores))
        shares: dict[str, float] = {}
        for index in best:
            name = usual_name(self._model.symbols.labels[self._other_labels[index]])
            shares[name] = shares.get(name, 0) + float(scores[index])
        total = float(scores.sum()) or 1
        return [Candidate(name, share / total) for name, share in shares.items()]


@lru_cache(maxsize=4)
def _formula_weights(labels: tuple[str, ...]) -> Floats:
    """How much less likely each label is in a formula than alone, if the vocabulary lacks it."""
    is_usual = [has_web_spelling(usual_name(label)) and symbol(usual_name(label)).mode != "text" for label in labels]
    return np.where(is_usual, _RARE_WEIGHT, _EXOTIC_WEIGHT)
