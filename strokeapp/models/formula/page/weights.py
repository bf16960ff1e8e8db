"""The file of the page network. It depends on no other model."""

from functools import cache
from pathlib import Path

import numpy as np

from strokeapp.engine.ink import REGION_KINDS
from strokeapp.models import modelfile
from strokeapp.models.archive import Contents, Format, require
from strokeapp.models.formula.page.features import PAIR_FEATURES, STROKE_FEATURES
from strokeapp.models.formula.page.neighbours import NEIGHBOURS
from strokeapp.models.formula.page.network import PageNetwork

FORMAT = Format("strokeapp page model", version=1)
BUNDLED = modelfile.BUNDLED.with_name("pages.model")


def to_bytes(network: PageNetwork, credits: str) -> bytes:
    members = {name: values.astype(np.float16) for name, values in network.weights.items()}
    return FORMAT.pack({"credits": credits}, members)


def load(path: Path) -> PageNetwork:
    return FORMAT.load(path, _network)


@cache
def bundled() -> PageNetwork:
    return load(BUNDLED)


def _network(contents: Contents) -> PageNetwork:
    names = [name.removesuffix(".npy") for name in contents.names if name.endswith(".npy")]
    require(bool(names), "it has no weights")
    network = PageNetwork({name: contents.array(name, "f", 1, 2) for name in names})
    # One run checks that all the shapes fit together.
    neighbours, pairs = np.zeros((NEIGHBOURS, 1), dtype=int), np.ones((NEIGHBOURS, 1, PAIR_FEATURES))
    logits = network.logits(np.ones((1, STROKE_FEATURES)), neighbours, pairs)
    require(logits.kinds.shape == (1, len(REGION_KINDS)), "its answers have the wrong sizes")
    return network
