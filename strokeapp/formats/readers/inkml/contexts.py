"""The context that a trace is written in, and the time at which its clock starts."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from strokeapp.formats import limits
from strokeapp.formats.readers.inkml.references import References
from strokeapp.formats.source import Source
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.text import quoted


@dataclass(frozen=True)
class Context:
    trace_format: Element | None = None
    ink_source: Element | None = None
    canvas: Element | None = None
    canvas_transform: Element | None = None
    timestamp: Element | None = None
    brush: Element | None = None


class Contexts:
    def __init__(self, source: Source, references: References) -> None:
        self._source, self._references = source, references
        self._made: dict[Element, Context] = {}

    def of(self, element: Element, inherited: Context, depth: int = 0) -> Context:
        """The context that an element's `contextRef` names, or else the inherited one."""
        if not element.get("contextref"):
            return inherited
        if (named := self._references.named(element, "context")) is None:
            return Context()
        # A context among the ink has inherited what was current there. One in `definitions` inherits nothing.
        return self._made.get(named) or self.after(named, Context(), depth + 1)

    def with_brush(self, element: Element, inherited: Context) -> Context:
        """The context of a trace or a group, whose own `brushRef` overrides the context's."""
        context = self.of(element, inherited)
        brush = self.brush_of(element, context.brush or inherited.brush)
        return context if brush is context.brush else replace(context, brush=brush)

    def brush_of(self, element: Element, inherited: Element | None) -> Element | None:
        """A brush that is not defined is the default one, and no flaw: the ink is the same without it."""
        reference = element.get("brushref")
        return self._references.find(reference, "brush") if reference else inherited

    def after(self, element: Element, current: Context, depth: int = 0) -> Context:
        """The context in force after a `context` element."""
        if depth > limits.NESTING:
            raise self._source.error("contexts refer to each other in a loop", element.line)
        base, part = self.of(element, current, depth), self._references.part
        own_source = part(element, "inksource", None)
        self._made[element] = Context(
            part(element, "traceformat", (own_source and own_source.first("traceformat")) or base.trace_format),
            own_source or base.ink_source,
            part(element, "canvas", base.canvas, essential=False),
            part(element, "canvastransform", base.canvas_transform, essential=False),
            part(element, "timestamp", base.timestamp, essential=False),
            self.brush_of(element, element.first("brush") or base.brush),
        )
        return self._made[element]

    def time(self, timestamp: Element, depth: int = 0) -> float:
        """In ms since 1970."""
        if depth > limits.NESTING:
            raise self._source.error("timestamps refer to each other in a loop", timestamp.line)
        offset = self._references.number(timestamp, "timeoffset")
        if timestamp.get("time"):
            return self._references.number(timestamp, "time") + offset
        if written := timestamp.get("timestring"):
            try:
                moment = datetime.fromisoformat(written)
                return 1000 * moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() + offset
            except ValueError:
                self._source.warn(f"the time {quoted(written)} is not ISO 8601, so it is not used", timestamp.line)
        earlier = self._references.named(timestamp, "timestamp", essential=False)
        return (self.time(earlier, depth + 1) if earlier else 0) + offset
