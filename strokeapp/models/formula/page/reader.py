"""Reading a page: `segment_page` finds its regions, and a `PageReader` reads those that are formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from strokeapp.engine.ink import Correction
from strokeapp.errors import InkError
from strokeapp.models.formula.corrections import corrections_within
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.models.formula.incremental_reader import IncrementalReader
from strokeapp.models.formula.page.regions import Region, region_of
from strokeapp.models.formula.strokes.encoding import EncodedStroke, boxes_of
from strokeapp.models.formula.strokes.line_splitting import split_into_chunks
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.progress import Progress, silent

MAX_PAGE_STROKES = 50_000


def check_page_stroke_count(count: int) -> None:
    if count > MAX_PAGE_STROKES:
        raise InkError(f"the page has more than {MAX_PAGE_STROKES:,} strokes; read it in parts")


def segment_page(strokes: Sequence[EncodedStroke]) -> list[Region]:
    """The regions in reading order, not yet read. Every stroke is in exactly one."""
    check_page_stroke_count(len(strokes))
    lines = split_into_chunks(boxes_of(strokes)) if strokes else []
    return [region_of("formula", (index for chunk in line for index in chunk), strokes) for line in lines]


def without_marks(strokes: Sequence[EncodedStroke]) -> list[int]:
    """The indices of the strokes to read in ink that the user chose as mathematics. Never empty, unless the ink is."""
    kept = sorted(index for region in segment_page(strokes) if region.kind != "mark" for index in region.strokes)
    return kept or list(range(len(strokes)))


class PageReader:
    """Use it from one thread at a time. Stroke indices are the page's, in corrections too."""

    def __init__(self, model: FormulaModel, hand: Hand | None = None) -> None:
        self._reader = IncrementalReader(model, hand)

    def read(
        self, strokes: Sequence[EncodedStroke], corrections: Sequence[Correction] = (), progress: Progress = silent
    ) -> list[Region]:
        """All the regions in reading order, with each formula read."""
        regions = segment_page(strokes)
        read = dict(self.read_formulas(strokes, regions, corrections, progress))
        return [read.get(number, region) for number, region in enumerate(regions)]

    def read_formulas(
        self,
        strokes: Sequence[EncodedStroke],
        regions: Sequence[Region],
        corrections: Sequence[Correction] = (),
        progress: Progress = silent,
    ) -> Iterator[tuple[int, Region]]:
        """Yield each formula region as it is read, with its position in `regions`. To cancel, stop iterating.

        A doubtful formula can come a second time, read again with the help of the page's sure symbols.
        """
        formulas = [(number, region) for number, region in enumerate(regions) if region.kind == "formula"]
        for done, (number, region) in enumerate(formulas, 1):
            yield number, self.read_region(strokes, region, corrections)
            progress("Reading formulas", done, len(formulas))

    def read_region(
        self, strokes: Sequence[EncodedStroke], region: Region, corrections: Sequence[Correction] = ()
    ) -> Region:
        """The region with its strokes read as one formula, whatever its kind was."""
        own = [strokes[index] for index in region.strokes]
        formula = self._reader.read(own, corrections_within(corrections, region.strokes), region.strokes)
        return replace(region, kind="formula", formula=formula)
