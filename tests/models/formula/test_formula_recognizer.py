import math
from random import Random

import numpy as np
import pytest

from strokeapp import FormulaRecognizer, Recognizer, StrokeappError
from strokeapp.engine.ink import Sample
from strokeapp.models.formula import symbol_scorer, weights
from strokeapp.models.formula.context.vocabulary import OTHER
from strokeapp.models.formula.incremental_reader import MAX_STROKES
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.models.training.formula_scores import FormulaScores, compare_formulas
from tests import formulas, inks, trees
from tests.formulas import READINGS, SQUARE, SUM, shifted

JUPITER = [[(0, 10), (12, 0), (24, 10), (20, 30), (4, 48), (60, 48)], [(44, 0), (44, 72)]]


@pytest.fixture(scope="module")
def recognizer():
    return FormulaRecognizer.load()


def write(writing, stroke):
    for point in stroke:
        writing.add(*point)
    return writing.pen_up()


@pytest.mark.parametrize("latex", READINGS)
def test_each_structure_is_read(recognizer, latex):
    assert recognizer.recognize(READINGS[latex]).latex == latex


def test_a_formula_has_every_notation_and_its_symbols(recognizer):
    formula = recognizer.recognize([[], *SQUARE])
    assert (formula.typst, formula.text) == ("x^2 + 7", "x² + 7")
    assert "<msup><mi>x</mi><mn>2</mn></msup>" in formula.mathml
    assert [(s.label, s.strokes) for s in formula.symbols] == [("x", (1, 2)), ("2", (3,)), ("+", (4, 5)), ("7", (6,))]
    for symbol in formula.symbols:
        scores = [symbol.score, *(other.score for other in symbol.alternatives)]
        assert len(scores) > 3
        assert scores == sorted(scores, reverse=True)
        assert 0.5 < sum(scores) <= 1.001


def test_writing_gives_the_reading_so_far_at_each_pen_up(recognizer):
    writing = recognizer.begin()
    so_far = [write(writing, stroke).latex for stroke in SQUARE]
    assert so_far == [recognizer.recognize(SQUARE[:count]).latex for count in range(1, len(SQUARE) + 1)]
    assert (so_far[2], writing.pen_up().latex) == ("x^2", "x^2 + 7")


def test_work_for_earlier_strokes_is_kept(recognizer, monkeypatch):
    writing, scored, vector = recognizer.begin(), [], symbol_scorer.symbol_vector
    for stroke in SQUARE[:-1]:
        write(writing, stroke)
    monkeypatch.setattr(symbol_scorer, "symbol_vector", lambda group: scored.append(group) or vector(group))
    write(writing, SQUARE[-1])
    assert [len(group) for group in scored] == [1]


@pytest.mark.parametrize("latex", READINGS)
def test_strokes_come_in_any_order(recognizer, latex):
    strokes = READINGS[latex]
    late = [*strokes[:1], *strokes[2:], strokes[1]]
    assert {recognizer.recognize(order).latex for order in (strokes[::-1], late)} == {latex}


def test_a_bar_can_be_lengthened_afterwards(recognizer):
    longer = [*formulas.FRACTION, *formulas.plus(80), *formulas.digit("7", 140), *formulas.put("-", 66, 77, 125, 0)]
    assert recognizer.recognize(longer).latex == r"\frac{2 + 7}{3}"


@pytest.mark.parametrize("latex", READINGS)
def test_position_unit_and_sampling_rate_do_not_matter(recognizer, latex):
    strokes = READINGS[latex]
    sparse = [[*stroke[::2], stroke[-1]] for stroke in strokes]
    for variant in (shifted(strokes, 1e6, -1e6, 1e-3), shifted(strokes, scale=1e12), sparse):
        assert recognizer.recognize(variant).latex == latex


@pytest.mark.parametrize("pitch", [110, 300])
def test_a_page_is_read_line_by_line(recognizer, pitch):
    page = [stroke for line in range(30) for stroke in shifted((SUM, SQUARE)[line % 2], down=pitch * line)]
    formula = recognizer.recognize(page)
    assert [line.latex for line in formula.lines] == ["2 + 3", "x^2 + 7"] * 15
    assert formula.latex.startswith(r"\begin{gathered} 2 + 3 \\ x^2 + 7 \\")


