"""Where the user's files live, and writing so that a failure, a kill or Ctrl-C leaves the old file whole."""

import os
import secrets
import shutil
import sys
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import platformdirs

from strokeapp.errors import FileError, cause

_NAME = "strokeapp"
_COPIED_MARK = "copied-to-library.txt"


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
    if chosen := os.environ.get("STROKEAPP_HOME"):
        return Path(chosen)
    return _macos_data_folder() if sys.platform == "darwin" else platformdirs.user_data_path(_NAME, appauthor=False)


def _macos_data_folder() -> Path:
    """Always the folder in ~/Library, so that it does not depend on platformdirs' version or on the shell.

    Newer versions of platformdirs obey XDG_DATA_HOME on macOS, so earlier releases may have stored files there.
    """
    folder = Path.home() / "Library" / "Application Support" / _NAME
    xdg_home = os.environ.get("XDG_DATA_HOME", "").strip()
    earlier = Path(xdg_home, _NAME)
    if xdg_home and earlier.is_dir() and not (earlier / _COPIED_MARK).exists():
        try:
            _copy_newer_files(earlier, folder)
            write_atomically(earlier / _COPIED_MARK, f"These files were copied to {folder}\n".encode(errors="replace"))
        except (OSError, FileError):
            return earlier  # The next call tries again.
    return folder


def _copy_newer_files(source: Path, target: Path) -> None:
    """Copied and not moved, because the settings name models by their full paths. Nothing in `target` is lost."""
    for file in source.rglob("*"):
        if not file.is_file() or file.suffix == ".lock":
            continue
        copy, content = target / file.relative_to(source), file.read_bytes()
        if copy.exists():
            if copy.stat().st_mtime >= file.stat().st_mtime or copy.read_bytes() == content:
                continue
            write_atomically(copy.with_name(f"{copy.name}.replaced"), copy.read_bytes())
        make_folder(copy.parent)
        write_atomically(copy, content)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(folder, f"cannot be created: {cause(error)}") from error


def check_suffix(path: Path, suffixes: Collection[str]) -> None:
    if path.suffix.lower() not in suffixes:
        raise FileError(path, f"the name must end in {' or '.join(suffixes)}")
