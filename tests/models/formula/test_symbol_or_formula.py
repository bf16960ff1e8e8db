import pytest

from strokeapp import Candidate, Formula, FormulaRecognizer, FormulaSymbol, Recognizer
from strokeapp.models.formula.symbol_or_formula import is_formula
from strokeapp.models.model import Ranking

PLUS = [[(0, 40), (40, 40)], [(20, 20), (20, 60)]]
EQUALS = [[(0, 32), (40, 32)], [(0, 48), (40, 48)]]
SEVEN = [[(0, 5), (35, 5), (12, 70)]]


@pytest.mark.parametrize(
    ("count", "each", "as_one", "expected"),
    [(0, 1, 0, False), (1, 1, 0, False), (2, 0.9, 0.3, True), (2, 0.9, 0.6, False), (4, 0.9, 0.6, True),
     (4, 0.4, 0.6, False), (9, 1, 0.95, False)],
)  # fmt: skip
def test_more_and_surer_symbols_outweigh_a_better_match(count, each, as_one, expected):
    formula = Formula(symbols=tuple(FormulaSymbol("x", each, (n,), ()) for n in range(count)))
    assert is_formula(formula, Ranking([Candidate(r"\fax", as_one)])) == expected


@pytest.mark.parametrize(("row", "expected"), [([PLUS], False), ([EQUALS], False), ([SEVEN, PLUS, SEVEN], True)])
def test_with_the_bundled_models(row, expected):
    strokes = [[(x + 60 * n, y) for x, y in stroke] for n, symbol in enumerate(row) for stroke in symbol]
    assert is_formula(FormulaRecognizer.load().recognize(strokes), Recognizer.load().recognize(strokes)) == expected
