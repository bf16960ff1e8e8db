"""The learned hand and typed corrections, as they were first stored. Never regenerate the fixtures."""

import shutil

import pytest

from strokeapp.engine.ink import Correction, Link, Parent
from strokeapp.formats import corrections
from strokeapp.formats.collection import read_samples
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.hand.index import HandIndex
from strokeapp.ui.state.hand.store import HandStore
from strokeapp.ui.state.preferences import Preferences
from strokeapp.ui.state.unfinished.autosave import Autosave
from strokeapp.ui.state.workspace import Workspace
from tests import inks

HAND_1 = inks.FIXTURES / "hand1"
SYMBOLS = (
    Correction(frozenset({0, 1}), "x"),
    Correction(frozenset({2}), "z", parent=Parent(0, Link.SUP)),
    Correction(frozenset({3, 4}), "+", parent=Parent(0, Link.RIGHT)),
    Correction(frozenset({5}), "7", parent=Parent(3, Link.RIGHT)),
)
STRAY = Correction(frozenset({6}), is_stray=True)


def test_a_version_1_hand_opens_whole_and_is_learned(home):
    store = HandStore(shutil.copytree(HAND_1 / "hand", home / "hand"))
    [formula] = map(store.formula, store.versions())
    assert (formula.symbols, formula.corrected) == (SYMBOLS, {frozenset({2})})
    assert next(formula.ink.timed_strokes())[:2] == [(0, 22, 0), (2.5, 24.5, 8)]
    (index := HandIndex(store)).refresh(lambda: True)
    learned = index.hand.observations.symbols
    assert (learned.labels.tolist(), learned.is_confirmed.tolist()) == (list("xz+7"), [False, True, False, False])


@pytest.mark.parametrize("name", ["typed.jsonl", "typed.inkml"])
def test_version_2_corrections_open_whole(name):
    found = read_samples([HAND_1 / name], whole_documents=True)
    assert ([sample.corrections for sample in found.samples], found.warnings) == ([(*SYMBOLS, STRAY)], [])


def test_the_stored_names_of_links():
    names = ["right", "sub", "sup", "above", "below", "inside", "index", "next_cell", "next_line"]
    symbols = [{"strokes": [number], "parent": 0, "link": name} for number, name in enumerate(names, 1)]
    found = corrections.from_json({"version": 2, "symbols": symbols}, stroke_count=10)
    assert [correction.parent.link.value for correction in found] == list(range(9))


def test_typed_latex_in_unfinished_work_is_restored(home, qtbot):
    shutil.copytree(HAND_1 / "unfinished", home / "unfinished")
    autosave = Autosave(workspace := Workspace())
    shown = workspace.formula.shown
    qtbot.waitUntil(lambda: shown.reader.current is not None, timeout=20_000)
    found = shown.source(Form.LATEX), shown.formula.latex
    autosave.close()
    workspace.close()
    assert found == (r"\mathbf{x}^z+7", "x^z + 7")


def test_learning_stays_off(home, qapp):
    (home / "settings.ini").write_text("[General]\nlearns_hand=False\n")
    assert Preferences().learns_hand.value is False
