"""UNIPEN: keyword lines, pen components, and labelled segments that refer to those by number."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from pathlib import PurePath

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import MAX_MAGNITUDE, Ink, Sample, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.file_trees import escapes
from strokeapp.formats.source import Source
from strokeapp.formats.text import filled_lines, quoted

_KEYWORD = re.compile(r"^[ \t]*+\.([A-Za-z][A-Za-z_0-9]*+)", re.MULTILINE)
_SEGMENT = re.compile(r'\s*+([^"\s]++)\s*+(\?\s*+|[-\d:,\s]*+)([^"\s]*+)\s*+(?:"(.*)"|(\S*+))\s*+', re.DOTALL)
_RANGE = re.compile(r"(\d{1,9})(?::(\d{1,9}))?(?:-(\d{1,9})(?::(\d{1,9}))?)?")
_SYMBOL_LEVELS = ("CHARACTER", "CHAR", "SYMBOL", "DIGIT", "LETTER")
_COMMANDS = {
    **{character: "\\" + character for character in "#$%&{}_"},
    "\\": r"\backslash",
    "~": r"\sim",
    "^": r"\textasciicircum",
}


@dataclass(frozen=True)
class _Component:
    table: Floats
    """Columns x, y (down) and, if recorded, t."""
    pen_down: bool


@dataclass
class _LabelledSegment:
    level: str
    ranges: str
    """Empty if the file leaves them to where the segment stands."""
    label: str
    components: list[_Component]
    """Its set's components, which may still grow: a segment can precede its ink."""
    place: int
    """How many of those stand above it."""
    source: Source
    line: int


@dataclass
class _Reader:
    root: Source
    columns: list[str] = field(default_factory=lambda: ["X", "Y"])
    per_inch: dict[str, float] = field(default_factory=dict)
    hierarchy: list[str] = field(default_factory=list)
    sets: list[list[_Component]] = field(default_factory=lambda: [[]])
    segments: list[_LabelledSegment] = field(default_factory=list)
    segments_lead: bool = False
    """Each set's segments stand above its `.START_SET`."""
    includes: int = 0
    characters: int = 0

    def read(self, source: Source, including: tuple[PurePath, ...] = ()) -> None:
        self.characters += len(source.text)
        if self.characters > limits.FILE_BYTES:
            raise self.root.error(f"with its includes it is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB")
        source.limit(source.text.count("\n."), limits.ELEMENTS, "keywords")
        source.limit(source.text.count("\n"), limits.FILE_POINTS, "lines")
        for line, keyword, body in _statements(source.text):
            if keyword in ("PEN_DOWN", "PEN_UP"):
                if body.strip():
                    self.sets[-1].append(_Component(self._table(source, body, line), keyword == "PEN_DOWN"))
            elif keyword == "SEGMENT":
                self._add_segment(source, body, line)
            elif keyword == "INCLUDE":
                self._include(source, body.strip().strip('"'), line, including)
            elif keyword == "START_SET":
                self._start_set()
            elif keyword == "COORD":
                self.columns = body.upper().split()
                if not {"X", "Y"} <= set(self.columns):
                    raise source.error(".COORD must name X and Y", line)
            elif keyword == "HIERARCHY":
                self.hierarchy = body.upper().split()
            elif resolution := re.fullmatch("([XY])_POINTS_PER_(INCH|MM)", keyword):
                value = re.match(r"\s*(\d{1,9}(?:\.\d{0,9})?)", body)
                self.per_inch[resolution[1]] = float(value[1]) * (25.4 if resolution[2] == "MM" else 1) if value else 0

    def _start_set(self) -> None:
        ended = self.sets[-1]
        if not ended:  # Segments above it can only mean the ink below.
            self.segments_lead |= len(self.sets) == 1 and bool(self.segments)
            return
        self.sets.append([])
        for segment in reversed(self.segments if self.segments_lead else []):
            if segment.components is not ended or segment.place < len(ended):
                break
            segment.components, segment.place = self.sets[-1], 0

    def _add_segment(self, source: Source, body: str, line: int) -> None:
        match = _SEGMENT.fullmatch(body)
        if not match:
            raise source.error(f"{quoted(body.strip())} is not a segment: level, range, quality, label", line)
        source.limit(len(self.segments), limits.FILE_SAMPLES, "samples", line)
        # A lone backslash or quote stands for itself.
        label = re.sub(r'\\(["\\])', r"\1", match[4] or match[5] or "")
        ranges = "".join(match[2].split()).strip("?")
        self.segments.append(
            _LabelledSegment(match[1].upper(), ranges, label, self.sets[-1], len(self.sets[-1]), source, line)
        )

    def _include(self, source: Source, name: str, line: int, including: tuple[PurePath, ...]) -> None:
        if escapes(name):
            raise source.error(f"the include {quoted(name)} leads outside the collection", line)
        self.includes += 1
        if self.includes > limits.INCLUDES or len(including) >= limits.NESTING:
            raise source.error("there are too many includes", line)
        tree, name = source.tree, name.replace("\\", "/")
        folders = [folder / "include" for folder in tree.folders_above(self.root.path)] + [source.path.parent]
        path = next((folder / name for folder in folders if tree.holds(folder, name)), None)
        if path is None:
            source.warn(f"the include {quoted(name)} is not in the collection", line)
        elif path in including:
            raise source.error(f"the include {quoted(name)} includes itself", line)
        else:
            self.read(Source.open(tree, path, source.on_warning), (*including, path))

    def _table(self, source: Source, body: str, line: int) -> Floats:
        if len(body) > limits.VALUE_BYTES:
            raise source.error(f"a component is over {limits.VALUE_BYTES // limits.MEGABYTE} MB", line)
        with source.at(line):
            check_point_count(body.count("\n") - 1)
        width = len(self.columns)
        rows = [row for text in body.split("\n") if (row := text.split())]
        table = _numbers(rows, width)
        if table is None:
            for number, text in filled_lines(body):
                if _numbers([text.split()], width) is None:
                    reason = f"{quoted(text)} is not a point of finite numbers: {' '.join(self.columns)}"
                    raise source.error(reason, line + number - 1)
            raise source.error("the points cannot be read", line)
        if len(table) > len(rows):
            source.warn(f"rows have more values than .COORD {' '.join(self.columns)}; read as several points", line)
        table = table[:, [self.columns.index(name) for name in "XYT" if name in self.columns]]
        across, up = self.per_inch.get("X"), self.per_inch.get("Y")
        table[:, 1] = 0 - table[:, 1] * (across / up if across and up else 1)
        return table


