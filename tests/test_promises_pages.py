"""The public interface for pages, and the first format of page weights. Never regenerate the fixtures."""

import json

import pytest

import strokeapp
from strokeapp.errors import ModelError
from strokeapp.models.formula.page import weights
from strokeapp.models.formula.page.network import PageNetwork
from strokeapp.models.formula.page.segmenter import page_scores
from strokeapp.models.formula.page.strokes import PageStroke
from tests import inks
from tests.formulas import SQUARE, SUM, shifted
from tests.pages import box_round

PAGE_WEIGHTS_1 = inks.FIXTURES / "page_weights1"


def test_names_and_results():
    lower = shifted(SQUARE, down=300)
    first, second, mark = strokeapp.FormulaRecognizer.load().read_page([*lower, box_round(lower), *SUM])
    assert "Region" in strokeapp.__all__
    assert {type(region) for region in (first, second, mark)} == {strokeapp.Region}
    assert [(type(region.kind), region.kind) for region in (first, mark)] == [(str, "formula"), (str, "mark")]
    assert (first.strokes, first.box) == ((7, 8, 9, 10), pytest.approx((0, 0, 166, 60)))
    assert (first.formula.latex, second.formula.latex, mark.formula) == ("2 + 3", "x^2 + 7", None)
    assert [symbol.strokes for symbol in first.formula.symbols] == [(7,), (8, 9), (10,)]
    assert json.loads(json.dumps([first.strokes, first.box])) == [list(first.strokes), list(first.box)]
    assert strokeapp.FormulaRecognizer.load().read_page([]) == []


def test_version_1_weights_give_the_same_scores():
    stored = json.loads((PAGE_WEIGHTS_1 / "scores.json").read_text())
    strokes = [PageStroke([(x, y, None) for x, y in stroke]).vertices for stroke in stored["strokes"]]
    scores = page_scores(weights.load(PAGE_WEIGHTS_1 / "weights.model"), strokes)
    assert scores.kinds.ravel().tolist() == pytest.approx(stored["kinds"], abs=1e-3)
    assert scores.links.mean(axis=0).tolist() == pytest.approx(stored["mean links"], abs=1e-3)


def test_damaged_weights_are_refused_by_name(tmp_path):
    whole = weights.load(PAGE_WEIGHTS_1 / "weights.model").weights
    (tmp_path / "cut.model").write_bytes(weights.to_bytes(PageNetwork({**whole, "pair": whole["pair"][1:]}), ""))
    with pytest.raises(ModelError, match=r"cut\.model: not a strokeapp page model, or a damaged one"):
        weights.load(tmp_path / "cut.model")


def test_the_bundled_weights_are_small():
    assert weights.BUNDLED.stat().st_size <= 3_000_000
