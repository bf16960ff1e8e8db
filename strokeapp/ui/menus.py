"""The menu bar, which holds every action."""

import sys
from functools import partial

from PySide6.QtCore import QProcess
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu

from strokeapp.engine.curve import MAX_DEGREE
from strokeapp.notation.symbols import Notation
from strokeapp.ui.desktop import desktop_entry
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.preferences import PAUSES, THEMES
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.tabs import ViewTabs
from strokeapp.ui.widgets import controls, dialogs, theme
from strokeapp.ui.widgets.ink_actions import InkActions
from strokeapp.ui.widgets.keys import Standard, standard

_VIEW_KEYS = {"Draw": "Ctrl+1", "Compare": "Ctrl+2", "Train": "Ctrl+3", "Symbols": "Ctrl+4", "Formula": "Ctrl+5"}
"""A view's shortcut does not depend on the position of its tab."""
_FORM_KEYS = {
    Form.LATEX: "Shift+F2",
    Form.INLINE: "F9",
    Form.DISPLAY: "Shift+F9",
    Form.TYPST: "Shift+F4",
    Form.MATHML: "F5",
    Form.TEXT: "Shift+F3",
    Form.SVG: "F12",
    Form.PNG: "Shift+F12",
}


def build_menus(window: QMainWindow, workspace: Workspace, ink_actions: InkActions, tabs: ViewTabs) -> None:
    preferences, train, symbols = workspace.preferences, tabs.train, tabs.symbols
    matches, line, taught = tabs.draw.matches, tabs.draw.line, symbols.taught
    action, toggle = partial(controls.action, window), partial(controls.toggle, window)

    def menu(title: str, *items: QAction | QMenu | None) -> QMenu:
        made = QMenu(title, window)
        for item in items:
            if item is None:
                made.addSeparator()
            elif isinstance(item, QMenu):
                made.addMenu(item)
            else:
                made.addAction(item)
        return made

    def change_degree(by: int) -> None:
        preferences.degree.set(min(max(preferences.degree.value + by, 1), MAX_DEGREE))

    def add_to_desktop() -> None:
        with workspace.messages.reporting_errors():
            workspace.messages.tell(f"Added to the applications menu, as {desktop_entry.install(theme.ICON)}")

    def open_another() -> None:
        program, *arguments = desktop_entry.COMMAND
        if not QProcess.startDetached(program, arguments)[0]:
            workspace.messages.failed.emit(f"Another window cannot be opened: {program} did not start.")

    formula, correction_actions, source = tabs.formula, tabs.formula.correction_actions, tabs.formula.source
    forms = (toggle(form.value, _FORM_KEYS[form], preferences.form, form) for form in Form)
    copying = (source.copy, menu("Copy &as", *forms), source.next_line, source.history, None)
    selecting = (
        menu("T&ool", *formula.tools),
        menu("Ch&oose", *correction_actions.steps, correction_actions.dismiss),
        None,
    )
    relabelling = (
        menu("&Replace by", *formula.alternatives.take, formula.alternatives.search),
        correction_actions.teach,
        None,
    )
    placing = (correction_actions.superscript, correction_actions.subscript, correction_actions.level, None)
    regrouping = (
        correction_actions.join,
        correction_actions.split,
        menu("&Move", *correction_actions.moves),
        correction_actions.erase,
    )
    desktop = (
        [action("Add to the applications &menu", "Ctrl+Shift+D", add_to_desktop)] if sys.platform == "linux" else []
    )
    another = action("New &window", standard(Standard.New, "Ctrl+N"), open_another)
    notations = (toggle(each.value, f"F{n}", preferences.notation, each) for n, each in enumerate(Notation, 2))
    pauses = (toggle(text, f"Shift+F{n}", preferences.pause, ms) for n, (text, ms) in enumerate(PAUSES.items(), 5))
    themes = (toggle(name, f"F{n}", preferences.theme, name) for n, name in enumerate(THEMES, 6))
    views = (
        action(tabs.tabText(index), _VIEW_KEYS[tabs.tabText(index)], partial(tabs.setCurrentIndex, index))
        for index in range(tabs.count())
    )
    files = (another, ink_actions.open, ink_actions.save, ink_actions.save_all, None)
    stepping = (ink_actions.previous, ink_actions.next, ink_actions.close_file, None)
    exports = (tabs.compare.export_plots, tabs.compare.export_coefficients, taught.export, None)
    choosing = (menu("&Copy", *matches.copy), menu("A&dd to line", *matches.add), matches.accept_best, matches.more)
    lining = (line.copy, line.remove_last, line.clear, None)
    options = (menu("Copy a&s", *notations), menu("Accept after a &pause", *pauses), None)
    series = (
        action("&Higher degree", "Ctrl+Up; ]", partial(change_degree, 1)),
        action("&Lower degree", "Ctrl+Down; [", partial(change_degree, -1)),
        toggle("Series &over the ink", "Ctrl+K", preferences.overlay, True, False),
        toggle("Compare &affine arc length", "Ctrl+Shift+A", preferences.affine, True, False),
    )
    training = (train.choose, train.record, train.train, train.cancel, None, train.save, train.use, None)
    for each in (
        menu(
            "&File",
            *files,
            *stepping,
            *exports,
            *desktop,
            action("&Quit", standard(Standard.Quit, "Ctrl+Q"), window.close),
        ),
        menu(
            "&Edit",
            ink_actions.undo,
            ink_actions.redo,
            ink_actions.clear,
            ink_actions.flip,
            None,
            taught.delete,
            taught.restore,
        ),
        menu(
            "&Symbol", *choosing, None, *lining, *options, matches.teach, None, matches.offer.copy, matches.offer.open
        ),
        menu("F&ormula", *copying, *selecting, *relabelling, *placing, *regrouping),
        menu("&Model", *training, train.open_model, train.use_bundled),
        menu("&View", *views, symbols.find_symbol, None, *series, None, *formula.zooms, None, menu("&Theme", *themes)),
        menu("&Help", action("&About strokeapp", "F1", partial(dialogs.show_about, window))),
    ):
        window.menuBar().addMenu(each)
