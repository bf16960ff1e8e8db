"""Excalidraw's scenes and clipboard: the freehand elements that show are one sample."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample, check_point_count, checked_point
from strokeapp.errors import InkError
from strokeapp.formats.points import strokes
from strokeapp.formats.points.colours import BLACK, WHITE, Colour, parse_colour
from strokeapp.formats.points.visibility import PaintedStroke, Tool, visible_ink
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import jsontext
from strokeapp.formats.text import quoted

_FREEHAND = ("freedraw", "draw")
_DRAWN_WIDTH = 4.25
"""Excalidraw draws a freehand stroke this many times as wide as its `strokeWidth`."""
_OPAQUE = 100


def read(source: Source) -> Iterator[Sample]:
    for scene, line, _ in jsontext.values(replace(source, text=jsontext.without_strings(source.text, "dataURL"))):
        elements = scene.get("elements") if isinstance(scene, dict) else scene
        if not isinstance(elements, list) or not all(isinstance(element, dict) for element in elements):
            raise source.error('an Excalidraw scene must have a list of "elements"', line)
        shown = [element for element in elements if not element.get("isDeleted") and _opacity(element) > 0]
        paper = _paper(scene, shown)
        with source.at(line):
            ink = visible_ink(list(_painted(shown, paper or WHITE)), paper)
        if ink is None:
            raise source.no_ink("the Excalidraw scene has no freehand strokes")
        if others := {str(element.get("type")) for element in shown if element.get("type") not in _FREEHAND}:
            source.warn(f"only freehand strokes are ink, so these were left out: {quoted(', '.join(sorted(others)))}")
        yield source.page(ink, line)


def _paper(scene: object, shown: list[dict[str, Any]]) -> Colour | None:
    """The dark theme changes no stored colour. The clipboard has no paper, and a picture can hide it."""
    match scene:
        case {"appState": {"viewBackgroundColor": name}} if all(element.get("type") != "image" for element in shown):
            colour = parse_colour(name)
            return colour if colour and colour.alpha == 1 else None
    return None


def _opacity(element: dict[str, Any]) -> float:
    return strokes.measure(element.get("opacity"), _OPAQUE) / _OPAQUE


def _painted(shown: list[dict[str, Any]], paper: Colour) -> Iterator[PaintedStroke]:
    for element in shown:
        if element.get("type") in _FREEHAND and element.get("strokeColor") != "transparent":
            yield _freehand(element)
        elif element.get("type") == "rectangle" and _is_filled_with(element, paper):
            width, height, _ = checked_point(element.get("width", 0), element.get("height", 0))
            corners = _placed(element, [[0, 0], [width, 0], [width, height], [0, height]])
            yield PaintedStroke(corners, tool=Tool.WHITEOUT, is_filled=True)


def _is_filled_with(element: dict[str, Any], colour: Colour) -> bool:
    fill = parse_colour(element.get("backgroundColor"))
    is_solid = element.get("fillStyle") == "solid"
    return is_solid and fill is not None and fill.alpha * _opacity(element) == 1 and fill.looks_like(colour)


def _freehand(element: dict[str, Any]) -> PaintedStroke:
    points = _placed(element, element.get("points"))
    pressures = element.get("pressures")
    if isinstance(pressures, list) and len(pressures) == len(points) and not element.get("simulatePressure"):
        points[:, strokes.PRESSURE] = list(map(strokes.measure, pressures))
    colour = parse_colour(element.get("strokeColor")) or BLACK
    width = _DRAWN_WIDTH * strokes.measure(element.get("strokeWidth"), 0)
    return PaintedStroke(points, width, colour._replace(alpha=colour.alpha * _opacity(element)), _tool(element))


def _tool(element: dict[str, Any]) -> Tool:
    match element:
        case {"customData": {"strokeOptions": {"highlighter": highlights}}} if highlights:  # Only in Obsidian.
            return Tool.HIGHLIGHTER
    return Tool.PEN


def _placed(element: dict[str, Any], listed: object) -> Floats:
    """From points that are relative to their element."""
    if not isinstance(listed, list) or not all(isinstance(point, list) and len(point) > 1 for point in listed):
        raise InkError('a freehand element\'s "points" must be a list of [x, y]')
    check_point_count(len(listed))
    left, top, angle = checked_point(element.get("x", 0), element.get("y", 0), element.get("angle"))
    points = strokes.stroke([checked_point(*point[:2]) for point in listed])
    places = points[:, : strokes.TIME]
    if angle and listed:  # Clockwise, about the middle of the element's box.
        middle = (places.min(axis=0) + places.max(axis=0)) / 2
        cos, sin = math.cos(angle), math.sin(angle)
        places[:] = (places - middle) @ np.array([[cos, sin], [-sin, cos]]) + middle
    places += (left, top)
    return points
