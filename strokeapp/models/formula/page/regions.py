"""A part of a page: a public, immutable value."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.strokes.encoding import EncodedStroke

Kind: TypeAlias = Literal["formula", "text", "mark", "drawing"]
KINDS: tuple[Kind, ...] = ("formula", "text", "mark", "drawing")
"""Page weights depend on this order."""


@dataclass(frozen=True)
class Region:
    kind: Kind
    strokes: tuple[int, ...]
    """Indices into the page's strokes, from 0 and ascending."""
    box: tuple[float, float, float, float]
    """Left, top, right and bottom, in the ink's units."""
    formula: Formula | None = None
    """None unless it is a formula that has been read. Its symbols' strokes are the page's indices."""


def region_of(kind: Kind, indices: Iterable[int], strokes: Sequence[EncodedStroke]) -> Region:
    """An unread region of one or more of the page's `strokes`."""
    own = tuple(sorted(indices))
    lefts, tops = zip(*(strokes[index].low for index in own), strict=True)
    rights, bottoms = zip(*(strokes[index].high for index in own), strict=True)
    return Region(kind, own, (float(min(lefts)), float(min(tops)), float(max(rights)), float(max(bottoms))))
