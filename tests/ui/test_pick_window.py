import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from strokeapp.engine.ink import Correction, Ink, Sample
from strokeapp.formats import learned_formula
from strokeapp.formats.writers import inkml
from strokeapp.models.formula.page.regions import Region
from strokeapp.notation.mathml import mathml
from strokeapp.notation.tree import Node
from strokeapp.ui import pick_window
from strokeapp.ui.desktop import clipboard as desktop_clipboard
from strokeapp.ui.desktop import pasted_ink
from strokeapp.ui.pick_window import PickWindow
from strokeapp.ui.state.formula import suggestion
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.preferences import Preferences
from strokeapp.ui.state.workspace import Workspace
from tests import inks
from tests.ui import formulas
from tests.ui.driver import Stylus, clipboard, scribble


def visible_text(picker):
    return " ".join(label.text() for label in picker.findChildren(QLabel) if label.isVisible())


@pytest.fixture
def open_picker(qtbot):
    def open_picker(form, strokes):
        qtbot.addWidget(picker := PickWindow(Workspace(), form))
        with qtbot.waitActive(picker):
            picker.show()
            picker.activateWindow()
        Stylus(picker.canvas).write(strokes)
        return picker

    return open_picker


@pytest.mark.parametrize(
    ("form", "strokes", "choice"),
    [
        (Form.LATEX, inks.strokes("infty"), r"\infty"),
        (Form.TEXT, inks.strokes("infty"), "∞"),
        (Form.MATHML, inks.strokes("infty"), mathml([Node(r"\infty")])),
        (Form.TYPST, formulas.row("2+3"), "2 + 3"),
    ],
)
def test_enter_takes_the_best_even_before_it_is_shown(open_picker, qtbot, monkeypatch, home, form, strokes, choice):
    monkeypatch.setattr(suggestion, "is_formula", lambda formula, _ranking: len(formula.symbols) > 2)
    picker = open_picker(form, strokes)
    QTest.keyClick(picker.canvas, Qt.Key.Key_Return)
    qtbot.waitUntil(picker.isHidden, timeout=20_000)
    assert (picker.choice.endswith(choice), clipboard()) == (True, picker.choice)
    assert not (home / "unfinished").exists()


def test_a_click_takes_that_card(open_picker, qtbot):
    picker = open_picker(Form.LATEX, inks.strokes("alpha"))
    qtbot.waitUntil(lambda: bool(picker.cards.items), timeout=20_000)
    formulas.click_item(picker.cards, 2)
    assert (picker.choice, picker.isHidden()) == (picker.cards.items[2].head.command, True)


def test_wayland_uses_wl_copy_or_says_why_a_copy_will_not_last(open_picker, monkeypatch):
    monkeypatch.setattr(desktop_clipboard, "is_wayland", lambda: True)
    monkeypatch.setattr(desktop_clipboard, "_owned", lambda: {"text/plain": b"x"})
    monkeypatch.setattr(desktop_clipboard.shutil, "which", lambda _name: None)
    assert "wl-clipboard" in open_picker(Form.LATEX, []).note.text()
    assert "wl-clipboard" in desktop_clipboard.hand_over()
    runs = []
    monkeypatch.setattr(desktop_clipboard.shutil, "which", lambda name: name)
    monkeypatch.setattr(
        desktop_clipboard.subprocess, "run", lambda command, **given: runs.append((command[0], given["input"]))
    )
    assert (desktop_clipboard.hand_over(), runs) == (None, [("wl-copy", b"x")])


def test_a_scribble_is_no_good_match(open_picker, qtbot):
    picker = open_picker(Form.LATEX, scribble())
    qtbot.waitUntil(lambda: bool(picker.cards.items), timeout=20_000)
    assert "No good match" in visible_text(picker)


@pytest.mark.parametrize(
    ("name", "shown"), [("series.model", "Model: series.model"), ("gone.model", "Using the bundled")]
)
def test_a_trained_model_is_named_and_so_is_its_loss(open_picker, name, shown):
    preferences = Preferences()
    preferences.model.set(str(inks.FIXTURES / "version1" / name))
    preferences.save()
    assert shown in visible_text(open_picker(Form.LATEX, []))


