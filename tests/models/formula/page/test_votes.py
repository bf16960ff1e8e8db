import pytest

from strokeapp.models.formula import weights
from strokeapp.models.formula.page.strokes import PageStroke
from strokeapp.models.formula.page.votes import RevisableFormula, apply_votes
from strokeapp.models.model import Candidate
from tests.formulas import SUM


def sum_that_begins_with(**scores):
    strokes = [PageStroke([(x, y, None) for x, y in stroke]).encoded for stroke in SUM]
    formula = RevisableFormula(weights.bundled(), None, strokes, (), range(len(strokes)))
    formula.read()
    [first] = (symbol.node for symbol in formula.symbols if symbol.node.strokes == (0,))
    first.candidates = list(map(Candidate, scores, scores.values()))
    return formula


def test_sure_symbols_change_a_doubtful_one_of_the_same_shape():
    formulas = [sum_that_begins_with(z=0.99, a=0.01), sum_that_begins_with(a=0.6, z=0.3), sum_that_begins_with(z=1)]
    assert apply_votes(formulas) == {1}
    assert [formula.read().latex for formula in formulas] == ["z + 3"] * 3
    changed = formulas[1].read().symbols[0]
    assert changed.score + changed.alternatives[0].score == pytest.approx(0.9)


def test_a_sure_symbol_stays_and_a_doubt_is_not_hidden():
    formulas = [sum_that_begins_with(a=0.999, z=0.001), *(sum_that_begins_with(z=0.55, b=0.4) for _ in range(2))]
    assert apply_votes(formulas) == set()
    assert [formula.read().symbols[0].score for formula in formulas] == [0.999, 0.55, 0.55]


def test_a_formula_does_not_vote_for_itself():
    assert apply_votes([sum_that_begins_with(a=0.5, z=0.49)]) == apply_votes([]) == set()
