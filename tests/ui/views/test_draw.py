import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QMessageBox, QSlider

from strokeapp.engine.ink import Ink, Sample
from strokeapp.engine.moments import PenMoments
from strokeapp.engine.parameters import Parameter
from strokeapp.formats.store import export
from strokeapp.notation.symbols import Notation, symbol
from strokeapp.ui.widgets import theme
from tests import inks
from tests.ui.driver import LEFT, Stylus, clipboard, pixels_of, scribble


def named(view, kind, name):
    return next(widget for widget in view.findChildren(kind) if widget.accessibleName() == name)


@pytest.mark.parametrize(("name", "command"), [("3", "3"), ("alpha", r"\alpha"), ("+", "+")])
def test_a_stylus_gets_the_symbol_and_the_overlay(window, write, name, command):
    assert write(name)[0] == command
    assert len(window.draw.canvas.overlay) == len(inks.strokes(name))
    assert len(pixels_of(window.draw.canvas, theme.current().accent)) > 200


def test_moments_advance_before_pen_up_and_off_the_ui_thread(window, qtbot, monkeypatch):
    threads, add = set(), PenMoments.add
    monkeypatch.setattr(PenMoments, "add", lambda *arguments: (threads.add(threading.get_ident()), add(*arguments)))
    pen, symbol_reader = Stylus(window.draw.canvas), window.workspace.symbol_reader
    pen.press(10, 10)
    for count, x in enumerate((50, 110), 2):
        pen.move(x, 10)
        qtbot.waitUntil(lambda count=count: symbol_reader.moments.points == count)
        assert symbol_reader.moments.snapshot()[Parameter.ARC].legendre()[1, 0] == pytest.approx((x - 10) / 2)
    assert symbol_reader.reading is None
    assert len(threads) == 1
    assert threading.get_ident() not in threads


def test_a_late_result_is_dropped(window, write):
    shown = []
    window.workspace.symbol_reader.changed.connect(lambda: shown.append(window.workspace.symbol_reader.reading))
    Stylus(window.draw.canvas).write(inks.strokes("7"))
    write("3")
    assert [reading.ranking[0].label for reading in shown if reading] == ["3"]


def test_the_controls_redraw_at_once(window, write):
    write("3")
    seen = [window.draw.canvas.overlay[0]]
    for change in (
        lambda: named(window.draw, QSlider, "Degree").setValue(5),
        lambda: named(window.draw, QComboBox, "Basis").setCurrentText("Sobolev"),
        lambda: named(window.draw, QComboBox, "Parameter").setCurrentText("Time"),
    ):
        change()
        seen.append(window.draw.canvas.overlay[0])
        before, after = (curve[np.linspace(0, len(curve) - 1, 20).astype(int)] for curve in seen[-2:])
        assert np.abs(after - before).max() > 1
    assert "RMS error" in window.draw.figures.text()


def test_undo_redo_and_clear(window, write, press, reading):
    write("+")
    press("Ctrl+Z")
    assert reading().ranking[0].label == "-"
    press("Ctrl+Shift+Z")
    assert reading().ranking[0].label == "+"
    press("Esc")
    assert (window.draw.matches.cards.items, list(window.draw.canvas.overlay)) == ([], [])
    press("Ctrl+Z")
    assert reading().ranking[0].label == "+"


def test_copying_by_key_and_by_click(window, write, press):
    commands, cards = write("alpha"), window.draw.matches.cards
    for key, expected in (("F3", "α"), ("F4", "alpha"), ("F2", r"\alpha")):
        press(key)
        press("1")
        assert (clipboard(), window.status.message.text()) == (expected, f"Copied {expected}")
    QTest.mouseClick(cards.viewport(), LEFT, pos=cards.visualRect(cards.model().index(1, 0)).center())
    assert clipboard() == commands[1]
    next(item for item in cards.menu_for(cards.items[0]).actions() if "Unicode" in item.text()).trigger()
    assert clipboard() == "α"


def test_a_missing_spelling_is_reported_and_not_guessed(window):
    window.workspace.output.copy(symbol("+"))
    window.workspace.output.copy(symbol(r"\Bat"), Notation.TYPST)
    assert (clipboard(), "No Typst form is known" in window.status.message.text()) == ("+", True)


