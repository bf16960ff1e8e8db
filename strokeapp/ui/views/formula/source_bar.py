"""The bar that shows the formula's source in the chosen form, copies it, and takes typed LaTeX."""

from PySide6.QtWidgets import QComboBox, QWidget

from strokeapp.formats.text import printable
from strokeapp.notation.symbols import Notation
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.workspace import Workspace
from strokeapp.ui.views.formula.history_dialog import HistoryDialog
from strokeapp.ui.widgets import controls
from strokeapp.ui.widgets.latex_field import LatexField

_LINE_BOX_CHARACTERS, _LINE_ITEM_CHARACTERS = 10, 60


class SourceBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._shown, self._form = workspace, workspace.formula.shown, workspace.preferences.form
        self.field = LatexField("Source", self._text)
        self.field.setPlaceholderText("Its source appears here, and you can edit it")
        self.lines = controls.DropDown("Line")
        self.lines.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.lines.setMinimumContentsLength(_LINE_BOX_CHARACTERS)
        self.needs = controls.ElidedLabel()
        self.needs.setAccessibleName("Packages needed")
        self.copy = controls.action(self, "&Copy formula", "Ctrl+C", self._copy)
        self.edit = controls.action(self, "Edit the LaTe&X", "T", self.field.edit)
        self.next_line = controls.action(self, "&Next line", "N", self._show_next_line)
        self.history = controls.action(self, "H&istory…", "Ctrl+Shift+H", self._show_history)
        row = controls.row(
            self.lines,
            self.field,
            controls.choice("Copy as", {form.value: form for form in Form}, self._form),
            controls.button_for(self.copy, "Copy", primary=True),
            stretch=self.field,
        )
        controls.fill(self, row, margin=0)
        self.lines.activated.connect(lambda index: self._show_line(index - 1 if index else None))
        self.field.submitted.connect(self._submit)
        self.field.editing_changed.connect(self._show_remark)
        self._shown.changed.connect(self._refresh)
        self._form.changed.connect(self._refresh)
        workspace.formula.sketch.changed.connect(self._enable)
        controls.VisibilityWatcher(self, self._enable)
        self._refresh()

    def _refresh(self) -> None:
        lines = self._shown.reader.reading.formula.lines
        titles = ["All lines", *(printable(line.text[:_LINE_ITEM_CHARACTERS]) for line in lines)]
        self.field.refresh()
        self._show_remark()
        if titles != list(map(self.lines.itemText, range(self.lines.count()))):
            self.lines.clear()
            self.lines.addItems(titles)
        self.lines.setCurrentIndex(0 if self._shown.line is None else self._shown.line + 1)
        self.lines.setVisible(bool(lines))
        self._enable()

    def _text(self, for_editing: bool) -> str:
        if self._shown.typing.is_busy:
            return self.field.text()
        form = self._form.value
        return self._shown.source(Form.LATEX if for_editing and form.notation is not Notation.LATEX else form)

    def _show_remark(self) -> None:
        problem = typed.problem if (typed := self._shown.typed) else ""
        if self._shown.typing.is_busy:
            text = "Matching the LaTeX to the ink…"
        elif problem:
            text = f"Kept as typed, but {problem}"
        elif self.field.is_editing:
            text = "Edit the LaTeX. Enter applies it, and Esc cancels."
        else:
            formula, form = self._shown.result, self._form.value
            needs = copy_forms.needs(formula, form)
            text = ". ".join(filter(None, [copy_forms.web_warning(formula, form), needs and f"Needs {needs}"]))
        self.needs.setText(text)
        self.needs.set_role("warning" if problem else "muted")
        self.needs.setToolTip(controls.plain_tip(text))

    def _submit(self, text: str) -> None:
        self._workspace.formula.selection.clear()
        self._shown.type_latex(copy_forms.undelimited(text, self._form.value))

    def _copy(self) -> None:
        self.field.submit()  # On a Mac, a click on a button leaves the focus in the field.
        self._shown.copy(self._form.value)

    def _enable(self) -> None:
        ink = self._shown.reader.ink
        has_ink = bool(ink and ink.strokes)
        self.field.setEnabled(has_ink)
        self.edit.setEnabled(self.isVisible() and has_ink)
        self.copy.setEnabled(self.isVisible() and (has_ink or ink is None))  # A copy waits for a page's first formula.
        is_page = self._workspace.formula.sketch.snapshot.is_page  # There, N goes to the next formula.
        self.next_line.setEnabled(self.isVisible() and self.lines.count() > 1 and not is_page)

    def _show_next_line(self) -> None:
        index = (self.lines.currentIndex() + 1) % self.lines.count()
        self._show_line(index - 1 if index else None)

    def _show_line(self, line: int | None) -> None:
        self._workspace.formula.selection.clear()
        self._shown.show_line(line)

    def _show_history(self) -> None:
        dialog = HistoryDialog(self.window(), self._workspace)
        dialog.chosen.connect(self._workspace.formula.open)
        dialog.open()
