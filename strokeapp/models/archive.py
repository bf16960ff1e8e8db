"""The container of models and formula weights: a zip of one JSON header and NumPy arrays, and never a pickle."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from strokeapp.errors import ModelError, cause

T = TypeVar("T")

_HEADER = "model.json"
_MAX_BYTES = 256 << 20
_MAX_HEADER_BYTES = 32 << 20


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise ValueError(reason)


class Contents:
    """An open archive, whose sizes have been checked."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        members = archive.infolist()
        require(all(m.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members), "unknown packing")
        require(sum(member.file_size for member in members) <= _MAX_BYTES, "it unpacks to over 256 MB")
        self._archive, self.names = archive, archive.namelist()
        require(_HEADER in self.names, f"it has no {_HEADER}")
        with archive.open(_HEADER) as file:
            self.header: Any = json.loads(file.read(_MAX_HEADER_BYTES))

    def member(self, name: str) -> io.BytesIO:
        with self._archive.open(name) as file:
            return io.BytesIO(file.read(_MAX_BYTES))

    def array(self, name: str, kind: str, *dimensions: int) -> NDArray[Any]:
        """`kind` is NumPy's "f" or "i", and `dimensions` are the numbers of axes that it may have."""
        values = np.lib.format.read_array(self.member(f"{name}.npy"), allow_pickle=False)
        require(values.dtype.kind == kind and values.ndim in dimensions, f"{name} has the wrong type")
        require(bool(np.isfinite(values).all()), f"{name} is not finite")
        return np.ascontiguousarray(values, dtype=np.float32 if kind == "f" else np.int64)


@dataclass(frozen=True)
class Format:
    name: str
    version: int
    """The newest that can be read."""

    def pack(self, header: Mapping[str, object], members: Mapping[str, NDArray[Any] | bytes]) -> bytes:
        """The same contents always give the same bytes. `header` can state an older version."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            text = json.dumps({"format": self.name, "version": self.version, **header})
            archive.writestr(zipfile.ZipInfo(_HEADER), text, zipfile.ZIP_DEFLATED)
            for name, member in members.items():
                if not isinstance(member, bytes):
                    np.save(content := io.BytesIO(), member, allow_pickle=False)
                    name, member = f"{name}.npy", content.getvalue()
                archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    def load(self, path: Path, build: Callable[[Contents], T]) -> T:
        try:
            if path.exists() and not path.is_file():
                raise ModelError(f"{path}: not a {self.name}: it is not a file")
            with path.open("rb") as file:
                return self.read(file, str(path), build)
        except (OSError, ValueError) as error:
            raise ModelError(f"{path}: {cause(error)}") from error

    def read(self, file: IO[bytes], name: str, build: Callable[[Contents], T]) -> T:
        try:
            with zipfile.ZipFile(file) as archive:
                contents = Contents(archive)
                kind, version = contents.header["format"], contents.header["version"]
                require(kind.startswith("strokeapp") and type(version) is int and version > 0, "wrong header")
                if kind != self.name:
                    raise ModelError(f"{name}: this is a {kind[:40]}, and a {self.name} is needed here")
                if version > self.version:
                    raise ModelError(
                        f"{name}: the model has format version {version}, from a newer strokeapp; "
                        f"this one reads up to version {self.version}, so upgrade strokeapp"
                    )
                return build(contents)
        except ModelError:
            raise
        except Exception as error:  # On damaged bytes zipfile, json and NumPy raise a dozen unrelated types.
            raise ModelError(f"{name}: not a {self.name}, or a damaged one ({cause(error)[:120]})") from error
