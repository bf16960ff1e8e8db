"""From a score for every possible link to the links that make the best tree."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.vocabulary import Link
from strokeapp.notation.tree import role

FORBIDDEN = -1e4
_UNLIKELY = -25.0
_OFFERS_A_SYMBOL = 6
_STRAY_COST = 8.0
"""Of a row that closes a bracket which it did not open, in the scores' logits."""
_STRAYS_MENDED, _CUTS_TRIED = 2, 4
_INTO_ROWS = frozenset(Link) - {Link.RIGHT, Link.NEXT_CELL, Link.NEXT_LINE}


class Edge(NamedTuple):
    child: int
    parent: int
    link: Link


class LinkTree(NamedTuple):
    children: list[dict[Link, int]]
    roots: list[int]
    """Symbols with no parent: one, unless some fit nowhere."""

    @property
    def edges(self) -> list[Edge]:
        return [Edge(child, parent, link) for parent, own in enumerate(self.children) for link, child in own.items()]


def best_tree(scores: Floats, rootless: Floats, labels: Sequence[str]) -> LinkTree:
    """`scores` has shape (child, parent, link). A script that ran on past its bracket is cut where that costs least."""

    def worth(tree: LinkTree) -> float:
        linked = sum(scores[edge] for edge in tree.edges) + rootless[tree.roots].sum()
        return float(linked - _STRAY_COST * len(list(_stray_rows(tree, labels))))

    tree, left = _greedy_tree(scores, rootless), scores
    for _ in range(_STRAYS_MENDED):
        if not (row := next(_stray_rows(tree, labels), None)):
            break
        trials = [(tree, left)]
        for edge in row[-_CUTS_TRIED:]:
            without = left.copy()
            without[edge] = FORBIDDEN
            trials.append((_greedy_tree(without, rootless), without))
        tree, left = max(trials, key=lambda trial: worth(trial[0]))
    return tree


def _stray_rows(tree: LinkTree, labels: Sequence[str]) -> Iterator[list[Edge]]:
    """Each inner row that closes a bracket which it did not open, as the edges up to that bracket."""
    for first in (edge for edge in tree.edges if edge.link in _INTO_ROWS):
        row, depth = [first], 0
        while True:
            last = row[-1].child
            depth += (role(labels[last]) == "open") - (role(labels[last]) == "close")
            if depth < 0 or Link.RIGHT not in tree.children[last]:
                break
            row.append(Edge(tree.children[last][Link.RIGHT], last, Link.RIGHT))
        if depth < 0:
            yield row


def _greedy_tree(scores: Floats, rootless: Floats) -> LinkTree:
    """Takes links best first: one parent a symbol, one child a link, one root, and no cycle."""
    count = len(scores)
    children: list[dict[Link, int]] = [{} for _ in range(count)]
    parents: dict[int, int] = {}
    rows, root = scores.reshape(count, -1), None

    def offer(child: int, choice: int) -> bool:
        parent, link = divmod(choice, len(Link))
        ancestor = parent
        while ancestor != child and ancestor in parents:
            ancestor = parents[ancestor]
        if is_free := ancestor != child and link not in children[parent]:
            children[parent][Link(link)], parents[child] = child, parent
        return is_free

    best = np.argsort(-rows, axis=1)
    shortlist = np.column_stack([np.take_along_axis(rows, best[:, :_OFFERS_A_SYMBOL], axis=1), rootless])
    for place in np.argsort(-shortlist, axis=None).tolist():
        child, rank = divmod(place, _OFFERS_A_SYMBOL + 1)
        if child not in parents and child != root and shortlist[child, rank] > _UNLIKELY:
            if rank < _OFFERS_A_SYMBOL:
                offer(child, int(best[child, rank]))
            elif root is None:
                root = child
    for child in (child for child in range(count) if child not in parents and child != root):
        any(offer(child, choice) for choice in best[child].tolist() if rows[child, choice] > _UNLIKELY)
    return LinkTree(children, [symbol for symbol in range(count) if symbol not in parents])
