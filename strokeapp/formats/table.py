"""CSV and TSV: a row a point, with columns x and y and optionally t, stroke, sample and label."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from strokeapp.engine.ink import MAX_POINTS, Ink, Point, Sample, checked_point
from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.source import Source
from strokeapp.formats.text import filled_lines, quoted

_COLUMNS = {"x", "y", "t", "stroke", "sample", "label"}
_SYNONYMS = {"time": "t", "timestamp": "t", "strokeid": "stroke", "sampleid": "sample"}
_UNIT = re.compile(r"[(\[](\w+)[)\]]$")
_LINES_ABOVE_HEADER = 50
_GROUPING = re.compile(r"(?<=\d)[ '’\u00a0\u202f](?=\d{3})")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


@dataclass(frozen=True)
class Header:
    line: int
    delimiter: str
    names: list[str]
    in_seconds: bool


@dataclass
class _Draft:
    line: int
    label: str
    strokes: list[list[Point]] = field(default_factory=list)
    stroke_name: str = ""
    size: int = 0


def text_cell(text: str) -> str:
    """A cell that a spreadsheet will not take for a formula."""
    return "'" + text if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def find_header(text: str) -> Header | None:
    """The first line that names columns x and y. A title may stand above it."""
    for line, content in islice(filled_lines(text[:65536]), _LINES_ABOVE_HEADER):
        if "x" not in content.lower():
            continue
        whole_line = text[:65536].split("\n")[line - 1]
        for delimiter in ",;\t|":
            try:
                cells = [cell.strip().lower() for cell in next(_reader(whole_line, delimiter))]
            except csv.Error:
                continue
            names = [re.sub(r"[\s_#-]", "", _UNIT.sub("", cell)) for cell in cells]
            names = [name if _SYNONYMS.get(name) in names else _SYNONYMS.get(name, name) for name in names]
            if "x" in names and "y" in names:
                in_seconds = "t" in names and cells[names.index("t")].endswith(("(s)", "[s]"))
                return Header(line, delimiter, names, in_seconds)
    return None


def read(source: Source) -> Iterator[Sample]:
    header = find_header(source.text)
    if header is None:
        raise source.error("no header row names the columns x and y")
    if repeated := [name for name in _COLUMNS if header.names.count(name) > 1]:
        raise source.error(f"the header names the column {repeated[0]} twice", header.line)
    decimal = _decimal_mark(source, header)
    drafts: dict[tuple[str, str], _Draft] = {}
    key, total = ("", ""), 0
    for line, row in _rows(source, header):
        # A blank sample, label or stroke continues the row above, as in a spreadsheet filled in by hand.
        name, label = row.get("sample") or key[0], _label(row.get("label", ""))
        key = (name, label or (key[1] if name == key[0] else ""))
        if not name and drafts and key != next(reversed(drafts)) and key in drafts:
            drafts[str(line), key[1]] = drafts.pop(key)  # With no sample column, a label that returns is a new sample.
        draft = drafts.setdefault(key, _Draft(line, key[1]))
        stroke_name = row.get("stroke") or draft.stroke_name
        if not draft.strokes or stroke_name != draft.stroke_name:
            draft.strokes.append([])
        with source.at(line):
            x, y = (_number(row, axis, decimal) for axis in "xy")
            t = _number(row, "t", decimal) * (1000 if header.in_seconds else 1) if row.get("t") else None
            draft.strokes[-1].append(checked_point(x, y, t))
        draft.stroke_name, draft.size, total = stroke_name, draft.size + 1, total + 1
        if draft.size > MAX_POINTS:
            raise source.error(f"the ink has more than {MAX_POINTS:,} points", line)
        if total > limits.TABLE_ROWS or len(drafts) > limits.FILE_SAMPLES:
            raise source.error(f"the table is over {limits.TABLE_ROWS:,} rows or {limits.FILE_SAMPLES:,} samples", line)
    for draft in sorted(drafts.values(), key=lambda draft: draft.line):
        yield source.sample(Ink.from_strokes(draft.strokes), draft.label, draft.line)


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)


def _lines(text: str) -> Iterator[str]:
    """Lazily, where `io.StringIO` would copy the text at four bytes a character."""
    for match in re.finditer(r"[^\n]*\n|[^\n]+", text):
        if match.end() - match.start() > limits.MEGABYTE:
            raise csv.Error("a row is longer than 1 MB")
        yield match[0]


def _rows(source: Source, header: Header) -> Iterator[tuple[int, dict[str, str]]]:
    lines = islice(_lines(source.text), header.line, None)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            line = header.line + reader.line_num
            if reader.line_num > limits.TABLE_ROWS:
                raise source.error(f"the table has more than {limits.TABLE_ROWS:,} rows", line)
            if "".join(cells[len(header.names) :]).strip():
                raise source.error("the row has more cells than the header; decimal commas need ; between cells", line)
            row = {name: cell.strip() for name, cell in zip(header.names, cells, strict=False) if name in _COLUMNS}
            repeats_header = row.get("x", "").lower() == "x" and row.get("y", "").lower() == "y"
            if any(row.values()) and not repeats_header:
                yield line, row
    except csv.Error as error:
        raise source.error(f"not a readable table: {error}", header.line + reader.line_num) from error


def _decimal_mark(source: Source, header: Header) -> str:
    """The first number that can be read only one way decides for the file."""
    doubtful: dict[str, tuple[int, str]] = {}
    for line, row in _rows(source, header):
        for cell in (row.get(name, "") for name in "xyt"):
            marks = [character for character in cell if character in ".,"]
            if len(marks) > 1:
                return marks[-1] if marks[0] != marks[-1] else {".": ",", ",": "."}[marks[0]]
            if marks and not _GROUPED[marks[0]].fullmatch(cell):
                return marks[0]
            if marks:
                doubtful.setdefault(marks[0], (line, cell))
    usual = "," if header.delimiter == ";" else "."
    for mark, (line, cell) in doubtful.items():
        if mark != usual:
            reason = f"the '{mark}' in {cell} could mark decimals or thousands; save with commas between cells, a "
            raise source.error(reason + "decimal point and no thousands separators", line)
    return usual


def _number(row: dict[str, str], column: str, decimal: str) -> float:
    cell = row.get(column, "")
    whole, _, fraction = _GROUPING.sub("", cell).replace("−", "-").partition(decimal)
    thousands = "," if decimal == "." else "."
    if _GROUPED[thousands].fullmatch(whole):
        whole = whole.replace(thousands, "")
    try:
        if thousands not in whole and "_" not in cell:
            return float(f"{whole}.{fraction}" if fraction else whole)
    except ValueError:
        pass
    raise InkError(f"{column} is {quoted(cell)}, which is not a number with '{decimal}' as its decimal mark")


def _label(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell
