"""A process with no window that answers X11's pastes until something else is copied."""

import os
import pickle
import sys

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication

from strokeapp.ui.desktop import clipboard

_SETTLING_MS = 200
"""Qt announces a change before it has learnt that the clipboard is no longer ours."""


def main() -> None:
    app = QGuiApplication(["strokeapp-clipboard", "-platform", "xcb"])
    clipboard.put(pickle.load(sys.stdin.buffer))
    os.chdir("/")  # So that it keeps no drive from being unmounted.
    if app.clipboard().ownsClipboard():
        check = QTimer(singleShot=True, interval=_SETTLING_MS)
        check.timeout.connect(lambda: app.clipboard().ownsClipboard() or app.exit())
        app.clipboard().dataChanged.connect(check.start)
        print("holding", flush=True)
        app.exec()


if __name__ == "__main__":
    main()
