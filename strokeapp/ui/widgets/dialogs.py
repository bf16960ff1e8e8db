"""File dialogs, and message boxes for errors, confirmation and About."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFileDialog, QInputDialog, QMessageBox, QWidget

from strokeapp.formats.detect import INK_SUFFIXES
from strokeapp.formats.text import printable
from strokeapp.ui.state.preferences import Setting
from strokeapp.ui.widgets import theme

INK_TO_OPEN = f"Ink ({' '.join('*' + suffix for suffix in (*INK_SUFFIXES, '.zip'))});;All files (*)"
INK_TO_SAVE = {"JSON Lines": ".jsonl", "InkML": ".inkml"}

_LARGEST_NUMBER = 9_999_999

_ABOUT = """Recognises handwritten symbols and formulas as they are drawn. MIT licence.

The method is from Golubitsky and Watt, “Online Stroke Modeling for Handwriting Recognition”, and Alvandi and Watt, \
“Real-Time Computation of Legendre-Sobolev Approximations”.

The bundled models were trained on ink that people wrote and labelled:
• Detexify, by Daniel Kirsch and Detexify's visitors (Open Database License 1.0)
• UNIPEN Train-R01/V07, by the International Unipen Foundation
• write-math, by Martin Thoma and its visitors (Open Database License)

They also learned from model-labelled pages of eleven people's published notes (MIT, BSD, CC BY 4.0 and the \
Unlicense), and from typed formulas in OpenStax, other open textbooks, Wikipedia, PlanetMath and im2latex-100k \
(CC BY, CC BY-SA and CC0).

Accuracy was also measured on CROHME (Mouchère, Viard-Gaudin, Zanibbi, Garain and the contributing laboratories).

Glyphs are typeset with the fonts of TeX Live. Built on Qt for Python (LGPL), NumPy, SciPy, pyqtgraph, ziamath \
and PDFium."""


def file_to_open(parent: QWidget, title: str, filters: str, folder: Setting[str]) -> Path | None:
    return _remembered(QFileDialog.getOpenFileName(parent, title, folder.value, filters)[0], folder)


def folder_to_open(parent: QWidget, title: str, folder: Setting[str]) -> Path | None:
    return _remembered(QFileDialog.getExistingDirectory(parent, title, folder.value), folder)


def file_to_save(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str], folder: Setting[str]) -> Path | None:
    """Ask where to save. The dialog itself adds a missing suffix, so that it asks before replacing that file."""
    suffixes = {f"{kind} (*{suffix})": suffix for kind, suffix in kinds.items()}
    dialog = QFileDialog(parent, title, folder.value, ";;".join(suffixes))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds.values())))
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffixes[name]))
    dialog.selectFile(stem)
    chosen = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    return _remembered(chosen, folder)


def _remembered(chosen: str, folder: Setting[str]) -> Path | None:
    if not chosen:
        return None
    folder.set(str(Path(chosen).parent))
    return Path(chosen)


def _box(parent: QWidget, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def error_box(parent: QWidget, text: str) -> QMessageBox:
    box = _box(parent, "strokeapp", printable(text))
    box.setIcon(QMessageBox.Icon.Warning)
    return box


def show_error(parent: QWidget, text: str) -> None:
    error_box(parent, text).open()


def confirm(
    parent: QWidget, question: str, verb: str, on_yes: Callable[[], object], option: QCheckBox | None = None
) -> None:
    """Ask before a destructive action. Enter and Esc both decline."""
    box = _box(parent, "strokeapp", question)
    box.setIcon(QMessageBox.Icon.Question)
    if option:
        box.setCheckBox(option)
    box.addButton(verb, QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: on_yes())
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.open()


def ask_number(parent: QWidget, title: str, number: int, on_chosen: Callable[[int], object]) -> None:
    dialog = QInputDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    dialog.setLabelText(f"{title}:")
    dialog.setIntRange(1, _LARGEST_NUMBER)
    dialog.setIntValue(number)
    dialog.intValueSelected.connect(on_chosen)
    dialog.open()


def show_about(parent: QWidget) -> None:
    from importlib.metadata import version  # Importing it would slow every start.

    box = _box(parent, "About strokeapp", f"strokeapp {version('strokeapp')}\n\n{_ABOUT}")
    box.setIconPixmap(theme.icon().pixmap(64))
    box.open()
