import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from strokeapp.engine.ink import Ink
from strokeapp.errors import FileError
from strokeapp.ui.views.draw.teach_dialog import TeachDialog
from strokeapp.ui.widgets import theme
from tests import inks
from tests.ui.driver import Stylus, clipboard, pixels_of


@pytest.fixture
def teach(window, press, qtbot):
    def teach(text):
        press("Ctrl+T")
        dialog = next(each for each in window.findChildren(TeachDialog) if each.isVisible())
        QTest.keyClicks(dialog.field, text)
        QTest.keyClick(dialog.field, Qt.Key.Key_Return)
        with qtbot.waitActive(window):
            window.activateWindow()

    return teach


def test_the_very_next_pen_up_knows_a_correction(window, write, teach):
    write("alpha")
    teach("propto")
    assert write("alpha")[0] == r"\propto"


def test_a_card_s_menu_corrects_too(window, write):
    third, cards = write("7")[2], window.draw.matches.cards
    cards.menu_for(cards.items[2]).actions()[-1].trigger()
    assert write("7")[0] == third


def test_a_new_symbol_is_learned_and_outlives_the_window(window, write, teach, open_window):
    for seed in range(3):
        write(inks.house(seed))
        teach("<b>my house</b>")
    assert write(inks.house(3))[0] == "<b>my house</b>"
    assert "<b>my house</b>" in open_window().workspace.model_store.model.labels


def test_a_taught_label_s_card_shows_the_ink_and_the_dialog_leaves_the_drawing_in_sight(window, write, press, reading):
    write(Ink.from_strokes([[(20, 20), (220, 20), (220, 220), (20, 220), (20, 20), (220, 220), (220, 20), (20, 220)]]))
    press("Ctrl+T")
    dialog, canvas, cards = window.findChild(TeachDialog), window.draw.canvas, window.draw.matches.cards
    assert not dialog.frameGeometry().intersects(canvas.rect().translated(canvas.mapToGlobal(QPoint())))
    QTest.keyClicks(dialog.field, "crossed box")
    QTest.keyClick(dialog.field, Qt.Key.Key_Return)
    reading()
    picture = cards.viewport().grab(QRect(20, 4, 46, 46)).toImage()
    assert cards.items[0].label == "crossed box"
    assert np.ptp(pixels_of(picture, theme.current().text, 90), axis=0).min() > 30  # Text would be half as tall.


def test_two_windows_see_each_other_s_teaching(open_window, qtbot):
    first, second = (open_window().workspace.model_store for _ in range(2))
    first.teach(inks.house(0), "a")
    second.teach(inks.house(1), "b")
    qtbot.waitUntil(lambda: [sample.label for sample in first.taught] == ["a", "b"])
    second.delete(second.taught[:1])
    qtbot.waitUntil(lambda: [sample.label for sample in first.taught] == ["b"])


def test_a_failed_save_is_shown_and_keeps_the_drawing(window, write, teach, monkeypatch):
    def full(path, _):
        raise FileError(path, "No space left on device")

    monkeypatch.setattr("strokeapp.formats.store.write_atomically", full)
    write("3")
    teach("three")
    assert "No space left" in window.findChild(QMessageBox).text()
    assert (len(window.workspace.sketch.strokes), window.workspace.model_store.taught) == (1, [])


def test_review_delete_undo_and_export(window, write, press, choose, tmp_path):
    model_store, taught = window.workspace.model_store, window.symbols.taught
    write("3")
    for seed, label in enumerate(("barn", "hut")):
        model_store.teach(inks.house(seed), label)
    before = inks.contents(model_store.taught)
    press("Ctrl+4")
    window.symbols.pages.setCurrentIndex(1)
    taught.samples.setFocus()
    taught.samples.setCurrentIndex(taught.samples.model().index(0, 0))
    press("Del")
    assert ([sample.label for sample in taught.samples.items], "barn" in model_store.model.labels) == (["hut"], False)
    press("Ctrl+Z")
    choose(tmp_path / "all.inkml")
    press("Ctrl+Shift+E")
    assert sorted(inks.contents(inks.read_samples([tmp_path / "all.inkml"]).samples)) == before
    assert len(window.workspace.sketch.strokes) == 1


def test_search_and_copy_in_the_symbols_view(window, press):
    press("Ctrl+F")
    QTest.keyClicks(window.focusWidget(), "land")
    cards = window.symbols.cards
    cards.setFocus()
    cards.setCurrentIndex(cards.model().index(0, 0))
    press("Space")
    assert clipboard() == r"\wedge"


def test_a_package_can_be_switched_off_in_the_matches(window, write, press):
    assert r"\upalpha" in write("alpha")
    press("Ctrl+4")
    item = window.symbols.packages.findItems("upgreek", Qt.MatchFlag.MatchExactly)[0]
    item.setCheckState(Qt.CheckState.Unchecked)
    assert r"\upalpha" not in [card.head.command for card in window.draw.matches.cards.items]


def test_undoing_a_deletion_puts_the_sample_back_in_its_place(window):
    model_store = window.workspace.model_store
    for label in ("wrong", "right"):
        model_store.teach(inks.house(0), label)
    model_store.delete(model_store.taught[:1])
    model_store.restore()
    assert [sample.label for sample in model_store.taught] == ["wrong", "right"]


def test_teaching_from_elsewhere_does_not_cut_a_stroke_short(window, reading):
    pen = Stylus(window.draw.canvas)
    pen.press(10, 10)
    window.workspace.model_store.teach(Ink.from_strokes([[(0, 0), (5, 0)]]), "dash")
    pen.move(90, 10)
    pen.release()
    assert reading().ranking[0].label == "dash"
