"""Choosing the links that form the best tree, from a score for every possible link."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link

FORBIDDEN, _REQUIRED = -1e4, 100.0
_UNLIKELY = -25.0
_SHORTLIST = 6
"""This many of each symbol's best links compete in the first pass."""
_BREACHES_TRIED = 6
_MAX_LINK_MARGIN = 4.0
"""A link that scores this much less than its child's own is not worth trying."""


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

    def row(self, first: int) -> Iterator[int]:
        """This symbol, and those that follow it in its row."""
        symbol: int | None = first
        while symbol is not None:
            yield symbol
            symbol = self.children[symbol].get(Link.RIGHT)


class Change(NamedTuple):
    edge: Edge
    is_required: bool
    """Otherwise it is forbidden."""


class Breach(NamedTuple):
    """A place where a tree breaks a rule."""

    cost: float
    """In logits."""
    changes: list[Change]
    """Any one of them may avoid it."""


class LinkScores(NamedTuple):
    links: Floats
    """Shape (child, parent, link)."""
    roots: Floats

    def changed(self, *changes: Change) -> "LinkScores":
        links, roots = self.links.copy(), self.roots.copy()
        for edge, is_required in changes:
            if is_required:
                links[edge.child], roots[edge.child] = FORBIDDEN, FORBIDDEN
            links[edge] = _REQUIRED if is_required else FORBIDDEN
        return LinkScores(links, roots)


class ScoredTree(NamedTuple):
    score: float
    """The sum of its links' scores, less the costs of the rules that it breaks."""
    tree: LinkTree
    breach_cost: float


Rules: TypeAlias = Callable[[LinkTree], Iterable[Breach]]


def best_tree(scores: LinkScores, rules: Rules, first_change: Change | None = None) -> ScoredTree:
    """Take the best links, and then change them where that is cheaper than breaking a rule."""

    def attempt(allowed: LinkScores) -> tuple[ScoredTree, LinkScores, list[Breach]]:
        tree = _greedy_tree(*allowed)
        breaches = list(rules(tree))
        linked = sum(scores.links[edge] for edge in tree.edges) + scores.roots[tree.roots].sum()
        cost = sum(breach.cost for breach in breaches)
        return ScoredTree(float(linked) - cost, tree, cost), allowed, breaches

    best, allowed, breaches = attempt(scores.changed(first_change) if first_change else scores)
    kept_breaches = 0
    for _ in range(_BREACHES_TRIED):
        if kept_breaches >= len(breaches):
            break
        trials = (attempt(allowed.changed(change)) for change in breaches[kept_breaches].changes)
        if (trial := max(trials, key=lambda trial: trial[0].score, default=None)) and trial[0].score > best.score:
            best, allowed, breaches = trial
        else:
            kept_breaches += 1
    return best


def likeliest_trees(scores: LinkScores, rules: Rules, count: int) -> list[ScoredTree]:
    """The best tree, and those that result when one of the likeliest links that it lacks is required."""
    trees = [best_tree(scores, rules)]
    own_scores = scores.roots.copy()
    unused = scores.links.copy()
    for edge in trees[0].tree.edges:
        own_scores[edge.child], unused[edge] = scores.links[edge], FORBIDDEN
    margins = (unused - own_scores[:, None, None]).ravel()
    close = np.flatnonzero(margins > -_MAX_LINK_MARGIN)
    for index in close[np.argsort(-margins[close], kind="stable")].tolist():
        child, parent, link = map(int, np.unravel_index(index, unused.shape))
        if len(trees) < count and all(each.tree.children[parent].get(Link(link)) != child for each in trees):
            trees.append(best_tree(scores, rules, Change(Edge(child, parent, Link(link)), is_required=True)))
    return trees


def with_given_edges(scores: LinkScores, given: Collection[Edge], rules: Rules, is_given: Container[int]) -> LinkScores:
    """Scores that require the `given` edges. Symbols that were written later can be inserted into such an edge.

    `is_given` holds the symbols that the user has named, which are not such later ones.
    """
    if given and any(symbol not in is_given for symbol in range(len(scores.roots))):
        free_edges = {edge.child: edge for edge in best_tree(scores, rules).tree.edges}
        given = [piece for edge in given for piece in _with_insertions(edge, free_edges, is_given)]
    return scores.changed(*(Change(edge, is_required=True) for edge in given)) if given else scores


def _with_insertions(given: Edge, free_edges: Mapping[int, Edge], is_given: Container[int]) -> list[Edge]:
    """The free reading's path from the given parent to the given child, if only new symbols lie along it."""
    path, edge = [], free_edges.get(given.child)
    while edge and edge.link is Link.RIGHT and edge.parent not in is_given:
        path.append(edge)
        edge = free_edges.get(edge.parent)
    return [*path, edge] if edge and edge[1:] == given[1:] else [given]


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
