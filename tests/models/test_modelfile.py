import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strokeapp.errors import ModelError
from strokeapp.models import modelfile
from tests import inks

GOOD = (inks.FIXTURES / "version1" / "learned.model").read_bytes()


def rewritten(header=None, **arrays):
    source, buffer = zipfile.ZipFile(io.BytesIO(GOOD)), io.BytesIO()
    members = {name: source.read(name) for name in source.namelist()}
    members["model.json"] = json.dumps(json.loads(members["model.json"]) | (header or {}))
    for name, array in arrays.items():
        np.save(content := io.BytesIO(), array)
        members[f"{name}.npy"] = content.getvalue()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def read(content):
    return modelfile.read(io.BytesIO(content), "my.model")


def test_a_model_survives_saving():
    saved = modelfile.to_bytes(read(GOOD))
    assert modelfile.to_bytes(read(saved)) == saved == modelfile.to_bytes(read(rewritten()))


def test_the_bundled_model_is_small_and_credits_its_ink():
    assert modelfile.BUNDLED.stat().st_size <= 4_000_000
    assert "Detexify" in modelfile.bundled().credits
    assert "UNIPEN" in modelfile.bundled().credits


def test_a_newer_version_says_so():
    with pytest.raises(ModelError, match=r"my\.model: .*version 3, from a newer strokeapp"):
        read(rewritten({"version": 3, "towers": "anything"}))


@pytest.mark.parametrize(
    "content",
    [
        b"",
        GOOD[:-40],
        rewritten({"labels": ["a"]}),
        rewritten({"labels": list(range(10))}),
        rewritten({"sharpness": float("nan")}),
        rewritten({"towers": []}),
        rewritten(weights0=np.ones((3, 3), np.float32)),
        rewritten(biases=np.full(10, np.inf)),
        rewritten(leaders=np.full(10, 99)),
        rewritten(centres=np.array([{"a pickle": 1}], dtype=object)),
    ],
    ids=lambda _: "",
)
def test_damage_is_named(content):
    with pytest.raises(ModelError, match=r"my\.model: not a strokeapp model, or a damaged one"):
        read(content)


@given(st.integers(0, len(GOOD) - 1), st.integers(1, 255))
def test_a_changed_byte_is_refused_or_harmless(place, change):
    content = bytearray(GOOD)
    content[place] ^= change
    try:
        model = read(content)
    except ModelError:
        return
    assert modelfile.to_bytes(model) == modelfile.to_bytes(read(GOOD))
