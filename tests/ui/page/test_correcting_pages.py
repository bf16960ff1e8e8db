from collections import Counter

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from strokeapp.ui.state.formula.copy_forms import Form
from tests.ui import pages
from tests.ui.driver import clipboard


def test_a_kind_is_corrected_by_pen_and_undone(page, press):
    page.tap(4, 8)
    assert ("This is text" in page.view.typeset.hint, page.view.kinds.buttons["text"].isChecked()) == (True, True)
    page.view.kinds.buttons["formula"].click()
    assert (page.listed, page.source) == (["2 + 3", "7 + 2", "7 = 0"], "7 + 2")
    press("Ctrl+Z")
    assert (page.listed, page.source, page.view.kinds.buttons["text"].isChecked()) == (["2 + 3", "7 = 0"], "", True)


def test_the_keyboard_reaches_every_region_and_kind(page, press):
    for keys in ("Shift+D", "R", "Shift+M", "R", "Shift+T", "Shift+T", "R", "Shift+F"):
        press(keys)
    assert (page.kinds, len(page.listed)) == (["drawing", "mark", "text", "formula"], 1)


def test_a_loop_splits_a_region_or_joins_two(page, press):
    page.loop(7, 8)
    press("Shift+F")
    assert (page.kinds, page.listed) == (["formula", "text", "formula", "formula", "mark"], ["2 + 3", "2", "7 = 0"])
    page.loop(4, 12)
    press("Shift+T")
    assert [len(region.ink.strokes) for region in page.page.reading.regions] == [4, 8, 1]


def test_erasing_and_moving_keep_the_regions_and_their_corrections(page, press):
    for keys in ("R", "Shift+F", "Shift+N"):
        press(keys)
    page.choose(0)
    press("Alt+Left")
    press("Del")
    assert ([text.replace(" ", "") for text in page.listed], page.kinds[-1]) == (["+3", "7+2", "7=0"], "mark")
    page.state.sketch.erase(page.state.sketch.strokes)
    assert (page.page.is_shown, page.view.tools[0].isChecked()) == (False, True)


def test_corrections_stay_across_formulas_and_pages(reader, press):
    reader.open(pages.sample(), pages.sample(pages.FIRST, 2))
    reader.wait_for_page()
    press("N")
    reader.choose(2)
    reader.state.selection.relabel("q")
    for keys in ("Shift+R", "Shift+F", "Ctrl+Right"):
        press(keys)
    assert reader.listed == ["2 + 3"]
    press("Ctrl+Left")
    assert reader.listed == ["2 + 3", "7 + 2", "7 = q"]


@pytest.mark.parametrize("typed", ["7=o", r"\frac{a"])
def test_typed_latex_is_for_the_chosen_formula_and_is_copied_with_the_rest(page, window, press, qtbot, typed):
    press("N")
    page.wait()
    press("T")
    page.view.source.field.selectAll()
    QTest.keyClicks(window.focusWidget(), typed)
    press("Return")
    press("Ctrl+Shift+C")
    qtbot.waitUntil(lambda: clipboard() != "", timeout=60_000)
    assert (clipboard(), page.page.is_shown) == (f"2 + 3\n{typed}", True)


def test_copy_all_uses_the_chosen_form(page, window, press, qtbot):
    def copied(form):
        QApplication.clipboard().clear()
        window.workspace.preferences.form.set(form)
        page.view.formula_list.copy_all.click()
        qtbot.waitUntil(lambda: clipboard() != "", timeout=60_000)
        return clipboard()

    assert copied(Form.INLINE) == "$2 + 3$\n$7 = 0$"
    assert [copied(Form.MATHML).count(tag) for tag in ("<math", "<mtr")] == [1, 2]
    assert "<svg" in copied(Form.SVG)


def test_the_hand_learns_from_what_is_copied_and_from_nothing_else(page, window, press, qtbot):
    def learned():
        qtbot.waitUntil(lambda: window.workspace.learner.is_idle, timeout=60_000)
        return sorted(each.label + "!" * each.is_corrected for each in window.workspace.learner.contents.symbols)

    page.choose(2)
    page.state.selection.relabel("z")
    page.wait()
    press("Ctrl+C")
    assert learned() == ["+", "2", "z!"]
    page.wait_for_page()
    press("Ctrl+Shift+C")
    assert (len(learned()), learned().count("z!")) == (6, 1)


def test_no_two_actions_share_a_key_on_a_page(page, window, press):
    press("Right")
    actions = {action for menu in window.findChildren(QMenu) for action in menu.actions() if action.isEnabled()}
    uses = Counter(keys.toString() for action in actions for keys in action.shortcuts())
    assert (uses["N"], max(uses.values())) == (1, 1)
