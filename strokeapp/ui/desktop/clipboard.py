"""Copying to the clipboard, and keeping the copy available after this process exits.

On X11 and Wayland the clipboard stores nothing: the program that copied must be running to answer each paste.
"""

import pickle
import select
import shutil
import subprocess
import time
from contextlib import suppress
from typing import TypeAlias

from PySide6.QtCore import QByteArray, QMimeData, QStringListModel
from PySide6.QtGui import QGuiApplication, QImage

from strokeapp.ui.desktop import child_python, mac_pasteboard

ClipboardContents: TypeAlias = dict[str, bytes]
"""The data for each format, with the most important format first."""

TEXT, PNG = "text/plain", "image/png"

_TIMEOUT_SECONDS, _POLL_SECONDS = 10, 0.01
_LOST = "What is copied may not paste once strokeapp has closed"


def put(contents: ClipboardContents) -> None:
    clipboard = QGuiApplication.clipboard()
    if contents.keys() == {TEXT}:
        clipboard.setText(contents[TEXT].decode())
        return
    data = _empty_data()
    for kind, content in contents.items():
        data.setData(kind, QByteArray(content))
    if PNG in contents:
        data.setImageData(QImage.fromData(contents[PNG]))  # Qt turns this into each system's own picture formats.
    clipboard.setMimeData(data)
    if is_mac():
        with suppress(OSError):  # What Qt copied, the text or the picture, can still be pasted.
            mac_pasteboard.add_standard_types(contents)


def hand_over_obstacle() -> str | None:
    """Return the reason why `hand_over` will fail on this desktop, if that is known in advance."""
    if is_wayland() and not shutil.which("wl-copy"):
        return f"{_LOST}: Wayland needs a clipboard manager for that, or wl-copy from the wl-clipboard package."
    return None


def hand_over() -> str | None:
    """Pass what this process copied to a process that outlives it. Return the reason if that fails."""
    is_x11 = QGuiApplication.platformName() == "xcb"
    if not (is_x11 or is_wayland()) or not (contents := _owned()):
        return None
    try:
        return _to_owner_process(contents) if is_x11 else _to_wl_copy(contents)
    except (OSError, subprocess.SubprocessError) as error:
        return f"{_LOST}: {error}"


def _empty_data() -> QMimeData:
    """Have Qt create the object. The clipboard can outlive Python, and freeing one that Python made then crashes."""
    model = QStringListModel([""])
    data = model.mimeData([model.index(0)])
    data.clear()
    return data


def is_mac() -> bool:
    return QGuiApplication.platformName() == "cocoa"


def is_wayland() -> bool:
    return QGuiApplication.platformName().startswith("wayland")


def _owned() -> ClipboardContents:
    clipboard = QGuiApplication.clipboard()
    if not clipboard.ownsClipboard():
        return {}
    data = clipboard.mimeData()
    return {kind: bytes(data.data(kind).data()) for kind in data.formats() if not kind.startswith("application/x-qt")}


def _to_wl_copy(contents: ClipboardContents) -> str | None:
    """wl-copy accepts only one format, so it gets the most important one."""
    if reason := hand_over_obstacle():
        return reason
    kind, content = next(iter(contents.items()))
    command, nowhere = ["wl-copy", "--type", "text/plain;charset=utf-8" if kind == TEXT else kind], subprocess.DEVNULL
    subprocess.run(command, input=content, stdout=nowhere, stderr=nowhere, check=True, timeout=_TIMEOUT_SECONDS)
    return None


def _to_owner_process(contents: ClipboardContents) -> str | None:
    # The owner inherits no stream. Otherwise an editor that reads our output would wait for it to exit.
    owner = subprocess.Popen(
        child_python.command("strokeapp.ui.desktop.clipboard_owner"),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    assert owner.stdin is not None
    assert owner.stdout is not None
    with owner.stdin, owner.stdout:
        owner.stdin.write(pickle.dumps(contents))
        owner.stdin.close()
        deadline, has_answered = time.monotonic() + _TIMEOUT_SECONDS, False
        while not has_answered and time.monotonic() < deadline:
            has_answered = bool(select.select([owner.stdout], [], [], _POLL_SECONDS)[0])
            QGuiApplication.processEvents()  # Keep answering pastes until the owner takes over.
        if has_answered and owner.stdout.readline():
            return None
    return f"{_LOST}: the process that would hold it did not start."
