"""Segmenting pages and reading their formulas, on a thread."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from strokeapp.engine.ink import Sample
from strokeapp.errors import StrokeappError
from strokeapp.models.formula import weights
from strokeapp.models.formula.formula import Formula, renumbered
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.page.reader import PageReader, check_page_stroke_count, segment_page
from strokeapp.models.formula.page.regions import Region, found_by_stroke, region_of
from strokeapp.models.formula.page.strokes import PageStroke
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.formula.reader import FormulaReading
from strokeapp.ui.state.ink.sketch import SketchSnapshot, Stroke
from strokeapp.ui.state.page.regions import PageRegion

_SWITCH_SECONDS = 0.0002
"""How long this thread may keep the interpreter from the window. Qt gives it up at every call to draw, so Python's
usual 5 ms would add up to a pause in each repaint."""


class Writer(NamedTuple):
    """What is known of the user's handwriting."""

    taught: Sequence[Sample]
    hand: Hand | None

    def is_same_as(self, other: "Writer | None") -> bool:
        return other is not None and self.taught is other.taught and self.hand is other.hand


@dataclass(eq=False)
class Request:
    """Work on one page. Each result is signalled with its request. The thread drops the work once it is cancelled."""

    page: SketchSnapshot
    writer: Writer
    is_cancelled: bool = False


class PageWorker(QObject):
    segmented = Signal(object, object, str)
    """With a `Segmentation`, or with None and the problem."""
    read = Signal(object, object)
    """With the `FormulaReading` of one region or loop."""
    finished = Signal(object)
    """`read_all` is done."""

    def __init__(self, tasks: TaskThread) -> None:
        super().__init__()
        self._tasks = tasks
        self._page_strokes: dict[Stroke, PageStroke] = {}
        self._reader: PageReader | None = None
        self._writer: Writer | None = None

    def segment(self, request: Request) -> None:
        self._put(partial(self._segment, request))

    def read_one(self, request: Request, ink: SketchSnapshot) -> None:
        self._put(partial(self._read_one, request, ink))

    def read_all(self, request: Request, regions: Sequence[PageRegion]) -> None:
        """Each formula is a task of its own, so `read_one` waits for at most one of them."""
        self._put(partial(self._read_next, request, self._readings(request, regions)))

    def _put(self, task: Callable[[], None]) -> None:
        self._tasks.put(partial(_run_giving_way, task))

    # The methods below run on the thread.

    def _segment(self, request: Request) -> None:
        strokes, page_strokes = request.page.strokes, []
        self._page_strokes.clear()  # Otherwise memory would grow with every page that is shown.
        try:
            check_page_stroke_count(len(strokes))
            for stroke in strokes:
                if request.is_cancelled:
                    return
                page_strokes.append(self._page_stroke(stroke))
            found = found_by_stroke(segment_page(page_strokes))
            segmentation = {stroke.origin: region for stroke, region in zip(strokes, found, strict=True)}
            self.segmented.emit(request, segmentation, "")
        except StrokeappError as error:
            self.segmented.emit(request, None, str(error))

    def _read_one(self, request: Request, ink: SketchSnapshot) -> None:
        if not request.is_cancelled:
            self.read.emit(request, self._reading_of(ink, request.writer))

    def _read_next(self, request: Request, readings: Iterator[FormulaReading]) -> None:
        if request.is_cancelled:
            return
        if reading := next(readings, None):
            self.read.emit(request, reading)
            self._put(partial(self._read_next, request, readings))
        else:
            self.finished.emit(request)

    def _readings(self, request: Request, regions: Sequence[PageRegion]) -> Iterator[FormulaReading]:
        page = request.page
        page_strokes = list(map(self._page_stroke, page.strokes))
        unread = [
            region_of(each.kind or "formula", page.indices_of(each.ink.strokes), page_strokes) for each in regions
        ]
        try:
            for number, region in self._reader_for(request.writer).read_formulas(
                page_strokes, unread, page.corrections
            ):
                yield FormulaReading(regions[number].ink, _numbered_from_zero(region))
        except StrokeappError:  # Reading each alone finds which is at fault, and saves the others.
            yield from (self._reading_of(region.ink, request.writer) for region in regions if region.is_read)

    def _reading_of(self, ink: SketchSnapshot, writer: Writer) -> FormulaReading:
        page_strokes = list(map(self._page_stroke, ink.strokes))
        whole = region_of("formula", range(len(page_strokes)), page_strokes)
        try:
            region = self._reader_for(writer).read_region(page_strokes, whole, ink.corrections)
        except StrokeappError as error:
            return FormulaReading(ink, Formula(), str(error))
        return FormulaReading(ink, region.formula or Formula())

    def _reader_for(self, writer: Writer) -> PageReader:
        if self._reader is None or not writer.is_same_as(self._writer):
            self._reader, self._writer = PageReader(weights.bundled().taught_with(writer.taught), writer.hand), writer
        return self._reader

    def _page_stroke(self, stroke: Stroke) -> PageStroke:
        if stroke not in self._page_strokes:
            self._page_strokes[stroke] = PageStroke(stroke.points)
        return self._page_strokes[stroke]


def _run_giving_way(task: Callable[[], None]) -> None:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        task()
    finally:
        sys.setswitchinterval(usual)


def _numbered_from_zero(region: Region) -> Formula:
    """The region's formula, with its symbols' strokes counted within the region and not within the page."""
    own_index = {index: position for position, index in enumerate(region.strokes)}
    return renumbered(region.formula or Formula(), own_index)
