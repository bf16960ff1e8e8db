"""How an SVG element is painted: its attributes, its `style`, and the file's own rules for a tag, class or id."""

import re
from collections import defaultdict
from functools import lru_cache

import svgelements

from strokeapp.formats.points.colours import BLACK, Colour
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.formats.vector.drawing import Paint

Style = dict[str, str]

_INHERITED = (
    "stroke",
    "stroke-width",
    "stroke-opacity",
    "fill",
    "fill-opacity",
    "fill-rule",
    "clip-rule",
    "color",
    "visibility",
)
_PROPERTIES = (*_INHERITED, "display", "opacity", "mix-blend-mode", "clip-path", "mask", "filter")
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
_NUMBER = re.compile(r"\d{0,9}\.?\d{1,20}")
_CHANNEL = re.compile(rf"({_NUMBER.pattern})(%?)")
_REFERENCE = re.compile(r"""url\(\s*+["']?#([^"')\s]++)""")


class Styles:
    def __init__(self, root: Element) -> None:
        self._rules: defaultdict[str, Style] = defaultdict(dict)
        for sheet in (element for element in root.walk() if element.tag == "style"):
            for rule in _COMMENT.sub("", sheet.text).split("}"):
                selectors, _, body = rule.rpartition("{")
                declared = _declarations(body)
                for selector in selectors.rpartition(";")[2].split(","):
                    # `g.ink path` is taken as `path`.
                    self._rules[(selector.replace(">", " ").split() or [""])[-1]] |= declared

    def of(self, element: Element, parent: Style) -> Style:
        own = {name: _value(element.get(name)) for name in _PROPERTIES if element.get(name)}
        classes = [f"{tag}.{name}" for tag in ("", element.tag) for name in element.get("class").split()]
        for selector in ("*", element.tag, *classes, f"#{element.get('id')}"):
            own |= self._rules.get(selector, {})
        own |= _declarations(element.get("style"))
        style = {name: parent[name] for name in _INHERITED if name in parent}
        style |= {name: value for name, value in own.items() if value != "inherit"}
        style["opacity"] = f"{number(parent, 'opacity') * number(own, 'opacity'):f}"
        if parent.get("mix-blend-mode", "normal") != "normal":
            style["mix-blend-mode"] = parent["mix-blend-mode"]
        return style


def number(style: Style, name: str) -> float:
    """A width or an opacity, both of which are 1 unless given."""
    value = style.get(name, "")
    digits = _NUMBER.match(value)
    return float(digits[0]) / (100 if value.endswith("%") else 1) if digits else 1


def paint(style: Style, name: str, default: str = "none") -> Paint | None:
    """The `fill` or the `stroke`."""
    value = style.get(name, default)
    if value in ("none", "transparent"):
        return None
    colour = _colour(style.get("color", "black") if value == "currentcolor" else value)
    opacity = number(style, "opacity") * number(style, f"{name}-opacity") * (colour.alpha if colour else 1)
    return Paint(colour and colour._replace(alpha=1), opacity, style.get("mix-blend-mode", "normal") != "normal")


def referred_id(style: Style, name: str) -> str:
    found = _REFERENCE.match(style.get(name, ""))
    return found[1] if found else ""


@lru_cache(maxsize=1024)
def _colour(value: str) -> Colour | None:
    """None for a gradient or a pattern. What is not understood is black."""
    if value.startswith("url("):
        return None
    if value.startswith("rgb") and len(numbers := _CHANNEL.findall(value)) in (3, 4):
        fulls = (255, 255, 255, 1)
        return Colour(
            *(min(float(n) / (100 if unit else full), 1) for (n, unit), full in zip(numbers, fulls, strict=False))
        )
    try:
        parsed = svgelements.Color(value if value.startswith("#") or value[:1].isalpha() else "black")
        return Colour(parsed.red / 255, parsed.green / 255, parsed.blue / 255, parsed.alpha / 255)
    except (ValueError, TypeError, ArithmeticError):
        return BLACK


def _declarations(text: str) -> Style:
    pairs = (declaration.partition(":") for declaration in text.split(";"))
    return {name.strip().lower(): _value(value) for name, _, value in pairs if name.strip().lower() in _PROPERTIES}


def _value(text: str) -> str:
    """In lower case, unless it refers to an id."""
    return text.strip() if "url(" in text else text.lower().replace("!important", "").strip()
