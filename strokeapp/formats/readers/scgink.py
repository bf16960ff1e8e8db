"""SCG_INK, of MathBrush and Seshat: a count of strokes, then for each a count of points and one line per point."""

from collections.abc import Iterator
from itertools import islice

from strokeapp.engine.ink import Sample, check_point_count
from strokeapp.formats import limits
from strokeapp.formats.points import strokes
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import decimals
from strokeapp.formats.text import filled_lines, quoted

MARK = "SCG_INK"

Lines = Iterator[tuple[int, str]]


def read(source: Source) -> Iterator[Sample]:
    source.limit(source.text.count("\n"), limits.FILE_POINTS, "lines")
    lines = filled_lines(source.text)
    annotated = False
    for index, (line, text) in enumerate(lines):
        if text.upper() == MARK:
            annotated = False
            yield _sample(source, lines, line)
        elif not index:
            raise source.error(f"the first line must be {MARK}", line)
        elif text[0].isalpha():  # MathBrush's notes on the symbols.
            annotated = True
        elif not annotated:
            raise source.error("there are more strokes or points than the counts above say", line)


def _sample(source: Source, lines: Lines, start: int) -> Sample:
    drawn, total = [], 0
    for _ in range(_count(source, lines, "strokes")):
        count = _count(source, lines, "points")
        with source.at(start):
            check_point_count(total := total + max(count, 1))
        points = [_point(source, line, text) for line, text in islice(lines, count)]
        if len(points) < count:
            raise source.error(f"the file is cut short: its last stroke has {len(points)} of {count} points")
        drawn.append(strokes.stroke(points))
    with source.at(start):
        return source.sample(strokes.joined(drawn), None, start)


def _count(source: Source, lines: Lines, what: str) -> int:
    line, text = next(lines, (0, ""))
    if not text:
        raise source.error(f"the file is cut short: a number of {what} should follow")
    if not text.isdecimal() or len(text) > 9:
        raise source.error(f"{quoted(text)} is not a number of {what}", line)
    return int(text)


def _point(source: Source, line: int, text: str) -> list[float]:
    with source.at(line):
        numbers = decimals.spaced(text)
    if len(numbers) < 2:
        raise source.error(f"{quoted(text)} is not a point: x and y", line)
    return [numbers[0], numbers[1]]
