"""From an InkML document to samples: one for each labelled group, or else one for the whole."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Ink, Sample, check_point_count
from strokeapp.errors import InkError
from strokeapp.formats import corrections, limits
from strokeapp.formats.points.strokes import PRESSURE, TIME, touching
from strokeapp.formats.readers.inkml.labels import is_ours, label, stored_corrections
from strokeapp.formats.readers.inkml.references import References
from strokeapp.formats.readers.inkml.traces import TIP, Trace, decoded
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import xmltree
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.text import quoted

_INK_TAGS = ("trace", "tracegroup", "traceview")

_Selection: TypeAlias = "Trace | list[_Selection]"


def read(source: Source) -> Iterator[Sample]:
    source.limit(source.text.count(","), limits.FILE_POINTS, "points")
    roots = [element for element in xmltree.parse(source).walk() if element.tag == "ink"]
    if not roots:
        raise source.error("the XML has no <ink> element")
    for root in roots:
        yield from _InkDocument(source, root).samples()


def _document_label(root: Element) -> str | None:
    """Its own, or else that of the one group that holds all its ink."""
    parts = root.all(*_INK_TAGS)
    return label(root) or (label(parts[0]) if len(parts) == 1 else None)


def _symbol_groups(element: Element) -> dict[Element, str | None]:
    """The innermost groups that carry a label, with it."""
    found: dict[Element, str | None] = {}
    for group in element.all("tracegroup", "traceview"):
        if inner := _symbol_groups(group):
            found |= inner
        elif (own := label(group)) or is_ours(group):
            found[group] = own
    return found


def _traces(selection: _Selection) -> Iterator[Trace]:
    if isinstance(selection, Trace):
        yield selection
    else:
        for part in selection:
            yield from _traces(part)


def _cut(selection: _Selection, first: list[int], last: list[int]) -> _Selection:
    """A traceView's range: indices from 1, both ends included, one for each level of nesting."""
    size = len(selection.table if isinstance(selection, Trace) else selection)
    if not first and not last:
        return selection
    start, stop = first[0] if first else 1, last[0] if last else size
    if not 1 <= start <= stop <= size:
        raise InkError(f"a traceView asks for {start} to {stop} of {size}")
    if isinstance(selection, Trace):
        return replace(selection, table=selection.table[start - 1 : stop])
    return [
        _cut(selection[index - 1], first[1:] if index == start else [], last[1:] if index == stop else [])
        for index in range(start, stop + 1)
    ]


def _indices(view: Element, attribute: str) -> list[int]:
    try:
        return [int(index) for index in view.get(attribute).split(":")] if view.get(attribute) else []
    except ValueError as error:
        raise InkError(f"{quoted(view.get(attribute))} is not a traceView index") from error


class _InkDocument:
    def __init__(self, source: Source, root: Element) -> None:
        self._source, self._root = source, root
        self._references = References(source, root)
        self._decoded = decoded(source, root, self._references)
        self._visits = 0

    def samples(self) -> Iterator[Sample]:
        groups = _symbol_groups(self._root)
        if self._source.whole_documents:
            groups = {group: own for group, own in groups.items() if is_ours(group)}
        used: set[Element] = set()
        for group, own_label in groups.items():
            with self._source.at(group.line):
                traces = list(_traces(self._select(group)))
                used.update(part.element for part in traces)
                if ink := self._ink(traces):
                    sample = self._source.sample(ink, own_label, group.line, as_stored=is_ours(group))
                    yield corrections.attached(self._source, sample, stored_corrections(group), group.line)
                else:
                    self._source.warn(f"the symbol {quoted(own_label)} has no ink", group.line)
        if groups:
            if unused := sum(self._decoded[element].is_drawn for element in self._decoded.keys() - used):
                self._source.warn(f"traces that belong to no symbol were left out: {unused}")
            return
        # A view of ink that is on the page anyway only structures it.
        own = {element for part in self._root.all(*_INK_TAGS) for element in part.walk()}
        with self._source.at(self._root.line):
            viewed = [part for part in _traces(self._select(self._root)) if part.element not in own]
            if ink := self._ink([part for element, part in self._decoded.items() if element in own] + viewed):
                yield self._source.sample(ink, _document_label(self._root))

    def _select(self, element: Element, depth: int = 0) -> _Selection:
        self._visits += 1
        if depth > limits.NESTING or self._visits > limits.ELEMENTS:
            raise InkError("traceViews refer to each other in a loop, or too many times")
        if element.tag == "trace":
            return self._decoded.get(element, [])
        if element.tag != "traceview" or not (reference := element.get("tracedataref")):
            return [self._select(part, depth + 1) for part in element.all(*_INK_TAGS)]
        target = self._references.find(reference, *_INK_TAGS)
        if target is None:
            self._source.warn(f"the trace {quoted(reference)} is missing", element.line)
            return []
        return _cut(self._select(target, depth + 1), _indices(element, "from"), _indices(element, "to"))

    def _ink(self, traces: list[Trace]) -> Ink | None:
        drawn = sorted((part for part in traces if part.is_drawn), key=lambda part: part.position)
        if not drawn:
            return None
        check_point_count(sum(len(part.table) for part in drawn))
        strokes: list[list[Floats]] = []
        stroke_of: dict[Element | None, list[Floats]] = {}
        for part in drawn:
            stroke = stroke_of.get(self._references.find(part.element.get("priorref"), "trace"))
            if stroke is None:
                strokes.append(stroke := [])
            stroke.append(part.table)
            stroke_of[part.element] = stroke
        tables = [stroke[0] if len(stroke) == 1 else np.concatenate(stroke) for stroke in strokes]
        table = np.concatenate(tables)
        if not table[:, TIP].all():
            if not (tables := [run for whole in tables for run in touching(whole, whole[:, TIP] != 0)]):
                return None
            table = np.concatenate(tables)
        times, pressures = table[:, TIME], table[:, PRESSURE]
        return Ink(
            table[:, :TIME].copy(),
            tuple(map(len, tables)),
            None if np.isnan(times).all() else times.copy(),
            None if np.isnan(pressures).any() else pressures.copy(),
        )
