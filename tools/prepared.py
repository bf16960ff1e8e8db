"""Training data that is slow to prepare, kept in a file for the next run."""

import pickle
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from strokeapp.storage import write_atomically

T = TypeVar("T")


def prepared_once(path: Path, prepare: Callable[[], T]) -> T:
    if not path.exists():
        write_atomically(path, pickle.dumps(prepare()))
    return pickle.loads(path.read_bytes())
