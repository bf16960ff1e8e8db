import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QMessageBox

from strokeapp.engine.ink import Ink
from strokeapp.ui.state.formula import copy_history, suggestion
from strokeapp.ui.views.formula.history_dialog import HistoryDialog
from tests import inks
from tests.ui import formulas
from tests.ui.driver import Stylus, clipboard, pixels_of


@pytest.fixture
def corrected(writer):
    writer.write(formulas.row("2+3"))
    writer.choose(2)
    writer.state.selection.relabel(r"\mathbb{R}")
    return writer


@pytest.fixture
def copy(window, press, qtbot):
    def copy(keys):
        press(keys)
        with qtbot.waitSignal(window.workspace.formula.shown.copied, timeout=60_000):
            press("Ctrl+C")
        return QApplication.clipboard().mimeData()

    return copy


def test_every_notation_and_the_packages(corrected, copy, window):
    texts = [copy(keys).text() for keys in ("Shift+F4", "Shift+F3", "F9", "Shift+F9", "Shift+F2")]
    assert texts == ["2 + bb(R)", "2 + ℝ", r"$2 + \mathbb{R}$", r"\[ 2 + \mathbb{R} \]", r"2 + \mathbb{R}"]
    assert all(
        r"\usepackage{amssymb}" in label.text() for label in (corrected.view.source.needs, window.status.message)
    )


def test_mathml_comes_in_the_forms_that_office_programs_take(corrected, copy):
    data = copy("F5")
    assert data.text().startswith('<math xmlns="http://www.w3.org/1998/Math/MathML"')
    for kind in ("MathML", "MathML Presentation", "application/mathml+xml"):
        row = ElementTree.fromstring(data.data(kind).data()).find("{*}semantics/{*}mrow")
        assert "".join(row.itertext()) == "2+ℝ"


def test_pictures_are_of_the_latest_ink_and_dark_on_light_in_any_theme(corrected, copy, press):
    press("F8")
    assert len(ElementTree.fromstring(copy("F12").data("image/svg+xml").data())) == 3
    data = copy("Shift+F12")
    image = QImage.fromData(data.data("image/png"))
    assert (data.hasImage(), image.pixelColor(0, 0).name()) == (True, "#ffffff")
    assert len(pixels_of(image, "black")) > 1000


def test_exiting_with_several_formats_on_the_clipboard_does_not_crash():
    program = """
from strokeapp.ui.launch import application
app = application()
from strokeapp.ui.desktop import clipboard
clipboard.put({"text/plain": b"x", "MathML": b"y"})
print(app.clipboard().mimeData().formats())
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "['text/plain', 'MathML']\n"


def test_the_history_reopens_a_formula_with_its_corrections_and_can_be_cleared(corrected, copy, window, press, qtbot):
    copy("F9")
    copy("F5")
    press("Ctrl+Backspace")
    press("Ctrl+Shift+H")
    dialog = window.findChild(HistoryDialog)
    assert [sample.label for sample in dialog.entries.items] == [r"2 + \mathbb{R}"]
    dialog.reopen.click()
    assert "ℝ" in corrected.source
    dialog = HistoryDialog(window, window.workspace)
    dialog.clear.click()
    next(button for button in dialog.findChild(QMessageBox).buttons() if button.text() == "Delete").click()
    assert (dialog.entries.items, window.workspace.history.read()) == ([], ([], []))


def test_the_history_keeps_only_the_latest(monkeypatch):
    monkeypatch.setattr(copy_history, "KEPT", 3)
    kept, samples = copy_history.CopyHistory(), inks.samples(1)
    for sample in samples:
        kept.add(sample)
    assert [sample.label for sample in kept.read()[0]] == [sample.label for sample in samples[:-4:-1]]


def test_a_history_that_cannot_be_written_does_not_stop_the_copy(corrected, copy, window, home):
    (home / "history").write_text("in the way")
    assert copy("Shift+F2").text() == r"2 + \mathbb{R}"
    assert "not kept in the history" in window.status.message.text()


def test_draw_offers_a_formula_to_copy_or_open(window, write, press, qtbot, monkeypatch):
    monkeypatch.setattr(suggestion, "is_formula", lambda formula, _ranking: len(formula.symbols) > 2)
    offer, workspace = window.draw.matches.offer, window.workspace
    write("+")
    qtbot.waitUntil(lambda: workspace.suggestion.is_settled, timeout=20_000)
    assert not offer.isVisible()
    workspace.sketch.clear()
    workspace.preferences.pause.set(500)
    Stylus(window.draw.canvas).write(formulas.row("2+3"))
    qtbot.waitUntil(lambda: offer.isVisible() and workspace.suggestion.shown.preview.svg is not None, timeout=60_000)
    qtbot.waitUntil(lambda: not window.draw.matches._pause.isActive())
    overlay = workspace.suggestion.overlay
    qtbot.waitUntil(lambda: len(overlay.curves) == 4, timeout=20_000)
    assert list(map(id, window.draw.canvas.overlay)) == [id(overlay.curves[s]) for s in workspace.sketch.strokes]
    offer.card.click()
    assert (clipboard(), workspace.output.line) == ("2 + 3", "")
    press("Ctrl+Shift+F")
    assert window.views.currentWidget() is window.formula
    qtbot.waitUntil(lambda: window.formula.source.field.text() == "2 + 3", timeout=20_000)
    workspace.sketch.load(Ink.from_strokes(inks.strokes("3")))
    qtbot.waitUntil(lambda: not workspace.suggestion.is_offered)
    press("Ctrl+1")
    qtbot.waitUntil(lambda: len(window.draw.canvas.overlay) == 1 and not overlay.curves)
