"""Taking ink from the system's clipboard."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from strokeapp.engine.ink import Sample
from strokeapp.formats.clipboard.pasted import read_pasted
from strokeapp.ui.desktop import clipboard, mac_pasteboard

_POLL_MS, _POLLS_WITH_FOCUS = 20, 25


def clipboard_ink() -> Sample:
    """The copied ink, in its program's own units and position. Raises StrokeappError with a message for the user."""
    fetchers = {name: partial(_data, name) for name in _formats()}
    if clipboard.is_mac():
        with suppress(OSError):  # What Qt lists can still be pasted.
            for name, flavor in mac_pasteboard.flavors().items():
                fetchers.setdefault(name, partial(_mac_data, flavor))
    return read_pasted(_Offers(fetchers))


def when_readable(window: QWidget, paste: Callable[[], None]) -> None:
    """Call `paste` as soon as a window that was just shown can read the clipboard.

    Wayland offers the clipboard only to the window that has the focus, and can do so just after it gives the focus.
    """
    if not clipboard.is_wayland():
        paste()
        return
    timer, polls_with_focus = QTimer(window), 0

    def poll() -> None:
        nonlocal polls_with_focus
        polls_with_focus += window.isActiveWindow()
        if polls_with_focus and (_formats() or polls_with_focus >= _POLLS_WITH_FOCUS):
            timer.stop()
            paste()

    timer.timeout.connect(poll)
    timer.start(_POLL_MS)


class _Offers(Mapping[str, bytes]):
    """Fetches a format only when it is asked for, since the other program may have to render it first."""

    def __init__(self, fetchers: Mapping[str, Callable[[], bytes]]) -> None:
        self._fetchers = fetchers

    def __getitem__(self, name: str) -> bytes:
        return self._fetchers[name]()

    def __iter__(self) -> Iterator[str]:
        return iter(self._fetchers)

    def __len__(self) -> int:
        return len(self._fetchers)


def _formats() -> list[str]:
    data = QGuiApplication.clipboard().mimeData()
    return data.formats() if data else []


def _data(name: str) -> bytes:
    data = QGuiApplication.clipboard().mimeData()  # Not kept, since Qt frees it when something else is copied.
    return bytes(data.data(name).data()) if data else b""


def _mac_data(flavor: str) -> bytes:
    try:
        return mac_pasteboard.flavor_data(flavor)
    except OSError:  # The program that promised it has closed.
        return b""
