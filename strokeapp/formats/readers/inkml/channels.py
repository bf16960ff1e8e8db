"""Which channels a context gives its traces, and what their values mean."""

import math
from dataclasses import dataclass, field, replace

from strokeapp.engine.arrays import Floats
from strokeapp.formats import limits
from strokeapp.formats.readers.inkml.contexts import Context, Contexts
from strokeapp.formats.readers.inkml.mappings import NotAffineError, canvas_matrix
from strokeapp.formats.readers.inkml.references import References
from strokeapp.formats.source import Source
from strokeapp.formats.syntax.xmltree import Element

MILLIMETRES = {"m": 1000, "cm": 10, "mm": 1, "himetric": 0.01, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6}
_MILLISECONDS = {"s": 1000.0, "ms": 1.0}
_BOOLEANS = {"T": 1.0, "TRUE": 1.0, "F": 0.0, "FALSE": 0.0}


@dataclass(frozen=True, eq=False)
class Channels:
    names: tuple[str, ...] = ("X", "Y")
    """The regular channels, then the intermittent ones."""
    defaults: tuple[float, ...] = ()
    """The intermittent channels' values until a point gives one. NaN where the file has none."""
    steps: dict[str, float] = field(default_factory=dict)
    """Signed size of one unit of a channel: mm or ms where the file gives units, the full range for pressure."""
    to_canvas: Floats | None = None
    """Shape (2, 3), from (X, Y, 1). It takes the place of their steps."""
    epoch: float | None = None
    """The time, in ms, that T or a trace's `timeOffset` counts from."""
    absolute_time: bool = False
    declared: bool = False


class ChannelReader:
    def __init__(self, source: Source, references: References, contexts: Contexts) -> None:
        self._source, self._references, self._contexts = source, references, contexts
        self._read: dict[Context, Channels] = {}
        self._visits = 0

    def of(self, context: Context) -> Channels:
        context = replace(context, brush=None) if context.brush else context
        if context not in self._read:
            shared = (context.trace_format, context.ink_source, context.canvas, context.canvas_transform)
            self._visits += sum(1 for part in shared if part for _ in part.walk())
            self._source.limit(self._visits, limits.ELEMENTS, "XML elements, counting each use by a context")
            channels = self._declared(context, context.trace_format) if context.trace_format else Channels()
            self._read[context] = replace(channels, to_canvas=self._to_canvas(context, channels.names))
        return self._read[context]

    def _declared(self, context: Context, trace_format: Element) -> Channels:
        listed = [element for element in trace_format.walk() if element.tag == "channel"]
        intermittent = [channel for part in trace_format.all("intermittentchannels") for channel in part.all("channel")]
        channels = {channel.get("name").upper(): channel for channel in listed}
        if not {"X", "Y"} <= channels.keys() or len(channels) < len(listed):
            raise self._source.error("a traceFormat needs X and Y, and no channel twice", trace_format.line)
        resolutions = {
            element.get("channel").upper(): element
            for element in (context.ink_source.walk() if context.ink_source else ())
            if element.tag == "channelproperty" and element.get("name") == "resolution"
        }
        steps = {
            name: self._step(channels[name], resolutions.get(name), units)
            for name, units in (("X", MILLIMETRES), ("Y", MILLIMETRES), ("T", _MILLISECONDS))
            if name in channels
        }
        if "F" in channels and (full := self._references.number(channels["F"], "max")) > 0:
            steps["F"] = 1 / full
        respected = channels["T"].get("respectto") if "T" in channels else ""
        timestamp = self._references.find(respected, "timestamp") or context.timestamp
        return Channels(
            names=tuple(channels),
            defaults=tuple(map(self._default, intermittent)),
            steps=steps,
            epoch=self._contexts.time(timestamp) if timestamp and "T" in channels else None,
            absolute_time=bool(respected),
            declared=True,
        )

    def _default(self, channel: Element) -> float:
        if (given := channel.get("default").upper()) in _BOOLEANS:
            return _BOOLEANS[given]
        return self._references.number(channel, "default") if given else math.nan

    def _step(self, channel: Element, resolution: Element | None, units: dict[str, float]) -> float:
        step = float(units.get(channel.get("units"), 1))
        if resolution and (value := self._references.number(resolution, "value")) > 0:
            unit = resolution.get("units")
            # Either the size of one step, or the steps in one unit.
            step = units[unit] * value if unit in units else units.get(unit.removeprefix("1/"), step) / value
        if not 1e-30 < step < 1e30:
            raise self._source.error("a channel's resolution is out of range", channel.line)
        return -step if channel.get("orientation") == "-ve" else step

    def _to_canvas(self, context: Context, names: tuple[str, ...]) -> Floats | None:
        if (transform := context.canvas_transform) is None:
            return None
        try:
            matrix = canvas_matrix(transform, names, self._references)
        except NotAffineError as reason:
            self._source.warn(f"the canvasTransform's mapping {reason}, so the ink is read without it", transform.line)
            return None
        if (
            matrix is not None
            and context.canvas
            and (axes := self._references.part(context.canvas, "traceformat", None, essential=False))
        ):
            backwards = {axis.get("name").upper() for axis in axes.all("channel") if axis.get("orientation") == "-ve"}
            matrix[["X" in backwards, "Y" in backwards]] *= -1
        return matrix
