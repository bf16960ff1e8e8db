"""A formula's corrections as JSON, which JSON Lines and InkML both hold."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from strokeapp.engine.ink import Correction, Place, Sample
from strokeapp.formats import limits
from strokeapp.formats.source import Source

KEY = "corrections"
VERSION = 1


def to_json(corrections: Iterable[Correction]) -> dict[str, object]:
    entries = ({"strokes": sorted(each.strokes), "label": each.label, "place": each.place} for each in corrections)
    symbols = [{name: value for name, value in entry.items() if value is not None} for entry in entries]
    return {"version": VERSION, "symbols": symbols}


def from_json(content: Any, stroke_count: int) -> tuple[Correction, ...]:
    """Raises ValueError, with the reason."""
    if content["version"] != VERSION:
        raise ValueError("they are in a format that needs a later strokeapp")
    if not isinstance(content["symbols"], list):
        raise ValueError('"symbols" must be a list')
    corrections = tuple(_correction(entry, stroke_count) for entry in content["symbols"])
    named = [stroke for entry in content["symbols"] for stroke in entry["strokes"]]
    if len(set(named)) < len(named):
        raise ValueError("a stroke is named twice")
    return corrections


def attached(source: Source, sample: Sample, content: Any, line: int | None) -> Sample:
    """Another program's use of the same key is ignored. Flawed corrections cost a warning, and never the ink."""
    if not isinstance(content, dict) or not {"version", "symbols"} <= content.keys():
        return sample
    try:
        return replace(sample, corrections=from_json(content, len(sample.ink.stroke_sizes)))
    except ValueError as error:
        source.warn(f"the corrections were left out: {error}", line)
        return replace(sample, corrections=())


def _correction(entry: Any, stroke_count: int) -> Correction:
    strokes = entry.get("strokes") if isinstance(entry, dict) else None
    if not strokes or not isinstance(strokes, list):
        raise ValueError('each needs a list of "strokes"')
    if not all(type(stroke) is int and 0 <= stroke < stroke_count for stroke in strokes):
        raise ValueError(f"strokes are numbered from 0 to {stroke_count - 1}")
    label, place = entry.get("label"), entry.get("place")
    if label is not None and not (isinstance(label, str) and label.strip() and len(label) <= limits.LABEL_CHARACTERS):
        raise ValueError(f"a label must be text of 1 to {limits.LABEL_CHARACTERS:,} characters")
    if place not in (None, *Place):
        raise ValueError(f"a place must be one of {', '.join(Place)}")
    return Correction(frozenset(strokes), label, Place(place) if place else None)
