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
from ziamath.operators import get_params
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
_BRACES = ("\N{BOTTOM CURLY BRACKET}", "\N{TOP CURLY BRACKET}")
_ARROWS = ("\N{RIGHTWARDS ARROW}", "\N{LEFTWARDS ARROW}")
_STACKS = {"munder": ("under",), "mover": ("over",), "munderover": ("under", "over")}
_STACK_GAP_EMS, _MIDDLE_EMS = 0.14, 0.27
_STRETCHING_OPTIONS = ("width", "height", "rowymin", "rowymax")
"""By these, ziamath tells an operator how far to stretch. They are not meant for the nodes inside another."""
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
        element.tag, element.text = "stretched", _WIDE_ACCENTS[text]
    elif element.tag == "mo" and text in _RELATIONS:
        element.text = _RELATIONS[text]
        element.attrib |= {"lspace": _RELATION_SPACING, "rspace": _RELATION_SPACING}
    elif element.tag in _STACKS and not _has_accent_or_limits(element):
        element.tag, element.attrib = "stack", {"sides": " ".join(_STACKS[element.tag])}
    elif element.tag == "mmultiscripts":
        _split_left_scripts(element)
    elif element.tag == "mtable":
        element.set("columnspacing", _COLUMN_SPACING)


def _has_accent_or_limits(element: ElementTree.Element) -> bool:
    """ziamath places those well, but not labels or braces."""
    is_accent = "accent" in element.attrib or "accentunder" in element.attrib
    base = element[0].text or ""
    is_function = element[0].tag == "mi" and len(base) > 1
    return is_accent or is_function or get_params(base, "prefix").get("largeop") == "true"


def _split_left_scripts(element: ElementTree.Element) -> None:
    """ziamath's <mmultiscripts> is too wide, and sets right scripts at other heights than <msubsup> does."""
    base, *right, _marker, left_sub, left_sup = element
    scripts = {name: script for name, script in zip(("sub", "sup"), right, strict=False) if script.tag != "none"}
    if scripts:
        with_scripts = ElementTree.Element("m" + "".join(scripts))
        with_scripts[:] = [base, *scripts.values()]
        base = with_scripts
    element.tag, element[:] = "leftscripts", [base, left_sub, left_sup]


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


class _StretchedNode(Mnode, tag="stretched"):
    """A wide accent, a brace or an arrow, scaled to its `length`, or else to the width of the base under it.

    The font has only some lengths of each, and its widest hat covers about four letters.
    """

    def __init__(self, element: ElementTree.Element, parent: Mnode, **options: Any) -> None:
        super().__init__(element, parent, **options)
        character = element.text or ""
        if isinstance(parent, Mover):
            length = parent.base.bbox.xmax - parent.base.bbox.xmin
        else:
            length = float(element.attrib["length"])
        width = max(length, _MIN_ACCENT_EMS * self.glyphsize)
        nearest = self.font.math.variant(self.font.glyphindex(character), self.points_to_units(width), vert=False)
        self._glyph = Glyph(nearest, character, self.glyphsize, self.style)
        left, right, bottom, top = (self.units_to_points(side) for side in nearest.path.bbox)
        self._left, self._stretch = left, width / (right - left)
        self.bbox = BBox(0, width, bottom, top)

    def draw(self, x: float, y: float, svg: ElementTree.Element) -> tuple[float, float]:
        group = ElementTree.SubElement(svg, "g", transform=f"translate({x:.3f} {y:.3f}) scale({self._stretch:.5f} 1)")
        self._glyph.draw(-self._left, 0, group)
        return x + self.bbox.xmax, y


class _StackNode(Mnode, tag="stack"):
    """Labels or a brace, centred under and over a base. An arrow grows to its labels, and a brace to its base."""

    def __init__(self, element: ElementTree.Element, parent: Mnode, **options: Any) -> None:
        super().__init__(element, parent, **options)
        options = {name: value for name, value in options.items() if name not in _STRETCHING_OPTIONS}
        base_element, *others = element
        base = Mnode.fromelement(base_element, parent=self, **options)
        sides = element.attrib["sides"].split()
        labels = {side: self._label(other, base, options) for side, other in zip(sides, others, strict=True)}
        width = max(map(_width, labels.values()))
        if base_element.text in _ARROWS and base_element.get("stretchy") == "true":
            base = Mnode.fromelement(_stretched(base_element, width), parent=self, **options)
        margin = self.size_px(_RELATION_SPACING) if base_element.tag == "mo" else 0
        width = max(width + 2 * margin, _width(base))
        gap, bottom, top = _STACK_GAP_EMS * self.glyphsize, base.bbox.ymin, base.bbox.ymax
        self.nodes, self.nodexy = [base], [((width - _width(base)) / 2, 0)]
        for side, label in labels.items():
            if side == "under":
                rise = bottom - gap - label.bbox.ymax
                bottom = rise + label.bbox.ymin
            else:
                rise = top + gap - label.bbox.ymin
                top = rise + label.bbox.ymax
            self.nodes.append(label)
            self.nodexy.append(((width - _width(label)) / 2, -rise))
        self.bbox = BBox(0, width, bottom, top)

    def _label(self, element: ElementTree.Element, base: Mnode, options: dict[str, Any]) -> Mnode:
        if element.text in _BRACES and element.get("stretchy") == "true":
            return Mnode.fromelement(_stretched(element, _width(base)), parent=self, **options)
        self.increase_child_scriptlevel(element)
        return Mnode.fromelement(element, parent=self, **options | {"sub": True})


def _width(node: Mnode) -> float:
    return max(node.bbox.xmax, node.xadvance())


def _stretched(element: ElementTree.Element, width: float) -> ElementTree.Element:
    stretched = ElementTree.Element("stretched", length=str(width))
    stretched.text = element.text
    return stretched


class _LeftScriptsNode(Mnode, tag="leftscripts"):
    """A base, then its left subscript and superscript, each of which may be <none>. They end at the base."""

    def __init__(self, element: ElementTree.Element, parent: Mnode, **options: Any) -> None:
        super().__init__(element, parent, **options)
        options = {name: value for name, value in options.items() if name not in _STRETCHING_OPTIONS}
        base = Mnode.fromelement(element[0], parent=self, **options)
        constants, placed = self.font.math.consts, []
        for script_element, is_sub in zip(element[1:], (True, False), strict=True):
            if script_element.tag == "none":
                continue
            self.increase_child_scriptlevel(script_element)
            script = Mnode.fromelement(script_element, parent=self, **options | {"sub": True})
            # The two stay on their own sides of a line at half the height of an x, so they never touch.
            middle, gap = _MIDDLE_EMS * self.glyphsize, self.units_to_points(constants.subSuperscriptGapMin) / 2
            if is_sub:
                rise = min(-self.units_to_points(constants.subscriptShiftDown), middle - gap - script.bbox.ymax)
            else:
                rise = max(self.units_to_points(constants.superscriptShiftUp), middle + gap - script.bbox.ymin)
            placed.append((script, rise))
        indent = _SIDE_BEARING_EMS * self.glyphsize + max(_width(script) for script, _ in placed)
        self.nodes = [*(script for script, _ in placed), base]
        self.nodexy = [*((indent - _width(script), -rise) for script, rise in placed), (indent, 0)]
        bottom = min(base.bbox.ymin, *(rise + script.bbox.ymin for script, rise in placed))
        top = max(base.bbox.ymax, *(rise + script.bbox.ymax for script, rise in placed))
        self.bbox = BBox(0, indent + _width(base), bottom, top)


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
