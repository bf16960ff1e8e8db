"""What typed formulas say of labels. Synthetic ones rename letters and favour rare symbols, so they say less."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.network import ContextNetwork
from strokeapp.models.formula.context.vocabulary import JUNK, LOOKS_LIKE, NEIGHBOUR_LINKS, OTHER, Link
from strokeapp.notation.tree import FUNCTIONS, TABLE, Part, Row, walk
from tools.formulas.synthesis.tree_sampler import JOINED_WORDS

_POWER = 0.3
"""Of each prior, as the networks have learned most of it."""
_START, _ORDINARY_COUNT = 300, 8000
"""Counts in the typed formulas: what every label is granted, and what stands in where typing does not count one."""
_UNTYPED = 0.1
"""The share of neighbours that are taken to follow no custom."""


def with_typed_prior(reading: ContextNetwork, vocabulary: Sequence[str], typed: Mapping[str, int]) -> ContextNetwork:
    counts = {label: typed.get(label, 0) for label in vocabulary}
    counts |= dict.fromkeys((JUNK, *LOOKS_LIKE, *JOINED_WORDS), _ORDINARY_COUNT)
    counts[OTHER] = _ORDINARY_COUNT // 4
    shifts = _POWER * np.log([(count + _START) / _ORDINARY_COUNT for count in counts.values()])
    return ContextNetwork({**reading.weights, "label.bias": reading.weights["label.bias"] + shifts.astype(np.float32)})


def neighbour_logits(trees: Iterable[Row], vocabulary: Sequence[str]) -> Floats:
    """See `FormulaModel.neighbours`."""
    counts = _neighbour_counts(trees, vocabulary)
    of_links, overall = counts.sum(axis=1, keepdims=True), counts.sum(axis=(0, 1))[:-1] + _START / 6
    by_chance = of_links + 1
    by_chance[..., :-1] = by_chance[..., :-1].sum(axis=2, keepdims=True) * overall / overall.sum()
    by_chance /= by_chance.sum(axis=2, keepdims=True)
    given_both = _smoothed(counts, _smoothed(of_links, by_chance, 10 * _START), _START)
    logits = _POWER * np.log((1 - _UNTYPED) * given_both / by_chance + _UNTYPED)
    names = [column for column, label in enumerate(vocabulary) if label in JOINED_WORDS]
    logits[:, names] = logits[:, :, names] = 0  # They were counted letter by letter.
    return np.asarray(np.round(logits * 32) / 32, dtype=np.float32)  # Round numbers pack small.


def _smoothed(counts: Floats, fallback: Floats, weight: float) -> Floats:
    return np.asarray((counts + weight * fallback) / (counts.sum(axis=2, keepdims=True) + weight))


def _neighbour_counts(trees: Iterable[Row], vocabulary: Sequence[str]) -> Floats:
    columns, nothing = {label: column for column, label in enumerate(vocabulary)}, len(vocabulary)
    counts = np.zeros((len(NEIGHBOUR_LINKS), nothing, nothing + 1))

    def letters(label: str) -> list[int]:
        return [columns.get(part, columns[OTHER]) for part in (label[1:] if label in FUNCTIONS else [label])]

    def first(row: Row) -> int:
        return letters(row[0].label)[0] if row else nothing

    for tree in trees:
        for row in (tree, *(row for node in walk(tree) for row in node.rows)):
            for place, node in enumerate(row):
                if node.label == TABLE or ((after := row[place + 1 : place + 2]) and after[0].label == TABLE):
                    continue
                own = letters(node.label)
                np.add.at(counts[Link.RIGHT], (own, [*own[1:], first(after)]), 1)
                counts[Link.SUB, own[-1], first(node[Part.SUB])] += 1
                counts[Link.SUP, own[-1], first(node[Part.SUP])] += 1
    return counts
