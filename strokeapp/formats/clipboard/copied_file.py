"""A file that was copied in a file manager."""

import sys
from itertools import islice
from pathlib import Path
from urllib.parse import unquote

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, StrokeappError
from strokeapp.formats.collection import SampleStream

_SCHEME = "file://"


def copied_paths(uri_list: bytes) -> list[Path]:
    """The files in a `text/uri-list`. Other addresses are passed over, and never fetched."""
    lines = uri_list.partition(b"\0")[0].decode(errors="surrogateescape").splitlines()
    addresses = [line.strip()[len(_SCHEME) :] for line in lines if line.lower().startswith(_SCHEME)]
    return [Path(name) for address in addresses if (name := _file_name(address))]


def _file_name(address: str) -> str | None:
    host, _, name = unquote(address, errors="surrogateescape").partition("/")
    is_local = host.lower() in ("", "localhost")
    if sys.platform == "win32":
        return name if is_local else f"//{host}/{name}"
    return f"/{name}" if is_local else None


def read_copied_file(paths: list[Path]) -> Sample:
    if len(paths) > 1:
        raise StrokeappError(f"the clipboard holds {len(paths):,} files; copy one at a time")
    [path] = paths
    if path.is_dir():
        raise FileError(path, "it is a folder; copy one file from it")
    first, *others = islice(SampleStream(paths, strict=True, whole_documents=True), 2)
    if others:
        raise FileError(path, f"it holds several {'pages' if first.is_page else 'samples'}, so open it instead")
    return first
