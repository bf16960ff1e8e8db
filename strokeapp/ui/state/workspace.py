"""All the state behind one window. Views take what they need from it and subscribe."""

from strokeapp.models.formula.hand.adapted_model import AdaptedModel
from strokeapp.ui.state.background.garbage_collector import GarbageCollector
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.background.typesetter_process import TypesetterProcess
from strokeapp.ui.state.formula.copy_history import CopyHistory
from strokeapp.ui.state.formula.reader import FormulaReader
from strokeapp.ui.state.formula.series_overlay import SeriesOverlay
from strokeapp.ui.state.formula.shown_formula import ShownFormula
from strokeapp.ui.state.formula.state import FormulaState
from strokeapp.ui.state.formula.suggestion import FormulaSuggestion
from strokeapp.ui.state.formula.typed_latex import TypedCorrections
from strokeapp.ui.state.formula.typeset_preview import TypesetPreview
from strokeapp.ui.state.hand.learner import HandLearner
from strokeapp.ui.state.ink.opened_file import OpenedFile
from strokeapp.ui.state.ink.sketch import Sketch
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.model_store import ModelStore
from strokeapp.ui.state.page.all_formulas import AllFormulas
from strokeapp.ui.state.page.paste import InkPaster
from strokeapp.ui.state.page.pictures import FormulaPictures
from strokeapp.ui.state.page.reader import SketchPageReader
from strokeapp.ui.state.page.state import PageState
from strokeapp.ui.state.preferences import Preferences
from strokeapp.ui.state.symbol.output import SymbolOutput
from strokeapp.ui.state.symbol.reader import SymbolReader
from strokeapp.ui.state.training.trainer import Trainer


class Workspace:
    def __init__(self) -> None:
        self._collector = GarbageCollector()
        self.preferences = Preferences()
        self.messages = Messages()
        self.model_store = ModelStore(self.preferences.model)
        self.sketch = Sketch()
        self.opened = OpenedFile(self.sketch)
        self.output = SymbolOutput(self.preferences.notation, self.messages, self.sketch.history)
        self.trainer = Trainer(self.messages)
        self.symbol_reader = SymbolReader(self.sketch, self.model_store.model)
        self.learner = HandLearner(self.preferences, self.messages)
        self.model_store.changed.connect(self._update_symbol_model)
        self.learner.hand_changed.connect(self._update_symbol_model)

        self.history = CopyHistory()
        self._typesetter, self._reading_thread, self._typesetting_thread = (
            TypesetterProcess(),
            TaskThread("formulas"),
            TaskThread("typesetter"),
        )
        self._aligning_thread, self._page_thread = TaskThread("alignment"), TaskThread("pages")
        self.suggestion = FormulaSuggestion(self.symbol_reader, *self._formula_of(self.sketch))
        formula_sketch = Sketch()
        self.formula = FormulaState(formula_sketch, *self._formula_of(formula_sketch))
        self.page = self._page_of(self.formula)
        self.paster = InkPaster(self.formula, self.messages, self._reading_thread)

    def close(self) -> None:
        self.trainer.cancel()
        self.opened.stop_loading()
        self.formula.opened.stop_loading()
        self.page.reader.cancel()
        self._typesetter.interrupt()
        task_threads = self._reading_thread, self._typesetting_thread, self._aligning_thread, self._page_thread
        for thread in (self.symbol_reader, *task_threads):
            thread.stop()
        self.learner.stop()
        self._typesetter.close()
        self._collector.stop()
        self.preferences.save()

    def _update_symbol_model(self) -> None:
        model, hand = self.model_store.model, self.learner.contents.hand
        # The hand lies in the bundled model's space.
        self.symbol_reader.use(AdaptedModel.of(model, hand.labels) if hand and not self.model_store.path else model)

    def _page_of(self, formula: FormulaState) -> PageState:
        reader = SketchPageReader(formula.sketch, self.model_store, self.learner, self._page_thread)
        pictures = FormulaPictures(self._typesetter, self._typesetting_thread)
        formulas = AllFormulas(reader, formula.shown.typing, pictures, self.learner, self.messages)
        return PageState(formula, reader, formulas)

    def _formula_of(self, sketch: Sketch) -> tuple[ShownFormula, SeriesOverlay]:
        sketch.point_added.connect(self.learner.note_pen)
        reader = FormulaReader(sketch, self.model_store, self.learner, self._reading_thread)
        typing = TypedCorrections(sketch, self.model_store, self.learner, self.messages, self._aligning_thread)
        preview = TypesetPreview(self._typesetter, self._typesetting_thread)
        shown = ShownFormula(reader, typing, preview, self.history, self.learner, self.messages)
        return shown, SeriesOverlay(reader, self.preferences, self._reading_thread)
