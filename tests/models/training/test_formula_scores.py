import importlib.util
from random import Random

import pytest

from strokeapp.models.training.formula_scores import FormulaScores, compare_formulas
from strokeapp.notation.latex import latex
from tests import inks, trees


@pytest.mark.parametrize(
    ("truth", "answer", "errors"),
    [
        (r"x ^ { 2 } _ { i } \le \left( a \right)", r"x_i^2 \leq (a)", 0),
        (r"f^{\prime}", "f'", 0),
        (r"(\begin{matrix}n\\ k\\ \end{matrix})", r"\binom{n}{k}", 0),
        ("sin(x)...", r"\sin(x) \ldots", 0),
        (r"\sin x", "sin x", 3),
        ("x^2", "x2", 3),
        ("a+b", "a+6", 1),
        ("a+b+c", r"\frac{a", 5),
    ],
)
def test_errors_count_layout_and_not_spelling(truth, answer, errors):
    assert compare_formulas(truth, answer).errors == errors


def test_rates_structures_and_slips():
    scores = FormulaScores(
        [
            compare_formulas(r"\frac{1}{x}", r"\frac{1}{X}"),
            compare_formulas(r"\frac12", r"\frac12"),
            compare_formulas("x", "X"),
        ]
    )
    assert [scores.within(errors) for errors in (0, 1)] == [pytest.approx(100 / 3), 100]
    assert scores.structures == [("fractions", 2, 50), ("plain rows", 1, 0)]
    assert scores.token_errors() == [("x", "X", 2)]


def test_the_reference_scorer_agrees(corpus):
    path = corpus.parent / "tools" / "score_formulas.py"
    if not path.exists():
        pytest.skip("there is no reference scorer beside the corpus")
    reference = importlib.util.module_from_spec(specification := importlib.util.spec_from_file_location("scorer", path))
    specification.loader.exec_module(reference)
    files = [corpus / f"formulas-{name}.zip" for name in ("2013", "mathwriting")]
    truths, random = [sample.label for sample in inks.read_samples(files).samples], Random(0)
    answers = [truths[1:], [truth[:-1] for truth in truths], [latex(trees.random_formula(random)) for _ in range(150)]]
    pairs = [pair for column in answers for pair in zip(truths, column, strict=False)]
    assert [compare_formulas(*pair).errors for pair in pairs] == [reference.errors(*pair) for pair in pairs]
