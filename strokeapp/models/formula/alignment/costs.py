"""The cost of giving each group to each target, and of leaving strokes out. A cost is a negative log probability.

The numbers were chosen on the notebooks' and CROHME's training formulas.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.models.formula.alignment.lattice import Lattice
from strokeapp.models.formula.alignment.targets import Target
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE, OTHER, usual_name
from strokeapp.models.formula.search.layout_costs import LayoutCosts
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.notation.tree import DECIMAL_COMMA

_MAX_LABEL_COST = 7.0
_GOOD_COSINE, _COST_PER_COSINE = 0.7, 12.0
_MIN_PROBABILITY = 1e-5
_LETTER_IN_WORD = 0.5
"""The letters of a word are written with less care, so their shapes count for less."""
_DOTS = {".", r"\cdot", r"\dot", r"\bullet"}
_SMALL_MARKS = {*_DOTS, ",", DECIMAL_COMMA, r"\prime", r"\circ", r"\ddot"}
_SMALL_MARK_COST = 3.5
"""A comma or a prime can have any shape, if it is small."""
_SPECK_SIZE, _DOT_SIZE, _SMALL_SIZE = 0.2, 0.35, 0.6
"""In units."""

_GROUPING_WEIGHT, _NETWORK_LINK_WEIGHT = 0.7, 0.3
_MIN_LINK_PROBABILITY, _UNKNOWN_LINK_PROBABILITY = 1e-4, 0.1
_SPECK_COST, LEFT_OUT_COST = 1.5, 8.0
_JOIN_IN_WORD_COST, _JOIN_COST = 1.5, 7.0
_LETTER_WIDTH = 0.4


class Costs:
    def __init__(self, lattice: Lattice, targets: Sequence[Target], model: FormulaModel) -> None:
        self.lattice, self.targets, self._model = lattice, targets, model
        self._layout = LayoutCosts(lattice.boxes)
        self._points = np.array([group.point for group in lattice.scored])
        self._by_label: dict[str, Floats] = {}

    def of_label(self, label: str) -> Floats:
        """For each group."""
        if label not in self._by_label:
            sizes = self.lattice.boxes.sizes
            by_shape = np.minimum(self._by_probability(label), self._by_distance(label))
            if label in _DOTS:  # A dot's shape is only the pen's tremor.
                by_shape = np.minimum(by_shape, _COST_PER_COSINE * np.maximum(sizes - _DOT_SIZE, 0))
            elif label in _SMALL_MARKS:
                by_shape = np.minimum(
                    by_shape, _SMALL_MARK_COST + _COST_PER_COSINE * np.maximum(sizes - _SMALL_SIZE, 0)
                )
            else:
                by_shape += _MAX_LABEL_COST * np.maximum(1 - sizes / _SPECK_SIZE, 0)
            self._by_label[label] = np.minimum(by_shape, _MAX_LABEL_COST)
        return self._by_label[label]

    def of_shape(self, target: Target) -> Floats:
        """For each group: its label's cost, where a word's first letter may be the whole word."""
        if not target.word:
            return self.of_label(target.label)
        as_letter = _LETTER_IN_WORD * self.of_label(target.label)
        return as_letter if target.continues_word else np.minimum(as_letter, self.of_label(target.word))

    @cached_property
    def of_groups(self) -> Floats:
        return _GROUPING_WEIGHT * self.lattice.grouping_costs

    def of_place(self, target: Target, chosen: Integers) -> Floats:
        """Shape (hypotheses, groups). `chosen` has each hypothesis's groups for the earlier targets."""
        costs = np.zeros((len(chosen), len(self.lattice.groups)), dtype=np.float32)
        if own := target.attachment:
            parents = chosen[:, own.parent]
            costs += self._layout.of_link(own.link, self.targets[own.parent].label)[parents]
            if not target.continues_word:
                costs += self._of_network_links[own.link][self.lattice.nearest_free[parents]]
        if (row := target.row) and row != own:
            costs += self._layout.of_row(row.link, self.targets[row.parent].label)[chosen[:, row.parent]]
        return costs

    def of_joining(self, target: Target, groups: Integers, letters: Integers) -> Floats:
        """Of one more letter in each of these groups, which hold `letters` already."""
        lack_of_room = np.maximum((letters + 1) * _LETTER_WIDTH - self.lattice.boxes.extents[groups, 0], 0)
        costs = (_JOIN_IN_WORD_COST if target.continues_word else _JOIN_COST) + _COST_PER_COSINE / 2 * lack_of_room
        return np.asarray(np.minimum(costs, self.of_label(target.word)[groups]) if target.continues_word else costs)

    @cached_property
    def of_leaving_out(self) -> Floats:
        """For each stroke."""
        sizes = self.lattice.geometry.boxes.sizes
        return np.interp(sizes, (_SPECK_SIZE / 2, 2 * _DOT_SIZE), (_SPECK_COST, LEFT_OUT_COST))

    @cached_property
    def _of_network_links(self) -> Floats:
        """Shape (link, free parent, group)."""
        probabilities = np.nan_to_num(self.lattice.free_links, nan=_UNKNOWN_LINK_PROBABILITY)
        own = np.arange(len(probabilities))
        probabilities[own, own] = _UNKNOWN_LINK_PROBABILITY  # Two parts of one free group.
        costs = -_NETWORK_LINK_WEIGHT * np.log(probabilities + _MIN_LINK_PROBABILITY)
        return np.asarray(costs[self.lattice.nearest_free].transpose(2, 1, 0))

    def _by_probability(self, label: str) -> Floats:
        """By the centres' evidence, or for the free reading's own groups by its context too."""
        column, free = self._model.column_of(usual_name(label)), self.lattice.free_labels
        if column == self._model.column_of(OTHER):
            return np.full(len(self.lattice.groups), _MAX_LABEL_COST)
        probabilities = np.array([group.evidence[column] for group in self.lattice.scored])
        probabilities[: len(free)] = np.maximum(probabilities[: len(free)], free[:, column])
        return np.asarray(-np.log(probabilities + _MIN_PROBABILITY))

    def _by_distance(self, label: str) -> Floats:
        """By the nearest centre of that shape. Unlike a probability, it is not lowered by commoner look-alikes."""
        centres = self._model.centres_of(LOOKS_LIKE.get(label, label))
        if not len(centres):
            return np.full(len(self.lattice.groups), _MAX_LABEL_COST)
        return np.asarray(1 + _COST_PER_COSINE * np.maximum(_GOOD_COSINE - (self._points @ centres.T).max(axis=1), 0))
