import errno
import json
import os

import numpy as np
import pytest

from strokeapp.engine.ink import Correction, Ink
from strokeapp.errors import FileError
from strokeapp.formats import learned_formula
from strokeapp.formats.learned_formula import LearnedFormula
from strokeapp.models.formula.hand import symbols
from strokeapp.ui.state.hand import cache, index
from strokeapp.ui.state.hand.editor import HandEditor
from strokeapp.ui.state.hand.index import HandIndex
from strokeapp.ui.state.hand.store import HandStore
from tests.ui import formulas


def formula(labels, top=0, corrected=""):
    """One stroke per label."""
    given = [Correction(frozenset({n}), label) for n, label in enumerate(labels)]
    ink = Ink.from_strokes(formulas.row("2" * len(labels), top=top))
    return LearnedFormula(ink, tuple(given), {each.strokes for each in given if each.label in corrected})


class Files:
    """What one window holds."""

    def __init__(self, folder):
        self.store = HandStore(folder)
        self.index = HandIndex(self.store)
        self.editor = HandEditor(self.store, self.index)

    def learn(self, new):
        self.editor.replace(new.ink, [new])
        return self.labels

    @property
    def labels(self):
        self.index.refresh(lambda: True)
        listed = [symbol.label for symbol in self.index.symbols]
        assert listed == (self.index.hand.observations.symbols.labels.tolist() if listed else [])
        return "".join(listed)


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


@pytest.fixture
def observed(monkeypatch):
    """The arguments of every call of `observe`."""
    calls, observe = [], index.observe
    monkeypatch.setattr(index, "observe", lambda *arguments: (calls.append(arguments), observe(*arguments))[1])
    return calls


def test_adding_a_formula_does_not_read_the_earlier_ones(files, monkeypatch):
    files.learn(formula("ab"))
    [earlier], read, content = files.store.versions(), set(), files.store.content
    monkeypatch.setattr(files.store, "content", lambda name: (read.add(name), content(name))[1])
    assert (files.learn(formula("cd", top=1)), len(read), earlier in read) == ("abcd", 1, False)


def test_a_file_goes_when_none_of_its_symbols_is_within_the_bound(files, monkeypatch):
    monkeypatch.setattr(symbols, "MAX_PER_LABEL", 2)
    for top, (labels, corrected) in enumerate([("a", "a"), ("ab", ""), ("a", ""), ("a", "")]):
        files.learn(formula(labels, top, corrected))
    assert [(symbol.label, symbol.is_corrected) for symbol in files.index.symbols] == [
        ("a", True),
        ("b", False),
        ("a", False),
    ]
    assert (len(files.store.versions()), len(list(files.store.folder.rglob("*.cache")))) == (3, 3)
    files.editor.forget_label("a")
    assert files.labels == "b"


def test_the_cache_gives_the_same_hand(files, tmp_path, observed):
    files.learn(formula("abc"))
    later = Files(tmp_path)
    assert (later.labels, len(observed)) == ("abc", 1)
    for ours, theirs in zip(files.index.hand.observations, later.index.hand.observations, strict=True):
        assert all(np.array_equal(array, theirs.arrays[name]) for name, array in ours.arrays.items())


@pytest.mark.parametrize("change", ["cut short", "one bit", "weights", "formula"])
def test_a_damaged_or_foreign_cache_is_ignored(files, tmp_path, observed, monkeypatch, change):
    files.learn(formula("ab"))
    [name] = files.store.versions()
    path = files.store.cache_path(name)
    content = path.read_bytes()
    if change == "weights":
        monkeypatch.setattr(cache, "_weights_checksum", lambda: 1)
    elif change == "formula":
        (tmp_path / name).write_bytes(learned_formula.to_bytes(formula("ab", top=5)))
    else:
        path.write_bytes(content[:-9] if change == "cut short" else content[:-1] + bytes([content[-1] ^ 1]))
    assert (Files(tmp_path).labels, len(observed)) == ("ab", 2)


def test_a_full_disk_loses_nothing_that_was_stored(files, monkeypatch):
    def fail(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    files.learn(formula("ab"))
    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fail)
        with pytest.raises(FileError, match=r"\.json: cannot be written: No space"):
            files.learn(formula("cd"))
        assert Files(files.store.folder).labels == "ab"
        files.editor.forget_all()
        with pytest.raises(FileError, match="No space"):
            files.editor.undo()
    files.editor.undo()
    assert files.labels == "ab"


def test_a_window_that_has_not_loaded_the_hand_still_replaces_a_formula(files, tmp_path):
    files.learn(formula("ab"))
    Files(tmp_path).editor.replace(formula("cd").ink, [formula("cd")])
    assert files.labels == "cd"


def test_undo_does_not_bring_back_labels_that_were_corrected_since(files):
    files.learn(formula("ab"))
    files.editor.forget_all()
    files.learn(formula("cd"))
    files.editor.undo()
    assert files.labels == "cd"


def test_what_a_kill_leaves_is_not_read_and_is_forgotten_too(files, tmp_path):
    (tmp_path / ".0123.draft").write_bytes(learned_formula.to_bytes(formula("ab")))
    assert (files.labels, files.index.problems) == ("", [])
    files.editor.forget_all()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ('{"version": 1, "str', "not JSON"),
        ("[]", "not a learned formula"),
        ('{"version": 1}', 'no "strokes"'),
        ({"version": 2}, "later strokeapp"),
        ({"strokes": [[[0, "x"]]]}, "two or three numbers"),
        ({"strokes": [[], [[0, 0]], [[1, 1]]]}, "no points"),
        ({"corrected": [2]}, "from 0 to 1"),
        ({"corrections": {"version": 1, "symbols": [{"strokes": [0]}]}}, "no label"),
    ],
)
def test_a_damaged_file_is_named_and_kept_and_the_others_are_read(files, tmp_path, change, reason):
    sound = json.loads(learned_formula.to_bytes(formula("ab", top=3)))
    (damaged := tmp_path / "1.json").write_text(change if isinstance(change, str) else json.dumps(sound | change))
    assert (files.learn(formula("cd")), damaged.exists()) == ("cd", True)
    [problem] = files.index.problems
    assert (problem.name, reason in problem.reason) == (str(damaged), True)
