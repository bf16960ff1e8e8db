from collections import Counter
from random import Random

import numpy as np
import pytest

from strokeapp.engine.ink import Ink
from strokeapp.models.formula.page.network import PageNetwork
from strokeapp.models.formula.page.regions import FORMULA, MARK, TEXT, Region
from tests.formulas import READINGS, SUM
from tools.pages.dataset import PageDataset
from tools.pages.hands import Hand
from tools.pages.labelled_ink import UNKNOWN, LabelledInk
from tools.pages.notebook_pages import NotebookPage
from tools.pages.real_pages import RealRegion
from tools.pages.scores import page_counts
from tools.pages.sources import Sources


def ink(strokes, kind):
    return LabelledInk.of([np.array(stroke) @ [1, 1j] / 40 for stroke in strokes], kind)


@pytest.fixture(scope="module")
def dataset():
    formulas, words = [ink(strokes, FORMULA) for strokes in READINGS.values()], [ink(SUM[:1], TEXT)]
    numbers, punctuation = [ink(SUM, MARK)], [ink(SUM[:1], UNKNOWN)]
    hand = Hand(formulas, words, formulas[:1], numbers, formulas[:1], words, punctuation, words)
    page = [RealRegion(formulas[0], formulas[1:]), *(RealRegion(words[0].moved(3j * line)) for line in range(1, 101))]
    return PageDataset(Sources({"someone": [page]}, [hand], words))


def test_pages_are_seeded_and_each_region_has_one_kind(dataset):
    pages = [dataset.sample(Random(seed)) for seed in range(25)]
    assert np.array_equal(pages[3].points, dataset.sample(Random(3)).points)
    assert {kind for page in pages for kind in page.kinds.tolist()} == {FORMULA, TEXT, MARK, UNKNOWN}
    assert all(len(set(region.kinds)) == 1 for page in pages for region in page.split())
    assert all(np.isfinite(page.points).all() and page.sizes.sum() == len(page.points) for page in pages)


def test_the_network_that_is_trained_is_the_one_that_reads(dataset):
    torch = pytest.importorskip("torch")
    from tools.pages.training import TORCH, Example, initial_weights

    weights, examples = initial_weights(), [Example.of(dataset.sample(Random(seed))) for seed in range(2)]
    batch, last = Example(*map(torch.from_numpy, Example.joined(examples))), examples[-1]
    trained = PageNetwork(weights, TORCH).logits(batch.strokes, batch.neighbours, batch.pairs)
    network = PageNetwork({name: values.numpy() for name, values in weights.items()})
    links = network.logits(last.strokes, last.neighbours, last.pairs).links
    assert links == pytest.approx(trained.links[:, -len(last.kinds) :].numpy(), abs=1e-3)


def test_scores_count_strokes():
    truths = [("formula", range(10)), ("formula", range(10, 14)), ("formula", range(14, 17)), ("text", range(17, 20))]
    page = NotebookPage("", Ink.from_strokes(SUM), [{"kind": k, "strokes": s, "latex": "x"} for k, s in truths])
    answers = [("formula", range(9)), ("formula", range(10, 13)), ("text", range(14, 17)), ("formula", range(17, 19))]
    counts = page_counts(page, [Region(kind, tuple(strokes), (0, 0, 0, 0)) for kind, strokes in answers])
    assert counts == Counter(formula=3, text=1, found=1, dropped=1, prose=1)