def test_a_long_line_stays_one_line(recognizer):
    line = [stroke for term in range(50) for stroke in shifted(SUM + formulas.plus(193), 256 * term)]
    assert recognizer.recognize(line[:-2]).latex == " + ".join(["2 + 3"] * 50)


def test_a_symbol_beyond_the_common_ones_can_appear(recognizer):
    box = [[(62, 10), (62, 54), (106, 54), (106, 10), (62, 10)], [(62, 32), (106, 32)], [(84, 10), (84, 54)]]
    assert r"\boxplus" not in weights.bundled().vocabulary
    assert recognizer.recognize(formulas.digit("2", 0) + box + formulas.digit("3", 130)).latex == r"2 \boxplus 3"


def test_a_symbol_that_the_web_refuses_needs_more_evidence_in_a_formula():
    model, ink = weights.bundled(), [encode_stroke([(x, y, None) for x, y in stroke]) for stroke in JUPITER]
    alone = dict(Recognizer.load().recognize(JUPITER, top=len(model.symbols.labels)))
    [group] = symbol_scorer.SymbolScorer(model).score_groups(ink, [range(len(ink))])
    evidence = group.evidence[model.column_of(OTHER)] * math.exp(group.other_shift) * dict(group.others)[r"\jupiter"]
    assert evidence == pytest.approx((alone[r"\jupiter"] + alone[r"\Jupiter"]) * 0.003, rel=0.05)


def test_a_taught_symbol_can_appear():
    taught = weights.bundled().taught_with([Sample(inks.house(seed), "my_house") for seed in range(3)])
    formula = FormulaRecognizer(taught).recognize(SUM[:-1] + formulas.put(inks.house(5), 128, 0, 60, 60))
    assert (formula.latex, formula.typst) == (r"2 + \text{my\_house}", '2 + "my_house"')


def test_no_ink_is_an_empty_formula(recognizer):
    for formula in (recognizer.begin().pen_up(), recognizer.recognize([]), recognizer.recognize([[]])):
        assert (formula.latex, formula.typst, formula.mathml, formula.text, formula.symbols) == ("", "", "", "", ())


@pytest.mark.parametrize("strokes", [[[(0, math.nan)]], [[(1,)]], None, [[(n, 0)] for n in range(MAX_STROKES + 1)]])
def test_bad_ink_and_too_much_are_refused(recognizer, strokes):
    with pytest.raises(StrokeappError) as caught:
        recognizer.recognize(strokes)
    assert isinstance(caught.value, ValueError)


def random_ink(random):
    pieces = [stroke for strokes in READINGS.values() for stroke in strokes] + [[(0, 0)], [(0, 0), (0, 0)]]
    spread = random.choice((0, 60, 300))
    return [
        shifted(
            [random.choice(pieces)], random.uniform(0, 2 * spread), random.uniform(0, spread), random.uniform(0.2, 2)
        )[0]
        for _ in range(random.choice((1, 2, 5, 12, 30, 90)))
    ]


def test_any_ink_gives_a_well_formed_formula_that_uses_each_stroke_once(recognizer):
    random = Random(0)
    extremes = [
        [[(0, 0)]] * 100,
        [[(0, 0), (1e-18, 0)], [(1e18, 1e18)]],
        [[(0, 0), (1e-18, 0)]] * 9 + [[(0, 0), (1e18, 0)]],
    ]
    written = []
    for strokes in extremes + [random_ink(random) for _ in range(120)]:
        formula = recognizer.recognize(strokes)
        assert sorted(stroke for symbol in formula.symbols for stroke in symbol.strokes) == list(range(len(strokes)))
        assert np.isfinite([symbol.score for symbol in formula.symbols]).all()
        trees.check_latex(formula.latex)
        trees.check_mathml(formula.mathml)
        written.append(formula.typst)
    assert trees.typst_complaints(written) == []


def test_real_formulas(recognizer, corpus):
    samples = inks.read_samples([corpus / "formulas-2013.zip"]).samples[::3]
    comparisons = [
        compare_formulas(sample.label, recognizer.recognize(sample.ink.timed_strokes()).latex) for sample in samples
    ]
    assert FormulaScores(comparisons).within(0) > 58
