"""What a saved page holds beside its symbols' corrections: its number, and the user's corrections of its regions."""

from dataclasses import replace
from typing import Any

from strokeapp.engine.ink import REGION_KINDS, RegionCorrection, Sample

KEY = "page"
VERSION = 1


def region_corrections(sample: Sample) -> tuple[RegionCorrection, ...] | None:
    """None unless the sample is a page."""
    return sample.regions if sample.is_page else None


def with_regions(sample: Sample, regions: tuple[RegionCorrection, ...] | None, number: int | None = None) -> Sample:
    """Return the sample as a page with these corrections or, with None, as no page."""
    if regions is None:
        return replace(sample, is_page=False, page=None, regions=())
    return replace(sample, is_page=True, page=number or sample.page or 1, regions=regions)


def to_json(regions: tuple[RegionCorrection, ...], number: int | None = None) -> dict[str, object]:
    entries = [{"strokes": sorted(region.strokes), "kind": region.kind} for region in regions]
    return {"version": VERSION, "number": number or 1, "regions": entries}


def from_json(content: Any, stroke_count: int) -> tuple[tuple[RegionCorrection, ...], int]:
    """Return the corrections and the page's number. Raises ValueError, with the reason."""
    if not isinstance(content, dict) or "version" not in content:
        raise ValueError(f'"{KEY}" must be an object with a "version"')
    if content["version"] != VERSION:
        raise ValueError("they are in a format that needs a later strokeapp")
    number, entries = content.get("number", 1), content.get("regions")
    if type(number) is not int or number < 1:
        raise ValueError("pages are numbered from 1")
    if not isinstance(entries, list):
        raise ValueError('"regions" must be a list')
    regions = tuple(_region(entry, stroke_count) for entry in entries)
    named = [stroke for region in regions for stroke in region.strokes]
    if len(set(named)) < len(named):
        raise ValueError("a stroke is in two regions")
    return regions, number


def stroke_indices(entry: Any, stroke_count: int) -> frozenset[int]:
    """The strokes that a stored correction names. Raises ValueError, with the reason."""
    strokes = entry.get("strokes") if isinstance(entry, dict) else None
    if not strokes or not isinstance(strokes, list):
        raise ValueError('each needs a list of "strokes"')
    if not all(type(stroke) is int and 0 <= stroke < stroke_count for stroke in strokes):
        raise ValueError(f"strokes are numbered from 0 to {stroke_count - 1}")
    return frozenset(strokes)


def _region(entry: Any, stroke_count: int) -> RegionCorrection:
    strokes = stroke_indices(entry, stroke_count)
    if entry.get("kind") not in REGION_KINDS:
        raise ValueError(f"a kind must be one of {', '.join(REGION_KINDS)}")
    return RegionCorrection(strokes, entry["kind"])
