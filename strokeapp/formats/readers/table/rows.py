"""A table's rows, as text."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from strokeapp.formats import limits
from strokeapp.formats.points.fields import Field
from strokeapp.formats.readers.table.header import Header, cells_of
from strokeapp.formats.source import Source

Row = dict[Field, str]


class Rows:
    """The rows that are not empty, with their lines, read afresh each time. None is the header again."""

    def __init__(self, source: Source, header: Header) -> None:
        self._source, self._header = source, header
        first = next((cells for _, cells in self._cells() if any(cells)), [])
        self.units = first if header.is_units(first) else []

    def __iter__(self) -> Iterator[tuple[int, Row | None]]:
        header, width = self._header, len(self._header.cells)
        spaced = header.delimiter == " "
        for line, cells in self._cells():
            if not any(cells) or cells == self.units:
                continue
            if cells == header.cells or (
                spaced and cells[-1] == header.cells[-1] and cells_of(" ".join(cells), " ") == header.cells
            ):
                yield line, None
            elif spaced and len(cells) != width:
                raise self._source.error(f"the row has {len(cells)} cells between spaces, and the header {width}", line)
            elif any(cells[width:]):
                raise self._source.error(
                    "the row has more cells than the header; decimal commas need ; between cells", line
                )
            else:
                row = {field: cells[place] for field, place in header.places.items() if place < len(cells)}
                if any(row.values()):
                    yield line, row

    def column(self, field: Field) -> Iterator[str]:
        return (row.get(field, "") for _, row in self if row) if field in self._header.places else iter(())

    def _cells(self) -> Iterator[tuple[int, list[str]]]:
        header = self._header
        lines: Iterator[str] = islice(_lines(self._source.text), header.line, None)
        if header.delimiter == " ":
            lines = (text.replace("\t", " ").strip() + "\n" for text in lines)
        reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)
        line = header.line + 1
        try:
            for cells in reader:
                if any("\n" in cells[place] for place in header.places.values() if place < len(cells)):
                    raise self._source.error('a quote is not closed on its line; write the label " as """"', line)
                yield line, [cell.strip() for cell in cells]
                line = header.line + reader.line_num + 1
        except csv.Error as error:
            raise self._source.error(f"not a readable table: {error}", line) from error


def _lines(text: str) -> Iterator[str]:
    """Lazily, where `io.StringIO` would copy the text at four bytes per character."""
    for match in re.finditer(r"[^\n]*\n|[^\n]+", text):
        if match.end() - match.start() > limits.MEGABYTE:
            raise csv.Error("a row is longer than 1 MB")
        yield match[0]
