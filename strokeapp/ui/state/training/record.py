"""What the Train view remembers between runs, and its file."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from strokeapp.errors import FileError, cause
from strokeapp.models.space import SpaceKind
from strokeapp.storage import data_folder, make_folder, write_atomically

VERSION = 1


@dataclass(frozen=True)
class TrainingRecord:
    folder: str = ""
    """The folder, zip or file of samples."""
    is_recorded: bool = False
    """The samples were recorded in the window."""
    space: SpaceKind = SpaceKind.BUNDLED
    with_sizes: bool = False
    score: str = ""
    """The last training's, as it was shown."""
    left_out: frozenset[str] = frozenset()
    """The keys of the samples that training leaves out."""


def _path() -> Path:
    return data_folder() / "training.json"


def load() -> TrainingRecord:
    """Raises FileError if the file is damaged, or from a later release."""
    try:
        content: Any = json.loads(_path().read_bytes())
        if content["version"] != VERSION:
            raise ValueError("it needs a later strokeapp")
        folder, score, left_out = content["folder"], content["score"], content["left_out"]
        if not isinstance(left_out, list) or not all(isinstance(text, str) for text in (folder, score, *left_out)):
            raise ValueError("a value has the wrong type")
        space, with_sizes = SpaceKind(content["space"]), content["with_sizes"] is True
        return TrainingRecord(folder, content["is_recorded"] is True, space, with_sizes, score, frozenset(left_out))
    except FileNotFoundError:
        return TrainingRecord()
    except (OSError, ValueError, LookupError, TypeError, RecursionError) as error:
        raise FileError(_path(), f"cannot be read: {cause(error)}") from error


def save(record: TrainingRecord) -> None:
    content = {"version": VERSION, **vars(record), "left_out": sorted(record.left_out)}
    make_folder(_path().parent)
    write_atomically(_path(), json.dumps(content, indent=1).encode())


def set_aside() -> None:
    """Keep a file that cannot be read under another name, before a new one replaces it."""
    try:
        _path().replace(_path().with_suffix(".unreadable"))
    except OSError as error:
        raise FileError(_path(), f"cannot be renamed: {cause(error)}") from error
