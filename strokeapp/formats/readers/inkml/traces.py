"""A document's traces, decoded in their contexts to one scale and one clock."""

from dataclasses import dataclass, replace
from math import hypot

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.errors import InkError
from strokeapp.formats.points.strokes import PRESSURE, TIME, X, Y
from strokeapp.formats.points.visibility import visible_parts
from strokeapp.formats.readers.inkml import values
from strokeapp.formats.readers.inkml.brushes import Brush, Brushes
from strokeapp.formats.readers.inkml.channels import ChannelReader, Channels
from strokeapp.formats.readers.inkml.contexts import Context, Contexts
from strokeapp.formats.readers.inkml.references import References
from strokeapp.formats.source import Source
from strokeapp.formats.syntax.xmltree import Element

TIP = PRESSURE + 1


@dataclass(frozen=True)
class Trace:
    element: Element
    position: int
    """Its place in the order written."""
    table: Floats
    """A stroke's columns, and then `TIP`: 0 where the pen does not touch, or its ink does not show."""

    @property
    def is_drawn(self) -> bool:
        return self.element.get("type").lower() != "penup" and bool(self.table[:, TIP].any())


def decoded(source: Source, root: Element, references: References) -> dict[Element, Trace]:
    decoder = _Decoder(source, root, references)
    decoder.decode_below(root, Context())
    return decoder.visible_traces()


class _Decoder:
    def __init__(self, source: Source, root: Element, references: References) -> None:
        self._traces: dict[Element, Trace] = {}
        self._brushes = Brushes(references)
        self._brush_of: dict[Element, Brush] = {}
        self._source, self._references = source, references
        self._contexts = Contexts(source, references)
        self._channels = ChannelReader(source, references, self._contexts)
        self._has_formats = any(element.tag == "traceformat" for element in root.walk())
        # Ink is given in the first trace's X units and from its epoch, so that plain files keep their numbers.
        self._unit: float | None = None
        self._epoch: float | None = None

    def decode_below(self, parent: Element, context: Context) -> None:
        for element in parent.children:
            if element.tag == "trace":
                self._decode(element, self._contexts.with_brush(element, context))
            elif element.tag in ("tracegroup", "definitions"):
                self.decode_below(element, self._contexts.with_brush(element, context))
            elif parent.tag == "definitions":
                continue
            elif element.tag == "context":
                context = self._contexts.after(element, context)
            elif element.tag == "traceformat":
                context = replace(context, trace_format=element)
            elif element.tag == "inksource":
                context = replace(
                    context, trace_format=element.first("traceformat") or context.trace_format, ink_source=element
                )

    def visible_traces(self) -> dict[Element, Trace]:
        """All the traces, with `TIP` 0 wherever one is a highlighter's, whiteout or whited out."""
        if not self._brush_of:
            return self._traces
        drawn = [trace for trace in self._traces.values() if trace.is_drawn]
        with self._source.at(None):
            painted = [self._brush_of.get(trace.element, Brush()).paint(trace.table) for trace in drawn]
            parts = visible_parts(painted, paper=None)
        for index, trace in enumerate(drawn):
            is_hidden = np.ones(len(trace.table), dtype=bool)
            is_hidden[parts.get(index, slice(0))] = False
            trace.table[is_hidden, TIP] = 0
        return self._traces

    def _decode(self, element: Element, context: Context) -> None:
        with self._source.at(element.line):
            channels = self._channels.of(context)
            self._traces[element] = Trace(element, len(self._traces), self._table(element, channels))
        if context.brush:
            step = abs(channels.steps.get("X", 1))
            scale = step / (self._unit or step) if channels.to_canvas is None else hypot(*channels.to_canvas[:, 0])
            self._brush_of[element] = self._brushes.read(context.brush, step, scale)

    def _table(self, element: Element, channels: Channels) -> Floats:
        if not channels.declared and self._has_formats:
            self._has_formats = False
            self._source.warn("a trace refers to none of the file's formats, so it is read as X Y", element.line)
        given = dict(zip(channels.names, values.decode(element.text, channels).T, strict=True))
        if np.isnan(given["X"]).any() or np.isnan(given["Y"]).any():
            raise InkError("a point lacks its X or Y")
        steps = channels.steps
        table = np.full((len(given["X"]), TIP + 1), np.nan)
        with np.errstate(over="ignore", invalid="ignore"):  # Ink refuses what overflows.
            if channels.to_canvas is None:
                self._unit = self._unit or abs(steps.get("X", 1))
                table[:, X] = given["X"] * (steps.get("X", self._unit) / self._unit)
                table[:, Y] = given["Y"] * (steps.get("Y", self._unit) / self._unit)
            else:
                table[:, [X, Y]] = np.column_stack([given["X"], given["Y"], np.ones(len(table))]) @ channels.to_canvas.T
            if "T" in given:
                table[:, TIME] = given["T"] * steps["T"] + self._start(element, channels)
            if "F" in steps and not np.isnan(given["F"]).all():
                table[:, PRESSURE] = np.clip(np.nan_to_num(_forward_filled(given["F"])) * steps["F"], 0, 1)
            if "S" in given:
                table[:, TIP] = _forward_filled(given["S"])
        return table

    def _start(self, element: Element, channels: Channels) -> float:
        offset = 0 if channels.absolute_time else self._references.number(element, "timeoffset")
        if channels.epoch is None:
            return offset
        if self._epoch is None:
            self._epoch = channels.epoch
        return channels.epoch - self._epoch + offset


def _forward_filled(column: Floats) -> Floats:
    """Each unknown value replaced by the last known one."""
    return column[np.maximum.accumulate(np.where(np.isnan(column), 0, np.arange(len(column))))]
