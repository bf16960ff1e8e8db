"""The menu bar, which holds every action."""

import sys
from functools import partial

from PySide6.QtCore import QProcess
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu

from strokeapp.engine.curve import MAX_DEGREE
from strokeapp.notation.symbols import SYMBOL_NOTATIONS
from strokeapp.ui.desktop import child_python, desktop_entry
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.preferences import PAUSES, THEMES, Setting
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.tabs import ViewTabs
from strokeapp.ui.widgets import dialogs, theme
from strokeapp.ui.widgets.controls import action, toggle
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
    menus = _MenuBuilder(window, workspace, ink_actions, tabs)
    for build in (menus.file, menus.edit, menus.symbol, menus.formula, menus.page, menus.model, menus.view, menus.help):
        window.menuBar().addMenu(build())


class _MenuBuilder:
    """One method per menu. In a list of items, None is a separator."""

    def __init__(self, window: QMainWindow, workspace: Workspace, ink_actions: InkActions, tabs: ViewTabs) -> None:
        self._window, self._ink, self._tabs = window, ink_actions, tabs
        self._preferences, self._messages = workspace.preferences, workspace.messages

    def file(self) -> QMenu:
        window, ink, compare = self._window, self._ink, self._tabs.compare
        new_window = action(
            window, "New &window", standard(Standard.New, "Ctrl+N"), partial(_open_window, self._messages)
        )
        menu = self._menu(
            "&File",
            *(new_window, ink.open, ink.save, ink.save_all, None),
            *(ink.previous, ink.next, ink.go_to, ink.close_file, None),
            *(compare.export_plots, compare.export_coefficients, self._tabs.symbols.taught.export, None),
        )
        if sys.platform == "linux":
            install = partial(_add_to_desktop, self._messages)
            menu.addAction(action(window, "Add to the applications &menu", "Ctrl+Shift+D", install))
        menu.addAction(action(window, "&Quit", standard(Standard.Quit, "Ctrl+Q"), window.close))
        return menu

    def edit(self) -> QMenu:
        ink, taught = self._ink, self._tabs.symbols.taught
        return self._menu(
            "&Edit", *(ink.undo, ink.redo, None), *(ink.paste, ink.clear, ink.flip, None), taught.delete, taught.restore
        )

    def symbol(self) -> QMenu:
        window, preferences = self._window, self._preferences
        matches, line = self._tabs.draw.matches, self._tabs.draw.line
        notations = [
            toggle(window, notation.value, f"F{number}", preferences.notation, notation)
            for number, notation in enumerate(SYMBOL_NOTATIONS, 2)
        ]
        pauses = [
            toggle(window, title, f"Shift+F{number}", preferences.pause, milliseconds)
            for number, (title, milliseconds) in enumerate(PAUSES.items(), 5)
        ]
        return self._menu(
            "&Symbol",
            *(self._menu("&Copy", *matches.copy), self._menu("A&dd to line", *matches.add)),
            *(matches.accept_best, matches.more, matches.why, None),
            *(line.copy, line.remove_last, line.clear, None),
            *(self._menu("Copy a&s", *notations), self._menu("Accept after a &pause", *pauses), None),
            *(matches.teach, None),
            *(matches.offer.copy, matches.offer.open),
        )

    def formula(self) -> QMenu:
        view = self._tabs.formula
        correct, source, alternatives = view.correction_actions, view.source, view.alternatives
        forms = [toggle(self._window, form.value, _FORM_KEYS[form], self._preferences.form, form) for form in Form]
        return self._menu(
            "F&ormula",
            *(source.copy, self._menu("Copy &as", *forms), source.edit, source.next_line, source.history, None),
            *(self._menu("T&ool", *view.tools), self._menu("Ch&oose", *correct.steps), view.back_to_writing, None),
            *(self._menu("&Replace by", *alternatives.take, alternatives.search), correct.teach, None),
            *(
                correct.superscript,
                correct.subscript,
                correct.level,
                self._menu("Ot&her place", *correct.other_places),
                None,
            ),
            *(correct.join, correct.split, self._menu("&Move", *correct.moves), correct.erase, correct.bring_back),
            *(None, self._handwriting()),
        )

    def page(self) -> QMenu:
        page = self._tabs.formula.page_actions
        return self._menu(
            "&Page",
            *(page.copy_all, None),
            *(*page.formula_steps, *page.region_steps, None),
            *(self._menu("The chosen ink &is", *page.kinds.values()), None),
            page.read_as_page,
        )

    def model(self) -> QMenu:
        view = self._tabs.train
        return self._menu(
            "&Model",
            *(view.choose, view.record, view.count_sizes, view.train, view.cancel, None),
            *(view.save, view.use, None),
            *(view.open_model, view.use_bundled),
        )

    def view(self) -> QMenu:
        window, tabs, preferences = self._window, self._tabs, self._preferences
        views = [
            action(window, title, _VIEW_KEYS[title], partial(tabs.setCurrentWidget, view))
            for title, view in tabs.by_title.items()
        ]
        series = [
            action(window, "&Higher degree", "Ctrl+Up; ]", partial(_change_degree, preferences.degree, 1)),
            action(window, "&Lower degree", "Ctrl+Down; [", partial(_change_degree, preferences.degree, -1)),
            toggle(window, "Series &over the ink", "Ctrl+K", preferences.overlay, True, False),
            toggle(window, "Compare &affine arc length", "Ctrl+Shift+A", preferences.affine, True, False),
        ]
        themes = [toggle(window, name, f"F{number}", preferences.theme, name) for number, name in enumerate(THEMES, 6)]
        return self._menu(
            "&View",
            *(*views, tabs.symbols.find_symbol, None),
            *(*series, None),
            *(*tabs.formula.zooms, None),
            self._menu("&Theme", *themes),
        )

    def help(self) -> QMenu:
        about = action(self._window, "&About strokeapp", "F1", partial(dialogs.show_about, self._window))
        return self._menu("&Help", about)

    def _handwriting(self) -> QMenu:
        def show() -> None:
            self._tabs.setCurrentWidget(self._tabs.symbols)
            self._tabs.symbols.show_hand()

        page = self._tabs.symbols.hand
        return self._menu(
            "&Your handwriting",
            *(action(self._window, "Show &what is learned", "Ctrl+Shift+P", show), page.learn, None),
            *(page.forget, page.forget_label, page.forget_all, page.undo),
        )

    def _menu(self, title: str, *items: QAction | QMenu | None) -> QMenu:
        menu = QMenu(title, self._window)
        for item in items:
            if item is None:
                menu.addSeparator()
            elif isinstance(item, QMenu):
                menu.addMenu(item)
            else:
                menu.addAction(item)
        return menu


def _change_degree(degree: Setting[int], by: int) -> None:
    degree.set(min(max(degree.value + by, 1), MAX_DEGREE))


def _add_to_desktop(messages: Messages) -> None:
    with messages.reporting_errors():
        messages.tell(f"Added to the applications menu, as {desktop_entry.install(theme.ICON)}")


def _open_window(messages: Messages) -> None:
    program, *arguments = child_python.command("strokeapp")
    has_started, _process_id = QProcess.startDetached(program, arguments)
    if not has_started:
        messages.failed.emit(f"Another window cannot be opened: {program} did not start.")
