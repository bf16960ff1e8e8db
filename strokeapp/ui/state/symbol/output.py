"""Copying recognised symbols to the clipboard, and collecting them in the output line."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from strokeapp.notation import symbols
from strokeapp.notation.symbols import Notation, Symbol
from strokeapp.ui.state.ink.undo_history import UndoHistory
from strokeapp.ui.state.messages import Messages
from strokeapp.ui.state.preferences import Setting


class SymbolOutput(QObject):
    changed = Signal()
    copied = Signal(Symbol)

    def __init__(self, notation: Setting[Notation], messages: Messages, history: UndoHistory) -> None:
        super().__init__()
        self._notation, self._messages = notation, messages
        self.symbols: tuple[Symbol, ...] = ()
        self._history = history
        history.track(lambda: self.symbols, self._restore)
        notation.changed.connect(self.changed)

    @property
    def line(self) -> str:
        return symbols.line(self.symbols, self._notation.value)

    def copy(self, symbol: Symbol, notation: Notation | None = None) -> None:
        notation = notation or self._notation.value
        text = symbol.spelling(notation)
        if text is None:
            self._messages.warn(f"No {notation} form is known for {symbol.command}, so nothing was copied")
            return
        QGuiApplication.clipboard().setText(text)
        preamble = symbol.preamble if notation is Notation.LATEX else None
        self._messages.tell(f"Copied {text}" + (f", which needs {preamble}" if preamble else ""))
        self.copied.emit(symbol)

    def copy_line(self) -> None:
        if not self.symbols:
            return
        QGuiApplication.clipboard().setText(self.line)
        notation = self._notation.value
        if missing := dict.fromkeys(symbol.command for symbol in self.symbols if symbol.spelling(notation) is None):
            self._messages.warn(f"Copied the line, with {' '.join(missing)} left as LaTeX: no {notation} form is known")
        else:
            self._messages.tell(f"Copied {self.line}")

    def append(self, symbol: Symbol) -> None:
        self._edit((*self.symbols, symbol))

    def remove_last(self) -> None:
        self._edit(self.symbols[:-1])

    def clear(self) -> None:
        self._edit(())

    def _edit(self, edited: tuple[Symbol, ...]) -> None:
        if edited != self.symbols:
            self._history.record()
            self.symbols = edited
            self.changed.emit()

    def _restore(self, earlier: tuple[Symbol, ...]) -> None:
        self.symbols = earlier
        self.changed.emit()
        # Undo also works in Compare, where the line cannot be seen.
        self._messages.tell(f"The line is now {self.line or 'empty'}")
