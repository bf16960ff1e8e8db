"""Which parts of a JSON value are samples."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import InkError
from strokeapp.formats import corrections, limits
from strokeapp.formats.points import fields, strokes
from strokeapp.formats.points.fields import Field
from strokeapp.formats.readers.jsonink import labels, shapes
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import jsontext
from strokeapp.formats.syntax.jsontext import plain_keys
from strokeapp.formats.text import quoted

_INK_KEYS = ("strokes", "drawing", "data", "ink", "traces", "strokegroups", "layers", "lines", "paths")
_SAMPLES_KEYS = ("samples", "rows", "doc", "records", "requests", "characters", "gestures")
_GROUP_KEYS = ("strokegroups", "layers")
"""Their lists hold parts of one sample, each with strokes of its own."""
_AS_WE_WRITE = re.compile(r'\{"label":"(?:[^"\\]|\\.)*+","strokes":\[\[\[-?\d++[.e]')

Record = dict[str, Any]


def read(source: Source) -> Iterator[Sample]:
    for content, line, start in jsontext.values(source):
        as_stored = bool(_AS_WE_WRITE.match(source.text, start))
        with source.at(line):
            for record, key in _records(content, {}):
                label = labels.label(source, record)
                if as_stored and label and label != label.strip():
                    source.warn(f"the label {quoted(label)} keeps the spaces that it was stored with", line)
                sample = source.sample(_ink(record, key), label, line, as_stored)
                yield corrections.attached(source, sample, record.get(corrections.KEY), line)


def _records(value: Any, outer: Record, depth: int = 0) -> Iterator[tuple[Record, str]]:
    """Each sample's object, with the key of its ink. `outer` is what the objects round it say."""
    if depth > limits.NESTING:
        raise InkError("the JSON nests too deeply")
    if isinstance(value, list) and not any(map(_is_sample, value)):
        yield {**outer, "strokes": _recording(value) if shapes.are_points(value) else value}, "strokes"
    elif isinstance(value, list):
        for item in value:
            yield from _records(item, outer, depth + 1)
    elif not isinstance(value, dict):
        raise InkError("a sample must be an object with strokes, or a list of strokes")
    else:
        own = plain_keys(value)
        record, key = outer | own, _ink_key(own)
        if key is None and shapes.is_stroke(own):
            yield record | {"strokes": _recording(own)}, "strokes"
        elif key is None:
            raise InkError(f'the object has no "strokes", "drawing" or "points", but {quoted(", ".join(value))}')
        elif key in _SAMPLES_KEYS or _holds_samples(key, own[key]):
            yield from _records(own[key], record, depth + 1)
        else:
            yield record, key


def _ink_key(own: Record) -> str | None:
    """The key that leads to ink."""
    present = [key for key in (*_INK_KEYS, *_SAMPLES_KEYS) if key in own]
    return next((key for key in present if key == "strokes" or isinstance(own[key], list | dict)), None) or next(
        (key for key in present if isinstance(own[key], str) and own[key].lstrip().startswith("[")), None
    )


def _holds_samples(key: str, value: Any) -> bool:
    if isinstance(value, dict):
        return True
    return key == "data" and isinstance(value, list) and any(map(_is_sample, value))


def _is_sample(value: Any) -> bool:
    """An object with points of its own is a stroke, unless it has a label."""
    if not isinstance(value, dict) or shapes.are_points([value]):
        return False
    own = plain_keys(value)
    return labels.has_label(own) if shapes.is_stroke(own) else _ink_key(own) is not None


def _recording(value: Any) -> list[shapes.Recording]:
    if isinstance(value, list) and fields.named(tuple(value[0])).keys() & {Field.SAMPLE, Field.LABEL}:
        raise InkError("this is a table with one row per point; save it as CSV, or nest the points in strokes")
    return [shapes.Recording(value)]


def _ink(record: Record, key: str) -> Ink:
    listed = record[key]
    if isinstance(listed, str):  # Database exports keep the strokes as a string of JSON.
        try:
            listed = json.loads(listed)
        except (ValueError, RecursionError):
            listed = None
    if key in _GROUP_KEYS and isinstance(listed, list):
        listed = [stroke for group in listed for stroke in _group_strokes(key, group)]
    if not isinstance(listed, list):
        raise InkError(f'"{key}" must be a list of strokes')
    if shapes.are_points(listed) and shapes.tell_strokes_apart(listed):
        listed = _recording(listed)
    are_lists = all(isinstance(stroke, list) for stroke in listed)
    ink = strokes.joined(shapes.read(listed, key), perhaps_seconds=not are_lists)
    if not are_lists:
        return _on_canvas(ink, record.get("canvas"))
    return ink if record.get("pressures") is None else _with_pressures(ink, record["pressures"])


def _group_strokes(key: str, group: Any) -> list[Any]:
    listed = plain_keys(group).get("strokes") if isinstance(group, dict) else None
    if not isinstance(listed, list):
        raise InkError(f'each of "{key}" must have a list of "strokes"')
    return listed


def _with_pressures(ink: Ink, listed: Any) -> Ink:
    try:
        pressures = np.array([float(pressure) for stroke in listed for pressure in stroke])
    except (TypeError, ValueError, OverflowError) as error:
        raise InkError('"pressures" must be a list of numbers for each stroke') from error
    return replace(ink, pressures=pressures)


def _on_canvas(ink: Ink, canvas: Any) -> Ink:
    """Fractions of a canvas's width and height would stretch the ink."""
    size = [canvas.get(side) for side in ("width", "height")] if isinstance(canvas, dict) else [None]
    # A stroke can run a little over the edge.
    if all(isinstance(side, int | float) and 10 < side < 1e6 for side in size) and np.abs(ink.points).max() < 1.5:
        return replace(ink, points=ink.points * np.array(size))
    return ink
