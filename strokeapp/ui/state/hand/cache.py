"""A learned formula's summary and observations, kept on disk because they take about 20 ms to compute.

A file is a checksum, a line of JSON, and the arrays' bytes. NumPy's own archives take ten times as long to open.
"""

import json
import math
import zlib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from strokeapp.errors import FileError
from strokeapp.models import modelfile
from strokeapp.models.formula import weights
from strokeapp.models.formula.hand.hand import Observations
from strokeapp.models.formula.hand.pairs import PairErrors
from strokeapp.models.formula.hand.symbols import LearnedSymbols
from strokeapp.storage import make_folder, write_atomically
from strokeapp.ui.state.hand.summary import FormulaSummary, LearnedSymbol

VERSION = 1
"""Raise it whenever `observe` or `FormulaSummary.of` would give other results from the same weights."""

_CHECKSUM_BYTES = 4


class Observed(NamedTuple):
    summary: FormulaSummary
    observations: Sequence[Observations]


def save(path: Path, formula_file: bytes, observed: Observed) -> None:
    """A cache that cannot be written only costs time, so that is no error."""
    parts = [[table.arrays for table in part] for part in observed.observations]
    header = {
        "strokes": sorted(observed.summary.strokes),
        "symbols": observed.summary.symbols,
        "parts": [
            [{name: (array.dtype.str, array.shape) for name, array in table.items()} for table in part]
            for part in parts
        ],
    }
    arrays = (array.tobytes() for part in parts for table in part for array in table.values())
    body = b"".join([json.dumps(header).encode(), b"\n", *arrays])
    with suppress(FileError):
        make_folder(path.parent)
        write_atomically(path, _checksum(path, formula_file, body) + body)


def load(path: Path, formula_file: bytes) -> Observed | None:
    """None if the cache is missing or damaged, or was made from other ink or other weights."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        content = path.read_bytes()
        checksum, body = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum == _checksum(path, formula_file, body):
            return _observed(body)
    return None


def _observed(body: bytes) -> Observed:
    offset = body.index(b"\n") + 1
    header = json.loads(body[:offset])

    def next_arrays(layouts: dict[str, Any]) -> dict[str, Any]:
        nonlocal offset
        arrays = {}
        for name, (dtype, shape) in layouts.items():
            arrays[name] = np.frombuffer(body, dtype, math.prod(shape), offset).reshape(shape)
            offset += arrays[name].nbytes
        return arrays

    observations = [
        Observations(
            LearnedSymbols(**next_arrays(symbols)),
            PairErrors(**next_arrays(groupings)),
            PairErrors(**next_arrays(links)),
        )
        for symbols, groupings, links in header["parts"]
    ]
    symbols = tuple(LearnedSymbol(*symbol) for symbol in header["symbols"])
    return Observed(FormulaSummary(frozenset(header["strokes"]), symbols), observations)


def _checksum(path: Path, formula_file: bytes, body: bytes) -> bytes:
    """It also covers all that the body was computed from."""
    checksum = _weights_checksum()
    for part in (f"{VERSION} {path.name!a}".encode(), formula_file, body):
        checksum = zlib.crc32(part, checksum)
    return checksum.to_bytes(_CHECKSUM_BYTES)


@cache
def _weights_checksum() -> int:
    return zlib.crc32(weights.BUNDLED.read_bytes(), zlib.crc32(modelfile.BUNDLED.read_bytes()))
