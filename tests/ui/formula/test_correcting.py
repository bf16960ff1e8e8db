import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QPointingDevice
from PySide6.QtTest import QTest

from strokeapp.notation.tree import Part
from strokeapp.ui.views.formula.gestures import Tool
from tests import inks
from tests.ui import formulas
from tests.ui.driver import Stylus


@pytest.fixture
def written(writer):
    writer.write(formulas.row("2+3"))
    return writer


def test_a_tap_on_an_alternative_holds_through_more_writing_and_can_be_undone(written, press):
    written.choose(2)
    popup, canvas = written.view.alternatives, written.view.canvas
    box = canvas.box_of(written.state.selection.strokes).toRect().translated(canvas.mapTo(written.view, QPoint()))
    assert (popup.geometry().intersects(box), popup.geometry().adjusted(0, -30, 0, 30).intersects(box)) == (
        False,
        True,
    )
    label = popup.cards.items[1].head.command
    formulas.click_item(popup.cards, 1)
    written.write(formulas.row("+7", left=300))
    labels = {symbol.strokes: symbol.label for symbol in written.state.shown.formula.symbols}
    assert (labels[3,], popup.isVisible()) == (label, False)
    for _ in range(4):
        press("Ctrl+Z")
    assert (written.source, written.state.sketch.corrections) == ("2 + 3", ())
    press("Ctrl+Y")
    assert written.state.sketch.corrections[0].label == label


@pytest.mark.parametrize(("typed", "source"), [("aleph", r"2 + \aleph"), ("my 1", r"2 + \text{my 1}")])
def test_the_keyboard_alone_finds_any_other_symbol(written, window, press, typed, source):
    press("Left")
    press("F")
    QTest.keyClicks(window.focusWidget(), typed)
    press("Return")
    assert (written.source, written.view.canvas.hasFocus()) == (source, True)


def test_a_tap_writes_a_dot_and_a_hold_chooses(written):
    strokes, pen = written.state.sketch.strokes, written.pen
    pen.press(168, 138)
    written.wait(lambda: written.state.selection.strokes)
    pen.release()
    assert (written.state.sketch.strokes, written.state.selection.strokes) == (strokes, strokes[1:3])
    pen.write([[(600, 40)]])
    assert (written.state.sketch.strokes, written.state.selection.strokes) == (strokes, ())
    pen.write([[(168, 138)]])
    assert (len(written.state.sketch.strokes), written.state.selection.strokes) == (5, ())


def test_a_stroke_that_starts_slowly_on_a_symbol_is_still_written(written):
    written.pen.press(168, 138)
    written.wait(lambda: written.state.selection.strokes)
    written.pen.move(200, 170)
    written.pen.release()
    assert (len(written.state.sketch.strokes), written.state.selection.strokes) == (5, ())


def test_split_and_join(written, press):
    written.choose(1)
    press("S")
    assert written.groups == [(0,), (1,), (2,), (3,)]
    press("J")
    assert written.groups == [(0,), (1, 2), (3,)]
    press("Shift+Right")
    written.view.alternatives.buttons["Join"].click()
    assert written.groups == [(0,), (1, 2, 3)]


def test_dragging_across_the_symbol_list_chooses_several(written):
    symbol_list = written.view.symbol_list
    first, last = (symbol_list.visualRect(symbol_list.model().index(row, 0)).center() for row in (0, 1))
    QTest.mousePress(symbol_list.viewport(), Qt.MouseButton.LeftButton, pos=first)
    QTest.mouseMove(symbol_list.viewport(), last)
    QTest.mouseRelease(symbol_list.viewport(), Qt.MouseButton.LeftButton, pos=last)
    assert written.state.selection.strokes == written.state.sketch.strokes[:3]


def test_superscript_subscript_and_level(writer, press):
    writer.write(formulas.row("23"))
    writer.choose(1)
    for keys, parts in (("Up", [Part.SUP]), ("Down", [Part.SUB]), ("L", [])):
        press(keys)
        writer.wait()
        assert list(writer.state.shown.formula.tree[0].parts) == parts


def test_a_loop_chooses_strokes_and_a_drag_moves_them_with_their_corrections(written, press):
    written.choose(2)
    written.state.selection.relabel("q")
    press("V")
    written.pen.write([[(212, 90), (300, 90), (300, 190), (212, 190)]])
    before = written.view.canvas.box_of(written.state.selection.strokes)
    written.pen.write([[(250, 140), (260, 140), (270, 145)]])
    press("Alt+Left")
    assert written.view.canvas.box_of(written.state.sketch.strokes[3:]) == before.translated(10, 5)
    assert (written.source, written.state.selection.strokes) == ("2 + q", written.state.sketch.strokes[3:])


def test_erasing_keeps_the_other_corrections(written, press):
    written.choose(2)
    written.state.selection.relabel("q")
    written.choose(0)
    press("Del")
    assert written.source.endswith("q")
    Stylus(written.view.canvas, QPointingDevice.PointerType.Eraser).write([[(146, 138)]])
    assert len(written.state.sketch.strokes) == 2
    press("E")
    assert written.write([[(168, 100), (168, 120)]]) == "q"


def test_esc_only_steps_back_and_clear_has_a_key_of_its_own(written, press):
    gestures = written.view.canvas.gestures
    press("V")
    written.choose(0)
    press("Esc")
    assert (written.state.selection.strokes, gestures.tool, written.source) == ((), Tool.SELECT, "2 + 3")
    for _ in range(3):
        press("Esc")
    assert (gestures.tool, written.view.tools[0].isChecked(), written.source) == (Tool.WRITE, True, "2 + 3")
    press("Ctrl+Backspace")
    assert written.source == ""


@pytest.mark.parametrize("key", ["Del", "Backspace"])
def test_erasing_once_too_often_leaves_the_rest(written, press, key):
    written.choose(2)
    press(key)
    press(key)
    assert written.source == "2 +"


def test_one_more_tap_teaches_a_corrected_symbol(writer, window, press):
    house = (inks.house(0).points / 4 + (200, 100)).tolist()
    writer.write([house])
    writer.choose(0)
    writer.state.selection.relabel("house")
    assert writer.view.teach.isVisible()
    writer.view.teach.click()
    assert ([sample.label for sample in window.workspace.model_store.taught], writer.view.teach.isVisible()) == (
        ["house"],
        False,
    )
    press("Ctrl+Backspace")
    writer.write([house])
    [read] = writer.state.shown.formula.symbols
    assert "house" in [read.label, *(other.label for other in read.alternatives)]
