"""The folder of learned formulas, and of their cached observations."""

import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from strokeapp.errors import FileError, cause
from strokeapp.formats import learned_formula
from strokeapp.formats.learned_formula import LearnedFormula
from strokeapp.storage import make_folder, write_atomically

FileVersion: TypeAlias = tuple[int, int, int]
"""It changes whenever the file is written."""


class HandStore:
    """One file per formula, so a kill or a full disk can cost only that formula, and two windows need no lock."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._cache_folder = folder, folder / "cache"
        self._latest_ns = 0

    def versions(self) -> dict[str, FileVersion]:
        """By the files' names, oldest first."""
        versions = {}
        for path in self.folder.glob("[!.]*.json"):
            with suppress(OSError):  # Another window has just deleted it.
                status = path.stat()
                versions[path.name] = status.st_mtime_ns, status.st_size, status.st_ino
        return dict(sorted(versions.items()))

    def new_name(self) -> str:
        # Windows' clock steps by 15.6 ms, and names must sort in the order of adding.
        self._latest_ns = max(time.time_ns(), self._latest_ns + 1)
        return f"{self._latest_ns}-{secrets.token_hex(4)}.json"

    def content(self, name: str) -> bytes | None:
        """None if there is no such file."""
        try:
            return (self.folder / name).read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise FileError(self.folder / name, f"cannot be read: {cause(error)}") from error

    def formula(self, name: str) -> LearnedFormula | None:
        content = self.content(name)
        return None if content is None else learned_formula.from_bytes(content, self.folder / name)

    def put(self, name: str, content: bytes | None) -> None:
        """Write a file or, with None, delete it. What was cached of its old ink goes first."""
        _delete(self.cache_path(name))
        if content is None:
            _delete(self.folder / name)
        else:
            make_folder(self.folder)
            write_atomically(self.folder / name, content)

    def cache_path(self, name: str) -> Path:
        return self._cache_folder / f"{name}.cache"

    def delete_orphaned_caches(self) -> None:
        cached = list(self._cache_folder.glob("*.cache"))
        names = {path.name for path in self.folder.glob("*.json")}
        for path in (path for path in cached if path.stem not in names):
            _delete(path)

    def delete_drafts(self) -> None:
        """A kill while writing leaves a hidden file, which can hold ink."""
        for path in self.folder.rglob(".*.draft"):
            _delete(path)


def _delete(path: Path) -> None:
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            path.unlink()
    except OSError as error:
        raise FileError(path, f"cannot be deleted: {cause(error)}") from error
