import sys

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from strokeapp.engine.ink import Ink
from strokeapp.ui.views.formula.gestures import Tool
from strokeapp.ui.widgets import theme
from tests.ui import formulas
from tests.ui.driver import clipboard, pixels_of

SPECK = [[(400, 60), (401, 61), (403, 62)]]


@pytest.fixture
def type_latex(writer, press):
    def type_latex(text, then="Return"):
        writer.wait()
        press("T")
        press("Ctrl+A")
        QTest.keyClicks(writer.view.source.field, text)
        press(then)

    return type_latex


def test_typed_latex_is_copied_as_typed_holds_teaches_and_can_be_undone(writer, type_latex, copy, learned, press):
    writer.write(formulas.row("2+3"))
    assert copy() == "2 + 3"
    type_latex(r"\mathbf{z}+3")
    assert (learned(), writer.source) == ("z! +! 3!", r"\mathbf{z}+3")
    press("Ctrl+Z")
    assert learned() == ""
    writer.wait(lambda: writer.view.source.field.text() == "2 + 3")
    press("Ctrl+Y")
    assert (learned(), copy()) == ("z! +! 3!", r"\mathbf{z}+3")
    assert writer.write(formulas.row("=7", left=300)) == "z + 3 = 7"


def test_copy_waits_for_the_alignment_and_other_notations_are_edited_as_latex(writer, type_latex, copy, press):
    writer.write(formulas.row(["alpha", "+", "3"]))
    press("Shift+F3")
    assert writer.source == "α + 3"
    press("T")
    assert writer.source == r"\alpha + 3"
    press("Esc")
    type_latex(r"\gamma + 3")
    assert (copy(), writer.source) == ("γ + 3", "γ + 3")
    press("F9")
    type_latex("$a + 3$")
    assert copy() == "$a + 3$"
    press("Shift+F9")
    assert copy() == r"\[ a + 3 \]"


@pytest.mark.parametrize(
    ("text", "reason", "as_text"),
    [("a+b+c+d+e", "does not fit", "a + b + c + d + e"), (r"\frac{2", "not closed", r"\frac{2")],
)
def test_latex_that_does_not_align_is_kept_and_unteaches(
    writer, type_latex, copy, learned, press, window, open_window, text, reason, as_text
):
    writer.write(formulas.row("2+3"))
    assert (copy(), learned()) == ("2 + 3", "2 + 3")
    type_latex(text)
    assert (copy(), learned(), writer.state.sketch.corrections) == (text, "", ())
    assert reason in writer.view.source.needs.text()
    press("Shift+F3")
    assert copy() == as_text
    press("Shift+F2")
    window.close()
    assert open_window().formula.source.field.text() == text


def test_no_shortcut_takes_a_key_from_the_source_box(writer, type_latex, press):
    writer.write(formulas.row("2+3"))
    before, field = writer.state.sketch.snapshot, writer.view.source.field
    type_latex("e v [1] n word", then="Ctrl+Backspace")
    assert field.text() == "e v [1] n "
    for keys in ("Ctrl+A", "Ctrl+C", "Ctrl+Z"):
        press(keys)
    assert (clipboard(), field.text()) == ("e v [1] n ", "e v [1] n word")
    press("Esc")
    assert (writer.source, writer.view.canvas.hasFocus()) == ("2 + 3", True)
    assert (writer.state.sketch.snapshot, writer.view.canvas.gestures.tool) == (before, Tool.WRITE)


@pytest.mark.parametrize(
    ("platform", "held", "is_for_text"),
    [
        ("win32", Qt.ControlModifier | Qt.AltModifier, True),
        ("darwin", Qt.AltModifier, True),
        ("win32", Qt.AltModifier, False),
    ],
)
def test_altgr_and_option_type_characters(writer, monkeypatch, platform, held, is_for_text):
    writer.write(formulas.row("2"))
    event = QKeyEvent(QEvent.Type.ShortcutOverride, Qt.Key.Key_5, held, "[")
    event.ignore()
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        writer.view.source.field.event(event)
    assert event.isAccepted() == is_for_text


def test_alignment_does_not_cancel_the_stroke_in_progress(writer, type_latex, learned, qtbot):
    writer.write(formulas.row("2+3"))
    [first, *others] = formulas.placed("7", 300, 110)[0]
    with qtbot.waitSignal(writer.state.shown.typing._aligned, timeout=20_000):
        type_latex("z+3")
        writer.pen.press(*first)
    QApplication.processEvents()
    for point in others:
        writer.pen.move(*point)
    writer.pen.release()
    assert (learned(), writer.source) == ("z! +! 3!", "z + 37")


def test_typing_corrects_only_the_line_that_is_shown(writer, type_latex, learned):
    writer.state.sketch.load(Ink.from_strokes(formulas.row("2+3") + formulas.row("7=0", top=260)))
    writer.wait()
    for line, text in enumerate(["z+3", "7=o"]):
        writer.state.shown.show_line(line)
        type_latex(text)
        learned()
    writer.state.shown.show_line(0)
    assert (writer.source, learned()) == ("z+3", "z! +! 3! 7! =! o!")


def test_a_stray_stroke_is_pale_stays_in_the_history_and_comes_back(writer, type_latex, copy, learned, window, press):
    def ink_near_speck():
        area = writer.view.canvas.box_of(writer.state.sketch.strokes[-1:]).toRect()
        return len(pixels_of(writer.view.canvas.grab(area).toImage(), theme.current().ink))

    window.workspace.preferences.overlay.set(False)
    writer.write(formulas.row("2+3") + SPECK)
    assert ink_near_speck() > 0
    type_latex("2+3")
    assert (copy(), learned(), len(writer.groups), ink_near_speck()) == ("2+3", "2! +! 3!", 3, 0)
    [sample], _ = window.workspace.history.read()
    assert (len(sample.ink.strokes), sample.corrections[-1].is_stray) == (5, True)
    writer.write([SPECK[0][:1]])
    assert (len(writer.state.sketch.strokes), len(writer.groups)) == (5, 4)
    press("Ctrl+Z")
    assert len(writer.groups) == 3
    press("B")
    assert len(writer.groups) == 4
