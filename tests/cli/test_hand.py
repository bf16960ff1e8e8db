import json

import pytest

from strokeapp.engine.ink import Ink, Sample
from strokeapp.formats.store import export
from tests.formulas import SQUARE, SUM


@pytest.fixture(autouse=True)
def files(tmp_path):
    export([Sample(Ink.from_strokes(SUM), "z+3")] * 2, tmp_path / "a.jsonl")
    export([Sample(Ink.from_strokes(SQUARE), label) for label in ("x^z+1", "x^z+1", r"\frac{")], tmp_path / "b.jsonl")


def test_formula_and_evaluate_learn_from_each_hand(run):
    assert run("formula", "a.jsonl")[1].splitlines()[0] == "2 + 3"
    _, out, err = run("formula", "a.jsonl", "b.jsonl", "--hand", "a.jsonl", "--hand", "b.jsonl")
    assert (out.splitlines()[1:3], "learned from 4 of 5 formulas; first b.jsonl" in err) == (["z + 3", "x^z + 1"], True)
    assert json.loads(run("evaluate", "a.jsonl", "--formulas", "--json", "--hand", "a.jsonl")[1])["exact"] == 100


@pytest.mark.parametrize(
    ("line", "status", "reason"),
    [
        ("evaluate a.jsonl --hand a.jsonl", 2, "--hand needs --formulas"),
        ("formula a.jsonl --hand b.jsonl --strict", 1, "b.jsonl: cannot learn from"),
        ("formula a.jsonl --hand absent.jsonl", 1, "absent.jsonl"),
    ],
)
def test_a_bad_hand_is_refused(run, line, status, reason):
    found, _, err = run(*line.split())
    assert (found, reason in err) == (status, True)
