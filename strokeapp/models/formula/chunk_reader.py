"""Reading one chunk of strokes: group them, score each group against the centres, and let context decide."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Correction
from strokeapp.models.formula.context.passes import ReadingPass, run_grouping, run_reading
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.hand.pairs import adapted_grouping_logits, adapted_link_logits
from strokeapp.models.formula.search.decoding import Parse, decode, with_repeat_prior
from strokeapp.models.formula.search.grouping import Group, likeliest_groupings
from strokeapp.models.formula.search.linking import Edge
from strokeapp.models.formula.search.syntax_tree import SymbolNode
from strokeapp.models.formula.strokes.encoding import EncodedStroke, geometry_of
from strokeapp.models.formula.strokes.geometry import StrokeGeometry
from strokeapp.models.formula.symbol_scorer import ScoredGroup, SymbolScorer
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.model import Candidate

_GROUPINGS_TRIED = 3
_GROUPING_WEIGHT = 0.4
"""The weight of the grouping network's logits, where a parse's score has weight 1."""


class Hypothesis(NamedTuple):
    """One grouping of a chunk's strokes, and the best parse of it."""

    score: float
    grouping_logits: Floats
    groups: list[Group]
    scored: list[ScoredGroup]
    parse: Parse


class ChunkReader:
    def __init__(self, model: FormulaModel, hand: Hand | None = None) -> None:
        self.model, self.hand = model, hand
        self.scorer = SymbolScorer(model, hand.labels if hand else None)

    def read(self, strokes: Sequence[EncodedStroke], corrections: Sequence[Correction]) -> list[SymbolNode]:
        """The roots of the tree. Stroke indices refer to `strokes`."""
        by_group = {tuple(sorted(correction.strokes)): correction for correction in corrections}
        best = self.best_hypothesis(strokes, by_group)
        nodes = self._nodes(best, strokes, by_group)
        for node, children in zip(nodes, best.parse.tree.children, strict=True):
            node.children = {link: nodes[child] for link, child in children.items()}
        return [nodes[root] for root in best.parse.tree.roots]

    def best_hypothesis(self, strokes: Sequence[EncodedStroke], corrections: Mapping[Group, Correction]) -> Hypothesis:
        geometry = geometry_of(strokes)
        grouping = run_grouping(self.model.grouping, geometry)
        logits = adapted_grouping_logits(grouping, self.hand.observations.groupings) if self.hand else grouping.logits
        best: Hypothesis | None = None
        for groups, cost in likeliest_groupings(logits, corrections, _GROUPINGS_TRIED):
            grouping_score = -_GROUPING_WEIGHT * cost
            if best is not None and grouping_score <= best.score:
                continue  # A parse's score is at most 0, so this grouping cannot win.
            scored = self.scorer.score_groups(strokes, groups)
            parse = self._parse(geometry, groups, scored, corrections)
            if best is None or grouping_score + parse.score > best.score:
                best = Hypothesis(grouping_score + parse.score, logits, groups, scored, parse)
        assert best is not None, "there is always a grouping"
        return best

    def _parse(
        self,
        geometry: StrokeGeometry,
        groups: list[Group],
        scored: list[ScoredGroup],
        corrections: Mapping[Group, Correction],
    ) -> Parse:
        corrected = {symbol: corrections[group] for symbol, group in enumerate(groups) if group in corrections}
        places = {symbol: correction.place for symbol, correction in corrected.items() if correction.place}
        labels = {symbol: self.model.column_of(each.label) for symbol, each in corrected.items() if each.label}
        reading = self.run_reading(geometry, groups, scored, labels)
        logits = reading.logits
        if self.hand:
            shifts = self.hand.labels.shifts(reading, [group.neighbours for group in scored if group.neighbours])
            links = adapted_link_logits(reading, self.hand.observations.links)
            logits = logits._replace(labels=logits.labels + shifts, links=links)
        return decode(logits, self.model, labels, places, given_edges(groups, corrected))

    def run_reading(
        self, geometry: StrokeGeometry, groups: list[Group], scored: list[ScoredGroup], labels: Mapping[int, int] = {}
    ) -> ReadingPass:
        """The reading network's own output, with no hand. `labels` holds the vocabulary columns that are certain."""
        evidence = np.array([group.evidence for group in scored])
        for symbol, column in labels.items():
            evidence[symbol] = self.model.evidence.certain_of(column)
        tokens, points = np.array([group.token for group in scored]), np.array([group.point for group in scored])
        return run_reading(self.model.reading, geometry, groups, tokens, points, evidence)

    def _nodes(
        self, hypothesis: Hypothesis, strokes: Sequence[EncodedStroke], corrections: Mapping[Group, Correction]
    ) -> list[SymbolNode]:
        """One node per group, not yet linked."""
        groups, scored, parse = hypothesis.groups, hypothesis.scored, hypothesis.parse
        link_probabilities = parse.links.of_tree(parse.tree)
        probabilities = with_repeat_prior(parse.probabilities, np.array([group.point for group in scored]))
        nodes = []
        for symbol, group in enumerate(groups):
            correction = corrections.get(group)
            label, place, parent = (
                (correction.label, correction.place, correction.parent) if correction else (None,) * 3
            )
            if label:
                others = self.scorer.candidates(scored[symbol].evidence, scored[symbol])
                candidates = [Candidate(label, 1.0), *(Candidate(other, 0.0) for other, _ in others if other != label)]
            else:
                candidates = self.scorer.candidates(probabilities[symbol], scored[symbol])
            node = SymbolNode(
                group,
                candidates,
                place_score=1.0 if place or parent else float(link_probabilities[symbol]),
                left=min(strokes[index].low[0] for index in group),
                right=max(strokes[index].high[0] for index in group),
                has_given_label=bool(label),
                has_given_strokes=correction is not None and not (label or place),
                has_given_parent=parent is not None,
            )
            nodes.append(node)
        return nodes


def given_edges(groups: list[Group], corrections: Mapping[int, Correction]) -> list[Edge]:
    symbol_of = {stroke: symbol for symbol, group in enumerate(groups) for stroke in group}
    parents = ((symbol, correction.parent) for symbol, correction in corrections.items())
    edges = (Edge(symbol, symbol_of[parent.stroke], parent.link) for symbol, parent in parents if parent)
    return [edge for edge in edges if edge.child != edge.parent]
