"""The labels that the reading network knows, the links that each can have, and the centres' evidence for each label."""

import re
from collections.abc import Sequence

import numpy as np

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link
from strokeapp.models.formula.strokes.geometry import BOX_FEATURES
from strokeapp.notation.phrases import PAIRS
from strokeapp.notation.symbols import same_glyph, symbol
from strokeapp.notation.tree import (
    ACCENTS,
    BRACES,
    FRACTION,
    FUNCTIONS,
    OVERBRACE,
    PRIME,
    ROOT,
    UNDERBRACE,
    WORDS,
    role,
)

OTHER, JUNK = "(other)", "(junk)"
"""Any symbol that the vocabulary lacks, taught ones too; and strokes that were wrongly taken for one symbol."""
STRAY = "(stray)"
"""A speck or a slip of the pen, which is no part of the formula. Weights of format version 1 lack it."""

LOOKS_LIKE = {
    FRACTION: "-",
    r"\bar": "-",
    r"\underline": "-",
    r"\hat": r"\wedge",
    r"\tilde": r"\sim",
    r"\vec": r"\rightarrow",
    r"\dot": ".",
    r"\ddot": r"\ldots",
    UNDERBRACE: r"\underbrace{}",
    OVERBRACE: r"\overbrace{}",
}
"""Labels that have the shape of a plain symbol, and differ from it only by their place."""

SPELLINGS = {name: tuple(name[1:]) for name in FUNCTIONS} | {word: tuple(word.replace(" ", "")) for word in WORDS}
SPELLINGS |= {r"\ldots": (".",) * 3, r"\cdots": (r"\cdot",) * 3}
"""Labels that are put together from several symbols in a row, with those symbols."""

VARIANTS = {
    r"\longrightarrow": r"\rightarrow",
    r"\longleftarrow": r"\leftarrow",
    r"\longleftrightarrow": r"\leftrightarrow",
    r"\longmapsto": r"\mapsto",
    r"\Longrightarrow": r"\Rightarrow",
    r"\Longleftrightarrow": r"\Leftrightarrow",
    r"\varnothing": r"\emptyset",
}
"""Labels that handwriting does not tell from a commoner one with the same meaning, and that one."""

_JOINED = re.compile(r"\{[A-Za-z0-9]{2,}\}")

NEIGHBOUR_LINKS = (Link.RIGHT, Link.SUB, Link.SUP)


def allows(label: str, link: Link) -> bool:
    """Whether a symbol with this label can be the parent in such a link."""
    if link in (Link.ABOVE, Link.BELOW):
        return label == FRACTION or (role(label) == "relation" and label != ":")
    if link in (Link.LEFT_SUB, Link.LEFT_SUP):
        return label == OTHER or (symbol(label).character or "").isalpha()
    if link is Link.INDEX:
        return label == ROOT
    if link is Link.INSIDE:
        return label in (ROOT, *ACCENTS, *BRACES, *PAIRS)
    if link in (Link.SUB, Link.SUP):
        return label not in ("-", "=", ".", ",", PRIME) and role(label) != "open"
    return True


def joined_label(letters: Sequence[str]) -> str:
    """The label of letters that were written in one stroke, such as `{dx}`."""
    return "{" + "".join(letters) + "}"


def letters_of(label: str) -> list[str]:
    """The letters or digits of a joined label. Any other label stands alone."""
    return list(label[1:-1]) if _JOINED.fullmatch(label) else [label]


def usual_name(label: str) -> str:
    """The usual command for a label's glyph."""
    return same_glyph(label)[0].command


def plain_name(label: str) -> str:
    """The usual command for a label's glyph, or for the glyph that it is a variant of."""
    return VARIANTS.get(name := usual_name(label), name)


class Evidence:
    """Gathers a symbol model's scores under the vocabulary's labels."""

    def __init__(self, vocabulary: Sequence[str], model_labels: Sequence[str]) -> None:
        index = {label: column for column, label in enumerate(vocabulary)}

        def column(label: str) -> int:
            names = (label, usual_name(label), plain_name(label), symbol(usual_name(label)).leader)
            return next((index[name] for name in names if name in index), index[OTHER])

        self.columns = np.array([column(label) for label in model_labels])
        self._sources = np.array([index[LOOKS_LIKE.get(label, label)] for label in vocabulary])
        self._junk = index[JUNK]

    def of(self, scores: Floats) -> Floats:
        """From (n, model's labels) to (n, vocabulary). Junk gets 1 minus the sum of the scores."""
        gathered = np.array([np.bincount(self.columns, row, len(self._sources)) for row in scores], dtype=np.float32)
        gathered[:, self._junk] = np.maximum(1 - gathered.sum(axis=1), 0)
        return gathered[:, self._sources]

    def certain_of(self, column: int) -> Floats:
        """The evidence for a shape that is certainly this label's."""
        return np.asarray(self._sources == self._sources[column], dtype=np.float32)


def symbol_features(vectors: Floats, points: Floats) -> Floats:
    """What the reading network sees of a symbol's shape: its series and counts, and its point in the symbol space."""
    return np.hstack([vectors[:, : features.PLAIN_SIZE], points * np.float32(points.shape[1] ** 0.5 / 2)])


def token_size(dimensions: int) -> int:
    return features.PLAIN_SIZE + dimensions + BOX_FEATURES
