"""A part of a page: a public, immutable value."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from statistics import mode
from typing import Literal, TypeAlias

from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.page.strokes import PageStrokes

Kind: TypeAlias = Literal["formula", "text", "mark", "drawing"]
KINDS: tuple[Kind, ...] = ("formula", "text", "mark", "drawing")
FORMULA, TEXT, MARK, DRAWING = range(len(KINDS))
"""The kinds as the page network numbers them."""


@dataclass(frozen=True)
class Region:
    kind: Kind
    strokes: tuple[int, ...]
    """Indices into the page's strokes, from 0 and ascending."""
    box: tuple[float, float, float, float]
    """Left, top, right and bottom, in the ink's units."""
    formula: Formula | None = None
    """None unless it is a formula that has been read. Its symbols' strokes are the page's indices."""


def region_of(kind: Kind, indices: Iterable[int], strokes: PageStrokes) -> Region:
    """An unread region of one or more of the page's `strokes`."""
    own = tuple(sorted(indices))
    lefts, tops = zip(*(strokes[index].low for index in own), strict=True)
    rights, bottoms = zip(*(strokes[index].high for index in own), strict=True)
    return Region(kind, own, (float(min(lefts)), float(min(tops)), float(max(rights)), float(max(bottoms))))


def with_given_regions(
    found: Sequence[Region], given: Sequence[tuple[Kind, Collection[int]]], strokes: PageStrokes
) -> list[Region]:
    """Apply a user's corrections. Each given region stands beside the one that most of its strokes came from."""
    number_of = {index: number for number, region in enumerate(found) for index in region.strokes}
    taken = {index for _, indices in given for index in indices}
    remaining = [(region.kind, rest) for region in found if (rest := set(region.strokes) - taken)]
    regions = [region_of(kind, indices, strokes) for kind, indices in (*given, *remaining)]
    return sorted(regions, key=lambda region: (mode(number_of[index] for index in region.strokes), region.strokes[0]))
