"""Reading a file for the window. A notebook's first page arrives at once, and the others follow."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from strokeapp.errors import StrokeappError
from strokeapp.formats.collection import Collection
from strokeapp.progress import Throttle
from strokeapp.ui.state.background import job_tasks
from strokeapp.ui.state.background.job import Job

_READ_AT_ONCE_BYTES = 500_000
_READ_AT_ONCE_COMPRESSED_BYTES = 50_000
_COMPRESSED_SUFFIXES = (".xopp", ".xoj", ".rnote", ".svgz", ".md")
_NEVER_AT_ONCE_SUFFIXES = (".zip", ".pdf")
"""The size of these says little about the work that they take."""
_SECONDS_BETWEEN_REPORTS = 2


class FileLoader(QObject):
    """`found` is all that has been read so far."""

    searching = Signal(int, int)
    """Now and then until the first samples arrive: how many pages or files have been read, and of how many."""
    started = Signal()
    """The first samples have arrived. They are all of them, unless they are pages."""
    grew = Signal()
    """More samples have arrived, or the last has."""
    finished = Signal(object)
    """The last of several parts has arrived. It comes with `found`."""
    failed = Signal(str)

    def __init__(self, path: Path, as_formulas: bool) -> None:
        super().__init__()
        self.path, self.as_formulas = path, as_formulas
        self.found = Collection()
        self.is_done = False
        self._job: Job | None = None
        self._reports = Throttle(_SECONDS_BETWEEN_REPORTS)

    def start(self) -> None:
        """Read a small file at once. Read a large one in another process, so that drawing stays responsive."""
        if not _is_small(self.path):
            self._job = Job(job_tasks.read_in_parts, self.path, self.as_formulas)
            self._job.yielded.connect(self._receive)
            self._job.progressed.connect(self._report)
            self._job.failed.connect(self._fail)
            return
        try:
            found = job_tasks.read(self.path, self.as_formulas)
        except StrokeappError as error:
            self._fail(str(error))
        else:
            self._receive(job_tasks.FilePart(found, is_last=True))

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()

    def _report(self, _stage: str, done: int, total: int) -> None:
        if not self.found.samples and self._reports.allow():
            self.searching.emit(done, total)

    def _receive(self, part: job_tasks.FilePart) -> None:
        if part.is_last:
            self.cancel()  # This waits for the process, which has nothing more to say.
        is_first, self.is_done = not self.found.samples, part.is_last
        self.found = Collection(self.found.samples + part.found.samples, part.found.skipped, part.found.warnings)
        (self.started if is_first else self.grew).emit()
        if part.is_last and not is_first:
            self.finished.emit(self.found)

    def _fail(self, reason: str) -> None:
        self.is_done = True
        if self.found.samples:
            self.grew.emit()
        self.failed.emit(reason)


def _is_small(path: Path) -> bool:
    suffix = path.suffix.lower()
    most_bytes = _READ_AT_ONCE_COMPRESSED_BYTES if suffix in _COMPRESSED_SUFFIXES else _READ_AT_ONCE_BYTES
    return path.is_file() and suffix not in _NEVER_AT_ONCE_SUFFIXES and path.stat().st_size < most_bytes
