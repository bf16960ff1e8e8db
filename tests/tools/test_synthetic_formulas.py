import re
from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Ink, Link, Sample
from strokeapp.models.formula import weights
from strokeapp.models.formula.context.vocabulary import JUNK, STRAY
from strokeapp.models.formula.search.label_search import reading_order
from strokeapp.models.formula.search.linking import LinkTree
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.formula.tree.syntax_tree import lines_of
from strokeapp.models.model import Candidate
from strokeapp.notation.latex import latex
from tests import formulas, inks
from tools.corpus import without_fragments
from tools.formulas.align_notebooks import aligned
from tools.formulas.annotated_formula import NO_PARENT, UNKNOWN_PARENT
from tools.formulas.synthesis.grammar import random_latex
from tools.formulas.synthesis.layout import Layout
from tools.formulas.synthesis.pen_slips import with_pen_slips
from tools.formulas.synthesis.rewriting import rewritten
from tools.formulas.synthesis.synthesiser import synthesise
from tools.formulas.synthesis.typed_trees import cropped, size_of, tree_of
from tools.formulas.synthesis.writer_style import WriterStyle
from tools.formulas.training.examples import IGNORED, batches, grouping_examples, reading_examples
from tools.formulas.training.notebook_formulas import annotated, weighted_formulas
from tools.formulas.training.real_formulas import read_real_formulas
from tools.formulas.training.token_sequences import TokenSequences
from tools.notebooks import notebook_symbols

SPACING = r"\\quad|\\text|\\,|[{}\\ ]"


class PlusBank:
    """A symbol bank in which every symbol is a plus."""

    def __init__(self):
        self.ink, self.aspects, self.root_corners = Batch.of([inks.ink("+")]), [1.0], {0: 0.3}

    def hand(self, _):
        return self

    def sample(self, _):
        return 0

    def has(self, label):
        return label != STRAY


@pytest.fixture(scope="module")
def random_formulas():
    """The LaTeX of each formula, and its tree."""
    random = Random(0)
    return [(text, tree_of(text)) for text in (random_latex(random) for _ in range(1000))]


def test_the_grammar_gives_formulas_that_can_be_written(random_formulas):
    assert [text for text, tree in random_formulas if not tree] == []


def test_authors_macros_are_expanded_and_prose_is_refused():
    assert latex(tree_of(r"\sabs{x} \in \R, \nicefrac{1}{2} . . .")) == r"|x| \in \mathbb{R}, 1/2\ldots"
    assert [tree_of(text) for text in (r"\text{the rate of change}", r"\unknown x", r"\frac{1}{}", "{")] == [None] * 4


def test_cropping_keeps_brackets_whole():
    tree = tree_of("(a + b)(c + d) + (e + f) = g + (h + i)")
    pieces = [cropped(tree, 8, Random(seed)) for seed in range(20)]
    assert all(0 < size_of(piece) <= 8 and latex(piece).count("(") == latex(piece).count(")") for piece in pieces)


def test_the_links_of_a_layout_build_the_tree_that_was_laid_out(random_formulas):
    bank, random = PlusBank(), Random(0)
    for _, tree in random_formulas[:300]:
        slots = Layout(bank, WriterStyle.random(random), random).row(tree).slots
        nodes = {
            slot: SymbolNode((0,), [Candidate(slot.label, 1)], 1, slot.left, has_given_label=True) for slot in slots
        }
        for slot in slots:
            if slot.parent:
                nodes[slot.parent].children[slot.link] = nodes[slot]
        [line] = lines_of([nodes[slot] for slot in slots if not slot.parent])
        # Letters may happen to spell a name, or to lengthen one. Gaps and commas depend on the ink.
        assert re.sub(SPACING, "", latex(line.row)) == re.sub(SPACING, "", latex(tree))


def test_training_examples_are_seeded_finite_and_padded(random_formulas):
    model, trees = weights.bundled(), [tree for _, tree in random_formulas[:60]]
    written, again = (synthesise(trees, PlusBank(), Random(1)) for _ in range(2))
    assert all(np.array_equal(a.strokes[0], b.strokes[0]) for a, b in zip(written, again, strict=True))
    reading = reading_examples(written, model.vocabulary, model.symbols, Random(0))
    assert any(model.vocabulary.index(JUNK) in example["labels"] for example in reading)
    for examples in (grouping_examples(written, model.vocabulary), reading):
        found = list(batches(examples, Random(0)))
        assert sum(len(batch["present"]) for batch in found) == 60
        for batch in found:
            assert np.isfinite(batch["tokens"]).all()
            assert np.isfinite(batch["pairs"]).all()
            assert np.array_equal(batch["labels"] != IGNORED, batch["present"])


def document(maths):
    groups = "".join(
        f'<traceGroup><annotation type="truth">{label}</annotation><annotationXML href="s{n}"/>'
        f'<traceView traceDataRef="{n}"/></traceGroup>'
        for n, label in enumerate("1-x2")
    )
    traces = "".join(f'<trace id="{n}">0 {n}, 5 {n}</trace>' for n in range(4))
    return f"<ink><annotationXML><math>{maths}</math></annotationXML>{traces}<traceGroup>{groups}</traceGroup></ink>"


