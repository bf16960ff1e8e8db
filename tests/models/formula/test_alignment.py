import numpy as np
import pytest

from strokeapp import FormulaRecognizer, StrokeappError
from strokeapp.engine.ink import Correction, Link, Parent, Place
from strokeapp.models.formula import weights
from strokeapp.models.formula.alignment import aligner
from strokeapp.models.formula.alignment.lattice import Lattice
from strokeapp.models.formula.corrections import corrections_within, with_correction
from strokeapp.models.formula.incremental_reader import IncrementalReader
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.models.training.formula_scores import compare_formulas
from tests.formulas import FRACTION, READINGS, SQUARE, SUM, digit, plus, put, shifted
from tools.notebooks import notebook_formulas

ALIGN = FormulaRecognizer.load().align
JOINED_UP = [[(x, 40 + 18 * np.sin(x / 7)) for x in np.linspace(0, 110, 90)]]


def symbols(formula):
    return [(symbol.label, symbol.strokes) for symbol in formula.symbols]


def corrections_for(strokes, latex):
    return aligner.align(encoded(strokes), latex, IncrementalReader(weights.bundled()).chunk_reader)


def encoded(strokes):
    return [encode_stroke([(x, y, None) for x, y in stroke]) for stroke in strokes]


def read(strokes, corrections):
    return IncrementalReader(weights.bundled()).read(encoded(strokes), corrections).latex


@pytest.mark.parametrize("latex", READINGS)
def test_each_structure_aligns_in_any_stroke_order(latex):
    strokes = READINGS[latex]
    free, backwards = FormulaRecognizer.load().recognize(strokes), ALIGN(strokes[::-1], latex)
    assert (ALIGN(strokes, latex).latex, symbols(ALIGN(strokes, latex))) == (latex, symbols(free))
    renumbered = [
        (label, tuple(sorted(len(strokes) - 1 - index for index in own))) for label, own in symbols(backwards)
    ]
    assert renumbered == symbols(free)


@pytest.mark.parametrize(
    ("strokes", "typed", "expected"),
    [
        ([[], *SQUARE], r"$\aleph^{2} \,+ 7$", [(r"\aleph", (1, 2)), ("2", (3,)), ("+", (4, 5)), ("7", (6,))]),
        (SQUARE, "x2 + 7", [("x", (0, 1)), ("2", (2,)), ("+", (3, 4)), ("7", (5,))]),
        (put("x", 0, 0, 40, 40) + digit("2", 60), r"\backslash / 2", [(r"\backslash", (0,)), ("/", (1,)), ("2", (2,))]),
        (put("1", 0, 0, 0, 60) + put("-", 30, 30, 36, 0) + digit("3", 90), "H3", [("H", (0, 1)), ("3", (2,))]),
        (JOINED_UP + digit("2", 140), r"\min 2", [(r"\min", (0,)), ("2", (1,))]),
        (JOINED_UP + digit("2", 140), r"\text{mum} 2", [("mum", (0,)), ("2", (1,))]),
        (JOINED_UP + plus(130) + digit("2", 190), "mn + 2", [("{mn}", (0,)), ("+", (1, 2)), ("2", (3,))]),
        (
            put("1", 0, 0, 0, 60) + put("0", 20, 24, 30, 36) + put("3", 60, 24, 26, 50) + digit("2", 120),
            r"\log 2",
            [(r"\log", (0, 1, 2)), ("2", (3,))],
        ),
        ([*SUM, [(200, 110), (201, 111)]], "2 + 3", [("2", (0,)), ("+", (1, 2)), ("3", (3,))]),
        ([*SUM, shifted(SUM, 1, 1)[0]], "2 + 3", [("2", (0, 4)), ("+", (1, 2)), ("3", (3,))]),
    ],
    ids=[
        "label",
        "structure",
        "split",
        "join",
        "joined name",
        "word",
        "joined letters",
        "spelled name",
        "speck",
        "retraced",
    ],
)
def test_it_succeeds_where_the_free_reading_fails(strokes, typed, expected):
    formula = ALIGN(strokes, typed)
    assert (symbols(formula), compare_formulas(typed, formula.latex).errors) == (expected, 0)


