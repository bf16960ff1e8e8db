"""Rules that a tree should obey. The search for links tries ways round each breach, and takes the cheapest."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, takewhile

import numpy as np

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.language_model import INNER_LINKS
from strokeapp.models.formula.search.linking import Breach, Change, Edge, LinkTree
from strokeapp.models.formula.strokes.geometry import Boxes
from strokeapp.notation.tree import ACCENTS, BRACES, FRACTION, role

_UNBALANCED_COST = 8.0
"""The cost, in logits, of an inner row that closes a bracket which it did not open."""
_UNCOVERED_COST, _HALF_FRACTION_COST = 20.0, 4.0
_CUTS_TRIED = 4
_MAX_BAR_GAP, _MAX_BAR_STEP = 0.05, 0.4
"""Between two pieces of one bar: across, as a share of the whole bar's length, and up or down, in units."""
_INTO_ROWS = frozenset(INNER_LINKS)


@dataclass(frozen=True, eq=False)
class Constraints:
    labels: Sequence[str]
    """Each symbol's likeliest."""
    boxes: Boxes
    is_placed: Container[int] = ()
    """The symbols whose link the user gave. No rule moves them."""

    def __call__(self, tree: LinkTree) -> Iterator[Breach]:
        for parent, children in enumerate(tree.children):
            if is_half_fraction(self.labels[parent], children):
                yield Breach(_HALF_FRACTION_COST, [])
            for link in children.keys() & _INTO_ROWS:
                first = Edge(children[link], parent, link)
                yield from self._unbalanced(tree, first)
                if link is Link.INSIDE and self.labels[parent] in (*ACCENTS, *BRACES):
                    yield from self._uncovered(tree, first)

    def _unbalanced(self, tree: LinkTree, first: Edge) -> Iterator[Breach]:
        """An inner row must not close a bracket that it did not open."""
        edges, depth = list[Edge](), 0
        for symbol in tree.row(first.child):
            edges.append(Edge(symbol, edges[-1].child, Link.RIGHT) if edges else first)
            depth += (role(self.labels[symbol]) == "open") - (role(self.labels[symbol]) == "close")
            if depth < 0:
                yield Breach(_UNBALANCED_COST, [Change(edge, is_required=False) for edge in edges[-_CUTS_TRIED:]])
                return

    def _uncovered(self, tree: LinkTree, first: Edge) -> Iterator[Breach]:
        """An accent or a brace holds only what begins within its width. The rest follows the accent itself."""
        accent, lefts = first.parent, self.boxes.low[:, 0]
        end = self.boxes.high[accent, 0]
        last, *later = tree.row(first.child)
        last = [last, *takewhile(lambda symbol: lefts[symbol] < end, later)][-1]
        links = (Link.RIGHT,) if self.labels[accent] in BRACES else (Link.RIGHT, Link.SUB, Link.SUP)
        for link in links:
            child = tree.children[last].get(link)
            if child is not None and child not in self.is_placed and lefts[child] >= end:
                changes = [
                    Change(Edge(child, accent, link), is_required=True),
                    Change(Edge(child, last, link), is_required=False),
                ]
                yield Breach(_UNCOVERED_COST, changes)


def is_half_fraction(label: str, links: Container[Link]) -> bool:
    return label == FRACTION and (Link.ABOVE in links) != (Link.BELOW in links)


def lengthened_bars(tree: LinkTree, labels: Sequence[str], boxes: Boxes) -> Iterator[tuple[int, int]]:
    """Pairs of fraction bars that touch, of which one lacks a row. Joining them avoids that breach."""
    for pair in combinations((symbol for symbol, label in enumerate(labels) if label == FRACTION), 2):
        if any(is_half_fraction(FRACTION, tree.children[bar]) for bar in pair):
            both = boxes.take(np.array(pair))
            length = both.high[:, 0].max() - both.low[:, 0].min()
            if length - both.extents[:, 0].sum() < _MAX_BAR_GAP * length and np.ptp(both.centres[:, 1]) < _MAX_BAR_STEP:
                yield pair
