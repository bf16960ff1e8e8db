"""Choosing the links that form the best tree, from a score for every possible link."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.vocabulary import Link
from strokeapp.notation.tree import role

FORBIDDEN = -1e4
_UNLIKELY = -25.0
_SHORTLIST = 6
"""This many of each symbol's best links compete in the first pass."""
_UNBALANCED_COST = 8.0
"""The cost, in logits, of an inner row that closes a bracket which it did not open."""
_UNBALANCED_ROWS_TRIED, _CUTS_TRIED = 2, 4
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
        return [
            Edge(child, parent, link) for parent, links in enumerate(self.children) for link, child in links.items()
        ]


def best_tree(scores: Floats, root_scores: Floats, labels: Sequence[str]) -> LinkTree:
    """`scores` has shape (child, parent, link). A script that runs past a bracket is cut at the least cost."""

    def total_score(tree: LinkTree) -> float:
        linked = sum(scores[edge] for edge in tree.edges) + root_scores[tree.roots].sum()
        return float(linked - _UNBALANCED_COST * len(list(_unbalanced_rows(tree, labels))))

    tree, remaining = _greedy_tree(scores, root_scores), scores
    for _ in range(_UNBALANCED_ROWS_TRIED):
        if not (row := next(_unbalanced_rows(tree, labels), None)):
            break
        trials = [(tree, remaining)]
        for edge in row[-_CUTS_TRIED:]:
            without = remaining.copy()
            without[edge] = FORBIDDEN
            trials.append((_greedy_tree(without, root_scores), without))
        tree, remaining = max(trials, key=lambda trial: total_score(trial[0]))
    return tree


def _unbalanced_rows(tree: LinkTree, labels: Sequence[str]) -> Iterator[list[Edge]]:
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


def _greedy_tree(scores: Floats, root_scores: Floats) -> LinkTree:
    """Take links best first, with one parent per symbol, one child per link, one root, and no cycle."""
    count = len(scores)
    children: list[dict[Link, int]] = [{} for _ in range(count)]
    parents: dict[int, int] = {}
    rows, root = scores.reshape(count, -1), None

    def try_link(child: int, choice: int) -> bool:
        parent, link = divmod(choice, len(Link))
        ancestor = parent
        while ancestor != child and ancestor in parents:
            ancestor = parents[ancestor]
        if is_free := ancestor != child and link not in children[parent]:
            children[parent][Link(link)], parents[child] = child, parent
        return is_free

    best = np.argsort(-rows, axis=1)
    shortlist = np.column_stack([np.take_along_axis(rows, best[:, :_SHORTLIST], axis=1), root_scores])
    for index in np.argsort(-shortlist, axis=None).tolist():
        child, rank = divmod(index, _SHORTLIST + 1)
        if child not in parents and child != root and shortlist[child, rank] > _UNLIKELY:
            if rank < _SHORTLIST:
                try_link(child, int(best[child, rank]))
            elif root is None:
                root = child
    # A symbol whose shortlist was all taken gets the best link that is still free.
    for child in (child for child in range(count) if child not in parents and child != root):
        any(try_link(child, choice) for choice in best[child].tolist() if rows[child, choice] > _UNLIKELY)
    return LinkTree(children, [symbol for symbol in range(count) if symbol not in parents])
