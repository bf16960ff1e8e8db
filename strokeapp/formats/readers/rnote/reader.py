"""From Rnote's JSON to the ink of each page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from strokeapp.engine.ink import Sample
from strokeapp.formats import limits
from strokeapp.formats.points import strokes
from strokeapp.formats.points.colours import WHITE, Colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool, visible_ink
from strokeapp.formats.readers.rnote.elements import Element, parse_element, parse_rgba
from strokeapp.formats.readers.rnote.pages import divided
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import jsontext
from strokeapp.formats.text import quoted

_SLOTS_START = re.compile(r'"stroke_components"\s*+:\s*+\[')
_PICTURE_KEYS = ("data", "svg_data", "data_base64")
_HIGHLIGHTER_LAYERS = ("highlighter", "Highlighter")
_WIDE_MARKER = 6.0
"""Half of the marker's default width. People write with a thinner one, for its even line."""
_PAGED_LAYOUTS = ("fixed_size", "continuous_vertical", "endless_vertical")


def read(source: Source) -> Iterator[Sample]:
    content, slots = _parsed(source)
    match content:
        case {"strokes": list(copied)}:  # The clipboard.
            with source.at(None):
                elements = _with_markers_guessed([parse_element(value) for value in copied])
            settings = content
        case {"data": {"engine_snapshot": dict(store)}} | {"data": {"store_snapshot": dict(store)}}:
            elements = _in_order_written(slots, store)
            settings = _settings(content["data"] | store)
        case {"version": str(version)} if re.match(r"0\.[0-4]\.", version):
            raise source.error(f"it is from Rnote {quoted(version)}, and only files from 0.5 on can be read")
        case _:
            raise source.error("it has no store of strokes, as Rnote's files have")
    yield from _samples(source, elements, settings)


def _parsed(source: Source) -> tuple[Any, list[Element | None]]:
    """The JSON without its strokes, and each slot of its store. A whole notebook is too large for one JSON value."""
    slots: list[Element | None] = []
    points = 0

    def take(slot: dict[str, Any]) -> None:
        nonlocal points
        slots.append(element := parse_element(slot["value"]) if slot.get("value") else None)
        points += len(element.painted.points) if element and element.painted else 0
        source.limit(points, limits.FILE_POINTS, "points")
        source.limit(len(slots), limits.ELEMENTS, "strokes")

    text = jsontext.without_strings(source.text, *_PICTURE_KEYS)
    if start := _SLOTS_START.search(text):
        with source.at(None):
            text = jsontext.taking_items(replace(source, text=text), start.end(), take)
    return next(jsontext.values(replace(source, text=text))).content, slots


def _in_order_written(slots: Sequence[Element | None], store: dict[str, Any]) -> list[Element]:
    """Slots are reused, so only each one's counter gives the order. Old versions also stored erased strokes."""
    counted = []
    components = _components(store, "chrono_components"), _components(store, "trash_components")
    for element, order, trash in zip_longest(slots, *components):
        if element is None or (trash and trash.get("trashed")):
            continue
        is_marker = order and order.get("layer") in _HIGHLIGHTER_LAYERS
        counted.append((strokes.measure(order and order.get("t"), 0), _as_marker(element) if is_marker else element))
    return [element for _, element in sorted(counted, key=lambda pair: pair[0])]


def _components(store: dict[str, Any], name: str) -> list[dict[str, Any]]:
    slots = store.get(name)
    return [_object(slot, "value") for slot in slots] if isinstance(slots, list) else []


def _with_markers_guessed(elements: list[Element]) -> list[Element]:
    """The clipboard has no layers. There a marker is known by ignoring pressure, beside a pen that does not."""
    guessed = [_as_marker(element) if element.ignores_pressure else element for element in elements]
    return guessed if any(element.painted and element.painted.tool is Tool.PEN for element in guessed) else elements


def _as_marker(element: Element) -> Element:
    if element.painted is None or element.painted.width < _WIDE_MARKER:
        return element
    return element._replace(painted=replace(element.painted, tool=Tool.HIGHLIGHTER))


def _settings(data: dict[str, Any]) -> dict[str, Any]:
    """The format, background and layout. Version 0.13 moved them from the document to its `config`."""
    document = _object(data, "document") or _object(data, "sheet")
    return document | _object(document, "config")


def _object(parent: object, key: str) -> dict[str, Any]:
    value = parent.get(key) if isinstance(parent, dict) else None
    return value if isinstance(value, dict) else {}


def _samples(source: Source, elements: list[Element], settings: dict[str, Any]) -> Iterator[Sample]:
    paper = parse_rgba(_object(settings, "background").get("color"))
    if (paper and paper.alpha < 1) or any(element.is_picture for element in elements):
        paper = None
    painted = [element.painted for element in elements if element.painted and _matters(element.painted, paper)]
    page_height = strokes.measure(_object(settings, "format").get("height"), 0)
    inked = False
    with source.at(None):
        pages = divided(painted, page_height, is_paged=settings.get("layout") in _PAGED_LAYOUTS)
        source.page_count = max(pages, default=1)
        for number, page in pages.items():
            if ink := visible_ink(page, paper):
                inked = True
                yield source.page(ink, number=number)
    if not inked:
        raise source.no_ink("it has no pen strokes; Rnote's text, pictures, shapes and marker are not ink")
    if others := {element.kind for element in elements if not element.painted}:
        source.warn(
            f"only pen strokes and level lines are ink, so these were left out: {quoted(', '.join(sorted(others)))}"
        )


def _matters(stroke: PaintedStroke, paper: Colour | None) -> bool:
    """A filled rectangle does only if it looks like the paper."""
    if stroke.is_filled:
        return stroke.colour is not None and stroke.colour.looks_like(paper or WHITE)
    return len(stroke.points) > 0
