"""The files that hold one window's unfinished work.

They share a random stem: STEM.json is the work, STEM.lock its lock, and each STEM.NAME.npz a copy of an opened file.
"""

import secrets
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, cause
from strokeapp.storage import data_folder, make_folder, write_atomically
from strokeapp.ui.state.ink.opened_file import FileSnapshot
from strokeapp.ui.state.unfinished import samples_file, work_file
from strokeapp.ui.state.unfinished.lock import try_lock
from strokeapp.ui.state.unfinished.work_file import UnfinishedWork


class RestoredWork(NamedTuple):
    work: UnfinishedWork | None
    problems: list[FileError]
    files_to_reopen: list[str]
    """The names of opened files of which there was no copy."""
    other_windows: int
    """The number of other closed windows that left work."""


class _SamplesCopy(NamedTuple):
    samples: tuple[Sample, ...]
    name: str | None
    """None if the samples are too many to copy, or are not all there yet."""


class WorkStore:
    """Use it from one thread at a time."""

    def __init__(self) -> None:
        self._folder = data_folder() / "unfinished"
        self._path = self._folder / f"{secrets.token_hex(8)}.json"
        self._lock: QLockFile | None = None
        self._saved: UnfinishedWork | None = None
        self._copies: list[_SamplesCopy] = []

    def take_newest(self) -> RestoredWork:
        """Take over the newest work that no running window holds."""
        work, other_windows = None, 0
        problems: list[FileError] = []
        files_to_reopen: list[str] = []
        for path in sorted(self._folder.glob("*.json"), key=_changed_at, reverse=True):
            if not (lock := try_lock(path)):
                continue
            try:
                if work:
                    other_windows += 1
                elif path.exists():  # A window that started at the same moment may have taken it.
                    work, files_to_reopen = self._read(path)
                    self._adopt(path)
            except FileError as error:
                problems.append(error)
            finally:
                lock.unlock()
        return RestoredWork(work, problems, files_to_reopen, other_windows)

    def save(self, work: UnfinishedWork) -> None:
        """Raises StrokeappError or OSError."""
        if work == self._saved and (work.is_empty or self._path.exists()):
            return
        copies = {}
        if not work.is_empty:
            make_folder(self._folder)
            self._lock = self._lock or try_lock(self._path)
            copies = {key: self._copy_of(file) for key, file in work.files.items()}
            write_atomically(self._path, work_file.encoded(work, {key: copy.name for key, copy in copies.items()}))
        elif self._lock:
            self._path.unlink(missing_ok=True)
        self._saved = work
        self._delete_copies_except(list(copies.values()))

    def close(self) -> None:
        if self._lock:
            self._lock.unlock()

    def _read(self, path: Path) -> tuple[UnfinishedWork, list[str]]:
        files_to_reopen = []

        def read_copy(file_name: str, copy_name: str | None) -> tuple[Sample, ...]:
            with suppress(OSError, ValueError):
                if copy_name:
                    samples = samples_file.decoded(_copy_path(path, copy_name).read_bytes())
                    self._copies.append(_SamplesCopy(samples, copy_name))
                    return samples
            files_to_reopen.append(file_name)
            return ()

        try:
            work = work_file.decoded(path.read_bytes(), read_copy)
        except OSError as error:
            raise FileError(path, cause(error)) from error
        except ValueError as error:
            with suppress(OSError):  # Rename the file, so that it is reported only once.
                path = path.rename(path.with_suffix(".damaged"))
            raise FileError(path, f"it is damaged ({error})") from error
        if work is None:
            raise FileError(path, "it needs a later strokeapp")
        return work, files_to_reopen

    def _adopt(self, path: Path) -> None:
        """Move the files to this window's stem.

        A shared folder may not pass locks between machines. If a window on another machine is running after all, it
        then writes its files again, and neither window overwrites the other's.
        """
        self._lock = try_lock(self._path)
        with suppress(OSError):  # `save` writes whatever is missing.
            path.rename(self._path)
            for copy in _copies_beside(path):
                copy.rename(copy.with_name(self._path.stem + copy.name.removeprefix(path.stem)))

    def _copy_of(self, file: FileSnapshot) -> _SamplesCopy:
        """Return the copy of the file's samples, writing it first if it is not on disk."""
        if file.is_loading:
            return _SamplesCopy((), None)
        samples = file.originals
        copy = next((each for each in self._copies if each.samples is samples), None)
        if copy is None:
            copy = _SamplesCopy(samples, secrets.token_hex(4) if samples_file.is_small_enough(samples) else None)
        if copy.name and not (path := _copy_path(self._path, copy.name)).exists():
            try:
                write_atomically(path, samples_file.encoded(samples))
            except FileError:  # The disk may still have room for the edits, which matter more.
                return _SamplesCopy(samples, None)
        return copy

    def _delete_copies_except(self, kept: list[_SamplesCopy]) -> None:
        self._copies = kept
        kept_paths = [_copy_path(self._path, copy.name) for copy in kept if copy.name]
        for path in _copies_beside(self._path):
            if path not in kept_paths:
                path.unlink(missing_ok=True)


def _copy_path(work_path: Path, name: str) -> Path:
    return work_path.with_suffix(f".{name}.npz")


def _copies_beside(work_path: Path) -> list[Path]:
    return [path for path in work_path.parent.glob("*.npz") if path.name.startswith(f"{work_path.stem}.")]


def _changed_at(path: Path) -> float:
    with suppress(OSError):
        return path.stat().st_mtime
    return 0