@pytest.mark.parametrize(
    ("strokes", "typed", "labels"),
    [
        (formulas.row("2+3"), "z+3", ["z", "+", "3"]),
        (inks.strokes("2"), "z", ["z"]),
        (inks.strokes("2"), r"\frac{", []),
    ],
)
def test_typed_latex_is_taken_and_is_on_disk_when_the_window_closes(open_picker, qtbot, home, strokes, typed, labels):
    picker = open_picker(Form.LATEX, strokes)
    QTest.keyClick(picker.canvas, Qt.Key.Key_T)
    picker.field.selectAll()
    QTest.keyClicks(picker.focusWidget(), typed)
    for _ in range(2):
        QTest.keyClick(picker.focusWidget(), Qt.Key.Key_Return)
    qtbot.waitUntil(picker.isHidden, timeout=20_000)
    stored = [learned_formula.from_bytes(path.read_bytes(), path) for path in (home / "hand").glob("*.json")]
    assert (picker.choice, [symbol.label for formula in stored for symbol in formula.symbols]) == (typed, labels)
    assert ("not closed" in picker.note.text()) == (not labels)


def test_a_formula_that_fails_on_the_web_says_so(open_picker, qtbot):
    picker = open_picker(Form.LATEX, formulas.row("2+3"))
    qtbot.waitUntil(picker.formula.isVisible, timeout=20_000)
    assert not picker.web_warning.isVisible()
    picker.workspace.sketch.correct(Correction(frozenset({3}), r"\jupiter"))
    qtbot.waitUntil(picker.web_warning.isVisible, timeout=20_000)
    assert r"\jupiter will not work on the web" in picker.web_warning.toolTip()


def copy_ink(strokes, scale=1):
    moved = [[(scale * (x - 9000), scale * y) for x, y, *_ in stroke] for stroke in strokes]
    desktop_clipboard.put({"application/inkml+xml": inkml.write([Sample(Ink.from_strokes(moved))]).encode()})


@pytest.mark.parametrize("scale", [0.01, 100])
def test_pasted_ink_replaces_the_ink_fills_the_canvas_and_is_read(open_picker, qtbot, scale):
    picker = open_picker(Form.LATEX, inks.strokes("alpha"))
    copy_ink(inks.strokes("infty"), scale)
    QTest.keyClick(picker.canvas, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    x, y = picker.canvas._pixels(picker.workspace.sketch.ink().points).T
    assert 0 < x.min() < x.min() + picker.canvas.width() / 2 < x.max() < picker.canvas.width()
    assert 0 < y.min() < y.max() < picker.canvas.height()
    QTest.keyClick(picker.canvas, Qt.Key.Key_Return)
    qtbot.waitUntil(picker.isHidden, timeout=20_000)
    assert picker.choice == r"\infty"


def test_a_long_formula_widens_the_window_and_a_page_is_refused(open_picker):
    picker = open_picker(Form.LATEX, [])
    picker.resize(500, 340)
    width = picker.width()
    copy_ink([[(x, 0), (x, 9)] for x in range(0, 401 * 9, 9)])
    picker.paste()
    assert ("a page of ink" in visible_text(picker), picker.workspace.sketch.strokes) == (True, ())
    copy_ink([[(0, 0), (0, 9)], [(900, 0), (900, 9)]])
    picker.paste()
    assert width < picker.width() < picker.screen().size().width()


def test_a_pasted_underline_is_left_out_until_undo(open_picker, monkeypatch):
    regions = [Region("formula", (0, 1), (0, 0, 1, 1), None), Region("mark", (2,), (0, 0, 1, 1), None)]
    monkeypatch.setattr(pick_window, "segment_page", lambda _strokes: regions)
    picker = open_picker(Form.LATEX, [])
    copy_ink([[(0, 0), (9, 9)], [(0, 9), (9, 0)], [(0, 12), (9, 12)]])
    picker.paste()
    sketch = picker.workspace.sketch
    assert (sketch.snapshot.strays, "mark is left out" in visible_text(picker)) == (sketch.strokes[2:], True)
    QTest.keyClick(picker.canvas, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert (len(sketch.strokes), sketch.snapshot.strays, "left out" in visible_text(picker)) == (3, (), False)


def test_a_pasted_picture_gets_a_message_and_leaves_the_ink(open_picker):
    picker = open_picker(Form.LATEX, inks.strokes("alpha"))
    before = picker.workspace.sketch.strokes
    desktop_clipboard.put({"image/jpeg": b"\xff\xd8\xff"})
    picker.paste()
    assert ("needs the pen's strokes" in visible_text(picker), picker.workspace.sketch.strokes) == (True, before)


def test_on_wayland_pasting_waits_for_the_focus(open_picker, qtbot, monkeypatch):
    picker = open_picker(Form.LATEX, [])
    copy_ink(inks.strokes("infty"))
    focus = iter([False, False, True])
    with monkeypatch.context() as wayland:
        wayland.setattr(desktop_clipboard, "is_wayland", lambda: True)
        wayland.setattr(picker, "isActiveWindow", focus.__next__)
        pasted_ink.when_readable(picker, picker.paste)
        qtbot.waitUntil(lambda: bool(picker.workspace.sketch.strokes))
    assert not list(focus)
