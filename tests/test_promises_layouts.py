"""Corrections with wide gaps, labels, braces and left scripts, as first stored. Never regenerate the fixtures."""

import shutil

import pytest

from strokeapp.engine.ink import Correction, Link, Parent, Place
from strokeapp.formats.collection import read_samples
from strokeapp.ui.state.formula.copy_history import CopyHistory
from strokeapp.ui.state.unfinished import work_file
from tests import inks

LAYOUTS_1 = inks.FIXTURES / "layouts1"
CORRECTIONS = (
    Correction(frozenset({1}), place=Place.APART),
    Correction(frozenset({2}), place=Place.OVER),
    Correction(frozenset({3}), place=Place.UNDER),
    Correction(frozenset({4}), place=Place.LEFT_SUBSCRIPT),
    Correction(frozenset({5}), place=Place.LEFT_SUPERSCRIPT),
    Correction(frozenset({6}), "{,}"),
    Correction(frozenset({7}), r"\underbrace", parent=Parent(0, Link.LEFT_SUB)),
    Correction(frozenset({8}), r"\overbrace", parent=Parent(0, Link.LEFT_SUP)),
)


@pytest.mark.parametrize("name", ["placed.jsonl", "placed.inkml"])
def test_saved_formulas_open_whole(name):
    found = read_samples([LAYOUTS_1 / name], whole_documents=True)
    assert ([sample.corrections for sample in found.samples], found.warnings) == ([CORRECTIONS], [])


def test_the_history_opens_whole_and_keeps_them_again(home):
    shutil.copytree(LAYOUTS_1 / "history", home / "history")
    [stored], problems = (history := CopyHistory()).read()
    history.clear()
    history.add(stored)
    assert ([sample.corrections for sample in history.read()[0]], problems) == ([CORRECTIONS], [])


def test_unfinished_work_opens_whole_and_keeps_them_again():
    stored = work_file.decoded((LAYOUTS_1 / "unfinished.json").read_bytes(), lambda *_: ())
    again = work_file.decoded(work_file.encoded(stored, {}), lambda *_: ())
    assert stored.formula.corrections == again.formula.corrections == CORRECTIONS
