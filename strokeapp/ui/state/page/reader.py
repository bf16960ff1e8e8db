"""Keeping the reading of the page in a sketch up to date. The regions come first, and then each formula."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from PySide6.QtCore import QObject, Qt, Signal

from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.formula.reader import FormulaReading
from strokeapp.ui.state.hand.learner import HandLearner
from strokeapp.ui.state.ink.sketch import Sketch, SketchSnapshot
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.state.page.regions import PageRegion, Segmentation, regions_of
from strokeapp.ui.state.page.worker import PageWorker, Request, Writer

_PAGES_KEPT = 20


@dataclass(frozen=True, eq=False)
class PageReading:
    snapshot: SketchSnapshot = field(default_factory=SketchSnapshot)
    regions: tuple[PageRegion, ...] = ()
    """In reading order. There are none until the page has been segmented."""
    readings: Mapping[SketchSnapshot, FormulaReading] = field(default_factory=dict)
    """By the ink of a region or a loop."""
    is_finished: bool = True
    problem: str = ""
    """Why the page could not be segmented."""

    @cached_property
    def formulas(self) -> tuple[PageRegion, ...]:
        return tuple(region for region in self.regions if region.kind == "formula")

    @property
    def is_segmenting(self) -> bool:
        return not self.regions and not self.is_finished


@dataclass(eq=False)
class _KnownPage:
    """What has been worked out for one page. It is kept, so that coming back to the page is immediate."""

    origins: frozenset[object]
    segmentation: Segmentation | None = None
    problem: str = ""
    readings: dict[SketchSnapshot, FormulaReading] = field(default_factory=dict)
    copied: set[SketchSnapshot] = field(default_factory=set)
    read_for: Writer | None = None
    """Set once all the formulas have been read."""

    def has_read(self, regions: Iterable[PageRegion]) -> bool:
        return all(region.ink in self.readings for region in regions if region.is_read)


class SketchPageReader(QObject):
    """`reading` always belongs to the sketch as it is. It is empty unless the sketch holds a page."""

    changed = Signal()

    def __init__(self, sketch: Sketch, model_store: ModelStore, learner: HandLearner, tasks: TaskThread) -> None:
        super().__init__()
        self.reading = PageReading()
        self._sketch, self._model_store, self._learner = sketch, model_store, learner
        self._worker = PageWorker(tasks)
        self._recent: list[_KnownPage] = []
        self._page: _KnownPage | None = None
        self._regions: tuple[PageRegion, ...] = ()
        self._request: Request | None = None
        self._asked: set[SketchSnapshot] = set()
        self._revised: dict[SketchSnapshot, FormulaReading] = {}
        queued = Qt.ConnectionType.QueuedConnection
        self._worker.segmented.connect(self._on_segmented, queued)
        self._worker.read.connect(self._on_read, queued)
        self._worker.finished.connect(self._on_finished, queued)
        sketch.changed.connect(self._on_sketch_changed)
        model_store.changed.connect(self._on_writer_changed)
        learner.hand_changed.connect(self._on_writer_changed)

    def read_now(self, ink: SketchSnapshot) -> None:
        """Read some of the page's ink as a formula, ahead of the other formulas."""
        if self._page and self._request and ink not in self._page.readings and ink not in self._asked:
            self._asked.add(ink)
            self._worker.read_one(self._request, ink)

    def keep_readings(self, inks: Iterable[SketchSnapshot]) -> None:
        """Do not read this ink again when the hand changes. Having learned from it, the hand would hide its doubts."""
        if self._page:
            self._page.copied.update(inks)

    def cancel(self) -> None:
        if self._request:
            self._request.is_cancelled = True
        self._request = None
        self._asked.clear()
        self._revised.clear()

    def _on_sketch_changed(self) -> None:
        snapshot, before = self._sketch.snapshot, self._page
        self._page = self._known(snapshot) if snapshot.is_page else None
        if not self._page and not before:
            return
        inks_before = {region.ink for region in self.reading.formulas}
        self._find_regions()
        if self._page is not before:
            self._start()
        self._publish()
        if self._page is before:
            for ink in {region.ink for region in self.reading.formulas} - inks_before:
                self.read_now(ink)

    def _on_writer_changed(self) -> None:
        if self._page and self._page.segmentation:
            self._start()
            self._publish()

    def _known(self, snapshot: SketchSnapshot) -> _KnownPage:
        origins = frozenset(stroke.origin for stroke in snapshot.strokes)
        page = next((each for each in self._recent if origins <= each.origins), None) or _KnownPage(origins)
        self._recent = [page, *(each for each in self._recent if each is not page)][:_PAGES_KEPT]
        return page

    def _find_regions(self) -> None:
        segmentation = self._page.segmentation if self._page else None
        self._regions = regions_of(self._sketch.snapshot, segmentation) if segmentation else ()

    def _start(self) -> None:
        """Begin whatever work the page still needs, in place of any that is under way."""
        self.cancel()
        if not (page := self._page):
            return
        self._request = Request(self._sketch.snapshot, Writer(self._model_store.taught, self._learner.contents.hand))
        if page.segmentation:
            if not page.has_read(self._regions) or not self._request.writer.is_same_as(page.read_for):
                page.read_for = None
                self._worker.read_all(self._request, self._regions)
        elif not page.problem:
            page.origins = frozenset(stroke.origin for stroke in self._sketch.strokes)
            self._worker.segment(self._request)

    def _on_segmented(self, request: Request, segmentation: Segmentation | None, problem: str) -> None:
        if self._page and request is self._request:
            self._page.segmentation, self._page.problem = segmentation, problem
            self._find_regions()
            self._start()
            self._publish()

    def _on_read(self, request: Request, reading: FormulaReading) -> None:
        if not self._page or request is not self._request:
            return
        if reading.snapshot in self._page.readings:  # It can be revised again, and should change only once on screen.
            self._revised[reading.snapshot] = reading
        else:
            self._page.readings[reading.snapshot] = reading
            self._publish()

    def _on_finished(self, request: Request) -> None:
        if self._page and request is self._request:
            self._page.readings |= {ink: new for ink, new in self._revised.items() if ink not in self._page.copied}
            self._page.read_for = request.writer
            self._publish()

    def _publish(self) -> None:
        if page := self._page:
            is_finished = bool(page.problem) or (page.read_for is not None and page.has_read(self._regions))
            snapshot = self._sketch.snapshot
            self.reading = PageReading(snapshot, self._regions, dict(page.readings), is_finished, page.problem)
        else:
            self.reading = PageReading()
        self.changed.emit()
