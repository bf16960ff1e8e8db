import json

import pytest

from strokeapp.engine.ink import Correction, Link, Parent, Place, Sample
from strokeapp.formats.corrections import to_json
from strokeapp.formats.store import export
from tests import inks

STROKES = [[[0, 0], [1, 1]], [[2, 0], [2, 1]]]


@pytest.mark.parametrize("suffix", [".jsonl", ".inkml"])
@pytest.mark.parametrize(
    "corrections",
    [
        None,
        (),
        (Correction(frozenset({0, 2}), '<&"\x01α', Place.LEVEL), Correction(frozenset({1}))),
        (Correction(frozenset({0}), parent=Parent(2, Link.NEXT_CELL)), Correction(frozenset({1}), is_stray=True)),
        (Correction(frozenset({0}), "{,}", Place.LEFT_SUBSCRIPT), Correction(frozenset({1}), place=Place.APART)),
        (Correction(frozenset({0}), parent=Parent(2, Link.LEFT_SUP)),),
    ],
)
def test_corrections_come_back(tmp_path, suffix, corrections):
    export([Sample(inks.ink("pi"), corrections=corrections)], path := tmp_path / f"ink{suffix}")
    assert [sample.corrections for sample in inks.read_samples([path]).samples] == [corrections]
    assert ("corrections" in path.read_text()) == (corrections is not None)


@pytest.mark.parametrize(
    ("version", "symbols", "reason"),
    [
        (3, [], "needs a later strokeapp"),
        (2, [{"strokes": [0], "parent": 2, "link": "right"}], "a parent must be"),
        (2, [{"strokes": [0], "parent": 1, "link": ["up"]}], "a link must be"),
        (1, {}, "must be a list"),
        (1, [3], 'list of "strokes"'),
        (1, [{"strokes": [2]}], "from 0 to 1"),
        (1, [{"strokes": [[0]]}], "from 0 to 1"),
        (1, [{"strokes": [0]}, {"strokes": [0, 1]}], "named twice"),
        (1, [{"strokes": [0], "label": " "}], "a label must be"),
        (1, [{"strokes": [0], "place": ["up"]}], "a place must be"),
    ],
)
def test_flawed_corrections_cost_a_warning_and_not_the_ink(tmp_path, version, symbols, reason):
    record = {"strokes": STROKES, "corrections": {"version": version, "symbols": symbols}}
    found = inks.read(tmp_path, json.dumps(record), "ink.jsonl")
    assert ([sample.corrections for sample in found.samples], reason in str(found.warnings[0])) == ([()], True)


def test_only_what_an_earlier_release_would_misread_is_version_2():
    def version(**fields):
        return to_json([Correction(frozenset({0}), **fields)])["version"]

    assert [place for place in Place if version(place=place) == 1] == ["level", "subscript", "superscript"]
    assert [version(label=label) for label in ("if", ",", "{,}", r"\underbrace", r"\overbrace")] == [1, 1, 2, 2, 2]


def test_another_program_s_corrections_are_ignored(tmp_path):
    found = inks.read(tmp_path, json.dumps({"strokes": STROKES, "corrections": ["teh"]}), "ink.jsonl")
    assert (found.samples[0].corrections, found.warnings) == (None, [])


@pytest.mark.parametrize(
    ("page", "reason"),
    [
        (3, "must be an object"),
        ({"version": 2}, "needs a later strokeapp"),
        ({"version": 1, "number": 0, "regions": []}, "numbered from 1"),
        ({"version": 1, "regions": {}}, "must be a list"),
        ({"version": 1, "regions": [{"strokes": [2], "kind": "text"}]}, "from 0 to 1"),
        ({"version": 1, "regions": [{"strokes": [0], "kind": ["prose"]}]}, "a kind must be"),
        ({"version": 1, "regions": [{"strokes": [0], "kind": "text"}] * 2}, "in two regions"),
    ],
)
def test_flawed_regions_cost_a_warning_and_neither_the_page_nor_its_symbols(tmp_path, page, reason):
    stored = {"version": 1, "symbols": [{"strokes": [0], "label": "x"}], "page": page}
    (path := tmp_path / "page.jsonl").write_text(json.dumps({"strokes": STROKES, "corrections": stored}))
    found = inks.read_samples([path])
    [sample], [warning] = found.samples, found.warnings
    assert (sample.is_page, sample.corrections[0].label, reason in str(warning)) == (True, "x", True)