def test_a_line_is_written_symbol_by_symbol(window, write, press):
    cards = window.draw.matches.cards
    write("alpha")
    press("Return")
    write("+")
    QTest.mouseClick(cards.viewport(), LEFT, pos=QPoint(cards.viewport().width() - 10, 25))
    for name in ("2", "7"):
        write(name)
        press("Alt+1")
    press("Backspace")
    press("Ctrl+Shift+C")
    assert (clipboard(), window.workspace.sketch.strokes) == (r"\alpha+2", ())


def test_a_pause_accepts_the_best_match_but_not_a_scribble_or_half_a_symbol(window, write, qtbot):
    output, pen = window.workspace.output, Stylus(window.draw.canvas)
    pause = window.draw.matches._pause
    window.workspace.preferences.pause.set(500)
    write(Ink.from_strokes(scribble()))
    assert "No good match" in window.draw.matches.heading.text()
    qtbot.waitUntil(lambda: not pause.isActive(), timeout=20_000)
    assert output.line == ""
    window.workspace.sketch.clear()
    pen.write([[(50, 140), (230, 140)]])
    pen.press(140, 50)
    qtbot.waitUntil(lambda: not pause.isActive(), timeout=20_000)
    assert output.line == ""
    pen.move(140, 230)
    pen.release()
    qtbot.waitUntil(lambda: output.line == "+", timeout=20_000)
    assert window.workspace.sketch.strokes == ()


def test_more_matches(window, write, press):
    first = write("3")
    press("Ctrl+L")
    assert [card.head.command for card in window.draw.matches.cards.items][:9] == first
    assert len(window.draw.matches.cards.items) == 27


@pytest.mark.parametrize("suffix", [".jsonl", ".inkml"])
def test_a_drawing_is_saved_and_opened_whole(window, write, press, choose, reading, tmp_path, suffix):
    write("pi")
    before = reading().ink
    choose(tmp_path / f"mine{suffix}")
    for keys in ("Ctrl+S", "Esc", "Ctrl+O"):
        press(keys)
    after = reading().ink
    assert inks.contents([Sample(after)]) == inks.contents([Sample(before)])
    assert np.array_equal(after.pressures, before.pressures)


def test_opened_ink_in_any_units_is_brought_into_view(window, reading, tmp_path):
    export([Sample(inks.moved(inks.ink("3"), 1e-3, 1e6))], tmp_path / "tiny.jsonl")
    window.ink_actions.open_path(tmp_path / "tiny.jsonl")
    reading()
    assert np.ptp(pixels_of(window.draw.canvas, theme.current().accent)[:, 0]) > window.draw.canvas.height() / 2


def test_a_folder_opens_in_the_background(window, qtbot):
    window.ink_actions.open_path(inks.SAMPLES)
    qtbot.waitUntil(lambda: len(window.workspace.opened.samples) == 100, timeout=30_000)


def test_a_bad_file_is_explained_and_the_drawing_stays(window, write, tmp_path):
    write("3")
    (tmp_path / "<b>.json").write_text("[[[")
    window.ink_actions.open_path(tmp_path / "<b>.json")
    assert "<b>.json, line 1: not valid JSON" in window.findChild(QMessageBox).text()
    assert len(window.workspace.sketch.strokes) == 1


def test_keys_do_not_act_on_stale_cards_or_on_a_line_out_of_view(window, write, press, reading):
    write(Ink.from_strokes([[(50, 140), (230, 140)]]))
    pen = Stylus(window.draw.canvas)
    pen.press(140, 50)
    press("Return")
    pen.move(140, 230)
    pen.release()
    reading()
    for keys in ("Return", "Ctrl+3", "Backspace"):
        press(keys)
    assert window.workspace.output.line == "+"


@pytest.mark.parametrize(
    ("keys", "after"), [("Ctrl+Backspace", ("", 1)), ("Backspace", ("a", 1)), ("Return", ("ab3", 0))]
)
def test_undo_takes_back_an_edit_of_the_line_and_keeps_the_drawing(window, write, press, keys, after):
    workspace = window.workspace
    for label in "ab":
        workspace.output.append(symbol(label))
    write("3")
    for pressed, expected in ((keys, after), ("Ctrl+Z", ("ab", 1)), ("Ctrl+Y", after)):
        press(pressed)
        assert (workspace.output.line, len(workspace.sketch.strokes)) == expected
