"""What every later release must keep. Add to this file; never change what it asserts, or its fixtures."""

import inspect
import json
import shutil
import subprocess
import sys

import click
import pytest

import strokeapp
from strokeapp.cli.main import commands
from strokeapp.engine.ink import Correction, Ink, Sample
from strokeapp.formats.collection import read_samples
from strokeapp.formats.store import SampleStore
from strokeapp.models.formula import weights
from strokeapp.ui.state.formula.copy_history import CopyHistory
from strokeapp.ui.state.preferences import Preferences
from strokeapp.ui.state.training import record
from strokeapp.ui.state.training.sample_set import sample_key
from strokeapp.ui.state.unfinished.autosave import Autosave
from strokeapp.ui.state.workspace import Workspace
from tests import inks
from tests.formulas import logits_of
from tools.formulas.training.reference_logits import language_logits

VERSION_1 = inks.FIXTURES / "version1"
CENTRES_1 = inks.FIXTURES / "centres1"
FORMULAS_1 = inks.FIXTURES / "formulas1"
CORRECTIONS_1 = (Correction(frozenset({0, 1}), r"\times"), Correction(frozenset({2}), "1", "superscript"))


@pytest.mark.parametrize(
    ("function", "parameters"),
    [
        (strokeapp.Recognizer.load, ["path=None"]),
        (strokeapp.Recognizer.begin, ["self"]),
        (strokeapp.Recognizer.recognize, ["self", "strokes", "top=10"]),
        (strokeapp.Drawing.add, ["self", "x", "y", "t=None"]),
        (strokeapp.Drawing.pen_up, ["self", "top=10"]),
        (strokeapp.Drawing.peek, ["self", "top=10"]),
    ],
)
def test_signatures(function, parameters):
    found = [str(p.replace(annotation=p.empty)) for p in inspect.signature(function).parameters.values()]
    assert found[: len(parameters)] == parameters
    assert all("=" in added for added in found[len(parameters) :])


def test_names_and_results():
    assert {"Candidate", "Drawing", "Recognizer", "StrokeappError"} <= set(strokeapp.__all__)
    recognizer = strokeapp.Recognizer.load()
    ranking = recognizer.recognize([[(0, 0), (5, 0)]])
    label, score = ranking[0]
    assert isinstance(ranking, list)
    assert (type(ranking[0].label), type(ranking[0].score), type(ranking.no_good_match)) == (str, float, bool)
    assert (label in recognizer.labels, score) == (True, ranking[0].score)


def test_a_peek_ranks_the_ink_so_far_and_leaves_the_stroke_open():
    recognizer, stroke = strokeapp.Recognizer.load(), [(0, 0), (40, 0), (10, 60)]
    drawing = recognizer.begin()
    assert drawing.peek() == []
    for count, point in enumerate(stroke, 1):
        drawing.add(*point)
        assert drawing.peek(top=3) == recognizer.recognize([stroke[:count]], top=3)
    assert drawing.pen_up() == recognizer.recognize([stroke])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("train", "-o --output --space bundled series learn --seed --strict"),
        ("recognize", "--model --top --json --taught --strict"),
        ("evaluate", "--model --json --taught --strict"),
        ("convert", "-o --output --strict"),
        ("fit", "--degree --basis legendre sobolev chebyshev sobolev-via-legendre sobolev-direct --json --plot"),
        ("fit", "--parameter time arc affine --mu --integrator exact mean-value trapezoid --subdivisions"),
        ("fit", "--unit-range --sample --strict"),
    ],
)
def test_commands_and_flags(name, words):
    parameters = commands.get_command(click.Context(commands), name).params
    assert set(words.split()) <= {word for p in parameters for word in (*p.opts, *getattr(p.type, "choices", ()))}


@pytest.mark.parametrize("name", ["series", "learned"])
def test_version_1_models_give_the_answers_that_they_gave(name):
    recognizer = strokeapp.Recognizer.load(VERSION_1 / f"{name}.model")
    for case in json.loads((VERSION_1 / "answers.json").read_text()):
        expected = [(label, pytest.approx(score, abs=1e-3)) for label, score in case[name]]
        assert recognizer.recognize(case["strokes"], top=3) == expected


