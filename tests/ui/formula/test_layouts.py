"""Giving a symbol one of the rarer places or labels, and the warning about the web."""

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from strokeapp.engine.ink import Correction, Place
from strokeapp.notation.cards import Card
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import DECIMAL_COMMA, OVERBRACE, UNDERBRACE, WORDS
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.widgets.cards import paint_label
from tests.ui import formulas


@pytest.fixture
def made(writer, monkeypatch):
    """The corrections that are asked for, with the 3 of 2 + 3 selected."""
    writer.write(formulas.row("2+3"))
    writer.choose(2)
    monkeypatch.setattr(writer.state.sketch, "correct", (made := []).append)
    return made


def test_each_place_has_a_key_and_an_entry_in_the_popup(writer, made, press):
    places = [Place.APART, Place.OVER, Place.UNDER, Place.LEFT_SUPERSCRIPT, Place.LEFT_SUBSCRIPT]
    for keys in ("G", "O", "U", "Shift+Up", "Shift+Down"):
        press(keys)
    popup = writer.view.alternatives
    popup.more.click()
    assert popup.other_places.isVisible()
    popup.other_places.close()
    for action in popup.other_places.actions():
        action.trigger()
    assert made == [Correction(frozenset({3}), place=place) for place in places * 2]


def test_the_search_finds_the_labels_of_layouts(writer, made, window, press):
    labels = {"decimal": DECIMAL_COMMA, "underbrace": UNDERBRACE, "overbrace": OVERBRACE, "s.t.": "s.t."}
    for typed in labels:
        writer.state.selection.choose(writer.state.sketch.strokes[3:])
        press("F")
        QTest.keyClicks(window.focusWidget(), typed)
        press("Return")
    assert [correction.label for correction in made] == list(labels.values())


def test_a_word_keeps_its_label_when_it_is_placed(writer, monkeypatch, press):
    writer.write(formulas.row("2+3"))
    writer.choose(2)
    writer.state.selection.relabel("if")
    writer.choose(2)
    monkeypatch.setattr(writer.state.sketch, "correct", (made := []).append)
    press("G")
    assert made == [Correction(frozenset({3}), "if", Place.APART)]


def test_labels_outside_the_table_are_drawn_as_their_shapes(window, monkeypatch):
    def picture(label):
        (image := QImage(42, 38, QImage.Format.Format_ARGB32)).fill(0)
        with QPainter(image) as painter:
            paint_label(painter, label, QRectF(image.rect()), window.workspace.model_store)
        return image

    for label, shape in ((DECIMAL_COMMA, ","), (UNDERBRACE, r"\underbrace{}"), (OVERBRACE, r"\overbrace{}")):
        assert picture(label) == picture(shape)
    drawn = []
    monkeypatch.setattr(QPainter, "drawText", lambda *arguments: drawn.append(arguments[-1]))
    short_words = [word for word in WORDS if len(word) <= 5]
    for word in short_words:
        picture(word)
    assert drawn == short_words


def test_the_line_under_the_source_names_what_fails_on_the_web(writer, window):
    def remark_with(label):
        writer.choose(2)
        writer.state.selection.relabel(label)
        writer.wait()
        return writer.view.source.needs.toolTip()

    writer.write(formulas.row("2+3"))
    assert "web" not in remark_with(r"\mathds{R}")
    assert writer.source == r"2 + \mathbb{R}"
    assert r"\jupiter will not work on the web" in remark_with(r"\jupiter")
    window.workspace.preferences.form.set(Form.TYPST)
    assert "web" not in writer.view.source.needs.toolTip()


@pytest.mark.parametrize(("label", "warns"), [(r"\alpha", False), (r"\jupiter", True), (r"\mathds{1}", True)])
def test_a_card_says_if_its_command_fails_on_the_web(window, label, warns):
    assert ("not work on the web" in window.draw.matches.cards.describe(Card((symbol(label),), label))) == warns
