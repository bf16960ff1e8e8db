"""The strokes on a canvas and the corrections to their reading, with undo and redo."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Correction, Ink, Point, RegionCorrection, Sample
from strokeapp.formats.saved_page import region_corrections, with_regions
from strokeapp.models.formula.corrections import corrections_within, with_correction
from strokeapp.ui.state.ink.pen_events import PenEvent, Phase
from strokeapp.ui.state.ink.undo_history import UndoHistory

_LONGEST_PAUSE = 1000.0


@dataclass(frozen=True, eq=False)
class Stroke:
    points: list[Point] = field(default_factory=list)
    pressures: list[float] = field(default_factory=list)
    """Empty for opened ink that has none."""
    origin: object = field(default_factory=object)
    """An identity that moved copies of this stroke share."""

    @cached_property
    def positions(self) -> Floats:
        """Shape (n, 2). Only for a finished stroke."""
        return np.array([point[:2] for point in self.points])

    @cached_property
    def corners(self) -> Floats:
        """The least x and y, then the greatest. Only for a finished stroke."""
        return np.array([self.positions.min(axis=0), self.positions.max(axis=0)])

    def moved(self, dx: float, dy: float) -> "Stroke":
        return Stroke([(x + dx, y + dy, t) for x, y, t in self.points], self.pressures, self.origin)

    def every(self, step: int) -> "Stroke":
        """Return a stroke of every `step`th point, including both ends."""
        return Stroke(self.points[:-1:step] + self.points[-1:], self.pressures[:-1:step] + self.pressures[-1:])

    def passes_within(self, reach: float, x: float, y: float) -> bool:
        if not box_contains(self.corners, x, y, reach):
            return False
        # Repeating the last point gives a dot one segment. The origin moves to (x, y).
        points = np.vstack([self.positions, self.positions[-1:]]) - (x, y)
        starts, moves = points[:-1], np.diff(points, axis=0)
        squared_lengths = np.maximum(np.sum(moves**2, axis=1), 1e-300)
        fractions = np.clip(-np.sum(starts * moves, axis=1) / squared_lengths, 0, 1)
        nearest_points = starts + fractions[:, None] * moves
        return bool(np.hypot(*nearest_points.T).min() <= reach)


class SketchSnapshot(NamedTuple):
    """The contents of a sketch at one moment. Each step of undo restores one."""

    strokes: tuple[Stroke, ...] = ()
    corrections: tuple[Correction, ...] = ()
    regions: tuple[RegionCorrection, ...] | None = None
    """None unless the strokes are a page."""

    @property
    def is_page(self) -> bool:
        return self.regions is not None

    @property
    def strays(self) -> tuple[Stroke, ...]:
        """The strokes that typed LaTeX left out of the formula."""
        return tuple(self.strokes[index] for each in self.corrections if each.is_stray for index in each.strokes)

    def indices_of(self, strokes: Iterable[Stroke]) -> list[int]:
        wanted = set(strokes)
        return [index for index, stroke in enumerate(self.strokes) if stroke in wanted]

    def overlaps(self, other: "SketchSnapshot") -> bool:
        """Whether they share a stroke, moved or not."""
        return not {stroke.origin for stroke in self.strokes}.isdisjoint(stroke.origin for stroke in other.strokes)

    def subset(self, kept: Sequence[int]) -> "SketchSnapshot":
        """Return only the strokes with these indices, and their symbols' corrections. The result is not a page."""
        return SketchSnapshot(tuple(self.strokes[index] for index in kept), corrections_within(self.corrections, kept))

    def without(self, strokes: Collection[Stroke]) -> "SketchSnapshot":
        """A page stays a page for as long as it has a stroke."""
        kept = [index for index, stroke in enumerate(self.strokes) if stroke not in strokes]
        if self.regions is None or not kept:
            return self.subset(kept)
        new_index = {old: new for new, old in enumerate(kept)}
        regions = (
            region._replace(strokes=frozenset(new_index[old] for old in region.strokes if old in new_index))
            for region in self.regions
        )
        return self.subset(kept)._replace(regions=tuple(region for region in regions if region.strokes))

    def sample(self, label: str | None = None, as_formula: bool = True) -> Sample | None:
        if (ink := ink_of(self.strokes)) is None:
            return None
        return with_regions(Sample(ink, label, corrections=self.corrections if as_formula else None), self.regions)