def test_version_1_taught_ink_opens_whole(home):
    shutil.copytree(VERSION_1 / "taught", home / "taught")
    [sample] = SampleStore.taught().read().samples
    assert inks.contents([sample]) == [(r"\angle", [[(40.5, 0, 0), (0, 30, 120)], [(0, 30, 300), (44, 31.25, 410)]])]
    assert sample.ink.pressures.tolist() == [0.25, 0.5, 0.75, 1]


def test_version_1_settings_open_whole(home, qapp):
    shutil.copy(VERSION_1 / "settings.ini", home)
    stored = dict(line.split("=") for line in (home / "settings.ini").read_text().splitlines()[1:])
    preferences = Preferences()
    assert {key: str(getattr(preferences, key.replace("basis", "projection")).value) for key in stored} == stored


@pytest.mark.parametrize(
    ("function", "parameters"),
    [
        (strokeapp.FormulaRecognizer.load, ["path=None"]),
        (strokeapp.FormulaRecognizer.begin, ["self"]),
        (strokeapp.FormulaRecognizer.recognize, ["self", "strokes"]),
        (strokeapp.Writing.add, ["self", "x", "y", "t=None"]),
        (strokeapp.Writing.pen_up, ["self"]),
    ],
)
def test_formula_signatures(function, parameters):
    test_signatures(function, parameters)


def test_formula_results_and_flags():
    formula = strokeapp.FormulaRecognizer.load().recognize([[(0, 0), (5, 0)]])
    [symbol] = formula.symbols
    assert {type(text) for text in (formula.latex, formula.typst, formula.mathml, formula.text, symbol.label)} == {str}
    assert (type(symbol.score), list(symbol.strokes), type(symbol.alternatives[0])) == (float, [0], strokeapp.Candidate)
    test_commands_and_flags("formula", "--to latex typst mathml text --model --taught --json --flip-y --strict")
    test_commands_and_flags("evaluate", "--formulas --flip-y")


def test_version_1_formula_weights_give_the_numbers_that_they_gave():
    """The fixture's networks are tiny and untrained."""
    recorded = json.loads((FORMULAS_1 / "logits.json").read_text())
    model = weights.load(FORMULAS_1 / "weights.model")
    assert logits_of(model, recorded["strokes"]) == pytest.approx(recorded["logits"], abs=5e-3)
    assert strokeapp.FormulaRecognizer.load(FORMULAS_1 / "weights.model").recognize(recorded["strokes"]).symbols


def test_version_2_formula_weights_give_the_numbers_that_they_gave():
    """The fixture's networks and language model are tiny and untrained."""
    recorded = json.loads((inks.FIXTURES / "weights2" / "logits.json").read_text())
    model = weights.load(inks.FIXTURES / "weights2" / "weights.model")
    assert logits_of(model, recorded["strokes"]) == pytest.approx(recorded["logits"], abs=5e-3)
    assert language_logits(model.language) == pytest.approx(recorded["language"], abs=5e-3)
    assert strokeapp.FormulaRecognizer(model).recognize(recorded["strokes"]).symbols


def test_every_released_label_is_still_known():
    released = json.loads((VERSION_1 / "labels.json").read_text(encoding="utf-8"))
    assert set(released) <= set(strokeapp.Recognizer.load().labels)


def test_pick_and_its_flags():
    options = {
        name: each for each in commands.get_command(click.Context(commands), "pick").params for name in each.opts
    }
    assert set(options["--to"].type.choices) >= {"latex", "typst", "mathml", "text"}
    assert options["--paste"].is_flag


@pytest.mark.parametrize("name", ["corrected.jsonl", "corrected.inkml"])
def test_version_1_corrections_open_whole(name):
    found = read_samples([FORMULAS_1 / name], whole_documents=True)
    assert [(s.ink.stroke_sizes, s.corrections) for s in found.samples] == [((2, 2, 2), CORRECTIONS_1)]
    assert found.warnings == []


def test_version_1_history_opens_whole(home):
    shutil.copytree(FORMULAS_1 / "history", home / "history")
    [sample], unreadable = CopyHistory().read()
    assert (sample.label, sample.ink.stroke_sizes, sample.corrections, unreadable) == (
        r"\times^1",
        (2, 2, 2),
        CORRECTIONS_1,
        [],
    )


