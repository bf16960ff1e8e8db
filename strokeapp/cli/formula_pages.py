"""What `strokeapp formula` needs for pages: the `--pages` option, finding formulas, and saying what was left out."""

import re
import sys
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

import click

from strokeapp.cli.terminal import progress_bars
from strokeapp.engine.ink import RegionKind, Sample
from strokeapp.errors import FileError, InkError
from strokeapp.formats.text import counted, quoted
from strokeapp.models.formula.page.reader import PageReader, check_page_stroke_count, segment_page
from strokeapp.models.formula.page.regions import Region, corrected_groups, found_by_stroke, region_of
from strokeapp.models.formula.page.strokes import PageStroke

_RANGE = re.compile(r"\s*([0-9]{0,9})\s*([-–]?)\s*([0-9]{0,9})\s*")
_LEFT_OUT_NOUNS: dict[RegionKind, str] = {"text": "text region", "mark": "mark", "drawing": "drawing"}


@dataclass(frozen=True)
class PageNumbers(Container[int]):
    ranges: tuple[range, ...]

    def __contains__(self, number: object) -> bool:
        return any(number in each for each in self.ranges)


def page_numbers(_context: click.Context, _option: click.Parameter, text: str | None) -> PageNumbers | None:
    return None if text is None else PageNumbers(tuple(map(_page_range, text.split(","))))


def _page_range(text: str) -> range:
    first, dash, last = match.groups() if (match := _RANGE.fullmatch(text)) else ("", "", "")
    if not (first or last) or (last and not dash):
        raise click.BadParameter(f"{quoted(text)} is not a page or a range; write 3, 2-5, 7- or 1,4-6")
    pages = range(int(first or 1), int((last if dash else first) or sys.maxsize) + 1)
    if not pages or not pages.start:
        raise click.BadParameter(f"{quoted(text)}: pages are numbered from 1, and a range goes upwards")
    return pages


def regions_of(sample: Sample, reader: PageReader) -> list[Region]:
    """With the corrections that were saved with it."""
    try:
        check_page_stroke_count(len(sample.ink.stroke_sizes))
        strokes = list(map(PageStroke, sample.ink.timed_strokes()))
        groups = corrected_groups(found_by_stroke(segment_page(strokes)), sample.regions)
        regions = [region_of(kind, indices, strokes) for kind, indices in groups]
        with progress_bars() as progress:
            return reader.read(strokes, regions, sample.corrections or (), progress)
    except InkError as error:
        raise FileError(sample.origin, f"page {sample.page or 1}: {error}") from error


@dataclass
class RegionCounts:
    """Of one file's pages."""

    regions: Counter[RegionKind] = field(default_factory=Counter)
    strokes: Counter[RegionKind] = field(default_factory=Counter)

    def add(self, regions: Sequence[Region]) -> None:
        for region in regions:
            self.regions[region.kind] += 1
            self.strokes[region.kind] += len(region.strokes)

    def left_out(self) -> str:
        """Empty if all the ink was read."""
        kinds = [counted(self.regions[kind], noun) for kind, noun in _LEFT_OUT_NOUNS.items() if self.regions[kind]]
        if not kinds:
            return ""
        formulas, total = self.regions["formula"], self.strokes.total()
        rest = f"left out {total - self.strokes['formula']:,} of {counted(total, 'stroke')} ({', '.join(kinds)})"
        if formulas:
            return f"found {counted(formulas, 'formula')}, and {rest}"
        return f"found no formula, and {rest}; --as lines reads all the ink as mathematics"
