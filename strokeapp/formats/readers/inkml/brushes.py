"""How a trace's brush paints: as a pen or a highlighter, how wide, and in what colour."""

from typing import NamedTuple

from strokeapp.engine.arrays import Floats
from strokeapp.formats import limits
from strokeapp.formats.points import strokes
from strokeapp.formats.points.colours import BLACK, Colour, parse_colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool
from strokeapp.formats.readers.inkml.channels import MILLIMETRES
from strokeapp.formats.readers.inkml.references import References
from strokeapp.formats.syntax.xmltree import Element

_PROPERTIES = ("width", "color", "transparency", "rasterop")
_FULLY_TRANSPARENT = 255


class Brush(NamedTuple):
    width: float = 0.0
    colour: Colour = BLACK
    tool: Tool = Tool.PEN

    def paint(self, points: Floats) -> PaintedStroke:
        return PaintedStroke(points, self.width, self.colour, self.tool)


class Brushes:
    def __init__(self, references: References) -> None:
        self._references = references
        self._properties: dict[Element, dict[str, Element]] = {}

    def read(self, brush: Element, step: float, scale: float) -> Brush:
        """One unit of the trace's X channel is `step` mm, and `scale` in the unit of the decoded ink."""
        properties = self._properties_of(brush)
        values = {name: element.get("value").lower() for name, element in properties.items()}
        width = strokes.measure(values.get("width"), 0)
        if width and (unit := properties["width"].get("units")) in MILLIMETRES:
            width *= MILLIMETRES[unit] / step
        colour = parse_colour(values.get("color")) or BLACK
        opacity = 1 - strokes.measure(values.get("transparency"), 0) / _FULLY_TRANSPARENT
        if values.get("rasterop") == "nooperation":
            opacity = 0
        tool = Tool.HIGHLIGHTER if values.get("rasterop") == "maskpen" else Tool.PEN
        return Brush(width * scale, colour._replace(alpha=colour.alpha * opacity), tool)

    def _properties_of(self, brush: Element, depth: int = 0) -> dict[str, Element]:
        """Its own, over those of the brush that it refers to."""
        if brush not in self._properties:
            base = self._references.find(brush.get("brushref"), "brush") if depth < limits.NESTING else None
            own = {element.get("name").lower(): element for element in brush.all("brushproperty")}
            properties = (self._properties_of(base, depth + 1) if base else {}) | own
            self._properties[brush] = {name: properties[name] for name in _PROPERTIES if name in properties}
        return self._properties[brush]
