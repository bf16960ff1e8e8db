import threading

import pytest
from PySide6.QtWidgets import QApplication, QDialog

from strokeapp import Drawing, Recognizer
from strokeapp.notation.cards import ranked_cards
from tests import inks
from tests.ui.driver import Stylus, clipboard

BAR = [(50, 140), (230, 140)]
UPRIGHT = [(140, 50), (140, 230)]


@pytest.fixture
def pen(window):
    return Stylus(window.draw.canvas)


@pytest.fixture
def hold(window, pen, qtbot):
    """Draws a stroke without lifting the pen, and waits for its matches."""

    def hold(stroke):
        with qtbot.waitSignal(window.workspace.symbol_reader.partially_ranked, timeout=20_000):
            pen.press(*stroke[0][:2])
            for point in stroke[1:]:
                pen.move(*point[:2])

    return hold


def cards_for(strokes):
    return ranked_cards(Recognizer.load().recognize(strokes, top=80))[:9]


def test_cards_follow_the_ink_while_the_pen_is_down(window, pen, hold, reading, qtbot):
    cards, corner = window.draw.matches.cards, [*BAR, (100, 330)]
    hold(BAR)
    assert (cards.items, window.workspace.symbol_reader.reading) == (cards_for([BAR]), None)
    pen.move(*corner[-1])
    qtbot.waitUntil(lambda: cards.items == cards_for([corner]), timeout=20_000)
    pen.release()
    assert (reading().ink.stroke_sizes, cards.items) == ((3,), cards_for([corner]))


def test_the_ink_is_ranked_off_the_ui_thread_and_only_when_it_has_grown(window, hold, monkeypatch, pen, reading):
    threads, peek = [], Drawing.peek
    monkeypatch.setattr(Drawing, "peek", lambda *given: (threads.append(threading.get_ident()), peek(*given))[1])
    hold(inks.strokes("3")[0])
    window.workspace.symbol_reader.peek()
    pen.release()
    reading()
    assert len(threads) == 1
    assert threads != [threading.get_ident()]


def test_nothing_blinks_between_strokes(window, pen, hold, reading):
    matches, counts, toggles = window.draw.matches, [], []
    pen.write([BAR])
    reading()
    matches.cards.model().modelReset.connect(lambda: counts.append(len(matches.cards.items)))
    for action in (matches.more, matches.teach):
        action.enabledChanged.connect(toggles.append)
    hold(UPRIGHT)
    pen.release()
    reading()
    assert (counts, toggles, matches.heading.text()) == ([9, 9], [], "Matches")


@pytest.mark.parametrize("earlier", [[], [BAR]])
def test_no_key_and_no_pause_acts_on_matches_that_may_still_change(window, pen, hold, press, reading, earlier):
    workspace = window.workspace
    QApplication.clipboard().setText("as it was")
    pen.write(earlier)
    if earlier:
        reading()
    hold(UPRIGHT)
    for keys in ("1", "Alt+1", "Return", "Ctrl+L", "Ctrl+T"):
        press(keys)
    window.draw.matches._on_pause()
    assert (clipboard(), workspace.output.line, window.findChild(QDialog)) == ("as it was", "", None)
    assert len(workspace.sketch.open_stroke.points) == 2
    assert window.draw.matches.cards.items[0].head == cards_for([*earlier, UPRIGHT])[0].head


def test_a_partial_ranking_that_comes_after_its_stroke_is_dropped(window, pen, write):
    symbol_reader, partial_rankings = window.workspace.symbol_reader, []
    symbol_reader.partially_ranked.connect(partial_rankings.append)
    pen.press(*BAR[0])
    pen.move(*BAR[1])
    symbol_reader.peek()
    pen.release()
    write("3")
    assert partial_rankings == []


def test_clearing_in_mid_stroke_clears_the_cards(window, pen, hold, press):
    pen.write([BAR])
    hold(UPRIGHT)
    press("Esc")
    assert (window.workspace.sketch.open_stroke, window.draw.matches.cards.items) == (None, [])
