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
from strokeapp.ui.state.formula.transcription import Transcription
from strokeapp.ui.state.formula.typed_latex import TypedCorrections, TypedLatex
from strokeapp.ui.state.formula.typeset_preview import TypesetPreview
from strokeapp.ui.state.hand.learner import HandLearner
from strokeapp.ui.state.ink.sketch import SketchSnapshot, Stroke
from strokeapp.ui.state.messages import Messages

_REPLACED = "(replaced by pasted ink)"


class ShownFormula(QObject):
    changed = Signal()
    copied = Signal(str)
    """Emitted with the formula's source text."""

    def __init__(
        self,
        reader: FormulaReader,
        typing: TypedCorrections,
        preview: TypesetPreview,
        history: CopyHistory,
        learner: HandLearner,
        messages: Messages,
    ) -> None:
        super().__init__()
        self.reader, self.typing, self.preview = reader, typing, preview
        self._history, self._learner, self._messages = history, learner, messages
        self._line: int | None = None
        self._to_copy: Form | None = None
        reader.changed.connect(self._refresh)
        typing.changed.connect(self._refresh)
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
    def strokes(self) -> tuple[Stroke, ...]:
        """The strokes of `formula`, with its stray ones."""
        reading = self.reader.reading
        return reading.snapshot.strokes if self.line is None else reading.strokes_of_line(self.line)

    @property
    def typed(self) -> TypedLatex | None:
        return self.typing.typed_for(self._strokes_to_type_for)

    @property
    def result(self) -> Formula:
        return Transcription(self.formula, self.typed).result

    @property
    def problem(self) -> str:
        """Why there is nothing to typeset."""
        return "This LaTeX cannot be typeset here." if self.typed else self.reader.reading.problem

    def source(self, form: Form) -> str:
        return Transcription(self.formula, self.typed).source(form)

    def type_latex(self, text: str) -> None:
        if strokes := self._strokes_to_type_for:
            self.typing.submit(text, strokes)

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

    def keep_all_ink(self) -> None:
        """Put all the sketch's ink in the history, since other ink is about to replace it."""
        ink = self.typing.sketch.snapshot
        is_all_shown = self.reader.current is not None and self.strokes == ink.strokes
        label = self.source(Form.LATEX) if is_all_shown else ""
        self._remember(ink, label or _REPLACED, "The ink that was here is not kept in the history")

    @property
    def _strokes_to_type_for(self) -> tuple[Stroke, ...]:
        """The reading can be behind the sketch, and a single stroke in Draw is not read as a formula at all."""
        return self.reader.strokes if self.line is None else self.strokes

    def _refresh(self) -> None:
        self.changed.emit()
        self._copy_if_ready()

    def _copy_if_ready(self) -> None:
        form = self._to_copy
        if form is None or self.reader.current is None or self.typing.is_busy:
            return
        if form.is_picture:
            self.preview.show(self.result.tree)
            if not self.preview.is_current:
                return
        self._to_copy = None
        self._copy(form)

    def _copy(self, form: Form) -> None:
        source = self.source(form)
        svg = self.preview.svg if form.is_picture else None
        if not source or (form.is_picture and not svg):
            self._messages.warn(f"Nothing was copied, as the ink could not be {'typeset' if source else 'read'}")
            return
        as_form = form if self.result.tree else Form.LATEX
        clipboard.put(copy_forms.picture_contents(svg, form) if svg else copy_forms.text_contents(source, as_form))
        description = f"the formula as {form}" if svg or as_form is Form.MATHML else source
        needs = copy_forms.needs(self.result, form)
        self._messages.tell(f"Copied {description}" + (f", which needs {needs}" if needs else ""))
        ink = self.reader.reading.snapshot
        copied = ink.subset(ink.indices_of(self.strokes))
        self._remember(copied, self.source(Form.LATEX), "Copied, but not kept in the history")
        self.reader.keep_reading()
        self._learner.accept(self.strokes, self.typing.lines_to_learn(self.reader.reading, self.formula))
        self.copied.emit(source)

    def _remember(self, ink: SketchSnapshot, label: str, on_failure: str) -> None:
        try:
            if sample := ink.sample(label[:LABEL_CHARACTERS]):
                self._history.add(sample)
        except StrokeappError as error:
            self._messages.warn(f"{on_failure}: {error}")
