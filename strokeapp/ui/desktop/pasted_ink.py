"""Taking ink from the system's clipboard."""

from collections.abc import Iterator, Mapping

from PySide6.QtGui import QGuiApplication

from strokeapp.engine.ink import Sample
from strokeapp.formats.clipboard.pasted import read_pasted


def clipboard_ink() -> Sample:
    """The copied ink, in its program's own units and position. Raises StrokeappError with a message for the user."""
    return read_pasted(_Offers())


class _Offers(Mapping[str, bytes]):
    """Fetches a format only when it is asked for, since the other program may have to render it first."""

    def __init__(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        self._names = data.formats() if data else []

    def __getitem__(self, name: str) -> bytes:
        if name not in self._names:
            raise KeyError(name)
        data = QGuiApplication.clipboard().mimeData()  # Qt frees the earlier one if something else is copied.
        return bytes(data.data(name).data()) if data else b""

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)
