"""Where the user's files live, and writing so that a failure, a kill or Ctrl-C leaves the old file whole."""

import os
import secrets
import shutil
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import platformdirs

from strokeapp.errors import FileError, cause


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step, once all of `content` is on disk."""
    target = Path(os.path.realpath(path))  # A link keeps pointing at the file.
    # The dot hides a temporary file that a kill leaves behind from the sample readers.
    temporary = target.parent / f".{secrets.token_hex(8)}.draft"
    try:
        if target.exists() and not target.is_file():
            raise FileError(path, "cannot be written: it is not a regular file")
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise FileError(path, f"cannot be written: {cause(error)}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def check_writable(path: Path) -> None:
    """Refuse a hopeless output path before the long work that would fill it."""
    if path.is_dir():
        raise FileError(path, "cannot be written: it is a folder")
    if not path.parent.is_dir():
        raise FileError(path, f"cannot be written: the folder {path.parent} does not exist")
    if not os.access(path.parent, os.W_OK):
        raise FileError(path, "cannot be written: permission denied")


def data_folder() -> Path:
    """Where the user's taught ink, recordings and settings live. STROKEAPP_HOME moves it."""
    return Path(os.environ.get("STROKEAPP_HOME") or platformdirs.user_data_path("strokeapp", appauthor=False))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(folder, f"cannot be created: {cause(error)}") from error


def check_suffix(path: Path, suffixes: Collection[str]) -> None:
    if path.suffix.lower() not in suffixes:
        raise FileError(path, f"the name must end in {' or '.join(suffixes)}")
