"""The writer's hand as the window sees it. Files are read and written on a thread of its own."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QFileSystemWatcher, QObject, Qt, QTimer, Signal

from strokeapp.engine.arrays import Floats
from strokeapp.errors import FileError, StrokeappError
from strokeapp.models.formula.hand.hand import Hand
from strokeapp.storage import data_folder, make_folder
from strokeapp.ui.state.background.task_thread import TaskThread
from strokeapp.ui.state.hand.accepted_formula import AcceptedFormula
from strokeapp.ui.state.hand.editor import HandEditor
from strokeapp.ui.state.hand.fingerprints import fingerprints
from strokeapp.ui.state.hand.index import HandIndex
from strokeapp.ui.state.hand.store import HandStore
from strokeapp.ui.state.hand.summary import LearnedSymbol
from strokeapp.ui.state.ink.sketch import Stroke, ink_of
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.preferences import Preferences

_LOAD_DELAY_MS = 100
"""The window is painted first. The delay also gathers the changes that another window makes to many files."""
_PEN_REST_SECONDS = 0.3
_FIRST_NOTICE = "strokeapp learns your handwriting from this. See Symbols ▸ Your handwriting"


class HandContents(NamedTuple):
    hand: Hand | None = None
    symbols: Sequence[LearnedSymbol] = ()
    """Those that the hand uses, oldest first."""
    unreadable: Sequence[str] = ()
    """A message for each file that cannot be read."""
    can_undo: bool = False
    is_loaded: bool = False


class HandLearner(QObject):
    changed = Signal()
    hand_changed = Signal()
    _finished = Signal(object)

    def __init__(self, preferences: Preferences, messages: Messages) -> None:
        super().__init__()
        self.contents = HandContents()
        self.problem = ""
        """Why the latest accepted formula could not be stored."""
        self._preferences, self._messages = preferences, messages
        self._store = HandStore(data_folder() / "hand")
        self._index = HandIndex(self._store)
        self._editor = HandEditor(self._store, self._index)
        self._tasks = TaskThread("hand")
        self._queued = self._started = self._received = 0
        self._is_stopping, self._pen_time = False, 0.0
        self._finished.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        self._load_delay = QTimer(self, singleShot=True, interval=_LOAD_DELAY_MS)
        self._load_delay.timeout.connect(lambda: self._put(lambda: None))
        self._load_delay.start()
        with suppress(FileError):  # It is reported when there is something to store.
            make_folder(self._store.folder)
            QFileSystemWatcher([str(self._store.folder)], self).directoryChanged.connect(self._load_soon)

    @property
    def is_idle(self) -> bool:
        return self.contents.is_loaded and self._received == self._queued

    @property
    def has_files(self) -> bool:
        return bool(self._store.versions())

    def accept(self, strokes: Sequence[Stroke], formulas: Sequence[AcceptedFormula]) -> None:
        """Learn these formulas in place of all that the strokes taught before. With none, only unlearn that."""
        if not self._preferences.learns_hand.value:
            return
        self._put(partial(self._learn, tuple(strokes), formulas))
        if formulas and not self._preferences.knows_of_learning.value:
            self._preferences.knows_of_learning.set(True)
            self._messages.noted.emit(_FIRST_NOTICE)

    def forget(self, symbols: Sequence[LearnedSymbol]) -> None:
        self._put(partial(self._editor.forget, symbols))

    def forget_label(self, label: str) -> None:
        self._put(partial(self._editor.forget_label, label))

    def forget_all(self) -> None:
        self._put(self._editor.forget_all)

    def undo_forget(self) -> None:
        self._put(self._editor.undo)

    def ink_of(self, symbol: LearnedSymbol) -> list[Floats]:
        """Read a symbol's strokes from its file. There are none if it has just been forgotten or damaged."""
        with suppress(FileError):
            if formula := self._store.formula(symbol.file):
                strokes, points = fingerprints(formula.ink), formula.ink.strokes
                for own in (sorted(each.strokes) for each in formula.symbols):
                    if strokes[own[0]] == symbol.stroke:
                        return [points[index] for index in own]
        return []

    def note_pen(self) -> None:
        self._pen_time = time.monotonic()

    def stop(self) -> None:
        """Return once every accepted formula is on disk."""
        self._is_stopping = True
        self._load_delay.stop()
        self._tasks.stop(timeout=None)

    def _load_soon(self) -> None:
        if not self._is_stopping and not self._load_delay.isActive():
            self._load_delay.start()

    def _put(self, change: Callable[[], None]) -> None:
        """Make a change to the files, and then bring `contents` up to date."""
        self._queued += 1
        self._tasks.put(partial(self._run, change))

    def _receive(self, contents: HandContents) -> None:
        self._received += 1
        before, self.contents = self.contents, contents
        if self._is_stopping:
            return
        if contents.unreadable and contents.unreadable != before.unreadable:
            self._messages.warn(f"Some of your handwriting cannot be read: {contents.unreadable[0]}")
        if contents.hand is not before.hand:
            self.hand_changed.emit()
        if contents != before:
            self.changed.emit()

    # The methods below run on the thread.

    def _run(self, change: Callable[[], None]) -> None:
        self._started += 1
        index = self._index
        try:
            with self._messages.reporting_errors():
                change()
            index.refresh(self._may_compute)
        finally:
            unreadable, can_undo = tuple(map(str, index.problems)), self._editor.can_undo
            self._finished.emit(HandContents(index.hand, tuple(index.symbols), unreadable, can_undo, index.is_loaded))

    def _learn(self, strokes: tuple[Stroke, ...], formulas: Sequence[AcceptedFormula]) -> None:
        self.problem, ink = "", ink_of(strokes)
        assert ink is not None
        try:
            self._editor.replace(ink, [formula.to_learn() for formula in formulas])
        except StrokeappError as error:
            self.problem = f"Your handwriting was not learned from this formula: {error}"
            self._messages.warn(self.problem)

    def _may_compute(self) -> bool:
        """Without a cache, the first load takes many seconds. It gives way to the pen, and to later tasks."""
        while not self._is_stopping and self._started == self._queued:
            if self._index.is_loaded or time.monotonic() > self._pen_time + _PEN_REST_SECONDS:
                return True
            time.sleep(_PEN_REST_SECONDS / 10)
        return False
