"""Finding a table's header, and what its columns are."""

import csv
import re
from dataclasses import dataclass
from itertools import islice

from strokeapp.formats.points import fields
from strokeapp.formats.points.fields import Field

_LINES_ABOVE, _CHARACTERS = 50, 65536
_NUMBER = re.compile(r'[\s"+−-]*\.?\d')
_WHOLE_NUMBER_CELL = re.compile(r"[+−-]?[\d.,]+(?:[eE][-+]?\d+)?")
_BRACKETED_UNIT = re.compile(r"\s+(?=[(\[])")


@dataclass(frozen=True)
class Header:
    line: int
    delimiter: str
    cells: list[str]
    places: dict[Field, int]

    def is_units(self, cells: list[str]) -> bool:
        """Whether a row gives the columns' units, as `mm, mm, s` does."""
        units = [fields.words(cell) for cell in cells]
        known = any(unit in fields.LENGTHS or unit in fields.MILLISECONDS for unit in units)
        known |= not any(character.isdigit() for unit in units for character in unit) and "-" in cells
        measured = [cells[place] for field in (Field.X, Field.Y) if (place := self.places[field]) < len(cells)]
        return known and not any(map(_NUMBER.match, measured))

    def milliseconds(self, units: list[str]) -> float:
        """Milliseconds per unit of the time column, by its heading or else by the row of units."""
        if (place := self.places.get(Field.TIME)) is None:
            return 1
        # Between spaces, a column with no unit leaves no gap.
        candidates = units if self.delimiter == " " and len(units) < len(self.cells) else units[place : place + 1]
        below = (fields.MILLISECONDS.get(fields.words(unit)) for unit in candidates)
        return fields.milliseconds(self.cells[place]) or next(filter(None, below), 1)


def cells_of(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = _BRACKETED_UNIT.sub("", " ".join(line.lstrip("#% ").split()))
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
    except csv.Error:
        return []


def find_header(text: str) -> Header | None:
    """The last line above the numbers that names columns x and y. A title may stand above it, and mention them."""
    numbered = enumerate(text[:_CHARACTERS].split("\n"), 1)
    lines = list(islice(((line, content) for line, content in numbered if content.strip()), _LINES_ABOVE + 2))
    header = None
    for index, (line, content) in enumerate(lines[:_LINES_ABOVE]):
        found = (_header(line, content, delimiter) for delimiter in ",;\t| ") if "x" in content.lower() else ()
        latest = next(filter(None, found), None)
        # Any sentence about x and y would pass for a header between spaces.
        if latest and (latest.delimiter != " " or _has_numbers(latest, [row for _, row in lines[index + 1 :][:2]])):
            header = latest
        elif header and sum(bool(_NUMBER.match(cell)) for cell in content.split(header.delimiter)) > 1:
            break
    return header


def _header(line: int, content: str, delimiter: str) -> Header | None:
    cells = cells_of(content, delimiter)
    names = fields.named(tuple(cells))
    places = {field: cells.index(name) for field, name in names.items()}
    return Header(line, delimiter, cells, places) if {Field.X, Field.Y} <= places.keys() else None


def _has_numbers(header: Header, following: list[str]) -> bool:
    rows = [next(csv.reader([" ".join(line.split())], delimiter=" "), []) for line in following]
    row = next((row for row in rows if not header.is_units(row)), [])
    return len(row) == len(header.cells) and all(
        _WHOLE_NUMBER_CELL.fullmatch(row[header.places[axis]]) for axis in (Field.X, Field.Y)
    )