@pytest.fixture
def folder(tmp_path):
    power = '<msup><mi xml:id="s2">x</mi><mn xml:id="s3">2</mn></msup>'
    (tmp_path / "good.inkml").write_text(document(f'<mfrac xml:id="s1"><mn xml:id="s0">1</mn>{power}</mfrac>'))
    (tmp_path / "partial.inkml").write_text(document(power))
    (tmp_path / "empty.inkml").write_text("")
    return tmp_path


def test_real_formulas_get_their_links_from_mathml(folder):
    [formula], problems = read_real_formulas([folder])
    assert (formula.labels, formula.parents) == (["1", r"\frac", "x", "2"], [1, NO_PARENT, 1, 2])
    assert formula.links == [Link.ABOVE, Link.RIGHT, Link.BELOW, Link.SUP]
    assert len(problems) == 2
    assert problems[1].endswith("partial.inkml: its MathML leaves out a symbol")


def test_real_formulas_may_have_any_of_inkmls_channels(tmp_path, folder):
    channels = "".join(f'<channel name="{name}"/>' for name in "YX")
    plain = (folder / "good.inkml").read_text()
    turned = re.sub(r">0 (\d), 5 \d<", r">\1 0, '0 '5<", plain)
    (tmp_path / "turned.xml").write_text(turned.replace("<ink>", f"<ink><traceFormat>{channels}</traceFormat>"))
    (first, second), _ = read_real_formulas([folder / "good.inkml", tmp_path / "turned.xml"])
    assert np.array_equal(first.strokes, second.strokes)


def test_a_file_that_holds_strokes_as_characters_loses_those_strokes():
    dash, plus, three = Ink.from_strokes([[(0, 0), (5, 1), (9, 1)]]), inks.ink("+"), inks.ink("3")
    fragments = [Sample(dash, "F", "faulty")] * 4
    kept = [Sample(three, "3", "faulty"), *[Sample(plus, "+", "faulty")] * 2, *[Sample(dash, "F", "sound")] * 2]
    assert list(map(id, without_fragments(fragments + kept))) == list(map(id, kept))


def test_training_tokens_are_those_that_the_search_makes(random_formulas):
    vocabulary, random = weights.bundled().vocabulary, Random(0)
    text = TokenSequences({}, vocabulary)
    for _, tree in random_formulas[:300]:
        style = replace(WriterStyle.random(random), joins_words=False)
        slots = Layout(PlusBank(), style, random).row(tree).slots
        children = [{child.link: n for n, child in enumerate(slots) if child.parent is slot} for slot in slots]
        order = reading_order(
            LinkTree(children, [n for n, slot in enumerate(slots) if not slot.parent]), (), text.marks
        )
        found = [token if symbol < 0 else weights.bundled().column_of(slots[symbol].label) for symbol, token in order]
        assert found == [*(token for token in text.tokens(tree) if token != text.marks.gap), text.marks.end]


@pytest.fixture
def aligned_square():
    """x² + 7 and a speck, as alignment stores it."""
    strokes = [*formulas.SQUARE, [(260, -60), (260.5, -60)]]
    return aligned(Sample(Ink.from_strokes(strokes), "x^2+7"))


def test_an_aligned_formula_gives_groups_links_and_strays(aligned_square):
    formula = annotated(aligned_square)
    assert (formula.labels, formula.owners) == (["x", "2", "+", "7", STRAY], [0, 0, 1, 2, 2, 3, 4])
    assert formula.parents == [NO_PARENT, 0, 0, 2, UNKNOWN_PARENT]
    assert formula.links[1:4] == [Link.SUP, Link.RIGHT, Link.RIGHT]


def test_writers_are_balanced_and_pasted_copies_count_once(aligned_square):
    def scaled(factor):
        return replace(aligned_square, ink=replace(aligned_square.ink, points=aligned_square.ink.points * factor + 7))

    by_writer = {"many": list(map(scaled, range(1, 17))), "few": [aligned_square, scaled(1)]}
    found, shares = weighted_formulas(by_writer)
    assert (len(found), sum(shares[:16]) / shares[16]) == (17, 4)
    assert Counter(s.origin for s in notebook_symbols(by_writer, max_per_writer=3) if s.label == "7") == {
        "many": 3,
        "few": 1,
    }


def test_rewriting_and_slips_keep_the_tree(aligned_square):
    formula, random = annotated(aligned_square), Random(0)
    changed = [with_pen_slips(each, random) for each in rewritten([formula] * 200, PlusBank(), random)]
    assert any(len(each.labels) > len(formula.labels) for each in changed)
    assert any(each.labels[0] != "x" for each in changed)
    for each in changed:
        links = [link for label, link in zip(each.labels, each.links, strict=True) if label != STRAY]
        assert (links, len(each.owners)) == (formula.links[:4], len(each.strokes))
        assert each.labels[each.parents[each.links.index(Link.SUP)]] == next(x for x in each.labels if x != STRAY)
