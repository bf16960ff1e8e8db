"""A part of a page: a public, immutable value."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import mode
from typing import NamedTuple

from strokeapp.engine.ink import REGION_KINDS, RegionCorrection, RegionKind
from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.page.strokes import PageStrokes

FORMULA, TEXT, MARK, DRAWING = range(len(REGION_KINDS))
"""The kinds as the page network numbers them."""


@dataclass(frozen=True)
class Region:
    kind: RegionKind
    strokes: tuple[int, ...]
    """Indices into the page's strokes, from 0 and ascending."""
    box: tuple[float, float, float, float]
    """Left, top, right and bottom, in the ink's units."""
    formula: Formula | None = None
    """None unless it is a formula that has been read. Its symbols' strokes are the page's indices."""


def region_of(kind: RegionKind, indices: Iterable[int], strokes: PageStrokes) -> Region:
    """An unread region of one or more of the page's `strokes`."""
    own = tuple(sorted(indices))
    lefts, tops = zip(*(strokes[index].low for index in own), strict=True)
    rights, bottoms = zip(*(strokes[index].high for index in own), strict=True)
    return Region(kind, own, (float(min(lefts)), float(min(tops)), float(max(rights)), float(max(bottoms))))


class FoundRegion(NamedTuple):
    number: int
    """Its position in reading order."""
    kind: RegionKind


def found_by_stroke(regions: Iterable[Region]) -> list[FoundRegion]:
    found = {index: FoundRegion(n, region.kind) for n, region in enumerate(regions) for index in region.strokes}
    return [found[index] for index in range(len(found))]


def corrected_groups(
    found: Sequence[FoundRegion], corrections: Sequence[RegionCorrection]
) -> list[tuple[RegionKind, list[int]]]:
    """Each region's kind and strokes, in reading order. `found` has one entry per stroke.

    A corrected region stands beside the one that most of its strokes came from.
    """
    corrected = {index for correction in corrections for index in correction.strokes}
    remaining = defaultdict(list)
    for index, region in enumerate(found):
        if index not in corrected:
            remaining[region].append(index)
    groups = [(correction.kind, sorted(correction.strokes)) for correction in corrections]
    groups += [(region.kind, indices) for region, indices in remaining.items()]
    return sorted(groups, key=lambda group: (mode(found[index].number for index in group[1]), group[1][0]))
