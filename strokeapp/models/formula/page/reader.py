"""Reading a page: `segment_page` finds its regions, and a `PageReader` reads those that are formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from strokeapp.engine.ink import Correction
from strokeapp.errors import InkError
from strokeapp.models.formula.corrections import corrections_within
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.incremental_reader import IncrementalReader
from strokeapp.models.formula.page import weights
from strokeapp.models.formula.page.network import PageNetwork
from strokeapp.models.formula.page.regions import Region, region_of
from strokeapp.models.formula.page.segmenter import page_scores, segments_of
from strokeapp.models.formula.page.strokes import PageStrokes, encoded
from strokeapp.models.formula.page.votes import VotingReader
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.progress import Progress, silent

MAX_PAGE_STROKES = 50_000


def check_page_stroke_count(count: int) -> None:
    if count > MAX_PAGE_STROKES:
        raise InkError(f"the page has more than {MAX_PAGE_STROKES:,} strokes; read it in parts")


def segment_page(strokes: PageStrokes, network: PageNetwork | None = None) -> list[Region]:
    """The regions in reading order, not yet read. Every stroke is in exactly one."""
    check_page_stroke_count(len(strokes))
    if not strokes:
        return []
    scores = page_scores(network or weights.bundled(), [stroke.vertices for stroke in strokes])
    return [region_of(kind, indices.tolist(), strokes) for kind, indices in segments_of(scores)]


class PageReader:
    """Stroke indices are the page's, in corrections too. It never changes, so threads can share one."""

    def __init__(self, model: FormulaModel, hand: Hand | None = None) -> None:
        self._model, self._hand = model, hand

    def read(
        self,
        strokes: PageStrokes,
        regions: Sequence[Region],
        corrections: Sequence[Correction] = (),
        progress: Progress = silent,
    ) -> list[Region]:
        """The same regions, with each formula read."""
        read = dict(self.read_formulas(strokes, regions, corrections, progress))
        return [read.get(number, region) for number, region in enumerate(regions)]

    def read_formulas(
        self,
        strokes: PageStrokes,
        regions: Sequence[Region],
        corrections: Sequence[Correction] = (),
        progress: Progress = silent,
    ) -> Iterator[tuple[int, Region]]:
        """Yield each formula region as it is read, with its position in `regions`. To cancel, stop iterating.

        At the end, those whose labels were changed by the other formulas' votes come a second time.
        """
        numbers = [number for number, region in enumerate(regions) if region.kind == "formula"]
        reader = VotingReader(self._model, self._hand)
        for done, number in enumerate(numbers, 1):
            yield number, _read(reader, strokes, regions[number], corrections)
            progress("Reading formulas", done, len(numbers))
        for position, formula in reader.revised():
            yield numbers[position], replace(regions[numbers[position]], formula=formula)

    def read_region(self, strokes: PageStrokes, region: Region, corrections: Sequence[Correction] = ()) -> Region:
        """The region with its strokes read as one formula, whatever its kind was."""
        return _read(IncrementalReader(self._model, self._hand), strokes, region, corrections)


def _read(
    reader: VotingReader | IncrementalReader, strokes: PageStrokes, region: Region, corrections: Sequence[Correction]
) -> Region:
    own = [encoded(strokes[index]) for index in region.strokes]
    formula = reader.read(own, corrections_within(corrections, region.strokes), region.strokes)
    return replace(region, kind="formula", formula=formula)
