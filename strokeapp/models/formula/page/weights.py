"""The file of the page networks, whose scores are averaged. It depends on no other model."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import REGION_KINDS
from strokeapp.models import modelfile
from strokeapp.models.archive import Contents, Format, require
from strokeapp.models.formula.page.features import PAIR_FEATURES, STROKE_FEATURES
from strokeapp.models.formula.page.neighbours import NEIGHBOURS
from strokeapp.models.formula.page.network import PageNetwork

FORMAT = Format("strokeapp page model", version=1)
BUNDLED = modelfile.BUNDLED.with_name("pages.model")


def to_bytes(networks: Sequence[PageNetwork], credits: str) -> bytes:
    members = {
        f"{number}/{name}": values.astype(np.float16)
        for number, network in enumerate(networks)
        for name, values in network.weights.items()
    }
    return FORMAT.pack({"credits": credits}, members)


def load(path: Path) -> list[PageNetwork]:
    return FORMAT.load(path, _networks)


@cache
def bundled() -> list[PageNetwork]:
    return load(BUNDLED)


def _networks(contents: Contents) -> list[PageNetwork]:
    """One per folder of the archive."""
    by_folder: dict[str, dict[str, Floats]] = {}
    for path in (name.removesuffix(".npy") for name in contents.names if name.endswith(".npy")):
        folder, _, name = path.rpartition("/")
        by_folder.setdefault(folder, {})[name] = contents.array(path, "f", 1, 2)
    require(bool(by_folder), "it has no weights")
    return list(map(_checked_network, by_folder.values()))


def _checked_network(weights: Mapping[str, Floats]) -> PageNetwork:
    network = PageNetwork(weights)
    # One run checks that all the shapes fit together.
    neighbours, pairs = np.zeros((NEIGHBOURS, 1), dtype=int), np.ones((NEIGHBOURS, 1, PAIR_FEATURES))
    logits = network.logits(np.ones((1, STROKE_FEATURES)), neighbours, pairs)
    require(logits.kinds.shape == (1, len(REGION_KINDS)), "its answers have the wrong sizes")
    return network
