import json

import pytest

from strokeapp.cli.main import main
from tests.formulas import FRACTION, SQUARE, SUM
from tests.pages import THREE_LINES, notebook


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as exit_:
            main(list(map(str, arguments)))
        assert (exit_.value.code or 0) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def samples(tmp_path):
    records = [("x^{2}+7", SQUARE), (r"\frac 2 8", FRACTION), (None, SUM)]
    path = tmp_path / "formulas.jsonl"
    path.write_text("".join(json.dumps({"label": label, "strokes": strokes}) + "\n" for label, strokes in records))
    return path


def test_a_line_a_sample(run, samples):
    assert run("formula", samples).out == "x^2 + 7\n\\frac{2}{3}\n2 + 3\n"
    assert run("formula", samples, "--to", "typst").out == "x^2 + 7\n2/3\n2 + 3\n"


def test_json(run, samples):
    first, _, last = map(json.loads, run("formula", samples, "--json").out.splitlines())
    assert list(first) == ["label", "latex", "typst", "mathml", "text", "symbols"]
    assert (first["label"], first["text"], last["label"]) == ("x^{2}+7", "x² + 7", None)
    assert first["symbols"][0] == {"label": "x", "score": pytest.approx(0.75, abs=0.25), "strokes": [0, 1]}


def test_an_inkml_document_is_one_formula(run, tmp_path):
    traces = (f"<trace>{','.join(f'{x} {y}' for x, y in stroke)}</trace>" for stroke in SUM)
    groups = "".join(f'<traceGroup><annotation type="truth">a</annotation>{trace}</traceGroup>' for trace in traces)
    (tmp_path / "sum.inkml").write_text(f"<ink>{groups}</ink>")
    assert run("formula", tmp_path / "sum.inkml").out == "2 + 3\n"


def test_a_page_of_notes_gives_a_formula_a_line(run, tmp_path):
    (tmp_path / "notes.xopp").write_text(notebook(THREE_LINES))
    assert run("formula", tmp_path / "notes.xopp").out == "2 + 3\n\\frac{2}{3}\nx^2 + 7\n"


def test_evaluating(run, samples):
    report = json.loads(run("evaluate", samples, "--formulas", "--json").out)
    assert [report[key] for key in ("samples", "exact", "within1", "within2")] == [2, 50, 100, 100]
    assert report["errors"] == [{"truth": "8", "taken_for": "3", "times": 1}]
    assert {"name": "fractions", "formulas": 1, "exact": 0} in report["structures"]
    assert "8  taken for  3" in run("evaluate", samples, "--formulas").out


def test_a_label_that_is_not_latex_is_named(run, samples):
    samples.write_text(samples.read_text().replace("x^{2}", "x^{2"))
    assert "is not LaTeX: a } is missing" in run("evaluate", samples, "--formulas").err
    assert "formulas.jsonl" in run("evaluate", samples, "--formulas", "--strict", status=1).err


def test_too_much_ink_is_refused_by_name(run, tmp_path):
    (tmp_path / "page.json").write_text(json.dumps([[[n, 0]] for n in range(5001)]))
    assert "page.json: the formula has more than 5,000 strokes" in run("formula", tmp_path / "page.json", status=1).err


def test_saved_corrections_hold(run, tmp_path):
    corrections = {"version": 1, "symbols": [{"strokes": [0], "label": "z"}]}
    (tmp_path / "mended.jsonl").write_text(json.dumps({"strokes": SUM, "corrections": corrections}))
    assert run("formula", tmp_path / "mended.jsonl").out == "z + 3\n"
