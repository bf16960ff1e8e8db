"""The lock that marks unfinished work as belonging to a running window."""

from pathlib import Path

from PySide6.QtCore import QLockFile


def try_lock(work_file: Path) -> QLockFile | None:
    """Lock a work file, unless a running window holds it or its folder cannot be written."""
    lock = QLockFile(str(work_file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # A window can stay open for weeks, so a lock's age means nothing.
    if lock.tryLock(0):
        return lock
    # Qt judges a lock by the process and host written in it. A power cut can leave it empty, hosts get renamed, and
    # process numbers are reused. A running window also holds the system's own lock, which makes this removal fail.
    if lock.error() == QLockFile.LockError.LockFailedError and lock.removeStaleLockFile() and lock.tryLock(0):
        return lock
    return None