class Sketch(QObject):
    """`revision` increases with every change, so that an outdated result can be recognised."""

    point_added = Signal(PenEvent)
    stroke_ended = Signal()
    replaced = Signal()
    """The strokes changed in some way other than by drawing."""
    changed = Signal()
    """Emitted after `stroke_ended` or `replaced`."""

    def __init__(self) -> None:
        super().__init__()
        self.strokes: tuple[Stroke, ...] = ()
        self.corrections: tuple[Correction, ...] = ()
        self.regions: tuple[RegionCorrection, ...] | None = None
        self.open_stroke: Stroke | None = None
        self.revision = 0
        self.history = UndoHistory()
        self.history.track(lambda: self.snapshot, self._show)
        self._clock_shift = 0.0
        self._must_reread = False

    @property
    def snapshot(self) -> SketchSnapshot:
        return SketchSnapshot(self.strokes, self.corrections, self.regions)

    def ink(self) -> Ink | None:
        return ink_of(self.strokes)

    def handle(self, event: PenEvent) -> None:
        if event.phase is Phase.ERASE:
            self.erase([stroke for stroke in self.strokes if stroke.passes_within(event.reach, event.x, event.y)])
            return
        if event.phase is Phase.DOWN:
            self._open(event)
        if self.open_stroke is None:
            return
        if event.phase is Phase.CANCEL:
            self._show(self.snapshot)
        elif event.phase is Phase.UP:
            self.history.record()
            self.strokes, self.open_stroke = (*self.strokes, self.open_stroke), None
            self.revision += 1
            self.stroke_ended.emit()
            self.changed.emit()
            if self._must_reread:
                self.reread()
        else:
            event = replace(event, t=event.t + self._clock_shift)
            self.open_stroke.points.append((event.x, event.y, event.t))
            self.open_stroke.pressures.append(event.pressure)
            self.point_added.emit(event)

    def load(self, ink: Ink, corrections: Iterable[Correction] | None = None) -> None:
        self.edit(snapshot_of(ink, corrections))

    def edit(self, snapshot: SketchSnapshot) -> None:
        self.history.record()
        self._show(snapshot)

    def amend(self, snapshot: SketchSnapshot) -> None:
        """Change the result of the last edit, with no further step of undo."""
        self._show(snapshot)

    def correct(self, *corrections: Correction) -> None:
        self.edit(self.snapshot._replace(corrections=reduce(with_correction, corrections, self.corrections)))

    def bring_back(self, strays: Collection[Stroke]) -> None:
        """Make each of these stray strokes a symbol, since the reader may otherwise leave it out too."""
        indices = self.snapshot.indices_of(strays)
        self.correct(*(Correction(frozenset({index})) for index in indices))

    def erase(self, strokes: Collection[Stroke]) -> None:
        if strokes:
            self.edit(self.snapshot.without(strokes))

    def move(self, strokes: Collection[Stroke], dx: float, dy: float) -> None:
        moved = tuple(stroke.moved(dx, dy) if stroke in strokes else stroke for stroke in self.strokes)
        self.edit(self.snapshot._replace(strokes=moved))

    def clear(self) -> None:
        if self.strokes or self.open_stroke:
            self.edit(SketchSnapshot())

    def reread(self) -> None:
        """Signal the finished strokes again, for a new model. If a stroke is in progress, wait until it ends."""
        self._must_reread = self.open_stroke is not None
        if not self._must_reread:
            self._show(self.snapshot)

    def start_over(self) -> None:
        """Remove all strokes and the undo history."""
        self.history.clear()
        self._show(SketchSnapshot())

    def _open(self, event: PenEvent) -> None:
        # Time starts at 0. A long or unknown pause is cut short, or it would fill the whole time axis.
        last = (self.strokes[-1].points[-1][2] or 0) if self.strokes else None
        if last is None:
            self._clock_shift = -event.t
        elif not 0 <= event.t + self._clock_shift - last <= _LONGEST_PAUSE:
            self._clock_shift = last + _LONGEST_PAUSE - event.t
        self.open_stroke = Stroke()
        self.revision += 1

    def _show(self, snapshot: SketchSnapshot) -> None:
        (self.strokes, self.corrections, self.regions), self.open_stroke = snapshot, None
        self.revision += 1
        self.replaced.emit()
        self.changed.emit()


def corners_of(strokes: Iterable[Stroke]) -> Floats:
    """Like `Stroke.corners`, for one or more strokes."""
    corners = np.concatenate([stroke.corners for stroke in strokes])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def box_contains(corners: Floats, x: float, y: float, margin: float = 0) -> bool:
    (left, top), (right, bottom) = corners.tolist()
    return bool(left - margin <= x <= right + margin and top - margin <= y <= bottom + margin)


def snapshot_of(ink: Ink, corrections: Iterable[Correction] | None) -> SketchSnapshot:
    recorded = np.zeros(0) if ink.pressures is None else ink.pressures
    pressures = [recorded[stroke].tolist() for stroke in ink.stroke_slices]
    return SketchSnapshot(tuple(map(Stroke, ink.timed_strokes(), pressures)), tuple(corrections or ()))


def snapshot_of_sample(sample: Sample) -> SketchSnapshot:
    return snapshot_of(sample.ink, sample.corrections)._replace(regions=region_corrections(sample))


def ink_of(strokes: tuple[Stroke, ...]) -> Ink | None:
    if not strokes:
        return None
    known = all(stroke.pressures for stroke in strokes)
    pressures = np.concatenate([stroke.pressures for stroke in strokes]) if known else None
    return Ink.from_strokes((stroke.points for stroke in strokes), pressures)
