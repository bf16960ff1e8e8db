"""All the formulas of a page, as they are listed and copied."""

from PySide6.QtCore import QObject

from strokeapp.formats.text import counted
from strokeapp.models.formula.formula import Formula
from strokeapp.notation.tree import LINES, Node, Row
from strokeapp.ui.desktop import clipboard
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.formula.transcription import Transcription
from strokeapp.ui.state.formula.typed_latex import TypedCorrections
from strokeapp.ui.state.hand.learner import HandLearner
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.page.pictures import FormulaPictures
from strokeapp.ui.state.page.reader import SketchPageReader
from strokeapp.ui.state.page.regions import PageRegion


class AllFormulas(QObject):
    def __init__(
        self,
        reader: SketchPageReader,
        typing: TypedCorrections,
        pictures: FormulaPictures,
        learner: HandLearner,
        messages: Messages,
    ) -> None:
        super().__init__()
        self.pictures = pictures
        self._reader, self._typing, self._learner, self._messages = reader, typing, learner, messages
        self._to_copy: Form | None = None
        self._page = reader.reading.snapshot
        for source in (reader, typing, pictures):
            source.changed.connect(self._copy_if_ready)

    def transcription_of(self, region: PageRegion) -> Transcription | None:
        """None until the region has been read."""
        reading = self._reader.reading.readings.get(region.ink)
        return Transcription(reading.formula, self._typing.typed_for(region.ink.strokes)) if reading else None

    def copy(self, form: Form) -> None:
        """Copy as soon as the whole page has been read and, for a picture, typeset."""
        self._to_copy, self._page = form, self._reader.reading.snapshot
        self._copy_if_ready()
        if self._to_copy:
            self._messages.tell("The formulas will be copied as soon as they are all read")

    def _copy_if_ready(self) -> None:
        form, page = self._to_copy, self._reader.reading
        if form and not page.snapshot.overlaps(self._page):
            self._to_copy = None
            self._messages.warn("Nothing was copied, as the page was left before it had been read")
        elif form and page.is_finished and not self._typing.is_busy:
            transcriptions = [each for each in map(self.transcription_of, page.formulas) if each and each.source(form)]
            stacked = _stacked(transcriptions)
            svg = self.pictures.svg(stacked) if form.is_picture else None
            if not (form.is_picture and self.pictures.is_waiting_for(stacked)):
                self._to_copy = None
                self._copy(form, transcriptions, stacked, svg)

    def _copy(self, form: Form, transcriptions: list[Transcription], stacked: Formula, svg: bytes | None) -> None:
        if not transcriptions or (form.is_picture and not svg):
            cause = "the formulas could not be typeset" if transcriptions else "no formula was found on this page"
            self._messages.warn(f"Nothing was copied, as {cause}")
            return
        # MathML has one root, so there the formulas are the rows of one table.
        text = stacked.mathml if form is Form.MATHML else "\n".join(each.source(form) for each in transcriptions)
        clipboard.put(copy_forms.picture_contents(svg, form) if svg else copy_forms.text_contents(text, form))
        needs = copy_forms.needs(Formula([node for each in transcriptions for node in each.result.tree]), form)
        message = f"Copied {counted(len(transcriptions), 'formula')} as {form}"
        if unread := len(self._reader.reading.formulas) - len(transcriptions):
            self._messages.warn(f"{message}, without {unread} that could not be read")
        else:
            self._messages.tell(message + (f", which needs {needs}" if needs else ""))
        self._learn()

    def _learn(self) -> None:
        page = self._reader.reading
        readings = [page.readings[region.ink] for region in page.formulas]
        self._reader.keep_readings(reading.snapshot for reading in readings)
        self._learner.accept(
            [stroke for reading in readings for stroke in reading.snapshot.strokes],
            [line for reading in readings for line in self._typing.lines_to_learn(reading, reading.formula)],
        )


def _stacked(transcriptions: list[Transcription]) -> Formula:
    """One formula with a row for each line. Typed text that does not parse is a row of plain text."""
    rows: list[Row] = []
    for each in transcriptions:
        rows += [line.tree or [Node(each.source(Form.LATEX))] for line in each.result.lines or [each.result]]
    return Formula([Node(LINES, cells=[[row] for row in rows])] if len(rows) > 1 else next(iter(rows), []))
