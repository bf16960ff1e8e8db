"""The regions of the page in a sketch: those that were found, with the user's corrections applied."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import RegionCorrection, RegionKind
from strokeapp.models.formula.page.regions import FoundRegion, corrected_groups
from strokeapp.ui.state.formula import stroke_shapes
from strokeapp.ui.state.ink.sketch import SketchSnapshot, Stroke, box_contains, corners_of

Segmentation: TypeAlias = Mapping[object, FoundRegion]
"""From each stroke's `origin` to its region. It outlasts erasing and moving, so an edit changes no other region."""


@dataclass(frozen=True, eq=False)
class PageRegion:
    kind: RegionKind | None
    """None for the ink inside a loop."""
    ink: SketchSnapshot
    """Its strokes and their symbols' corrections."""

    @property
    def is_read(self) -> bool:
        """Whether it is read as a formula."""
        return self.kind in ("formula", None)

    @cached_property
    def corners(self) -> Floats:
        return corners_of(self.ink.strokes)


def regions_of(page: SketchSnapshot, segmentation: Segmentation) -> tuple[PageRegion, ...]:
    """In reading order."""
    groups = corrected_groups([segmentation[stroke.origin] for stroke in page.strokes], page.regions or ())
    return tuple(PageRegion(kind, page.subset(indices)) for kind, indices in groups)


def with_region(page: SketchSnapshot, strokes: Collection[Stroke], kind: RegionKind) -> SketchSnapshot:
    """Return the page with these strokes as one region. They leave the regions that they were in."""
    indices = frozenset(page.indices_of(strokes))
    others = [old._replace(strokes=rest) for old in page.regions or () if (rest := old.strokes - indices)]
    return page._replace(regions=(*others, RegionCorrection(indices, kind)))


def region_at(regions: Sequence[PageRegion], x: float, y: float, reach: float) -> PageRegion | None:
    """Return the region with ink within reach of the point, or else the smallest writing around it. Formulas win."""
    around = [region for region in regions if box_contains(region.corners, x, y, reach)]
    touched = [region for region in around if any(s.passes_within(reach, x, y) for s in region.ink.strokes)]
    if touched:
        point = [Stroke([(x, y, None)])]
        return min(touched, key=lambda region: stroke_shapes.distance(region.ink.strokes, point) * _handicap(region))
    writing = [region for region in around if region.kind in ("formula", "text")]
    return min(writing, key=lambda region: (not region.is_read, np.ptp(region.corners, axis=0).prod()), default=None)


def _handicap(region: PageRegion) -> float:
    """A tap between a formula and its underline is meant for the formula."""
    return 1 if region.is_read else 3
