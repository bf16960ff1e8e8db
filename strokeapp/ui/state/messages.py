"""One-line messages for the user."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, Signal

from strokeapp.errors import StrokeappError


class Messages(QObject):
    told = Signal(str)
    warned = Signal(str)
    noted = Signal(str)
    """A remark that is shown quietly, beside the latest message."""
    failed = Signal(str)
    """An action failed. This is shown in a dialog, and not only in the status bar."""

    def tell(self, text: str) -> None:
        self.told.emit(text)

    def warn(self, text: str) -> None:
        self.warned.emit(text)

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except StrokeappError as error:
            self.failed.emit(str(error))
