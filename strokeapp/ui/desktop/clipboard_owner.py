"""A process with no window that owns the X11 clipboard and answers pastes until something else is copied."""

import os
import pickle
import sys

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication

from strokeapp.ui.desktop import clipboard

_SETTLING_MS = 200
"""Qt signals a change before it knows that another program owns the clipboard."""


def main() -> None:
    app = QGuiApplication(["strokeapp-clipboard", "-platform", "xcb"])
    clipboard.put(pickle.load(sys.stdin.buffer))
    os.chdir("/")  # A working directory on a removable drive would prevent unmounting it.
    if app.clipboard().ownsClipboard():
        check = QTimer(singleShot=True, interval=_SETTLING_MS)
        check.timeout.connect(lambda: app.clipboard().ownsClipboard() or app.exit())
        app.clipboard().dataChanged.connect(check.start)
        print("holding", flush=True)
        app.exec()


if __name__ == "__main__":
    main()
