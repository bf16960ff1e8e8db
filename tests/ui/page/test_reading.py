import pytest
from PySide6.QtCore import QPointF

from strokeapp.engine.ink import Ink
from strokeapp.models.formula import incremental_reader
from strokeapp.models.formula.page import reader as page_reader
from strokeapp.ui.widgets import theme
from tests.ui import formulas, pages
from tests.ui.driver import clipboard, pixels_of


def test_a_page_opens_on_its_first_formula_with_the_others_listed_and_typeset(page, window, qtbot):
    assert (window.views.currentWidget(), page.source, page.listed) == (window.formula, "2 + 3", ["2 + 3", "7 = 0"])
    listing, second = page.view.formula_list.formulas, page.page.reading.formulas[1]
    qtbot.waitUntil(lambda: len(pixels_of(listing, theme.current().text, 60)) > 20, timeout=60_000)
    formulas.click_item(listing, 1)
    assert (page.source, page.page.choice.region) == ("7 = 0", second)


def test_formulas_are_framed_and_other_ink_is_paler(page, press):
    press("F7")
    page.canvas.zoom(1.5, QPointF(page.canvas.width() / 2, 0))
    page.canvas.pan(QPointF(0, 20 - page.box(4, 8).top()))
    prose, second = (page.canvas.grab(page.box(*each).toRect()).toImage() for each in ((4, 8), (8, 12)))
    assert len(pixels_of(prose, theme.LIGHT.muted, 30)) == 0 < len(pixels_of(second, theme.LIGHT.muted, 30))
    faint_blue = "#aacaea"
    assert len(pixels_of(prose, faint_blue, 12)) == 0 < len(pixels_of(page.canvas, faint_blue, 12))


def test_a_tap_chooses_a_formula_and_a_second_one_a_symbol_and_neither_writes(page, press):
    press("W")
    page.tap(8, 12)
    assert (page.source, page.state.selection.strokes) == ("7 = 0", ())
    page.tap(11, 12)
    assert page.state.selection.symbol.label == "0"
    page.pen.write([[(3, 3)]])
    assert (page.source, page.state.selection.strokes, len(page.state.sketch.strokes)) == ("7 = 0", (), 13)


def test_a_loop_reads_and_copies_just_its_ink_even_in_prose(page, window, press, qtbot):
    page.loop(5, 8)
    with qtbot.waitSignal(page.state.shown.copied, timeout=60_000):
        press("Ctrl+C")
    [kept], _ = window.workspace.history.read()
    assert (clipboard().replace(" ", ""), len(kept.ink.stroke_sizes), kept.is_page) == ("+2", 3, False)
    assert page.listed == ["2 + 3", "7 = 0"]


def test_a_long_page_is_legible_at_800_by_560_and_follows_the_choice(reader, window, press):
    window.resize(800, 560)
    reader.open(pages.sample(pages.STROKES + formulas.row("3=2", left=5000, top=6040)))
    reader.wait_for_page()
    assert (reader.box(0, 1).height() - 12 > 9, reader.is_chosen_in_view, window.size().toTuple()) == (
        True,
        True,
        (800, 560),
    )
    press("Shift+N")
    assert (reader.source, reader.is_chosen_in_view) == ("3 = 2", True)
    press("Home")
    press("N")
    assert (reader.source, reader.is_chosen_in_view, reader.box(0, 1).height() - 12 > 9) == ("2 + 3", True, True)


@pytest.mark.parametrize("is_page", [True, False])
def test_the_alternatives_cover_no_ink_at_800_by_560(reader, window, press, is_page):
    window.resize(800, 560)
    press("Ctrl+5")
    if is_page:
        reader.open(pages.sample())
    else:
        reader.state.sketch.load(Ink.from_strokes(formulas.row("2+3") + formulas.row("7=0", top=200)))
    reader.wait(lambda: reader.state.shown.formula.symbols)
    popup = reader.view.alternatives
    for _ in reader.state.shown.formula.symbols:
        press("Right")
        assert (popup.isVisible(), reader.view.rect().contains(popup.geometry())) == (True, True)
        assert not reader.is_ink_covered
        assert all(popup.rect().contains(button.geometry()) for button in popup.buttons.values())
    press("T")
    assert not (popup.isVisible() and popup.geometry().intersects(reader.view.source.geometry()))


def test_the_window_answers_while_a_page_is_segmented_and_frames_come_first(reader, segmenter, press, qtbot):
    segmenter.clear()
    reader.open(pages.sample())
    press("Ctrl+Shift+C")
    assert ("Looking for" in reader.view.typeset.hint, clipboard()) == (True, "")
    seen = []
    reader.page.reader.changed.connect(lambda: seen.append(reader.page.reading))
    segmenter.set()
    qtbot.waitUntil(lambda: clipboard() != "", timeout=60_000)
    framed = next(reading for reading in seen if reading.regions)
    assert (len(framed.formulas), framed.readings, clipboard()) == (2, {}, "2 + 3\n7 = 0")


def test_a_waiting_copy_does_not_take_another_page(reader, segmenter, window, press):
    segmenter.clear()
    reader.open(pages.sample(), pages.sample(pages.SECOND, 2))
    press("Ctrl+Shift+C")
    press("Ctrl+Right")
    segmenter.set()
    assert (reader.listed, clipboard()) == (["7 = 0"], "")
    assert "Nothing was copied" in window.status.message.text()


def test_a_page_of_prose_has_a_hint_and_nothing_to_copy(reader):
    reader.open(pages.sample(pages.PROSE))
    assert (reader.listed, "Draw a loop" in reader.view.typeset.hint) == ([], True)
    assert (reader.view.source.copy.isEnabled(), reader.view.page_actions.copy_all.isEnabled()) == (False, False)


def test_a_page_with_too_many_strokes_says_so_and_a_loop_still_reads(reader, monkeypatch):
    monkeypatch.setattr(page_reader, "MAX_PAGE_STROKES", 5)
    reader.open(pages.sample())
    assert (reader.listed, "more than 5 strokes" in reader.view.typeset.hint) == ([], True)
    reader.loop(8, 12)
    assert reader.source == "7 = 0"


def test_a_formula_that_cannot_be_read_does_not_cost_the_others(reader, window, press, monkeypatch):
    monkeypatch.setattr(incremental_reader, "MAX_STROKES", 4)
    reader.open(pages.sample(formulas.row("2+3+7", top=40) + pages.SECOND))
    assert (reader.listed, "more than 4 strokes" in reader.state.shown.problem) == (["", "7 = 0"], True)
    press("Ctrl+Shift+C")
    assert (clipboard(), "without 1" in window.status.message.text()) == ("7 = 0", True)


def test_a_page_can_be_read_as_one_formula_and_written_on(page, press):
    press("P")
    page.wait(lambda: page.state.reader.reading.formula.lines)
    lines = page.view.source.lines
    assert (lines.itemText(1).replace(" ", ""), page.view.formula_list.isVisible()) == ("2+3", False)
    page.pen.write([[(20, 20)]])
    assert len(page.state.sketch.strokes) == 14
    press("Ctrl+Z")
    press("Ctrl+Z")
    assert (page.listed, page.view.tools[0].isEnabled()) == (["2 + 3", "7 = 0"], False)
