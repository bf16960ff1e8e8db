from PySide6.QtWidgets import QMessageBox

from strokeapp.engine.ink import Ink, Place
from strokeapp.ui.views.formula.history_dialog import HistoryDialog
from strokeapp.ui.widgets import theme
from tests import inks
from tests.ui import formulas
from tests.ui.driver import pixels_of, scribble


def teach_z_for_2(writer, copy):
    writer.write(formulas.row("2+3"))
    writer.choose(0)
    writer.state.selection.relabel("z")
    assert copy() == "z + 3"


def test_a_correction_is_used_at_the_next_pen_up_in_other_windows_and_after_a_restart(
    writer, copy, learned, press, window, open_window, qtbot
):
    assert writer.write(formulas.row("7=2")) == "7 = 2"
    press("Ctrl+Backspace")
    teach_z_for_2(writer, copy)
    assert learned() == "z! + 3"
    press("Ctrl+Backspace")
    assert writer.write(formulas.row("7=2")) == "7 = z"
    other = open_window()
    assert learned(other) == "z! + 3"
    window.workspace.learner.forget_label("+")
    qtbot.waitUntil(lambda: learned(other) == "z! 3")
    window.close()
    again = open_window()
    qtbot.waitUntil(lambda: again.formula.source.field.text() == "7 = z", timeout=20_000)


def test_a_formula_copied_again_replaces_what_it_taught(writer, copy, learned, window, home):
    writer.write(formulas.row("2+3"))
    copy()
    assert (learned(), window.status.note.isVisible()) == ("2 + 3", True)
    window.status.note.hide()
    writer.state.sketch.erase(writer.state.sketch.strokes[-1:])
    writer.state.sketch.move(writer.state.sketch.strokes, 7.3, 1.1)
    writer.write(formulas.placed("7", 280, 70, 30))
    writer.choose(0)
    writer.state.selection.relabel("z")
    writer.choose(2)
    writer.state.selection.place(Place.SUPERSCRIPT)
    copy()
    assert (learned(), window.status.note.isVisible()) == ("z! + 7", False)
    assert len(list((home / "hand").glob("*.json"))) == 1


def test_script_positions_are_stored_for_a_formula_that_was_only_copied(writer, copy, learned, home):
    writer.write(formulas.placed("3", 60, 110) + formulas.placed("2", 112, 84, 30))
    assert (copy(), learned()) == ("3^2", "3 2")
    assert '"parent":0,"link":"sup"' in next((home / "hand").glob("*.json")).read_text()


def test_each_line_is_learned_alone(writer, copy, learned):
    writer.state.sketch.load(Ink.from_strokes(formulas.row("2+3") + formulas.row("7=0", top=260)))
    copy()
    writer.state.shown.show_line(1)
    writer.choose(2)
    writer.state.selection.relabel("o")
    assert (copy(), learned()) == ("7 = o", "2 + 3 7 = o!")


def test_draw_leans_towards_the_hand_only_with_the_bundled_model(writer, copy, learned, window, write, press, reading):
    def score_of_z():
        write("2")
        return dict(reading().ranking).get("z", 0)

    press("Ctrl+1")
    before = score_of_z()
    press("Ctrl+5")
    teach_z_for_2(writer, copy)
    learned()
    press("Ctrl+1")
    assert score_of_z() > 10 * before > 0
    window.workspace.sketch.load(Ink.from_strokes(scribble()))
    assert reading().ranking.no_good_match
    window.workspace.model_store.use(inks.FIXTURES / "version1" / "series.model")
    assert score_of_z() == 0 < len(reading().ranking)


def test_the_page_shows_the_ink_and_forgets_with_undo(writer, copy, learned, window, press, home):
    teach_z_for_2(writer, copy)
    press("Ctrl+Shift+P")
    page = window.symbols.hand
    learned()
    assert [item.label for item in page.labels.items] == ["3", "z", "+"]
    assert len(pixels_of(page.inks, theme.current().text, 60)) > 50
    [file] = (home / "hand").glob("*.json")
    whole = file.read_bytes()
    formulas.click_item(page.inks, 0)
    press("Del")
    assert (learned(), file.stat().st_size < 0.8 * len(whole)) == ("z! +", True)
    press("Shift+Del")
    assert learned() == "+"
    press("Ctrl+Shift+Del")
    assert (learned(), [path for path in (home / "hand").rglob("*") if path.is_file()]) == ("", [])
    for labels in ("+", "z! +", "z! + 3"):
        press("Ctrl+Z")
        assert learned() == labels
    assert (file.read_bytes(), page.undo.isEnabled()) == (whole, False)


def test_nothing_is_learned_while_learning_is_off(writer, copy, learned, window, press):
    writer.write(formulas.row("2+3"))
    press("Ctrl+Shift+G")
    copy()
    assert (learned(), window.status.note.isVisible(), window.symbols.hand.switch.isChecked()) == ("", False, False)


def test_clearing_the_history_offers_to_forget_the_hand(writer, copy, learned, window):
    writer.write(formulas.row("2+3"))
    for also_forget, labels in ((False, "2 + 3"), (True, "")):
        writer.state.shown.copy(window.workspace.preferences.form.value)
        learned()
        dialog = HistoryDialog(window, window.workspace)
        dialog.clear.click()
        box = dialog.findChild(QMessageBox)
        box.checkBox().setChecked(also_forget)
        next(button for button in box.buttons() if button.text() == "Delete").click()
        assert learned() == labels


def test_a_hand_that_cannot_be_written_does_not_stop_the_copy(writer, copy, learned, window, home):
    (home / "hand").rmdir()
    (home / "hand").write_text("in the way")
    writer.write(formulas.row("2+3"))
    assert (copy(), learned()) == ("2 + 3", "")
    assert f"not learned from this formula: {home / 'hand'}" in window.status.message.text()
