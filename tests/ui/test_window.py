import configparser
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QMenu, QMessageBox, QTabBar, QWidget

from strokeapp.engine.curve import Projection
from strokeapp.engine.ink import Ink
from strokeapp.engine.integrators import Integrator
from strokeapp.models import modelfile
from strokeapp.notation.symbols import symbol
from strokeapp.ui.desktop import desktop_entry
from strokeapp.ui.state.glyphs import glyph
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.widgets import theme
from strokeapp.ui.window import Window
from tests import inks
from tests.ui import formulas
from tests.ui.driver import pixels_of


def visit_every_view(window):
    for index in range(window.views.count()):
        window.views.setCurrentIndex(index)


def test_every_bundled_symbol_has_a_glyph(qapp):
    assert [label for label in modelfile.bundled().labels if not glyph(label)] == []
    assert all(glyph(label).boundingRect().width() > 20 for label in modelfile.bundled().labels)
    assert glyph("no such command") is None


def test_settings_and_geometry_are_remembered(window, press):
    for keys in ("F8", "F3", "]", "Ctrl+K"):
        press(keys)
    window.workspace.preferences.projection.set(Projection.CHEBYSHEV)
    window.workspace.preferences.mu.set(0.3)
    window.resize(790, 570)
    window.close()
    again = Window(Workspace())
    kept = again.workspace.preferences
    values = [s.value for s in (kept.theme, kept.notation, kept.degree, kept.overlay, kept.projection, kept.mu)]
    assert (values, again.size().toTuple()) == (["Dark", "Unicode", 13, False, "chebyshev", 0.3], (790, 570))
    again.close()


def test_the_theme_repaints_the_canvas(window, write, press):
    write("3")
    for keys, colours in (("F8", theme.DARK), ("F7", theme.LIGHT)):
        press(keys)
        assert len(pixels_of(window.draw.canvas, colours.surface, 0)) > 100_000
        assert len(pixels_of(window.draw.canvas, colours.ink, 0)) > 100


def test_damaged_settings_and_a_lost_model_do_not_stop_the_start(home, open_window):
    (home / "settings.ini").write_text(
        "[General]\ndegree=900\nmu=nan\nbasis=a,b\ngeometry=zz\nmodel=gone.model\npause=500\n"
    )
    window = open_window()
    preferences = window.workspace.preferences
    assert (preferences.degree.value, preferences.mu.value, preferences.pause.value) == (12, 0.16, 500)
    assert "gone.model: No such file" in window.status.message.text()


@pytest.fixture(params=[9, 11])
def wide_font(qapp, request):
    """The widest of the usual desktop fonts, so that the result does not depend on which others are installed."""
    usual = qapp.font()
    qapp.setFont(QFont("DejaVu Sans", request.param))
    yield
    qapp.setFont(usual)


def test_every_view_fits_800_by_560(wide_font, window):
    window.workspace.preferences.integrator.set(Integrator.TRAPEZOID)
    visit_every_view(window)
    assert window.minimumSizeHint().width() <= 800
    assert window.minimumSizeHint().height() <= 560


def test_every_action_has_a_shortcut_that_is_its_own_in_every_view(window, write, qtbot):
    actions = [a for menu in window.findChildren(QMenu) for a in menu.actions()]
    actions = {action for action in actions if not action.isSeparator() and not action.menu()}
    assert len(actions) > 100
    assert all(action.shortcuts() for action in actions)

    def shared_keys():
        uses = Counter(keys.toString() for action in actions if action.isEnabled() for keys in action.shortcuts())
        return [keys for keys, count in uses.items() if count > 1]

    state = window.workspace.formula
    write("3")
    window.workspace.output.append(symbol("3"))
    state.sketch.load(Ink.from_strokes(formulas.row("2+3")))
    qtbot.waitUntil(lambda: state.reader.current is not None, timeout=20_000)
    for view in window.views.by_title.values():
        window.views.setCurrentWidget(view)
        assert shared_keys() == []
        if view is window.formula:
            state.selection.step(1)
            assert shared_keys() == []