def test_version_1_unfinished_work_opens_whole(home, qapp):
    shutil.copytree(FORMULAS_1 / "unfinished", home / "unfinished")
    autosave = Autosave(workspace := Workspace())
    autosave.close()
    workspace.close()
    assert [(stroke.points, stroke.pressures) for stroke in workspace.sketch.strokes] == [
        ([(5, 6, 0), (7, 80, 16)], [0.25, 1])
    ]
    assert (len(workspace.formula.sketch.strokes), workspace.formula.sketch.corrections) == (3, CORRECTIONS_1)
    assert (workspace.output.line, autosave.view) == (r"\alpha+", "Formula")


def test_version_2_unfinished_work_opens_whole(home, qapp):
    shutil.copytree(inks.FIXTURES / "unfinished2", home / "unfinished")
    autosave = Autosave(workspace := Workspace())
    autosave.close()
    workspace.close()
    drawings, pages = workspace.opened, workspace.formula.opened
    assert (drawings.name, drawings.index, drawings.label) == ("symbols.jsonl", 1, "-")
    assert inks.contents(drawings.samples) == [("1", [[(5, 6, 0), (7, 80, 16)]]), ("-", [[(0, 0), (50, 0)]])]
    assert (drawings.samples[0].ink.pressures.tolist(), drawings.samples[1].ink.pressures) == ([0.25, 1], None)
    assert (pages.name, pages.index, pages.unsaved_elsewhere) == ("notes.xopp", 2, 1)
    assert [(s.label, s.is_page, s.ink.stroke_sizes, s.corrections) for s in pages.samples] == [
        ("edited", True, (2, 2, 2), CORRECTIONS_1),
        ("as read", False, (2, 2, 2), CORRECTIONS_1[:1]),
        (None, True, (2, 2), None),
    ]
    assert (len(workspace.formula.sketch.strokes), workspace.formula.shown.chosen_line) == (2, 1)
    assert (workspace.output.line, autosave.view) == (r"\alpha", "Formula")


def test_the_library_and_the_commands_load_no_qt(tmp_path):
    program = f"""
import sys
from strokeapp.cli.main import commands
for line in ("recognize", "evaluate", "fit", "convert -o o.jsonl", "train -o m"):
    commands.main([*line.split(), {str(inks.SAMPLES / "3")!r}], standalone_mode=False)
sys.exit(any(name.startswith(("PySide6", "pyqtgraph")) for name in sys.modules))
"""
    assert (
        subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, check=False).returncode == 0
    )


@pytest.mark.parametrize(
    ("function", "parameters"),
    [
        (strokeapp.Recognizer.centres, ["self", "label"]),
        (strokeapp.Recognizer.nearest, ["self", "strokes", "top=5"]),
        (strokeapp.FormulaRecognizer.align, ["self", "strokes", "latex"]),
        (strokeapp.FormulaRecognizer.adapted, ["self", "examples"]),
    ],
)
def test_signatures_for_centres_and_hands(function, parameters):
    test_signatures(function, parameters)


def test_flags_for_centres_and_hands():
    test_commands_and_flags("centres", "--model --json --plot --taught")
    test_commands_and_flags("train", "--sizes")
    for name in ("formula", "evaluate"):
        test_commands_and_flags(name, "--hand")


@pytest.mark.parametrize("name", ["pictures", "sizes"])
def test_models_with_version_1_pictures_and_version_2_sizes_give_what_they_gave(name):
    recognizer = strokeapp.Recognizer.load(CENTRES_1 / f"{name}.model")
    for case in json.loads((CENTRES_1 / "answers.json").read_text())[name]:
        [(label, score)], [(centre, distance)] = (
            recognizer.recognize(case["ink"], 1),
            recognizer.nearest(case["ink"], 1),
        )
        ends = [value for stroke in centre.strokes for point in (stroke[0], stroke[-1]) for value in point]
        assert (label, centre.label, centre.members) == (case["label"], case["label"], case["members"])
        assert [score, distance, *ends] == pytest.approx(case["numbers"], abs=1e-3)


def test_version_1_training_record_opens_whole(home):
    shutil.copy(CENTRES_1 / "training.json", home)
    left_out = frozenset({sample_key(Sample(Ink.from_strokes([[(0, 0), (3, 4.5)]]), "α"))})
    assert record.load() == record.TrainingRecord("samples", True, "series", True, "Top-1 90.0%", left_out)
