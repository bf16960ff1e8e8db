import pytest

from strokeapp.models.formula import weights
from strokeapp.models.formula.page.votes import VotingReader
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.models.model import Candidate
from tests.formulas import SUM


def revised(*first_symbols):
    """Of a page of equal sums, whose first symbols were given these scores."""
    reader = VotingReader(weights.bundled(), None)
    for scores in first_symbols:
        reader.read([encode_stroke([(x, y, None) for x, y in stroke]) for stroke in SUM], (), range(len(SUM)))
        *_, first = (symbol.node for symbol in reader.symbols if symbol.node.strokes == (0,))
        first.candidates = list(map(Candidate, scores, scores.values()))
    return dict(reader.revised())


def test_sure_symbols_change_a_doubtful_one_of_the_same_shape():
    [(position, formula)] = revised({"z": 0.99, "a": 0.01}, {"z": 1}, {"a": 0.6, "z": 0.3}).items()
    assert (position, formula.latex) == (2, "z + 3")
    assert formula.symbols[0].score + formula.symbols[0].alternatives[0].score == pytest.approx(0.9)


def test_a_sure_symbol_stays():
    assert revised({"a": 0.999, "z": 0.001}, {"z": 1}, {"z": 1}) == {}


def test_one_formula_has_nothing_to_learn_from():
    assert revised({"a": 0.5, "z": 0.49}) == revised() == {}
