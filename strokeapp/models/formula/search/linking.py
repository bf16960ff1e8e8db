"""Choosing the links that form the best tree, from a score for every possible link."""

from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link
from strokeapp.notation.tree import role

FORBIDDEN, _REQUIRED = -1e4, 100.0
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


def best_tree_with(
    given: Collection[Edge], scores: Floats, root_scores: Floats, labels: Sequence[str], is_given: Container[int]
) -> LinkTree:
    """The best tree that has the `given` edges. Symbols that were written later can be inserted into such an edge.

    `is_given` holds the symbols that the user has named, which are not such later ones.
    """
    if not given:
        return best_tree(scores, root_scores, labels)
    if any(symbol not in is_given for symbol in range(len(labels))):
        free_edges = {edge.child: edge for edge in best_tree(scores, root_scores, labels).edges}
        given = [piece for edge in given for piece in _with_insertions(edge, free_edges, is_given)]
    scores, root_scores = scores.copy(), root_scores.copy()
    for edge in given:
        scores[edge.child], root_scores[edge.child] = FORBIDDEN, FORBIDDEN
        scores[edge] = _REQUIRED
    return best_tree(scores, root_scores, labels)


def _with_insertions(given: Edge, free_edges: Mapping[int, Edge], is_given: Container[int]) -> list[Edge]:
    """The free reading's path from the given parent to the given child, if only new symbols lie along it."""
    path, edge = [], free_edges.get(given.child)
    while edge and edge.link is Link.RIGHT and edge.parent not in is_given:
        path.append(edge)
        edge = free_edges.get(edge.parent)
    return [*path, edge] if edge and edge[1:] == given[1:] else [given]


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
