import pytest
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QMessageBox

from tests.ui import formulas, pages
from tests.ui.driver import clipboard


@pytest.fixture
def paste(press):
    def paste(strokes):
        traces = "".join("<trace>" + ",".join(f"{x} {y}" for x, y in stroke) + "</trace>" for stroke in strokes)
        data = QMimeData()
        data.setData("application/inkml+xml", f'<ink xmlns="http://www.w3.org/2003/InkML">{traces}</ink>'.encode())
        QApplication.clipboard().setMimeData(data)
        press("Ctrl+V")

    return paste


def test_tiny_ink_pasted_in_any_view_is_a_legible_formula(reader, window, paste):
    paste([[(x / 1000, y / 1000) for x, y in stroke] for stroke in pages.FIRST])
    assert (window.views.currentWidget(), reader.source, reader.page.is_shown) == (window.formula, "2 + 3", False)
    assert (reader.box(0, 4).height() > 40, reader.canvas.rect().contains(reader.box(0, 4).toRect())) == (True, True)


def test_a_copy_straight_after_a_paste_leaves_out_the_underline(reader, paste, press, qtbot):
    paste(pages.SECOND + pages.UNDERLINE)
    with qtbot.waitSignal(reader.state.shown.copied, timeout=60_000):
        press("Ctrl+C")
    assert (clipboard(), len(reader.state.sketch.snapshot.strays)) == ("7 = 0", 1)


def test_a_bar_between_two_rows_is_kept_even_if_it_looks_like_a_mark(reader, paste):
    paste(pages.SECOND + pages.UNDERLINE + formulas.row("2+3", top=610))
    reader.wait()
    assert (reader.page.is_shown, reader.state.sketch.snapshot.strays) == (False, ())


def test_what_was_on_the_sheet_comes_back_in_one_undo_and_is_in_the_history(writer, window, paste, press):
    writer.write(formulas.row("2+3"))
    paste(pages.SECOND + pages.UNDERLINE)
    assert writer.source == "7 = 0"
    assert [each.label for each in window.workspace.history.read()[0]] == ["2 + 3"]
    press("Ctrl+Z")
    assert writer.source == "2 + 3"
    press("Ctrl+Y")
    assert writer.source == "7 = 0"


def test_pasting_over_a_page_keeps_its_corrections(page, paste, press):
    press("Shift+T")
    paste(pages.FIRST)
    assert (page.source, page.page.is_shown) == ("2 + 3", False)
    press("Ctrl+Z")
    assert page.listed == ["7 = 0"]


def test_formulas_among_prose_are_pasted_as_a_page(reader, paste, press):
    paste(pages.FIRST + formulas.row("7+2=" * 3, top=190) + pages.SECOND)
    assert reader.listed == ["2 + 3", "7 = 0"]
    press("Ctrl+Z")
    assert reader.state.sketch.strokes == ()


def test_a_picture_gets_a_calm_message_and_changes_nothing(writer, window, press):
    writer.write(formulas.row("2+3"))
    (picture := QMimeData()).setData("image/png", b"\x89PNG\r\n\x1a\n")
    QApplication.clipboard().setMimeData(picture)
    press("Ctrl+V")
    assert ("pen's strokes" in window.status.message.text(), window.findChild(QMessageBox)) == (True, None)
    assert writer.source == "2 + 3"


def test_a_text_field_still_pastes_text(writer, press):
    writer.write(formulas.row("2+3"))
    QApplication.clipboard().setText("+y")
    press("T")
    press("Ctrl+V")
    assert (writer.view.source.field.text(), len(writer.state.sketch.strokes)) == ("2 + 3+y", 4)
