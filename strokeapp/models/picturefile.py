"""Centres' pictures as arrays in a model file, and the separate file that holds the bundled model's."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from strokeapp.models.archive import Contents, Format, require
from strokeapp.models.centres.pictures import DEGREE, CentrePictures

VERSION = 1
FORMAT = Format("strokeapp picture file", VERSION)

_MAX_COEFFICIENT = 16
"""Ink in the box [−1, 1] has coefficients of at most about 5."""


def to_arrays(pictures: CentrePictures) -> dict[str, NDArray[Any]]:
    return {
        "picture_series": np.stack([pictures.series.real, pictures.series.imag], axis=2).astype(np.float16),
        "picture_strokes": pictures.stroke_counts.astype(np.int32),
        "members": pictures.members.astype(np.int32),
    }


def from_arrays(contents: Contents, centres: int) -> CentrePictures:
    series = contents.array("picture_series", "f", 3)
    stroke_counts, members = contents.array("picture_strokes", "i", 1), contents.array("members", "i", 1)
    require(len(stroke_counts) == len(members) == centres, "its pictures do not match its centres")
    require(bool((members >= 0).all()), "a centre has a negative number of members")
    has_strokes = bool(((stroke_counts > 0) & (stroke_counts <= len(series))).all())
    require(has_strokes and series.shape == (stroke_counts.sum(), DEGREE + 1, 2), "a picture has the wrong shape")
    require(bool(np.abs(series).max() <= _MAX_COEFFICIENT), "a picture lies outside its box")
    return CentrePictures(series.view(np.complex64)[..., 0], stroke_counts, members)


def to_bytes(pictures: CentrePictures, labels: Sequence[str], credits: str) -> bytes:
    """`labels` has each centre's label."""
    return FORMAT.pack({"credits": credits, "labels": labels}, to_arrays(pictures))


@cache
def load(path: Path, labels: tuple[str, ...]) -> CentrePictures:
    def read(contents: Contents) -> CentrePictures:
        require(tuple(contents.header["labels"]) == labels, "it belongs to another model")
        return from_arrays(contents, len(labels))

    return FORMAT.load(path, read)
