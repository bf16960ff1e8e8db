"""The part of a page that is chosen. If it is a formula or a loop, the Formula view shows, corrects and copies it."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from strokeapp.engine.ink import RegionKind
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.ink.sketch import SketchSnapshot, Stroke
from strokeapp.ui.state.page.reader import SketchPageReader
from strokeapp.ui.state.page.regions import PageRegion, with_region


class ChosenInk(NamedTuple):
    """A choice that outlasts edits, and a new segmentation after a restart."""

    strokes: tuple[Stroke, ...] = ()
    is_loop: bool = False
    """Whether it means exactly these strokes, and not the region that has most of them."""


class PageChoice(QObject):
    """`region` is what the user chose or, until then, the page's first formula."""

    changed = Signal()
    moved = Signal()
    """Other ink is chosen, or the same ink again, so it should be brought into view."""

    def __init__(self, formula: FormulaState, reader: SketchPageReader) -> None:
        super().__init__()
        self._formula, self._reader = formula, reader
        self.region: PageRegion | None = None
        self.is_by_user = False
        self._chosen = ChosenInk()
        reader.changed.connect(self._on_page_changed)
        formula.shown.copied.connect(self._keep_reading)

    @property
    def chosen_ink(self) -> ChosenInk | None:
        """What the user chose on this page, as the sketch's own strokes."""
        strokes = self._on_page(self._chosen.strokes)
        return self._chosen._replace(strokes=strokes) if strokes else None

    def choose(self, ink: ChosenInk) -> None:
        self._chosen = ink
        self._formula.selection.clear()
        self._formula.shown.show_line(None)
        self._update()
        self.moved.emit()

    def choose_region(self, region: PageRegion) -> None:
        self.choose(ChosenInk(region.ink.strokes))

    def step(self, by: int, among: Collection[PageRegion]) -> None:
        """Choose the next or previous of these regions in reading order. After the last comes the first."""
        regions = self._reader.reading.regions
        here = _with_most_of(self.region.ink.strokes, regions) if self.region else None
        start = regions.index(here) if here else -1 if by > 0 else 0
        in_turn = (regions[(start + by * steps) % len(regions)] for steps in range(1, len(regions) + 1))
        if region := next((region for region in in_turn if region in among), None):
            self.choose_region(region)

    def set_kind(self, kind: RegionKind) -> None:
        """Make the chosen ink one region of this kind."""
        if (region := self.region) and region.kind != kind:
            sketch, self._chosen = self._formula.sketch, ChosenInk(region.ink.strokes)
            self._formula.selection.clear()
            sketch.edit(with_region(sketch.snapshot, region.ink.strokes, kind))

    def _on_page(self, strokes: Sequence[Stroke]) -> tuple[Stroke, ...]:
        origins = {stroke.origin for stroke in strokes}
        return tuple(stroke for stroke in self._reader.reading.snapshot.strokes if stroke.origin in origins)

    def _on_page_changed(self) -> None:
        before = self.region
        self._update()
        if self.region and not (before and self.region.ink.overlaps(before.ink)):
            self._formula.shown.show_line(None)
            self.moved.emit()

    def _update(self) -> None:
        page, chosen = self._reader.reading, self.chosen_ink
        self.is_by_user = chosen is not None
        if chosen is None:
            self.region = next(iter(page.formulas), None)
        elif chosen.is_loop:
            self.region = PageRegion(None, page.snapshot.subset(page.snapshot.indices_of(chosen.strokes)))
        else:
            self.region = _with_most_of(chosen.strokes, page.regions)
        if page.snapshot.is_page:
            self._show_formula()
        self.changed.emit()

    def _show_formula(self) -> None:
        page, formula_reader = self._reader.reading, self._formula.reader
        if self.region and self.region.is_read:
            self._reader.read_now(self.region.ink)
            formula_reader.show_part(self.region.ink, page.readings.get(self.region.ink))
        else:
            formula_reader.show_part(None if page.is_segmenting else SketchSnapshot())

    def _keep_reading(self) -> None:
        if self.region:
            self._reader.keep_readings([self.region.ink])


def _with_most_of(strokes: Collection[Stroke], regions: Sequence[PageRegion]) -> PageRegion | None:
    wanted = set(strokes)
    return max(regions, key=lambda region: len(wanted.intersection(region.ink.strokes)), default=None)
