"""Reading one stretch of strokes: group them, score each group against the centres, and let context decide."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Correction
from strokeapp.models.formula.context.network import Logits
from strokeapp.models.formula.context.vocabulary import JUNK, OTHER, symbol_features, usual_name
from strokeapp.models.formula.search.decoding import Parse, among_repeats, decoded
from strokeapp.models.formula.search.grouping import Group, groupings
from strokeapp.models.formula.search.syntax_tree import SymbolNode
from strokeapp.models.formula.strokes.encoding import EncodedStroke, geometry_of, symbol_vector
from strokeapp.models.formula.strokes.geometry import StrokeGeometry
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.model import Candidate

_GROUPINGS = 3
_GROUPING_WEIGHT = 0.4
"""Of the grouping network's logits, against the reading network's."""
_CANDIDATES = 10
_REMEMBERED = 4000


class _Shape(NamedTuple):
    """What the symbol model says of a group of strokes, wherever it stands."""

    token: Floats
    point: Floats
    evidence: Floats
    others: list[Candidate]
    """The likeliest labels that the vocabulary lacks, with their shares of all such."""


class _Trial(NamedTuple):
    logit: float
    groups: list[Group]
    shapes: list[_Shape]
    parse: Parse


class ChunkReader:
    """It remembers the groups that it has scored, so a new stroke costs only the groups that it is in."""

    def __init__(self, model: FormulaModel) -> None:
        self._model = model
        self._columns = {label: column for column, label in enumerate(model.vocabulary)}
        self._others = np.flatnonzero(model.evidence.columns == self._columns[OTHER])
        self._shapes: dict[tuple[EncodedStroke, ...], _Shape] = {}

    def read(self, traces: Sequence[EncodedStroke], corrections: Sequence[Correction]) -> list[SymbolNode]:
        """The roots of the tree. Strokes are numbered within `traces`."""
        scene, said = geometry_of(traces), {tuple(sorted(each.strokes)): each for each in corrections}
        logits, _ = self._model.grouping.grouping(scene.stroke_features()[None], scene.stroke_pairs()[None])
        best: _Trial | None = None
        for groups, cost in groupings(logits[0], said, _GROUPINGS):
            handicap = -_GROUPING_WEIGHT * cost
            if best is None or handicap > best.logit:  # Otherwise not even a perfect reading would win.
                shapes = self._scored([tuple(traces[stroke] for stroke in group) for group in groups])
                parse = self._parsed(scene, groups, shapes, [said.get(group) for group in groups])
                if best is None or parse.logit + handicap > best.logit:
                    best = _Trial(parse.logit + handicap, groups, shapes, parse)
        assert best is not None, "there is always a grouping"
        _, groups, shapes, parse = best
        readings, all_chances = [], among_repeats(parse.chances, np.array([shape.point for shape in shapes]))
        for group, shape, chances, certainty in zip(groups, shapes, all_chances, parse.certainties, strict=True):
            candidates, correction = self._candidates(chances, shape), said.get(group)
            if label := correction and correction.label:
                others = (other for other in self._candidates(shape.evidence, shape) if other.label != label)
                candidates = [Candidate(label, 1.0), *(Candidate(other.label, 0.0) for other in others)]
            left, right = min(traces[n].low[0] for n in group), max(traces[n].high[0] for n in group)
            sureness = 1.0 if correction and correction.place else float(certainty)
            has_given_strokes = correction is not None and not (correction.label or correction.place)
            readings.append(SymbolNode(group, candidates, sureness, left, right, bool(label), has_given_strokes))
        for reading, children in zip(readings, parse.tree.children, strict=True):
            reading.children = {link: readings[child] for link, child in children.items()}
        return [readings[root] for root in parse.tree.roots]

    def _scored(self, groups: list[tuple[EncodedStroke, ...]]) -> list[_Shape]:
        if len(self._shapes) > _REMEMBERED:
            self._shapes.clear()
        if new := [group for group in groups if group not in self._shapes]:
            symbols, vectors = self._model.symbols, np.array([symbol_vector(group) for group in new])
            points = symbols.space.embed(vectors)
            scores = symbols.scores_at(points)
            others = (self._likeliest_others(row[self._others]) for row in scores)
            shapes = map(_Shape, symbol_features(vectors, points), points, self._model.evidence.of(scores), others)
            self._shapes.update(zip(new, shapes, strict=True))
        return [self._shapes[group] for group in groups]

    def _likeliest_others(self, scores: Floats) -> list[Candidate]:
        best = np.argpartition(-scores, _CANDIDATES)[:_CANDIDATES] if len(scores) > _CANDIDATES else range(len(scores))
        shares: dict[str, float] = {}
        for index in best:
            name = usual_name(self._model.symbols.labels[self._others[index]])
            shares[name] = shares.get(name, 0) + float(scores[index])
        total = float(scores.sum()) or 1
        return [Candidate(name, share / total) for name, share in shares.items()]

    def _parsed(
        self, scene: StrokeGeometry, groups: list[Group], shapes: list[_Shape], said: list[Correction | None]
    ) -> Parse:
        tokens, points, evidence = (np.array([shape[field] for shape in shapes]) for field in range(3))
        labels = {
            symbol: self._columns.get(correction.label, self._columns[OTHER])
            for symbol, correction in enumerate(said)
            if correction and correction.label
        }
        for symbol, column in labels.items():
            evidence[symbol] = self._model.evidence.certain_of(column)
        boxes, pairs = scene.of_groups(groups, points)
        verdicts = self._model.reading.reading(np.hstack([tokens, boxes])[None], evidence[None], pairs[None])
        places = {symbol: correction.place for symbol, correction in enumerate(said) if correction and correction.place}
        return decoded(Logits(*(logits[0] for logits in verdicts)), self._model, labels, places)

    def _candidates(self, chances: Floats, shape: _Shape) -> list[Candidate]:
        vocabulary, best = self._model.vocabulary, np.argpartition(-chances, _CANDIDATES)[:_CANDIDATES]
        scored = dict(zip((vocabulary[column] for column in best.tolist()), chances[best].tolist(), strict=True))
        rest = scored.pop(OTHER, 0)
        scored.pop(JUNK, None)
        scored |= {label: rest * share for label, share in shape.others if rest}
        ranked = sorted(scored.items(), key=lambda item: -item[1])[:_CANDIDATES]
        return [Candidate(label, min(score, 1.0)) for label, score in ranked]