def test_a_long_line_and_several_lines_align():
    line = [stroke for term in range(16) for stroke in shifted(SUM + plus(193), 256 * term)][:-2]
    latex = " + ".join(["z + 3"] * 16)
    assert (len(line) > 72, ALIGN(line, latex).latex) == (True, latex)
    assert [line.latex for line in ALIGN(SUM + shifted(SQUARE, down=300), r"z+3 \\ x^z+7").lines] == [
        "z + 3",
        "x^z + 7",
    ]


@pytest.mark.parametrize(
    ("strokes", "latex", "reason"),
    [
        (SQUARE, r"\int_a^b f", "no strokes in the right place look like"),
        (SQUARE, "x^2", "no symbol for strokes 4, 5, 6"),
        (SUM, "2 +", "no symbol for stroke 4"),
        (SUM, "2 + 3 + 2 + 3", "7 symbols for 4 strokes"),
        (SUM, "2 + {3", "character 5"),
        (SUM, "", "the LaTeX is empty"),
        ([], "x", "there is no ink"),
        (FRACTION, r"\frac{2}{}", "an empty part"),
        (SUM, "^2", "nothing before it"),
        ([[(n, 0)] for n in range(aligner.MAX_STROKES + 1)], "x", "at most 300 strokes"),
    ],
)
def test_latex_that_does_not_fit_is_refused_with_the_reason(strokes, latex, reason):
    with pytest.raises(StrokeappError) as caught:
        ALIGN(strokes, latex)
    assert reason in str(caught.value)


def test_no_ink_aligns_with_no_latex():
    assert ALIGN([], "").symbols == ()


def test_the_corrections_hold_while_more_is_written_before_between_and_after():
    ink = digit("2", 0) + digit("3", 128)
    corrections = corrections_for(ink, "2B")
    assert read(ink + plus(190) + digit("7", 250), corrections) == "2B + 7"
    assert read(ink + plus(65), corrections) == "2 + B"
    assert read(ink + put("-", -60, 32, 36, 0), corrections) == "-2B"


def test_a_later_correction_or_an_erasure_frees_only_what_it_touches():
    corrections = corrections_for(SQUARE, "x2 + 1")
    assert read(SQUARE, with_correction(corrections, Correction(frozenset({2}), place=Place.SUPERSCRIPT))) == "x^2 + 1"
    assert read(SQUARE, with_correction(corrections, Correction(frozenset({0, 1}), "y"))) == "y2 + 1"
    rest = corrections_within(corrections, [2, 3, 4, 5])
    assert [correction.parent for correction in rest] == [None, Parent(0, Link.RIGHT), Parent(1, Link.RIGHT)]


def test_real_notebook_formulas(corpus):
    samples = [sample for own in notebook_formulas(corpus / "notebooks-labelled.zip").values() for sample in own[:4]]
    aligned = 0
    for sample, other in zip(samples, samples[5:] + samples[:5], strict=True):
        try:
            aligned += compare_formulas(sample.label, ALIGN(sample.ink.strokes, sample.label).latex).errors == 0
        except StrokeappError:
            continue
        with pytest.raises(StrokeappError):
            ALIGN(sample.ink.strokes, other.label)
    assert aligned >= 0.8 * len(samples)


def test_a_tangle_has_few_candidate_groups_and_is_refused():
    tangle = np.random.default_rng(0).uniform(0, 50, (60, 4, 2)).tolist()
    assert len(Lattice.of(encoded(tangle), IncrementalReader(weights.bundled()).chunk_reader).groups) < 8 * len(tangle)
    with pytest.raises(StrokeappError, match="does not fit"):
        ALIGN(tangle, "2+3=" * 10)
