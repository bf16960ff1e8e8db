"""The formulas that were copied, kept as ink with their corrections."""

from contextlib import suppress

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, cause
from strokeapp.formats.store import SampleStore
from strokeapp.formats.writers import jsonlines
from strokeapp.storage import data_folder

KEPT = 100


class CopyHistory:
    """Each sample's label is the LaTeX that it was read as. All windows share one folder."""

    def __init__(self) -> None:
        self._store = SampleStore(data_folder() / "history")

    def read(self) -> tuple[list[Sample], list[FileError]]:
        """Return the samples, newest first, and an error for each file that cannot be read."""
        found = self._store.read()
        return found.labelled[::-1], found.skipped

    def add(self, sample: Sample) -> None:
        """Add a sample, unless it is the same as the newest one."""
        files = self._store.files()
        with suppress(OSError):
            if files and files[-1].read_bytes() == jsonlines.write([sample]).encode():
                return
        self._store.add(sample)
        self._delete_all_but(KEPT)

    def clear(self) -> None:
        self._delete_all_but(0)

    def _delete_all_but(self, count: int) -> None:
        newest_first = self._store.files()[::-1]
        for path in newest_first[count:]:
            try:
                path.unlink(missing_ok=True)
            except OSError as error:
                raise FileError(path, f"cannot be deleted: {cause(error)}") from error
