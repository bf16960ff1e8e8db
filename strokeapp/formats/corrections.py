"""The corrections of a formula or a page as JSON, which JSON Lines and InkML both hold."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from strokeapp.engine.ink import Correction, Link, Parent, Place, Sample
from strokeapp.formats import limits, saved_page
from strokeapp.formats.source import Source
from strokeapp.notation.tree import BRACES, DECIMAL_COMMA

KEY = "corrections"
VERSION = 2
"""It adds `parent`, `link`, `stray`, and more places and labels. Other corrections are written as version 1."""
_VERSION_1_PLACES = (None, Place.LEVEL, Place.SUBSCRIPT, Place.SUPERSCRIPT)
_VERSION_2_LABELS = (DECIMAL_COMMA, *BRACES)
"""A release that knows only version 1 would take these for the user's own text."""

_LINKS = {link.name.lower(): link for link in Link}


def to_json(corrections: Collection[Correction]) -> dict[str, object]:
    version = 2 if any(map(_needs_version_2, corrections)) else 1
    return {"version": version, "symbols": list(map(_entry, corrections))}


def of_sample(sample: Sample) -> dict[str, object]:
    """A page's part has a version of its own, so a release that does not know it still gets the symbols."""
    content, regions = to_json(sample.corrections or ()), saved_page.region_corrections(sample)
    return content if regions is None else content | {saved_page.KEY: saved_page.to_json(regions, sample.page)}


def _needs_version_2(correction: Correction) -> bool:
    is_new_layout = correction.place not in _VERSION_1_PLACES or correction.label in _VERSION_2_LABELS
    return is_new_layout or correction.parent is not None or correction.is_stray


def _entry(correction: Correction) -> dict[str, object]:
    entry: dict[str, object] = {
        "strokes": sorted(correction.strokes),
        "label": correction.label,
        "place": correction.place,
    }
    if correction.parent:
        entry |= {"parent": correction.parent.stroke, "link": correction.parent.link.name.lower()}
    entry["stray"] = correction.is_stray or None
    return {name: value for name, value in entry.items() if value is not None}


def from_json(content: Any, stroke_count: int) -> tuple[Correction, ...]:
    """Raises ValueError, with the reason."""
    if content["version"] not in (1, VERSION):
        raise ValueError("they are in a format that needs a later strokeapp")
    if not isinstance(content["symbols"], list):
        raise ValueError('"symbols" must be a list')
    corrections = tuple(_correction(entry, stroke_count) for entry in content["symbols"])
    named = [stroke for entry in content["symbols"] for stroke in entry["strokes"]]
    if len(set(named)) < len(named):
        raise ValueError("a stroke is named twice")
    return corrections


def restored(sample: Sample, content: Any) -> Sample:
    """The reverse of `of_sample`. Raises ValueError, with the reason."""
    return _with_page(_with_symbols(sample, content), content)


def attached(source: Source, sample: Sample, content: Any, line: int | None) -> Sample:
    """Another program's use of the same key is ignored. Flawed corrections cost a warning, and never the ink."""
    if not isinstance(content, dict) or not {"version", "symbols"} <= content.keys():
        return sample
    try:
        sample = _with_symbols(sample, content)
    except ValueError as error:
        source.warn(f"the corrections were left out: {error}", line)
        sample = replace(sample, corrections=())
    try:
        return _with_page(sample, content)
    except ValueError as error:
        source.warn(f"the corrections of the page's regions were left out: {error}", line)
        return saved_page.with_regions(sample, ())


def _with_symbols(sample: Sample, content: Any) -> Sample:
    return replace(sample, corrections=from_json(content, len(sample.ink.stroke_sizes)))


def _with_page(sample: Sample, content: Any) -> Sample:
    if saved_page.KEY not in content:
        return sample
    regions, number = saved_page.from_json(content[saved_page.KEY], len(sample.ink.stroke_sizes))
    return saved_page.with_regions(sample, regions, number)


def _correction(entry: Any, stroke_count: int) -> Correction:
    strokes = saved_page.stroke_indices(entry, stroke_count)
    label, place = entry.get("label"), entry.get("place")
    if label is not None and not (isinstance(label, str) and label.strip() and len(label) <= limits.LABEL_CHARACTERS):
        raise ValueError(f"a label must be text of 1 to {limits.LABEL_CHARACTERS:,} characters")
    if place not in (None, *Place):
        raise ValueError(f"a place must be one of {', '.join(Place)}")
    parent = _parent(entry, stroke_count) if "parent" in entry else None
    return Correction(strokes, label, Place(place) if place else None, parent, entry.get("stray") is True)


def _parent(entry: dict[str, Any], stroke_count: int) -> Parent:
    stroke, link = entry["parent"], entry.get("link")
    if type(stroke) is not int or not 0 <= stroke < stroke_count:
        raise ValueError(f"a parent must be a stroke's number, from 0 to {stroke_count - 1}")
    if not isinstance(link, str) or link not in _LINKS:
        raise ValueError(f"a link must be one of {', '.join(_LINKS)}")
    return Parent(stroke, _LINKS[link])
