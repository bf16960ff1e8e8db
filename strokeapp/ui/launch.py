"""Starting Qt, and explaining why if it cannot start. Importing this module does not load Qt."""

import ctypes
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from strokeapp.engine.curve import Curve, Method
from strokeapp.engine.ink import Ink, Sample
from strokeapp.engine.parameters import compared
from strokeapp.errors import StrokeappError
from strokeapp.formats.collection import STANDARD_INPUT, Collection
from strokeapp.formats.text import printable
from strokeapp.models.centres.explanation import CentreTable
from strokeapp.models.centres.sizes import SizeWarning
from strokeapp.ui.desktop import desktop_entry
from strokeapp.ui.state.background import streams

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_WITHOUT_DISPLAY = "`strokeapp recognize PATH` works without one (see `strokeapp --help`)"
_DEBIAN_PACKAGES = (Path(__file__).parents[1] / "assets" / "debian-packages.txt").read_text().split()
_INSTALL = (
    f"on Debian or Ubuntu: sudo apt-get install {' '.join(_DEBIAN_PACKAGES)}"
    if sys.platform == "linux"
    else "try: pip install --force-reinstall PySide6-Essentials"
)
_MB_ICONERROR = 0x10


def alert(message: str) -> None:
    """Report why there is no window. With no console, use Windows' own message box, as Qt may be what failed."""
    print(f"strokeapp: {printable(message)}", file=sys.stderr, flush=True)
    if sys.platform == "win32" and sys.__stderr__ is None:
        ctypes.windll.user32.MessageBoxW(None, message, "strokeapp", _MB_ICONERROR)


def application() -> "QApplication":
    try:
        from PySide6.QtCore import QLoggingCategory, Qt, QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise StrokeappError(f"Qt cannot load ({error}); {_INSTALL}") from error

    def instead_of_abort(kind: QtMsgType, _context: object, _message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            reason = f"the display does not answer, or Qt lacks system libraries ({_INSTALL})"
            alert(f"the window cannot open: {reason}; {_WITHOUT_DISPLAY}")
            os._exit(1)  # Qt aborts as soon as this handler returns.

    if isinstance(running := QApplication.instance(), QApplication):
        return running
    qInstallMessageHandler(instead_of_abort)
    app = QApplication(["strokeapp"])
    qInstallMessageHandler(None)
    app.setApplicationName("strokeapp")
    app.setDesktopFileName(desktop_entry.NAME)
    # Until the entry is installed, Qt warns that the portal lacks it. An editor would insert that with pick's output.
    QLoggingCategory.setFilterRules("qt.qpa.services.warning=false")
    # Qt sets these while the application is constructed, and would then merge the pen's events.
    app.setAttribute(Qt.ApplicationAttribute.AA_CompressHighFrequencyEvents, False)
    app.setAttribute(Qt.ApplicationAttribute.AA_CompressTabletEvents, False)
    return app


def open_window(file: Path | None, samples: Sequence[Sample] | None = None) -> int:
    """Run the main window, and return its exit status. If `samples` is not given, the window reads `file` itself."""
    app = _application_on_a_display()
    from strokeapp.ui.desktop import clipboard
    from strokeapp.ui.state.workspace import Workspace
    from strokeapp.ui.uncaught_errors import UncaughtErrorReporter
    from strokeapp.ui.window import Window

    window = Window(Workspace())
    window.show()
    UncaughtErrorReporter(window.workspace.messages)
    if file and samples is not None:
        name = Path("standard input") if file == STANDARD_INPUT else file
        window.ink_actions.show(name, False, Collection(list(samples)))
    elif file:
        window.ink_actions.open_path(file)
    status = app.exec()
    if problem := clipboard.hand_over():
        alert(problem)
    return status


def pick(notation: str, paste: bool = False) -> tuple[str | None, list[str]]:
    """Run the pick window, perhaps on the clipboard's ink. Return the chosen text, or None, and notes for the user."""
    app = _application_on_a_display()
    from strokeapp.ui.desktop import clipboard, pasted_ink
    from strokeapp.ui.pick_window import PickWindow
    from strokeapp.ui.state.formula.copy_forms import Form
    from strokeapp.ui.state.workspace import Workspace
    from strokeapp.ui.uncaught_errors import UncaughtErrorReporter
    from strokeapp.ui.widgets import dialogs

    picker = PickWindow(Workspace(), Form[notation.upper()])
    picker.show()
    picker.activateWindow()
    UncaughtErrorReporter(picker.workspace.messages)
    if paste:
        pasted_ink.when_readable(picker, picker.paste)
    app.exec()
    problem = clipboard.hand_over()
    # A known obstacle was already shown in the window. Other problems need a box, as a hotkey has no terminal.
    if problem and problem != clipboard.hand_over_obstacle():
        dialogs.error_box(picker, problem).exec()
    notes = [f"it needs {picker.needs}"] if picker.needs else []
    if problem:
        notes.append(problem)
    return picker.choice, notes


def _application_on_a_display() -> "QApplication":
    streams.supply_missing()
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise StrokeappError(f"there is no display to open the window on; {_WITHOUT_DISPLAY}")
    app = application()
    _check_fonts()
    warnings.simplefilter("ignore", SizeWarning)  # The heading of the matches says it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for Qt's loop to call Python.
    return app


def save_comparison(ink: Ink, degree: int, method: Method, affine: bool, path: Path) -> None:
    """Save the Compare view's plots as a picture. This needs no window and no display."""
    _application_without_a_display()
    from strokeapp.ui.views.compare.export import save_plots
    from strokeapp.ui.widgets.theme import LIGHT

    save_plots([Curve(ink, parameter) for parameter in compared(affine)], degree, method, LIGHT, path)


def save_centre_sheet(table: CentreTable, indices: Sequence[int], path: Path) -> None:
    """Save the pictures of these centres. This needs no window and no display."""
    _application_without_a_display()
    from strokeapp.ui.views.train.centres.tiles import save_sheet

    save_sheet(table, indices, path)


def _application_without_a_display() -> None:
    # The offscreen plugin finds no fonts on Windows, where the native one can always start.
    os.environ["QT_QPA_PLATFORM"] = "windows" if sys.platform == "win32" else "offscreen"
    application()
    _check_fonts()


def _check_fonts() -> None:
    """Raise an error if there is no font. Qt itself would silently draw a box for each letter."""
    from PySide6.QtGui import QFont, QFontInfo

    if not QFontInfo(QFont()).family():
        raise StrokeappError("Qt finds no font to draw text with; install one (on Debian or Ubuntu: fonts-dejavu-core)")
