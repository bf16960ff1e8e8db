"""All the state behind one window. Views take what they need from it and subscribe."""

from strokeapp.ui.state.background.garbage import Collector
from strokeapp.ui.state.background.press import Press
from strokeapp.ui.state.background.thread import TaskThread
from strokeapp.ui.state.formula.desk import Desk
from strokeapp.ui.state.formula.history import History
from strokeapp.ui.state.formula.overlay import Overlay
from strokeapp.ui.state.formula.proof import Proof
from strokeapp.ui.state.formula.reader import FormulaReader
from strokeapp.ui.state.formula.result import Result
from strokeapp.ui.state.formula.suggestion import Suggestion
from strokeapp.ui.state.library import Library
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.opened import OpenedFile
from strokeapp.ui.state.output import Output
from strokeapp.ui.state.preferences import Preferences
from strokeapp.ui.state.sketch import Sketch
from strokeapp.ui.state.trainer import Trainer
from strokeapp.ui.state.worker import Worker


class Workspace:
    def __init__(self) -> None:
        self._collector = Collector()
        self.preferences = Preferences()
        self.messages = Messages()
        self.library = Library(self.preferences.model)
        self.sketch = Sketch()
        self.opened = OpenedFile(self.sketch)
        self.output = Output(self.preferences.notation, self.messages)
        self.trainer = Trainer(self.messages)
        self.worker = Worker(self.sketch, self.library.model)
        self.library.changed.connect(lambda: self.worker.use(self.library.model))

        self.history = History()
        self._press, self._reading, self._typesetting = Press(), TaskThread("formulas"), TaskThread("typesetter")
        self.suggestion = Suggestion(self.worker, *self._formula_of(self.sketch))
        sheet = Sketch()
        self.desk = Desk(sheet, *self._formula_of(sheet))

    def close(self) -> None:
        self.trainer.cancel()
        self._press.interrupt()
        for thread in (self.worker, self._reading, self._typesetting):
            thread.stop()
        self._press.close()
        self._collector.stop()
        self.preferences.save()

    def _formula_of(self, sketch: Sketch) -> tuple[Result, Overlay]:
        reader = FormulaReader(sketch, self.library, self._reading)
        result = Result(reader, Proof(self._press, self._typesetting), self.history, self.messages)
        return result, Overlay(reader, self.preferences, self._reading)
