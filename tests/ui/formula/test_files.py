import pytest

from strokeapp.engine.ink import Correction, Ink, Sample
from strokeapp.formats.store import export
from strokeapp.models.orientation import flipped
from tests import inks
from tests.ui import formulas


@pytest.mark.parametrize("name", ["formula.jsonl", "formula.inkml"])
def test_a_saved_formula_opens_in_its_view_with_its_corrections(writer, window, press, choose, tmp_path, name):
    writer.write(formulas.row("2+3"))
    writer.choose(0)
    writer.state.selection.relabel("<")
    before = writer.source
    choose(tmp_path / name)
    for keys in ("Ctrl+S", "Ctrl+Backspace", "Ctrl+1", "Ctrl+O"):
        press(keys)
    assert (window.views.currentWidget(), writer.source, before[0]) == (window.formula, before, "<")


def test_corrections_stay_while_stepping_through_a_file_in_any_unit(writer, window, press, choose, tmp_path):
    samples = [Sample(inks.moved(Ink.from_strokes(formulas.row(text)), 1e-3, 50), text) for text in ("2+3", "7=0")]
    export(samples, choose(tmp_path / "two.jsonl"))
    press("Ctrl+O")
    box = writer.view.canvas.box_of(writer.state.sketch.strokes)
    assert (writer.view.canvas.rect().contains(box.toRect()), box.height() > 40) == (True, True)
    writer.choose(2)
    writer.state.selection.relabel("q")
    press("Ctrl+Right")
    assert writer.source == "7 = 0"
    press("Ctrl+Left")
    assert writer.source == "2 + q"
    choose(tmp_path / "corrected.jsonl")
    press("Ctrl+Shift+L")
    saved = inks.read_samples([tmp_path / "corrected.jsonl"]).samples
    assert [(sample.label, sample.corrections) for sample in saved] == [
        ("2+3", (Correction(frozenset({3}), "q"),)),
        ("7=0", None),
    ]


def test_an_upside_down_file_is_noticed_and_turned_over(window, press, tmp_path):
    samples = [sample for sample in inks.samples(3) if sample.label in ("2", "7", r"\pi")]
    export(map(flipped, samples), tmp_path / "lipi.jsonl")
    window.ink_actions.open_path(tmp_path / "lipi.jsonl")
    assert "reads far better upside down" in window.status.message.text()
    press("Ctrl+Shift+Y")
    press("Ctrl+Right")
    assert window.workspace.sketch.ink().points.tolist() == samples[1].ink.points.tolist()
