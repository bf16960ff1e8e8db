"""The model file: a zip of `model.json` and NumPy arrays. It holds no pickle and no ink."""

import io
import itertools
import json
import zipfile
from functools import cache
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine import features
from strokeapp.errors import ModelError, cause
from strokeapp.models.centres import Centres
from strokeapp.models.model import Model
from strokeapp.models.space import Layer, Space, Tower
from strokeapp.storage import write_atomically

FORMAT = "strokeapp model"
VERSION = 1
SUFFIX = ".model"
BUNDLED = Path(__file__).parents[1] / "assets" / "bundled.model"

_MAX_BYTES = 256 << 20
_MAX_HEADER_BYTES = 32 << 20
_MAX_LAYERS = 256


def to_bytes(model: Model) -> bytes:
    """The same model always gives the same bytes."""
    centres, towers = model.centres, model.space.towers
    header = {
        "format": FORMAT,
        "version": VERSION,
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
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo("model.json"), json.dumps(header), zipfile.ZIP_DEFLATED)
        for name, array in arrays.items():
            np.save(content := io.BytesIO(), array, allow_pickle=False)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), content.getvalue(), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def save(model: Model, path: Path) -> None:
    write_atomically(path, to_bytes(model))


def load(path: Path) -> Model:
    try:
        if path.exists() and not path.is_file():
            raise ModelError(f"{path}: not a strokeapp model: it is not a file")
        with path.open("rb") as file:
            return read(file, str(path))
    except (OSError, ValueError) as error:
        raise ModelError(f"{path}: {cause(error)}") from error


@cache
def bundled() -> Model:
    return load(BUNDLED)


def read(file: IO[bytes], name: str) -> Model:
    try:
        with zipfile.ZipFile(file) as archive:
            header = _header(archive)
            if header["version"] > VERSION:
                raise ModelError(
                    f"{name}: the model has format version {header['version']}, from a newer strokeapp; "
                    f"this one reads up to version {VERSION}, so upgrade strokeapp"
                )
            return _model(archive, header)
    except ModelError:
        raise
    except Exception as error:  # On damaged bytes zipfile, json and NumPy raise a dozen unrelated types.
        raise ModelError(f"{name}: not a strokeapp model, or a damaged one ({cause(error)[:120]})") from error


def _header(archive: zipfile.ZipFile) -> Any:
    members = archive.infolist()
    _require(all(m.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members), "unknown packing")
    _require(sum(member.file_size for member in members) <= _MAX_BYTES, "it unpacks to over 256 MB")
    _require("model.json" in archive.namelist(), "it has no model.json")
    with archive.open("model.json") as file:
        header = json.loads(file.read(_MAX_HEADER_BYTES))
    _require(header["format"] == FORMAT and type(header["version"]) is int and header["version"] > 0, "wrong header")
    return header


def _model(archive: zipfile.ZipFile, header: Any) -> Model:
    def array(name: str, kind: str, dimensions: int) -> NDArray[Any]:
        with archive.open(f"{name}.npy") as file:
            values = np.lib.format.read_array(io.BytesIO(file.read(_MAX_BYTES)), allow_pickle=False)
        _require(values.dtype.kind == kind and values.ndim == dimensions, f"{name} has the wrong type")
        _require(bool(np.isfinite(values).all()), f"{name} is not finite")
        return np.ascontiguousarray(values, dtype=np.float32 if kind == "f" else np.int64)

    def layer(number: int, entry: Any) -> Layer:
        weights, biases = array(f"weights{number}", "f", 2), array(f"biases{number}", "f", 1)
        return Layer(weights, biases, int(entry["kernel"]), int(entry["stride"]))

    _require(0 < sum(map(len, header["towers"])) <= _MAX_LAYERS, "wrong number of layers")
    numbers = itertools.count()
    towers = tuple(Tower(tuple(layer(next(numbers), entry) for entry in entries)) for entries in header["towers"])
    labels = tuple(header["labels"])
    _require(all(type(label) is str and label for label in labels), "a label is not text")
    _require(0 < len(set(labels)) == len(labels), "its labels are not distinct")
    points, owners, biases = array("centres", "f", 2), array("owners", "i", 1), array("biases", "f", 1)
    _require(len(points) == len(owners) == len(biases), "its arrays differ in length")
    in_order = (np.diff(owners) >= 0).all() and np.array_equal(np.unique(owners), np.arange(len(labels)))
    _require(bool(in_order), "its centres do not match its labels")
    leaders = array("leaders", "i", 1) if "leaders.npy" in archive.namelist() else None
    _require(leaders is None or (len(leaders) == len(labels) and leaders.min() >= 0), "wrong leaders")
    centres = Centres(labels, points, owners, biases, float(header["sharpness"]), float(header["floor"]), leaders)
    model = Model(Space(towers), centres, str(header["credits"]))
    # One trial run checks that all the shapes fit together.
    with np.errstate(over="raise", invalid="raise"):
        _require(bool(np.isfinite(model.scores(np.ones((1, features.SIZE), np.float32))).all()), "it gives no scores")
    return model


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)
