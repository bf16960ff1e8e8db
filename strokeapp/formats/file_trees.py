"""Folders, zip archives and standard input, as one kind of thing to list and read files from."""

import gzip
import io
import lzma
import os
import re
import sys
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePath, PurePosixPath
from typing import IO

from strokeapp.errors import FileError, cause
from strokeapp.formats import limits
from strokeapp.formats.syntax.zipnames import member_name

_READ_ERRORS = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)
_GZIP = b"\x1f\x8b"
_LEVELS_ABOVE = 6
_SYSTEM_FILES = {"__macosx", "thumbs.db", "desktop.ini", "$recycle.bin", "system volume information"}


def escapes(name: str) -> bool:
    """Whether a path could lead out of the folder that it is relative to."""
    return "\0" in name or bool(re.match(r"[/\\]|[A-Za-z]:", name)) or ".." in re.split(r"[/\\]", name)


def _is_system_file(name: str) -> bool:
    # Office keeps a `~$` lock file beside each open document.
    return (name.startswith((".", "~$")) and name != "..") or name.lower() in _SYSTEM_FILES


class FileTree(ABC):
    def __init__(self) -> None:
        self.detexify_commands: dict[PurePath, dict[str, str]] = {}
        """Each `symbols.json` read so far: a thousand sample files share one."""

    @abstractmethod
    def name(self, path: PurePath) -> str:
        """What to call a file in a message."""

    @abstractmethod
    def holds(self, folder: PurePath, relative: str) -> bool:
        """Whether a file of this name lies inside the folder, links followed."""

    @abstractmethod
    def _size(self, path: PurePath) -> int: ...

    @abstractmethod
    def _open(self, path: PurePath) -> IO[bytes]: ...

    def has_guessed_name(self, path: PurePath) -> bool:
        """Whether the encoding of this file's name is unknown."""
        return False

    def folders_above(self, path: PurePath) -> list[PurePath]:
        """Where a collection's shared files can be, nearest first."""
        return list(path.parents)[:_LEVELS_ABOVE]

    def head(self, path: PurePath, size: int) -> bytes:
        """The first bytes, unpacked if the file is gzip."""
        start = self._stored(path, size)
        return self._unpacked(path, size) if start.startswith(_GZIP) else start

    def seekable(self, path: PurePath) -> IO[bytes]:
        """What `read` gives, as an open file."""
        return io.BytesIO(self.read(path))

    def read(self, path: PurePath) -> bytes:
        size = self._size(path)
        if size > limits.FILE_BYTES:
            raise FileError(self.name(path), f"the file is larger than {limits.FILE_BYTES // limits.MEGABYTE} MB")
        content = self._stored(path, size + 1)
        if content.startswith(_GZIP):
            most = limits.most_unpacked_bytes(size)
            self.count_unpacked(path, 0)
            content = self._unpacked(path, most + 1)
            self.count_unpacked(path, len(content))
            if len(content) > most:
                bound = (
                    f"{most // limits.MEGABYTE} MB"
                    if most == limits.FILE_BYTES
                    else f"{limits.ZIP_RATIO} times its packed size"
                )
                raise FileError(self.name(path), f"it unpacks to more than {bound}")
        return content

    def count_unpacked(self, path: PurePath, size: int) -> None:  # noqa: B027
        """A zip bounds what its members unpack to in all."""

    def archive(self, path: PurePath) -> "Archive":
        archive = Archive(self.name(path), io.BytesIO(self.read(path)), partial(self.count_unpacked, path))
        self.count_unpacked(path, archive.unpacked_bytes)
        return archive

    def _stored(self, path: PurePath, size: int) -> bytes:
        try:
            with self._open(path) as file:
                return file.read(size)
        except _READ_ERRORS as error:
            raise FileError(self.name(path), f"cannot be read: {cause(error)}") from error

    def _unpacked(self, path: PurePath, size: int) -> bytes:
        try:
            with self._open(path) as file, gzip.GzipFile(fileobj=file) as unpacking:
                return unpacking.read(size)
        except _READ_ERRORS as error:
            reason = "is cut short" if isinstance(error, EOFError) else f"is damaged: {cause(error)}"
            raise FileError(self.name(path), f"the gzip file {reason}") from error


