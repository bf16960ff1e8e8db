"""SVC, from tablets: the number of rows, then one row per point. One sample."""

from collections.abc import Iterator

from strokeapp.engine.ink import MAX_POINTS, Sample
from strokeapp.formats.points import strokes
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import decimals
from strokeapp.formats.text import filled_lines, quoted

_COLUMNS = ("x", "y", "t", "pen down", "azimuth", "altitude", "pressure")
_WIDTHS = (4, len(_COLUMNS))
"""Devices with no angles or pressure stop after `pen down`."""


def read(source: Source) -> Iterator[Sample]:
    source.limit(source.text.count("\n") - 1, MAX_POINTS, "rows")
    rows: list[list[float]] = []
    promised = None
    for line, text in filled_lines(source.text):
        with source.at(line):
            row = decimals.spaced(text).tolist()
        if len(row) == 1 and not rows and promised is None:
            promised = row[0]
        elif len(row) not in ((len(rows[0]),) if rows else _WIDTHS) or row[_COLUMNS.index("pen down")] not in (0, 1):
            raise source.error(
                f"{quoted(text)} is not a row of x, y, t, pen down (0 or 1), two angles and pressure", line
            )
        else:
            rows.append(row)
    if promised not in (None, len(rows)):
        source.warn(f"the first line gives {promised:.0f} rows, but the file has {len(rows)}")
    with source.at(None):
        if drawn := strokes.from_columns(dict(zip(_COLUMNS, zip(*rows, strict=True), strict=False))):
            yield source.sample(strokes.joined(drawn, perhaps_seconds=True), None)
        elif rows:
            raise source.error("the pen never touches: pen down is 0 in every row")
