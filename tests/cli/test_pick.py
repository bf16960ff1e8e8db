"""The arguments of the commands that open a window. tests/ui has the windows themselves."""

import io
import sys

import pytest

from strokeapp.cli import pick, window

INK = '{"strokes": [[[0, 1], [2, 3]]]}'


def test_pick_prints_only_the_choice_for_an_editor(run, monkeypatch):
    monkeypatch.setattr(pick, "pick", lambda notation, _paste: (f"ℵ in {notation}", ["it needs amssymb"]))
    assert run("pick", "--to", "typst") == (0, "ℵ in typst\n", "")
    monkeypatch.setattr(pick, "pick", lambda _notation, _paste: (None, []))
    assert run("pick") == (1, "", "")


@pytest.mark.parametrize(
    ("arguments", "y"), [("a.json", 1), ("a.json --flip-y", -1), ("--flip-y a.json", -1), ("-", 1), ("- --flip-y", -1)]
)
def test_the_window_takes_standard_input_and_flip_y(run, monkeypatch, tmp_path, arguments, y):
    opened = []
    (tmp_path / "a.json").write_text(INK)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(INK.encode())))
    monkeypatch.setattr(window, "open_window", lambda _file, samples: opened.extend(samples))
    assert (run(*arguments.split())[0], opened[0].ink.points[0, 1]) == (0, y)


@pytest.mark.parametrize(
    ("arguments", "reason"), [("--flip-y", "needs a FILE"), ("--flip-y fit a", "after the command")]
)
def test_a_misplaced_flip_y_is_refused(run, arguments, reason):
    status, _, error = run(*arguments.split())
    assert (status, reason in error) == (2, True)


def test_paste_is_passed_on(run, monkeypatch):
    monkeypatch.setattr(pick, "pick", lambda _notation, paste: (str(paste), []))
    assert [run("pick", *flags)[1] for flags in ([], ["--paste"])] == ["False\n", "True\n"]
