"""From the reading network's logits to one label and one parent for each symbol, such that they make a tree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.ink import Place
from strokeapp.models.formula.network import Verdicts, softmax
from strokeapp.models.formula.vocabulary import JUNK, Link, allows
from strokeapp.notation.tree import ACCENTS, FRACTION

_FORBIDDEN = -1e4
_UNLIKELY = -25.0
_LINKS_OF = {Place.LEVEL: Link.RIGHT, Place.SUBSCRIPT: Link.SUB, Place.SUPERSCRIPT: Link.SUP}
_OFFERS_A_SYMBOL = 6


@dataclass(frozen=True, eq=False)
class Parse:
    chances: Floats
    """Shape (n, vocabulary), of the labels that suit each symbol's children."""
    children: list[dict[Link, int]]
    roots: list[int]
    """Symbols with no parent: one, unless some fit nowhere."""
    certainties: Floats
    """The chance of each symbol's link."""
    logit: float
    """How well the whole fits, to compare groupings by."""


def decoded(
    verdicts: Verdicts, vocabulary: tuple[str, ...], labels: Mapping[int, int], places: Mapping[int, Place]
) -> Parse:
    """For one formula. `labels` (as columns) and `places` are what the writer has said of some symbols."""
    count, allowed, junk = len(verdicts.labels), _allowed(vocabulary), vocabulary.index(JUNK)
    chances = softmax(verdicts.labels)
    for symbol, column in labels.items():
        chances[symbol] = np.arange(len(vocabulary)) == column
    chances[:, junk] = 0
    whole = chances.sum(axis=1, keepdims=True) + 1e-9
    chances /= whole

    logits = verdicts.links + _FORBIDDEN * np.eye(count)[..., None]
    of_children = softmax(np.column_stack([logits.reshape(count, -1), verdicts.unlinked[:, -1]]))
    of_parents = softmax(np.concatenate([logits, verdicts.unlinked[None, :, :-1]]).T).T[:count]
    links = of_children[:, :-1].reshape(logits.shape)
    scores = np.log(links) + 0.5 * np.log(of_parents) + np.log(chances @ allowed + 1e-12)
    rootless = 1.5 * np.log(of_children[:, -1])
    for symbol, place in places.items():
        _insist(scores[symbol], logits[symbol], _LINKS_OF[place])
        rootless[symbol] = rootless[symbol] if place is Place.LEVEL else _FORBIDDEN
    scores[:, list(labels)] += _FORBIDDEN * ~allowed[list(labels.values())]
    children, roots = _tree(scores, rootless)

    certainties = of_children[:, -1].copy()
    for parent, own in enumerate(children):
        for link, child in own.items():
            certainties[child] = links[child, parent, link]
        if parent not in labels:
            chances[parent] *= _suited(vocabulary, frozenset(own))
    fit = np.log(whole).sum() + np.log(chances.max(axis=1) + 1e-9).sum() / 3 + np.log(certainties + 1e-4).sum() / 3
    return Parse(chances / (chances.sum(axis=1, keepdims=True) + 1e-30), children, roots, certainties, float(fit))


def _insist(scores: Floats, logits: Floats, link: Link) -> None:
    """Only this link, and before all others. Its parent is one that the network favours, by whatever link."""
    favour = logits[:, link] + logits[:, : Link.SUP + 1].max(axis=1)
    scores[:] = _FORBIDDEN
    scores[:, link] = (favour - favour.max()) / 2 + 1


def _tree(scores: Floats, rootless: Floats) -> tuple[list[dict[Link, int]], list[int]]:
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
    return children, [symbol for symbol in range(count) if symbol not in parents]


@cache
def _allowed(vocabulary: Sequence[str]) -> Flags:
    """Shape (labels, links)."""
    return np.array([[allows(label, link) for link in Link] for label in vocabulary])


@cache
def _suited(vocabulary: Sequence[str], links: frozenset[Link]) -> Floats:
    """1 for the labels that can have these children and need no others, and for the rest almost nothing."""
    suited = _allowed(vocabulary)[:, list(links)].all(axis=1)
    if not links & {Link.ABOVE, Link.BELOW}:
        suited &= np.not_equal(vocabulary, FRACTION)
    if Link.INSIDE not in links:
        suited &= ~np.isin(vocabulary, ACCENTS)
    return np.where(suited, 1, 1e-20).astype(np.float32)
