"""The format of the copy of an opened file's samples, which is kept beside unfinished work.

The original may have moved or changed by the next start, or have been standard input. The copy is a NumPy `.npz`
archive, because encoding a large file as JSON would delay pen events for seconds.
"""

import io
import json
from collections.abc import Sequence
from typing import Any
from zipfile import BadZipFile

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import InkError
from strokeapp.formats import corrections

VERSION = 2
"""Version 2 added a page's number and the corrections of its regions."""
_READABLE_VERSIONS = (1, 2)

MOST_SAMPLES, MOST_POINTS = 20_000, 2_000_000
"""A larger file is not copied, as it would slow every start. Its points would take more than 64 MB."""


def is_small_enough(samples: Sequence[Sample]) -> bool:
    return len(samples) <= MOST_SAMPLES and sum(len(sample.ink.points) for sample in samples) <= MOST_POINTS


def encoded(samples: Sequence[Sample]) -> bytes:
    header = json.dumps({"version": VERSION, "samples": [_description(sample) for sample in samples]})
    points = np.concatenate([_point_table(sample.ink) for sample in samples])
    np.savez(archive := io.BytesIO(), header=np.frombuffer(header.encode(), np.uint8), points=points)
    return archive.getvalue()


def decoded(file: bytes) -> tuple[Sample, ...]:
    """Raises ValueError if the file is damaged or of another version."""
    try:
        with np.load(io.BytesIO(file), allow_pickle=False) as archive:
            header, points = json.loads(archive["header"].tobytes()), archive["points"]
        if header["version"] not in _READABLE_VERSIONS:
            raise ValueError("it needs a later strokeapp")
        ends = np.cumsum([sum(description["stroke_sizes"]) for description in header["samples"]])
        if points.shape != (ends[-1], 4):
            raise ValueError("its points do not match its strokes")
        return tuple(map(_sample, header["samples"], np.split(points, ends[:-1])))
    except (BadZipFile, EOFError, OSError, RuntimeError, InkError, LookupError, TypeError) as error:
        raise ValueError(str(error)) from error


def _description(sample: Sample) -> dict[str, object]:
    return {
        "label": sample.label,
        "is_page": sample.is_page,
        "page": sample.page,
        "stroke_sizes": list(map(int, sample.ink.stroke_sizes)),
        corrections.KEY: None if sample.corrections is None else corrections.of_sample(sample),
    }


def _point_table(ink: Ink) -> Floats:
    """Return shape (n, 4): x, y, time and pressure, with NaN for what is unknown."""
    unknown = np.full(len(ink.points), np.nan)
    times, pressures = (unknown if column is None else column for column in (ink.times, ink.pressures))
    return np.column_stack([ink.points, times, pressures])


def _sample(description: Any, table: Floats) -> Sample:
    times, pressures = (None if np.isnan(column).all() else column for column in table[:, 2:].T)
    ink = Ink(table[:, :2], tuple(description["stroke_sizes"]), times, pressures)
    number = None if description.get("page") is None else int(description["page"])
    sample = Sample(ink, description["label"], is_page=bool(description["is_page"]), page=number)
    stored = description[corrections.KEY]
    return sample if stored is None else corrections.restored(sample, stored)
