"""Ink that the user teaches or records, kept raw."""

import secrets
import time
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, cause
from strokeapp.formats.collection import Collection
from strokeapp.formats.detect import writer_for
from strokeapp.formats.file_trees import Disk
from strokeapp.formats.readers.jsonink import reader as jsonink
from strokeapp.formats.source import Source
from strokeapp.formats.writers import jsonlines
from strokeapp.storage import data_folder, make_folder, write_atomically


def export(samples: Iterable[Sample], path: Path) -> None:
    """Write samples in the format that the path's suffix names."""
    write_atomically(path, writer_for(path)(samples).encode())


class SampleStore:
    """A folder with one JSON Lines file per sample.

    Saving rewrites no file, so a kill or a full disk can cost only the sample being saved, and two windows
    need no lock. Labels stay inside the files and never reach a file name.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._parsed: dict[tuple[Path, int, int], tuple[Sample, ...]] = {}
        self._latest_ns = 0

    @classmethod
    def taught(cls) -> "SampleStore":
        return cls(data_folder() / "taught")

    def files(self) -> list[Path]:
        return sorted(self.folder.glob("[!.]*.jsonl"))

    def read(self) -> Collection:
        """Oldest first. A damaged file is reported and left where it is."""
        found = Collection()
        for path in self.files():
            try:
                found.samples += self._samples_in(path)
            except FileError as error:
                found.skipped.append(error)
        return found

    def add(self, sample: Sample) -> Sample:
        """A sample that was removed goes back under its old name, and so to its old place in the order."""
        path = Path(sample.origin)
        if path.parent != self.folder or path.exists():
            # Windows' clock steps by 15.6 ms, and names must sort in the order of adding.
            self._latest_ns = max(time.time_ns(), self._latest_ns + 1)
            path = self.folder / f"{self._latest_ns}-{secrets.token_hex(4)}.jsonl"
        make_folder(self.folder)
        export([sample], path)
        return replace(sample, origin=str(path))

    def remove(self, sample: Sample) -> None:
        """Remove one sample. Others that the user put in the same file stay."""
        path = Path(sample.origin)
        if not path.exists():
            return
        others = list(self._samples_in(path))
        lines = [jsonlines.write([other]) for other in others]
        if (line := jsonlines.write([sample])) in lines:
            del others[lines.index(line)]
        if others:
            export(others, path)
            return
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise FileError(path, f"cannot be deleted: {cause(error)}") from error

    def _samples_in(self, path: Path) -> tuple[Sample, ...]:
        try:
            status = path.stat()
        except OSError as error:
            raise FileError(path, cause(error)) from error
        version = (path, status.st_mtime_ns, status.st_size)
        if version not in self._parsed:
            source = Source.open(Disk(), path, lambda _: None)
            self._parsed[version] = tuple(jsonink.read(source))
        return self._parsed[version]
