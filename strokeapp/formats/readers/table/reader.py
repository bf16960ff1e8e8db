"""From a table's rows to samples, without the rows at which the pen hovered."""

import math
from collections.abc import Iterator
from itertools import repeat

from strokeapp.engine.ink import MAX_POINTS, Sample, checked_point
from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.points import fields, strokes
from strokeapp.formats.points.contact import Contact, contact
from strokeapp.formats.points.fields import Field
from strokeapp.formats.readers.table.header import Header, find_header
from strokeapp.formats.readers.table.rows import Rows
from strokeapp.formats.readers.table.samples import PenRow, SampleSplitter
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import decimals
from strokeapp.formats.syntax.cells import cell_text
from strokeapp.formats.text import quoted

_DIVIDERS = {Field.SAMPLE, Field.LABEL, Field.STROKE}
_PEN_STATES = (Field.PEN_DOWN, Field.PEN_UP, Field.EVENT)


def read(source: Source) -> Iterator[Sample]:
    header = find_header(source.text)
    if header is None:
        raise source.error("no header row names the columns x and y")
    most_rows = limits.TABLE_ROWS if _DIVIDERS & header.places.keys() else MAX_POINTS
    source.limit(source.text.count("\n") - header.line, most_rows, "rows")
    for sample_rows in _Table(source, header).split_samples().settled():
        with source.at(sample_rows.line):
            yield source.sample(
                strokes.joined(map(strokes.stroke, sample_rows.strokes())), sample_rows.label, sample_rows.line
            )


class _Table:
    def __init__(self, source: Source, header: Header) -> None:
        self._source, self._header = source, header
        self._refuse_repeated_headings()
        self._rows = rows = Rows(source, header)
        self._ms_a_unit = header.milliseconds(rows.units)
        cells = ((line, row.get(name, "")) for line, row in rows if row for name in (Field.X, Field.Y, Field.TIME))
        self._mark = decimals.decimal_mark(source, cells, usual="," if header.delimiter == ";" else ".")
        self._pressures = self._read_pressures()
        self._contact = contact({field: rows.column(field) for field in _PEN_STATES})
        if self._contact is None and any(pressure > 0 for pressure in self._pressures):
            self._contact = Contact(Field.PRESSURE, [pressure != 0 for pressure in self._pressures])
        if self._contact and not any(self._contact.down):
            heading = header.cells[header.places[self._contact.field]]
            raise source.error(f"the pen never touches, by the column {quoted(heading)}", header.line)
        self._warn_of_unused_columns()

    def split_samples(self) -> SampleSplitter:
        splitter = SampleSplitter(self._source)
        pressures = iter(self._pressures) if self._pressures else repeat(math.nan)
        index, name, label, stroke, lifted = -1, "", "", "", False
        hovered: dict[str, int] = {}
        touched: set[str] = set()
        for line, row in self._rows:
            if row is None:
                splitter.start_table()
                continue
            index, pressure = index + 1, next(pressures)
            # A blank sample, label or stroke continues the row above, as in a spreadsheet filled in by hand.
            if row.get(Field.SAMPLE, "") not in ("", name):
                name, label, stroke = row[Field.SAMPLE], "", ""
            label, stroke = cell_text(row.get(Field.LABEL, "")) or label, row.get(Field.STROKE) or stroke
            if self._contact and not self._contact.down[index]:
                hovered.setdefault(name, line)
                lifted = True
                continue
            with self._source.at(line):
                x, y = (decimals.number(row.get(axis, ""), self._mark, axis) for axis in (Field.X, Field.Y))
                time = row.get(Field.TIME)
                t = decimals.number(time, self._mark, Field.TIME) * self._ms_a_unit if time else None
                splitter.add(name, label, PenRow(line, stroke, lifted, (*checked_point(x, y, t), pressure)))
            touched.add(name)
            label, stroke, lifted = "", "", bool(self._contact and index in self._contact.ends)
        for name, line in hovered.items():
            if name and name not in touched:
                self._source.warn(f"the pen never touches in sample {quoted(name)}, so it is left out", line)
        return splitter

    def _read_pressures(self) -> list[float]:
        """Empty if there is no such column, or if it holds something else: `P` can be the participant."""
        pressures = []
        for cell in self._rows.column(Field.PRESSURE):
            try:
                pressures.append(strokes.measure(decimals.number(cell, self._mark, Field.PRESSURE)))
            except InkError:
                # Whole coordinates leave the decimal mark open.
                pressures.append(strokes.measure(cell.replace(",", ".")))
        return [] if all(map(math.isnan, pressures)) else pressures

    def _refuse_repeated_headings(self) -> None:
        headings = [fields.words(cell) for cell in self._header.cells]
        for field, place in self._header.places.items():
            if field not in (*_PEN_STATES, Field.PRESSURE) and headings.count(headings[place]) > 1:
                raise self._source.error(f"the header names the column {field} twice", self._header.line)

    def _warn_of_unused_columns(self) -> None:
        header = self._header
        idle = {*_PEN_STATES, *([] if self._pressures else [Field.PRESSURE])} - {self._contact and self._contact.field}
        used = {place for field, place in header.places.items() if field not in idle}
        if unused := [cell for place, cell in enumerate(header.cells) if cell and place not in used]:
            known = "x, y, t, pressure, pen down, stroke, sample and label"
            self._source.warn(f"the columns {quoted(', '.join(unused))} are not used; only {known} are", header.line)
