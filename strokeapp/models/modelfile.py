"""The file of a symbol model.

Version 2 adds sizes. A model without them is still written as version 1, so that earlier releases can open it.
"""

import io
import itertools
import math
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine import features
from strokeapp.engine.ink import MIN_EXTENT
from strokeapp.models import picturefile
from strokeapp.models.archive import Contents, Format, require
from strokeapp.models.centres.scoring import Centres
from strokeapp.models.centres.sizes import CentreSizes
from strokeapp.models.model import Model
from strokeapp.models.space import Layer, Space, Tower
from strokeapp.storage import write_atomically

FORMAT = Format("strokeapp model", version=2)
SUFFIX = ".model"
BUNDLED = Path(__file__).parents[1] / "assets" / "bundled.model"
BUNDLED_PICTURES = BUNDLED.with_name("bundled.pictures")

_MAX_LAYERS = 256


def to_bytes(model: Model) -> bytes:
    """The same model always gives the same bytes."""
    centres, towers = model.centres, model.space.towers
    header: dict[str, object] = {
        "version": 2 if centres.sizes else 1,
        "credits": model.credits,
        "labels": centres.labels,
        "sharpness": float(centres.sharpness),
        "floor": float(centres.floor),
        "towers": [[{"kernel": layer.kernel, "stride": layer.stride} for layer in tower.layers] for tower in towers],
    }
    # Half precision halves a learned model, and its rounding is far below the noise of training.
    bulk = np.float16 if model.space.is_learned else np.float32
    arrays: dict[str, NDArray[Any]] = {
        "centres": centres.points.astype(bulk),
        "owners": centres.owners.astype(np.int32),
        "biases": centres.biases.astype(np.float32),
    }
    if centres.leaders is not None:
        arrays["leaders"] = centres.leaders.astype(np.int32)
    for number, layer in enumerate(layer for tower in towers for layer in tower.layers):
        arrays[f"weights{number}"] = layer.weights.astype(bulk)
        arrays[f"biases{number}"] = layer.biases.astype(np.float32)
    if centres.sizes:
        header["sizes"] = {"offset": centres.sizes.offset, "guide_lines": centres.sizes.has_guide_lines}
        arrays["sizes"] = centres.sizes.typical.astype(np.float32)
    if model.stored_pictures:
        header["pictures"] = picturefile.VERSION
        arrays |= picturefile.to_arrays(model.stored_pictures)
    return FORMAT.pack(header, arrays)


def as_stored(model: Model) -> Model:
    """With the rounding that its file gives it."""
    return read(io.BytesIO(to_bytes(model)), "the new model")


def save(model: Model, path: Path) -> None:
    write_atomically(path, to_bytes(model))


def load(path: Path) -> Model:
    return FORMAT.load(path, _model)


@cache
def bundled() -> Model:
    return replace(load(BUNDLED), picture_file=BUNDLED_PICTURES)


def read(file: IO[bytes], name: str) -> Model:
    return FORMAT.read(file, name, _model)


def _model(contents: Contents) -> Model:
    header, array = contents.header, contents.array

    def layer(number: int, entry: Any) -> Layer:
        weights, biases = array(f"weights{number}", "f", 2), array(f"biases{number}", "f", 1)
        return Layer(weights, biases, int(entry["kernel"]), int(entry["stride"]))

    require(0 < sum(map(len, header["towers"])) <= _MAX_LAYERS, "wrong number of layers")
    numbers = itertools.count()
    towers = tuple(Tower(tuple(layer(next(numbers), entry) for entry in entries)) for entries in header["towers"])
    labels = tuple(header["labels"])
    require(all(type(label) is str and label for label in labels), "a label is not text")
    require(0 < len(set(labels)) == len(labels), "its labels are not distinct")
    points, owners, biases = array("centres", "f", 2), array("owners", "i", 1), array("biases", "f", 1)
    require(len(points) == len(owners) == len(biases), "its arrays differ in length")
    in_order = (np.diff(owners) >= 0).all() and np.array_equal(np.unique(owners), np.arange(len(labels)))
    require(bool(in_order), "its centres do not match its labels")
    leaders = array("leaders", "i", 1) if "leaders.npy" in contents.names else None
    require(leaders is None or (len(leaders) == len(labels) and leaders.min() >= 0), "wrong leaders")
    sharpness, floor = float(header["sharpness"]), float(header["floor"])
    require(sharpness > 0, "its sharpness is not positive")
    sizes = _sizes(contents, len(points)) if header["version"] >= 2 else None
    require(header.get("pictures", picturefile.VERSION) == picturefile.VERSION, "its pictures are of an unknown kind")
    pictures = picturefile.from_arrays(contents, len(points)) if "pictures" in header else None
    centres = Centres(labels, points, owners, biases, sharpness, floor, leaders, sizes)
    model = Model(Space(towers), centres, str(header["credits"]), stored_pictures=pictures)
    # One trial run checks that all the shapes fit together.
    with np.errstate(over="raise", invalid="raise"):
        require(bool(np.isfinite(model.scores(np.ones((1, features.SIZE), np.float32))).all()), "it gives no scores")
    return model


def _sizes(contents: Contents, centres: int) -> CentreSizes:
    typical, settings = contents.array("sizes", "f", 1), contents.header["sizes"]
    require(len(typical) == centres, "its sizes do not match its centres")
    require(bool(typical.min() >= 0) and MIN_EXTENT**2 < settings["offset"] < math.inf, "a size is out of range")
    return CentreSizes(typical, float(settings["offset"]), settings["guide_lines"] is True)
