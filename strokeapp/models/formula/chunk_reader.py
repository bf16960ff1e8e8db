"""Reading one chunk of strokes: group them, score each group against the centres, and let context decide."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Correction
from strokeapp.models.formula.context.passes import ReadingPass, run_grouping, run_reading
from strokeapp.models.formula.context.vocabulary import OTHER
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.hand.pairs import adapted_grouping_logits, adapted_link_logits
from strokeapp.models.formula.hypotheses import Hypothesis, best_of, promising_groupings
from strokeapp.models.formula.search.decoding import Given, likeliest_parses
from strokeapp.models.formula.search.grouping import Group, Grouping, likeliest_grouping
from strokeapp.models.formula.search.label_search import LabelSearch
from strokeapp.models.formula.search.linking import Edge
from strokeapp.models.formula.search.priors import evidence_shifts
from strokeapp.models.formula.strokes.encoding import EncodedStroke, geometry_of
from strokeapp.models.formula.strokes.geometry import StrokeGeometry
from strokeapp.models.formula.symbol_scorer import ScoredGroup, SymbolScorer
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.model import Candidate

_MIN_REGROUPINGS, _STROKES_PER_REGROUPING = 2, 12
"""These bound how many other groupings are read."""


class ChunkReader:
    def __init__(self, model: FormulaModel, hand: Hand | None = None) -> None:
        self.model, self.hand = model, hand
        self.scorer = SymbolScorer(model, hand.labels if hand else None)
        self._label_search = LabelSearch(model.language, len(model.vocabulary)) if model.language else None

    def read(self, strokes: Sequence[EncodedStroke], corrections: Sequence[Correction]) -> list[SymbolNode]:
        """The roots of the tree. Stroke indices refer to `strokes`."""
        by_group = {tuple(sorted(correction.strokes)): correction for correction in corrections}
        best = self.best_hypothesis(strokes, by_group)
        nodes = self._nodes(best, strokes, by_group)
        for node, children in zip(nodes, best.parse.tree.children, strict=True):
            node.children = {link: nodes[child] for link, child in children.items()}
        # Every stroke stays in some symbol, where the user can still split it off.
        for stray in best.parse.strays:
            distances = np.linalg.norm(best.boxes.centres - best.boxes.centres[stray], axis=1)
            distances[best.parse.strays] = np.inf
            nearest = nodes[int(distances.argmin())]
            nearest.strokes = tuple(sorted(nearest.strokes + nodes[stray].strokes))
        return [nodes[root] for root in best.parse.tree.roots]

    def best_hypothesis(self, strokes: Sequence[EncodedStroke], corrections: Mapping[Group, Correction]) -> Hypothesis:
        geometry = geometry_of(strokes)
        run = run_grouping(self.model.grouping, geometry)
        logits = adapted_grouping_logits(run, self.hand.observations.groupings) if self.hand else run.logits
        hypotheses = self._hypotheses(strokes, geometry, logits, likeliest_grouping(logits, corrections), corrections)
        leader, untried = None, iter(list[Grouping]())
        for _ in range(_MIN_REGROUPINGS + len(strokes) // _STROKES_PER_REGROUPING):
            if (best := max(hypotheses, key=lambda hypothesis: hypothesis.score)) is not leader:
                leader, untried = best, promising_groupings(best, corrections)
            read = [hypothesis.groups for hypothesis in hypotheses]
            if not (grouping := next((each for each in untried if each.groups not in read), None)):
                break
            hypotheses += self._hypotheses(strokes, geometry, logits, grouping, corrections)
        return best_of(hypotheses, self._label_search, self.model.neighbours)

    def _hypotheses(
        self,
        strokes: Sequence[EncodedStroke],
        geometry: StrokeGeometry,
        grouping_logits: Floats,
        grouping: Grouping,
        corrections: Mapping[Group, Correction],
    ) -> list[Hypothesis]:
        """The likeliest trees over one grouping."""
        groups, vocabulary = grouping.groups, self.model.vocabulary
        scored, boxes = self.scorer.score_groups(strokes, groups), geometry.boxes_of(groups)
        corrected = {symbol: corrections[group] for symbol, group in enumerate(groups) if group in corrections}
        places = {symbol: correction.place for symbol, correction in corrected.items() if correction.place}
        labels = {symbol: self.model.column_of(each.label) for symbol, each in corrected.items() if each.label}
        reading = self.run_reading(geometry, groups, scored, labels)
        shifts = evidence_shifts(np.array([group.evidence for group in scored]), vocabulary)
        link_logits = reading.logits.links
        if self.hand:
            neighbours = [group.neighbours for group in scored if group.neighbours]
            shifts = self.hand.labels.shifts(reading, neighbours, for_strangers=shifts)
            link_logits = adapted_link_logits(reading, self.hand.observations.links)
        label_logits = reading.logits.labels + shifts
        label_logits[:, self.model.column_of(OTHER)] += [group.other_shift for group in scored]
        logits = reading.logits._replace(labels=label_logits, links=link_logits)
        given = Given(labels, places, given_edges(groups, corrected), corrected.keys())
        parses = likeliest_parses(logits, vocabulary, boxes, given)
        return [Hypothesis(grouping_logits, grouping, scored, boxes, parse) for parse in parses]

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
        scored, parse = hypothesis.scored, hypothesis.parse
        link_probabilities = parse.links.of_tree(parse.tree)
        nodes = []
        for symbol, group in enumerate(hypothesis.groups):
            correction = corrections.get(group)
            label, place, parent = (
                (correction.label, correction.place, correction.parent) if correction else (None,) * 3
            )
            if label:
                others = self.scorer.candidates(scored[symbol].evidence, scored[symbol])
                candidates = [Candidate(label, 1.0), *(Candidate(other, 0.0) for other, _ in others if other != label)]
            else:
                candidates = self.scorer.candidates(parse.probabilities[symbol], scored[symbol])
            node = SymbolNode(
                group,
                candidates,
                place_score=1.0 if place or parent else float(link_probabilities[symbol]),
                left=min(strokes[index].low[0] for index in group),
                gap=parse.gaps.get(symbol, math.inf),
                is_apart=symbol in parse.apart,
                has_given_label=bool(label),
                has_given_strokes=correction is not None and not (label or place),
                has_given_place=place is not None,
                has_given_parent=parent is not None,
            )
            nodes.append(node)
        return nodes


def given_edges(groups: list[Group], corrections: Mapping[int, Correction]) -> list[Edge]:
    symbol_of = {stroke: symbol for symbol, group in enumerate(groups) for stroke in group}
    parents = ((symbol, correction.parent) for symbol, correction in corrections.items())
    edges = (Edge(symbol, symbol_of[parent.stroke], parent.link) for symbol, parent in parents if parent)
    return [edge for edge in edges if edge.child != edge.parent]