def _numbers(rows: list[list[str]], width: int) -> Floats | None:
    if any(len(row) % width for row in rows):
        return None
    try:
        table = np.array([value for row in rows for value in row], dtype=float).reshape(-1, width)
    except ValueError:
        return None
    return table if np.abs(table).max() <= MAX_MAGNITUDE else None


def _statements(text: str) -> Iterator[tuple[int, str, str]]:
    """Line, keyword, and all the text up to the next keyword."""
    matches = _KEYWORD.finditer(text)
    current = next(matches, None)
    line = 1 + text.count("\n", 0, current.start()) if current else 0
    while current:
        following = next(matches, None)
        body = text[current.end() : following.start() if following else len(text)]
        yield line, current[1].upper(), body
        line += body.count("\n")
        current = following


def read(source: Source) -> Iterator[Sample]:
    reader = _Reader(source)
    reader.read(source)
    if not reader.segments:
        tables = [component.table for components in reader.sets for component in components if component.pen_down]
        # Bare ink under include/ is there for other files' segments.
        if tables and "include" not in source.path.parts[:-1]:
            with source.at(None):
                yield source.sample(_ink(tables), None)
        return
    level = _symbol_level(reader)
    _fill_ranges(reader, level)
    if others := sum(segment.level != level for segment in reader.segments):
        source.warn(f"segments at other levels than {level} were left out: {others}")
    for segment in reader.segments:
        if segment.level == level:
            with segment.source.at(segment.line):
                if tables := list(_strokes(segment, source)):
                    yield source.sample(_ink(tables), _COMMANDS.get(segment.label, segment.label), segment.line)
                else:
                    segment.source.warn(f"the segment {quoted(segment.label)} has no ink", segment.line)


def _symbol_level(reader: _Reader) -> str:
    """Characters where the file has them, or else its finest level."""
    present = {segment.level for segment in reader.segments}
    preferred = [*_SYMBOL_LEVELS, *reversed(reader.hierarchy), reader.segments[-1].level]
    return next(level for level in preferred if level in present)


def _fill_ranges(reader: _Reader, level: str) -> None:
    """A segment with no range has the ink up to the next one that is not finer than itself."""
    finer = reader.hierarchy[reader.hierarchy.index(level) + 1 :] if level in reader.hierarchy else []
    for _, of_one_set in groupby(reader.segments, key=lambda segment: id(segment.components)):
        segments = [segment for segment in of_one_set if segment.level not in finer]
        own = [segment for segment in segments if segment.level == level]
        places, count = [segment.place for segment in segments], len(segments[0].components) if segments else 0
        # Some programs write each segment below its ink, and so end with one.
        below = bool(own) and own[0].place > 0 and own[-1].place == count
        for segment, (start, stop) in zip(
            segments, pairwise([0, *places] if below else [*places, count]), strict=False
        ):
            if not segment.ranges and start < stop:
                segment.ranges = f"{start}-{stop - 1}"


def _strokes(segment: _LabelledSegment, root: Source) -> Iterator[Floats]:
    points = 0
    for text in filter(None, segment.ranges.split(",")):
        match = _RANGE.fullmatch(text)
        if not match:
            raise InkError(f"{quoted(text)} is not a range of components")
        first, last = int(match[1]), int(match[3] or match[1])
        if not first <= last < len(segment.components):
            raise InkError(f"the range {text} is not among the {len(segment.components)} components read")
        root.use_points(last - first)  # Bounds the work of ranges that hold no ink.
        last_point = match[4] if match[3] else match[2]
        for index in range(first, last + 1):
            component = segment.components[index]
            start = int(match[2]) if index == first and match[2] else 0
            stop = int(last_point) + 1 if index == last and last_point else None
            if component.pen_down and len(table := component.table[start:stop]):
                check_point_count(points := points + len(table))
                yield table


def _ink(tables: list[Floats]) -> Ink:
    timed = all(table.shape[1] == 3 for table in tables)
    times = np.concatenate([table[:, 2] for table in tables]) if timed else None
    return Ink(np.concatenate([table[:, :2] for table in tables]), tuple(map(len, tables)), times)
