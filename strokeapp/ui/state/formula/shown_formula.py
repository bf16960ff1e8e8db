"""The part of a reading that is shown and copied: the whole formula, or one line."""

from PySide6.QtCore import QObject, Signal

from strokeapp.errors import StrokeappError
from strokeapp.formats.limits import LABEL_CHARACTERS
from strokeapp.models.formula.formula import Formula
from strokeapp.ui.desktop import clipboard
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.formula.copy_history import CopyHistory
from strokeapp.ui.state.formula.reader import FormulaReader
from strokeapp.ui.state.formula.typeset_preview import TypesetPreview
from strokeapp.ui.state.ink.sketch import Stroke
from strokeapp.ui.state.messages import Messages


class ShownFormula(QObject):
    changed = Signal()
    copied = Signal(str)
    """Emitted with the formula's source text."""

    def __init__(
        self, reader: FormulaReader, preview: TypesetPreview, history: CopyHistory, messages: Messages
    ) -> None:
        super().__init__()
        self.reader, self.preview = reader, preview
        self._history, self._messages = history, messages
        self._line: int | None = None
        self._to_copy: Form | None = None
        reader.changed.connect(self._refresh)
        preview.changed.connect(self._copy_if_ready)

    @property
    def line(self) -> int | None:
        """The index of the line that is shown, or None if all lines are."""
        lines = self.reader.reading.formula.lines
        return min(self._line, len(lines) - 1) if lines and self._line is not None else None

    @property
    def chosen_line(self) -> int | None:
        """The line that was asked for. Unlike `line`, it is known before the ink has been read."""
        return self._line

    @property
    def formula(self) -> Formula:
        whole = self.reader.reading.formula
        return whole if self.line is None else whole.lines[self.line]

    @property
    def strokes(self) -> list[Stroke]:
        """The strokes of `formula`."""
        return [stroke for symbol in self.formula.symbols for stroke in self.reader.reading.strokes_of(symbol)]

    def show_line(self, line: int | None) -> None:
        if line != self._line:
            self._line = line
            self._refresh()

    def follow(self, stroke: Stroke) -> None:
        """If a single line is shown, switch to the line that contains this stroke."""
        reading = self.reader.reading
        for number, line in enumerate(reading.formula.lines if self._line is not None else ()):
            if any(stroke in reading.strokes_of(symbol) for symbol in line.symbols):
                self.show_line(number)

    def copy(self, form: Form) -> None:
        """Copy as soon as the latest ink has been read and, for a picture, typeset."""
        self._to_copy = form
        self._copy_if_ready()

    def _refresh(self) -> None:
        self.changed.emit()
        self._copy_if_ready()

    def _copy_if_ready(self) -> None:
        form = self._to_copy
        if form is None or self.reader.current is None:
            return
        if form.is_picture:
            self.preview.show(self.formula.tree)
            if not self.preview.is_current:
                return
        self._to_copy = None
        self._copy(self.formula, form)

    def _copy(self, formula: Formula, form: Form) -> None:
        source = copy_forms.source(formula, form)
        svg = self.preview.svg if form.is_picture else None
        if not formula.tree or (form.is_picture and not svg):
            self._messages.warn(f"Nothing was copied, as the ink could not be {'typeset' if source else 'read'}")
            return
        clipboard.put(copy_forms.picture_contents(svg, form) if svg else copy_forms.text_contents(source, form))
        description = f"the formula as {form}" if svg or form is Form.MATHML else source
        needs = copy_forms.needs(formula, form)
        self._messages.tell(f"Copied {description}" + (f", which needs {needs}" if needs else ""))
        self._remember(formula)
        self.copied.emit(source)

    def _remember(self, formula: Formula) -> None:
        indices = sorted(index for symbol in formula.symbols for index in symbol.strokes)
        sample = self.reader.reading.snapshot.subset(indices).sample(formula.latex[:LABEL_CHARACTERS])
        try:
            if sample:
                self._history.add(sample)
        except StrokeappError as error:
            self._messages.warn(f"Copied, but not kept in the history: {error}")
