import io
import json
import zipfile

import numpy as np
import pytest

from strokeapp import FormulaRecognizer, Recognizer, StrokeappError
from strokeapp.engine.batch import Batch
from strokeapp.models import modelfile
from strokeapp.models.formula import weights
from strokeapp.models.formula.strokes.encoding import encode_stroke
from tests import formulas, inks
from tools.formulas.training import reference_logits


def rewritten(path, change):
    with zipfile.ZipFile(weights.BUNDLED) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    header = json.loads(members.pop("model.json"))
    change(header, members)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in {"model.json": json.dumps(header), **members}.items():
            archive.writestr(name, content)
    return path


def array_file(values):
    np.save(content := io.BytesIO(), values)
    return content.getvalue()


def test_the_bundled_files_are_small_and_hold_only_arrays():
    assert weights.BUNDLED.stat().st_size <= 6e6
    assert modelfile.BUNDLED.stat().st_size <= 5e6
    with zipfile.ZipFile(weights.BUNDLED) as archive:
        assert [name for name in archive.namelist() if not name.endswith(".npy")] == ["model.json"]


def test_weights_with_their_own_symbol_model_need_no_bundled_one(tmp_path, monkeypatch):
    (tmp_path / "mine.model").write_bytes(weights.to_bytes(weights.bundled()))
    expected = FormulaRecognizer.load().recognize(formulas.SQUARE)
    monkeypatch.delattr(modelfile, "bundled")
    assert FormulaRecognizer.load(tmp_path / "mine.model").recognize(formulas.SQUARE) == expected


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda header, _: header.update(space="0"), "another symbol space"),
        (lambda header, _: header.update(version=3), "upgrade strokeapp"),
        (lambda header, _: header["vocabulary"].pop(), "damaged"),
        (lambda _, members: members.pop("reading/label.npy"), "damaged"),
        (lambda _, members: members.update({"reading/trust.npy": array_file(np.array([{}]))}), "damaged"),
        (lambda _, members: members.update({"reading/trust.npy": array_file(np.array([np.nan]))}), "not finite"),
        (lambda _, members: members.update({"neighbours.npy": array_file(np.zeros((3, 2, 3)))}), "neighbours"),
        (lambda _, members: members.update({"language/baselines.npy": array_file(np.zeros(3))}), "language model"),
        (lambda _, members: members.pop("language/recurrent.npy"), "damaged"),
    ],
)
def test_unusable_weights_are_refused_by_name(tmp_path, change, complaint):
    with pytest.raises(StrokeappError, match=f"bad.model: .*{complaint}"):
        FormulaRecognizer.load(rewritten(tmp_path / "bad.model", change))


def test_the_two_kinds_of_model_are_told_apart():
    with pytest.raises(StrokeappError, match="a strokeapp formula model is needed"):
        FormulaRecognizer.load(modelfile.BUNDLED)
    with pytest.raises(StrokeappError, match="this is a strokeapp formula model"):
        Recognizer.load(weights.BUNDLED)


def test_training_sees_the_series_that_is_streamed():
    ink = inks.ink("alpha")
    [stroke] = ink.timed_strokes()
    assert encode_stroke(stroke).series == pytest.approx(Batch.of([ink]).series()[0], abs=1e-3)


def test_numpy_gives_the_numbers_that_pytorch_gave():
    model = weights.bundled()
    assert reference_logits.logits(model) + reference_logits.language_logits(model.language) == pytest.approx(
        json.loads(reference_logits.RECORD.read_text()), abs=2e-3
    )
