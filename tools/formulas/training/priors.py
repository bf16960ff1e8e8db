"""Priors on labels, counted in the typed formulas. Synthetic ones rename letters and favour rare symbols."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.network import ContextNetwork
from strokeapp.models.formula.context.vocabulary import JUNK, LOOKS_LIKE, NEIGHBOUR_LINKS, OTHER
from strokeapp.notation.tree import FUNCTIONS, TABLE, Part, Row, walk
from tools.formulas.synthesis.joined_words import JOINED_WORDS

_POWER = 0.3
"""Each prior enters with this power, because the networks have already learned most of it."""
_LABEL_PSEUDOCOUNT = 300
_TYPICAL_COUNT, _OTHER_COUNT = 8000, 2000
"""The counts assumed for labels that typed formulas do not count, and for all labels outside the vocabulary."""
_NEIGHBOUR_PSEUDOCOUNT, _LINK_SMOOTHING, _PAIR_SMOOTHING = 50, 3000, 300
_INDEPENDENT_SHARE = 0.1
"""The share of neighbours that are assumed not to depend on each other."""
_STEPS_PER_LOGIT = 32
"""Rounded logits compress well."""


def with_typed_prior(reading: ContextNetwork, vocabulary: Sequence[str], typed: Mapping[str, int]) -> ContextNetwork:
    """Shift the bias of each label by how often it is typed."""
    counts = {label: typed.get(label, 0) for label in vocabulary}
    counts |= dict.fromkeys((JUNK, *LOOKS_LIKE, *JOINED_WORDS), _TYPICAL_COUNT)
    counts[OTHER] = _OTHER_COUNT
    shifts = _POWER * np.log([(count + _LABEL_PSEUDOCOUNT) / _TYPICAL_COUNT for count in counts.values()])
    return ContextNetwork({**reading.weights, "label.bias": reading.weights["label.bias"] + shifts.astype(np.float32)})


def neighbour_logits(trees: Iterable[Row], vocabulary: Sequence[str]) -> Floats:
    """Return `FormulaModel.neighbours`, with shape (links, parents, children + 1). The last column means no child."""
    counts = _neighbour_counts(trees, vocabulary)
    counts_by_link = counts.sum(axis=1, keepdims=True)
    independent = _independent_probabilities(counts_by_link)
    given_link = _smoothed(counts_by_link, independent, _LINK_SMOOTHING)
    given_link_and_parent = _smoothed(counts, given_link, _PAIR_SMOOTHING)
    ratios = (1 - _INDEPENDENT_SHARE) * given_link_and_parent / independent + _INDEPENDENT_SHARE
    logits = _POWER * np.log(ratios)
    words = [column for column, label in enumerate(vocabulary) if label in JOINED_WORDS]
    logits[:, words] = logits[:, :, words] = 0  # They were counted letter by letter.
    return np.asarray(np.round(logits * _STEPS_PER_LOGIT) / _STEPS_PER_LOGIT, dtype=np.float32)


def _independent_probabilities(counts_by_link: Floats) -> Floats:
    """Return the probabilities of children if the kind of link decided only whether there is a child, not its label."""
    label_counts = counts_by_link.sum(axis=(0, 1))[:-1] + _NEIGHBOUR_PSEUDOCOUNT
    expected = counts_by_link + 1
    children_per_link = expected[..., :-1].sum(axis=2, keepdims=True)
    expected[..., :-1] = children_per_link * label_counts / label_counts.sum()
    return np.asarray(expected / expected.sum(axis=2, keepdims=True))


def _smoothed(counts: Floats, fallback: Floats, weight: float) -> Floats:
    """Return probabilities along the last axis, with `weight` extra observations that follow `fallback`."""
    return np.asarray((counts + weight * fallback) / (counts.sum(axis=2, keepdims=True) + weight))


def _neighbour_counts(trees: Iterable[Row], vocabulary: Sequence[str]) -> Floats:
    columns, no_child = {label: column for column, label in enumerate(vocabulary)}, len(vocabulary)
    counts = np.zeros((len(NEIGHBOUR_LINKS), len(vocabulary), len(vocabulary) + 1))

    def columns_of(label: str) -> list[int]:
        """A function name has one column per letter."""
        return [columns.get(part, columns[OTHER]) for part in (label[1:] if label in FUNCTIONS else [label])]

    def first_column(row: Row) -> int:
        return columns_of(row[0].label)[0] if row else no_child

    for row in _all_rows(trees):
        for place, node in enumerate(row):
            following = row[place + 1 : place + 2]
            if any(each.label == TABLE for each in (node, *following)):
                continue
            own = columns_of(node.label)
            right_neighbours = [*own[1:], first_column(following)]
            np.add.at(counts[Link.RIGHT], (own, right_neighbours), 1)
            counts[Link.SUB, own[-1], first_column(node[Part.SUB])] += 1
            counts[Link.SUP, own[-1], first_column(node[Part.SUP])] += 1
    return counts


def _all_rows(trees: Iterable[Row]) -> Iterator[Row]:
    for tree in trees:
        yield tree
        for node in walk(tree):
            yield from node.rows