def test_the_first_window_leaves_room_for_its_frame(wide_font, qtbot):
    qtbot.addWidget(window := Window(Workspace()))
    window.show()
    room = window.screen().availableSize()
    assert (room.width() - window.width() >= 16, room.height() - window.height() >= 40) == (True, True)


@pytest.mark.skipif(sys.platform != "linux", reason="the applications menu is freedesktop.org's")
def test_the_applications_menu_gets_an_entry_that_starts_this_installation(window, press, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(desktop_entry, "COMMAND", ("/my $apps/100%/python", "-m", "strokeapp"))
    press("Ctrl+Shift+D")
    (written := configparser.RawConfigParser()).read(tmp_path / "applications" / "strokeapp.desktop")
    assert written["Desktop Entry"]["Exec"] == r'"/my \\$apps/100%%/python" -m strokeapp %f'
    assert written["Desktop Action pick"]["Exec"].endswith("strokeapp pick")
    assert Path(written["Desktop Entry"]["Icon"]).is_file()


def test_every_control_has_a_name_and_every_label_is_plain_text(window):
    visit_every_view(window)
    controls = [w for w in window.views.findChildren(QWidget) if w.focusPolicy() & Qt.FocusPolicy.TabFocus]
    controls = [widget for widget in controls if widget.window() is window]  # Not a combo box's own list.
    unnamed = [w for w in controls if not (w.accessibleName() or (isinstance(w, QAbstractButton) and w.text()))]
    assert len(controls) > 30
    assert [w for w in unnamed if not isinstance(w, QTabBar) and not w.focusProxy() and not w.objectName()] == []
    assert {label.textFormat() for label in window.findChildren(QLabel)} == {Qt.TextFormat.PlainText}


def test_about_credits_the_data(window, press):
    press("F1")
    assert all(name in window.findChild(QMessageBox).text() for name in ("Detexify", "UNIPEN", "CROHME"))
    assert not window.windowIcon().pixmap(32).isNull()


def test_the_window_starts_without_the_heavy_libraries_and_keeps_every_pen_event():
    program = """
import sys
from strokeapp.ui.launch import application
app = application()
from PySide6.QtCore import Qt
from strokeapp.ui.window import Window, Workspace
window = Window(Workspace())
window.show()
app.processEvents()
print([name for name in ("pyqtgraph", "scipy", "ziamath") if name in sys.modules])
print(app.testAttribute(Qt.AA_CompressHighFrequencyEvents), app.testAttribute(Qt.AA_CompressTabletEvents))
window.close()
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert result.stdout == "[]\nFalse False\n"


@pytest.mark.parametrize("name", ["Light", "Dark"])
def test_the_highlighted_item_of_every_drop_down_list_is_readable(window, name):
    window.workspace.preferences.theme.set(name)
    boxes = window.findChildren(QComboBox)
    assert len(boxes) >= 8
    for box in boxes:
        box.showPopup()
        items = box.view()
        picture = items.viewport().grab(items.visualRect(items.currentIndex()).adjusted(2, 2, -2, -2)).toImage()
        box.hidePopup()
        background, text = (
            len(pixels_of(picture, each, 70)) for each in (theme.current().accent, theme.current().on_accent)
        )
        assert background > text > 20, box.accessibleName()


def test_the_application_is_named_as_its_desktop_entry():
    """Wayland takes the window's app_id from this name."""
    program = "from strokeapp.ui.launch import application; print(application().desktopFileName())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == f"{desktop_entry.NAME}\n"


def test_the_status_bar_names_the_model_that_the_view_uses(window, press):
    window.workspace.model_store.use(inks.FIXTURES / "version1" / "series.model")
    for keys, name in (("Ctrl+5", "bundled"), ("Ctrl+1", "series.model")):
        press(keys)
        assert window.status.model.text().startswith(f"Model: {name} ·")
