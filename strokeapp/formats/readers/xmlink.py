"""XML of strokes and points under their usual names: the $1, $N and $P gesture logs, Tegaki, IAM-OnDB and the like."""

import re
from collections.abc import Iterator

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample
from strokeapp.errors import InkError
from strokeapp.formats.points import strokes
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import xmltree
from strokeapp.formats.syntax.xmltree import Element

_POINT_TAGS = ("point", "pt", "p", "dot", "coord", "coordinate", "styluspoint", "tpoint")
_SAMPLE_TAGS = ("gesture", "character", "sample", "symbol", "glyph", "page")
_PART_TAGS = re.compile("(stroke|trace|layer|path|line|point)(s|set|list|group|collection)?")
"""Parts of a sample, where any other element round strokes is a sample."""
_LABEL_NAMES = ("label", "truth", "utf8", "latex", "transcription", "char", "character", "symbol")
# `T~01` and `arrow01` number a gesture's repetitions; `4` and `10` are names.
_NUMBERED = re.compile(r"(.+)~\d+|(.*\D)\d\d+", re.DOTALL)


def read(source: Source) -> Iterator[Sample]:
    root = xmltree.parse(source)
    found: dict[Element, tuple[str | None, list[Floats]]] = {}
    for holder, owner, label in _point_containers(root, root, None, settled=False):
        found.setdefault(owner, (label, []))[1].extend(_strokes(source, holder))
    if not found:
        raise source.error(f"the XML, <{root.tag}>, has no ink: no <ink> with traces, and no <stroke> of <point>s")
    for owner, (label, drawn) in found.items():
        with source.at(owner.line):
            yield source.sample(strokes.joined(drawn, perhaps_seconds=True), label, owner.line)


def _point_containers(
    element: Element, owner: Element, label: str | None, settled: bool
) -> Iterator[tuple[Element, Element, str | None]]:
    """Each element with points, the element that is its sample, and that sample's label.

    Once a label or a sample's tag has `settled` the sample, only another such element starts a new one.
    """
    if not strokes.is_ink(element.attributes):
        return
    has_points = any(child.tag in _POINT_TAGS and not _is_prose(child) for child in element.children)
    own_label = _label(element)
    if own_label or element.tag in _SAMPLE_TAGS:
        owner, label, settled = element, own_label or label, True
    elif not (settled or has_points or _PART_TAGS.fullmatch(element.tag)):
        owner = element
    if has_points and (settled or _PART_TAGS.fullmatch(element.tag)):
        yield element, owner, label
    for child in element.children:
        if child.children:
            yield from _point_containers(child, owner, label, settled)


def _is_prose(element: Element) -> bool:
    return element.tag == "p" and "x" not in element.attributes


def _label(element: Element) -> str | None:
    if element.tag == "gesture" and (name := element.get("name")):
        numbered = _NUMBERED.fullmatch(name) if len(name) < 200 else None
        return (numbered[1] or numbered[2]) if numbered else name
    texts = {child.tag: child.text.strip() for child in element.all(*_LABEL_NAMES) if not child.children}
    return next(filter(None, (element.get(name) or texts.get(name) for name in _LABEL_NAMES)), None)


def _strokes(source: Source, holder: Element) -> list[Floats]:
    points = [point for point in holder.all(*_POINT_TAGS) if not _is_prose(point)]
    try:
        return strokes.from_points([_values(point) for point in points])
    except InkError as error:
        for point in points:  # To name the line.
            with source.at(point.line):
                strokes.from_points([_values(point)])
        raise source.error(str(error), holder.line) from error


def _values(point: Element) -> dict[str, str]:
    given = point.attributes | {child.tag: child.text for child in point.children}
    # .NET programs write the decimal mark of their locale.
    return {name: value.replace(",", ".") for name, value in given.items() if value.strip()}
