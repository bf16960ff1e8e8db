"""The typesetter: a program that reads one JSON request per line and writes one JSON reply per line.

It is run by its path. It imports nothing from strokeapp, because that would load NumPy and double its memory.
"""

import json
import sys
import traceback
from functools import cache
from typing import Any
from xml.etree import ElementTree

from ziafont.fonttypes import BBox
from ziamath.config import config
from ziamath.drawable import Glyph
from ziamath.mathfont import MathFont
from ziamath.nodes.mnode import Mnode
from ziamath.nodes.munderover import Mover
from ziamath.zmath import Math, denamespace

_EM_PIXELS = 24
_SIDE_BEARING_EMS = 0.1
_MIN_ACCENT_EMS = 0.45
"""About the width of an x. A shorter arrow, as over an i, is hard to recognise."""
_FUNCTION_APPLICATION = "\u2061"
_COLUMN_SPACING = "0.8em"
"""MathML's default. With ziamath's 0.3em, the cells of a row run together."""
_RULE = "\N{HORIZONTAL BAR}"
"""ziamath draws this accent as a rule of exactly the base's width."""
_LINES = ("\N{OVERLINE}", "_")
_WIDE_ACCENTS = {"\u0302": "\u0302", "\u20d7": "\u20d7", "~": "\u0303"}
"""Hat, arrow and tilde, and for each the character of which the font has wide forms."""
_RELATION_SPACING = "thickmathspace"
_RELATIONS = {":=": "\N{COLON EQUALS}", "=:": "\N{EQUALS COLON}", "::=": "\N{DOUBLE COLON EQUAL}"}


def can_show(text: str) -> bool:
    return all(map(_font().glyphindex, text))


def svg(mathml: str, outlines: dict[str, dict[str, Any]]) -> str:
    """Typeset MathML. An <mtext> whose text is a key of `outlines` is drawn as that outline."""
    # Parsed here, because ziamath would rewrite `:=` and similar text in a string.
    root = denamespace(ElementTree.fromstring(mathml))
    if (formula := root.find("semantics/mrow")) is not None:
        root[:] = formula
    for element in root.iter():
        element[:] = (_unwrapped(child) for child in element if child.text != _FUNCTION_APPLICATION)
        _adapt(element, outlines)
    return Math(root, size=_EM_PIXELS, margin=2).svg()


def _unwrapped(element: ElementTree.Element) -> ElementTree.Element:
    """ziamath lays out the content of an mrow twice, so each needless mrow would double the time."""
    return element[0] if element.tag == "mrow" and len(element) == 1 and len(element[0]) else element


def _adapt(element: ElementTree.Element, outlines: dict[str, dict[str, Any]]) -> None:
    """Change one element into the form that ziamath draws correctly."""
    text, is_stretchy = element.text or "", element.get("stretchy") == "true"
    if element.tag == "mrow" and not len(element):  # As in half a fraction. ziamath would give it no finite size.
        element.tag, element.text = "mtext", "\N{DOTTED SQUARE}"
    elif element.tag == "mtext" and text in outlines:
        element.tag, element.text = "outline", None
        element.attrib = {name: str(value) for name, value in outlines[text].items()}
    elif is_stretchy and text in _LINES:
        element.text = _RULE
    elif is_stretchy and text in _WIDE_ACCENTS:
        element.tag, element.text = "wideaccent", _WIDE_ACCENTS[text]
    elif element.tag == "mo" and text in _RELATIONS:
        element.text = _RELATIONS[text]
        element.attrib |= {"lspace": _RELATION_SPACING, "rspace": _RELATION_SPACING}
    elif element.tag == "mtable":
        element.set("columnspacing", _COLUMN_SPACING)


@cache
def _font() -> MathFont:
    return Math("<math><mi>x</mi></math>").font


class _OutlineNode(Mnode, tag="outline"):
    """An <outline> element. Defining the class registers it with ziamath."""

    def __init__(self, element: ElementTree.Element, parent: Mnode, **options: Any) -> None:
        super().__init__(element, parent, **options)
        self._scale = self.glyphsize / float(element.attrib["em"])
        left, top, right, bottom = (
            float(element.attrib[side]) * self._scale for side in ("left", "top", "right", "bottom")
        )
        bearing = _SIDE_BEARING_EMS * self.glyphsize
        self._indent = bearing - left
        self.bbox = BBox(0, right - left + 2 * bearing, -bottom, -top)

    def draw(self, x: float, y: float, svg: ElementTree.Element) -> tuple[float, float]:
        transform = f"translate({x + self._indent:.3f} {y:.3f}) scale({self._scale:.5f})"
        ElementTree.SubElement(svg, "path", d=self.element.attrib["path"], transform=transform)
        return x + self.bbox.xmax, y


class _WideAccentNode(Mnode, tag="wideaccent"):
    """An accent that is scaled to the width of its base. The font's widest hat covers only about four letters."""

    def __init__(self, element: ElementTree.Element, parent: Mover, **options: Any) -> None:
        super().__init__(element, parent, **options)
        character = element.text or ""
        width = max(parent.base.bbox.xmax - parent.base.bbox.xmin, _MIN_ACCENT_EMS * self.glyphsize)
        nearest = self.font.math.variant(self.font.glyphindex(character), self.points_to_units(width), vert=False)
        self._glyph = Glyph(nearest, character, self.glyphsize, self.style)
        left, right, bottom, top = (self.units_to_points(side) for side in nearest.path.bbox)
        self._left, self._stretch = left, width / (right - left)
        self.bbox = BBox(0, width, bottom, top)

    def draw(self, x: float, y: float, svg: ElementTree.Element) -> tuple[float, float]:
        group = ElementTree.SubElement(svg, "g", transform=f"translate({x:.3f} {y:.3f}) scale({self._stretch:.5f} 1)")
        self._glyph.draw(-self._left, 0, group)
        return x + self.bbox.xmax, y


def main() -> None:
    config.svg2 = False  # QtSvg draws no <symbol>.
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        try:
            reply = {"answer": can_show(*arguments) if name == "can_show" else svg(*arguments)}
        except Exception:  # One formula that fails must not stop the next.
            reply = {"error": traceback.format_exc()}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
