"""The probability of every possible link, from the reading network's logits."""

from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.models.formula.context.network import Logits, softmax
from strokeapp.models.formula.search.linking import FORBIDDEN, LinkTree

_PARENT_WEIGHT = 0.5
"""The weight of a parent's choice among children, where a child's choice among parents has weight 1."""


class LinkProbabilities(NamedTuple):
    """The network scores each link twice: as the child's choice of a parent, and as the parent's choice of a child."""

    by_child: Floats
    """Shape (child, parent, link)."""
    by_parent: Floats
    """Shape (child, parent, link)."""
    no_parent: Floats
    """Shape (child,)."""

    @property
    def scores(self) -> Floats:
        return np.asarray(np.log(self.by_child) + _PARENT_WEIGHT * np.log(self.by_parent))

    @property
    def root_scores(self) -> Floats:
        """A root has no parent to choose it, so its own choice takes both weights."""
        return np.asarray((1 + _PARENT_WEIGHT) * np.log(self.no_parent))

    def of_tree(self, tree: LinkTree) -> Floats:
        """For each symbol, the probability of the link that it has in this tree."""
        chosen = self.no_parent.copy()
        for edge in tree.edges:
            chosen[edge.child] = self.by_child[edge]
        return chosen


def link_probabilities(logits: Logits) -> LinkProbabilities:
    links = without_self_links(logits.links)
    count = len(links)
    no_child, no_parent = logits.unlinked[:, :-1], logits.unlinked[:, -1]
    # A child chooses among all (parent, link) pairs, and no parent.
    by_child = softmax(np.column_stack([links.reshape(count, -1), no_parent]))
    # For each kind of link, a parent chooses among all children, and no child.
    by_parent = softmax(np.concatenate([links, no_child[None]]).T).T
    return LinkProbabilities(by_child[:, :-1].reshape(links.shape), by_parent[:count], by_child[:, -1])


def without_self_links(links: Floats) -> Floats:
    return np.asarray(links + FORBIDDEN * np.eye(len(links))[..., None])