class Disk(FileTree):
    """The file system. Paths stay as the user gave them: made POSIX, a Windows one loses its drive or share."""

    def name(self, path: PurePath) -> str:
        return str(Path(path))

    def holds(self, folder: PurePath, relative: str) -> bool:
        try:
            target = Path(folder, relative).resolve()
            return target.is_file() and target.is_relative_to(Path(folder).resolve())
        except (OSError, RuntimeError, ValueError):
            return False

    def folders_above(self, path: PurePath) -> list[PurePath]:
        return super().folders_above(Path(path).parent.resolve() / path.name)

    def archive(self, path: PurePath) -> "Archive":
        return Archive(self.name(path), Path(path))

    def seekable(self, path: PurePath) -> IO[bytes]:
        """A plain file is read in place, so that its size costs no memory."""
        if self._size(path) > limits.FILE_BYTES or self._stored(path, len(_GZIP)) == _GZIP:
            return super().seekable(path)
        return self._open(path)

    def files(self, folder: Path, on_error: Callable[[FileError], None]) -> Iterator[Path]:
        """Regular files in name order. Links are followed, but no folder is entered twice."""
        seen: set[str] = set()
        waiting, linked = [folder], list[Path]()
        # Linked folders come last, so that a folder is known by its own name where it has one.
        while waiting or linked:
            current = waiting.pop() if waiting else linked.pop(0)
            if (real := os.path.realpath(current)) in seen:
                continue
            seen.add(real)
            try:
                entries = sorted(entry for entry in current.iterdir() if not _is_system_file(entry.name))
                files = [entry for entry in entries if entry.is_file()]
                folders = [entry for entry in entries if entry.is_dir()]
            except OSError as error:
                on_error(FileError(current, f"cannot be read: {cause(error)}"))
                continue
            yield from files
            waiting += [entry for entry in reversed(folders) if not entry.is_symlink()]
            linked += [entry for entry in folders if entry.is_symlink()]

    def _size(self, path: PurePath) -> int:
        try:
            return Path(path).stat().st_size
        except OSError as error:
            raise FileError(self.name(path), f"cannot be read: {cause(error)}") from error

    def _open(self, path: PurePath) -> IO[bytes]:
        return Path(path).open("rb")


class InMemory(FileTree):
    """One file, with no others beside it."""

    def __init__(self, name: str, content: bytes) -> None:
        super().__init__()
        self._name, self._content = name, content

    def name(self, path: PurePath) -> str:
        return self._name

    def holds(self, folder: PurePath, relative: str) -> bool:
        return False

    def _size(self, path: PurePath) -> int:
        return len(self._content)

    def _open(self, path: PurePath) -> IO[bytes]:
        return io.BytesIO(self._content)


class StandardInput(InMemory):
    def __init__(self) -> None:
        name = "standard input"
        if sys.stdin is None:
            raise FileError(name, "it is closed")
        super().__init__(name, sys.stdin.buffer.read(limits.FILE_BYTES + 1))


class Archive(FileTree):
    """A zip, read in place: nothing is ever extracted."""

    def __init__(self, name: str, file: Path | IO[bytes], on_unpacking: Callable[[int], None] | None = None) -> None:
        super().__init__()
        self._on_unpacking = on_unpacking
        self.own_name = name
        try:
            self._zip = zipfile.ZipFile(file)
        except _READ_ERRORS as error:
            raise FileError(name, f"not a readable zip: {cause(error)}") from error
        members = [member for member in self._zip.infolist() if member.filename and not member.is_dir()]
        self._members: dict[PurePath, zipfile.ZipInfo] = {PurePosixPath(member_name(m).text): m for m in members}
        self.unpacked_bytes = sum(member.file_size for member in members)
        if refusal := self._refusal(len(members)):
            self.close()
            raise FileError(name, refusal)

    def close(self) -> None:
        self._zip.close()

    def name(self, path: PurePath) -> str:
        return f"{self.own_name}/{path}"

    def holds(self, folder: PurePath, relative: str) -> bool:
        return not escapes(relative) and folder / relative in self._members

    def has_guessed_name(self, path: PurePath) -> bool:
        return member_name(self._members[path]).is_guessed

    def files(self) -> list[PurePath]:
        return [path for path in self._members if not any(map(_is_system_file, path.parts))]

    def count_unpacked(self, path: PurePath, size: int) -> None:
        self.unpacked_bytes += size
        if self._on_unpacking:  # The zip round this one.
            self._on_unpacking(size)
        if refusal := self._refusal(len(self._members)):
            raise FileError(self.name(path), refusal)

    def _refusal(self, members: int) -> str | None:
        if members > limits.ZIP_MEMBERS:
            return f"the zip has more than {limits.ZIP_MEMBERS:,} files"
        if self.unpacked_bytes > limits.ZIP_BYTES:
            return f"the zip unpacks to more than {limits.ZIP_BYTES // limits.MEGABYTE:,} MB"
        if len(self._members) < members:
            return "the zip holds two files of the same name"
        return None

    def _size(self, path: PurePath) -> int:
        return self._members[path].file_size

    def _open(self, path: PurePath) -> IO[bytes]:
        member = self._members[path]
        if escapes(str(path)):
            raise FileError(self.name(path), "its name leads outside the archive")
        if member.flag_bits & 1:
            raise FileError(self.name(path), "it is encrypted; unpack the archive first")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile unpacks the other methods without a bound on memory.
            raise FileError(self.name(path), "it is packed by a method other than deflate; unpack the archive first")
        if member.file_size > max(limits.ZIP_RATIO_FROM_BYTES, limits.ZIP_RATIO * member.compress_size):
            raise FileError(self.name(path), f"it unpacks to more than {limits.ZIP_RATIO} times its packed size")
        return self._zip.open(member)
