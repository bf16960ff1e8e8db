import numpy as np
import pytest

from strokeapp import FormulaRecognizer, StrokeappError
from strokeapp.models.formula import recognizer as public
from strokeapp.models.formula.hand.symbols import MAX_PER_LABEL, within_bound
from tests import inks
from tests.formulas import SUM, digit, plus, put

READER = FormulaRecognizer.load()


def sum_of(first, second, seed):
    return put(inks.ink(first, seed), 0, 0, 38, 60) + plus(65) + put(inks.ink(second, seed), 128, 0, 38, 60)


@pytest.mark.parametrize(("shape", "label"), [("2", "z"), ("7", "1"), ("0", r"\emptyset"), ("3", r"\textyogh")])
def test_a_habit_is_read_rightly_once_it_is_learned_and_the_first_reader_is_unchanged(shape, label):
    mine = READER.adapted((sum_of(shape, "pi", seed), rf"{label} + \pi") for seed in range(3))
    later = sum_of("alpha", shape, 9)
    writing = mine.begin()
    for stroke in later:
        for point in stroke:
            writing.add(*point)
        streamed = writing.pen_up()
    assert [formula.symbols[-1].label for formula in (mine.recognize(later), streamed)] == [label, label]
    assert READER.recognize(later).symbols[-1].label == shape


def test_a_script_position_is_learned():
    def low_three(seed):
        return (
            put(inks.ink("pi", seed), 0, 22, 40, 38)
            + put(inks.ink("3", seed), 52, 10, 28, 50)
            + plus(110)
            + digit("7", 170)
        )

    mine = READER.adapted((low_three(seed), r"\pi_3 + 7") for seed in range(4))
    assert [reader.recognize(low_three(9)).latex for reader in (READER, mine)] == [r"\pi 3 + 7", r"\pi_3 + 7"]


def test_a_grouping_is_learned():
    def loose_k(seed):
        return (
            put("1", 0, 0, 0, 60)
            + put("(", 45 + seed % 2, 0, 24, 60)
            + plus(100)
            + put(inks.ink("3", seed), 160, 0, 38, 60)
        )

    mine = READER.adapted((loose_k(seed), "K + 3") for seed in range(4))
    assert (len(READER.recognize(loose_k(9)).symbols), mine.recognize(loose_k(9)).latex) == (4, "K + 3")


def test_examples_that_do_not_align_are_skipped_and_no_hand_changes_nothing():
    for examples in ([], [(SUM, r"\frac{"), (SUM, r"\int_a^b f(x) \, dx"), ([], "x"), ([], "")]):
        assert READER.adapted(examples).recognize(SUM) == READER.recognize(SUM)
    with pytest.raises(StrokeappError, match="finite"):
        READER.adapted([([[(0, np.nan)]], "x")])


def test_adding_a_formula_aligns_only_that_one_and_gives_the_same_reader(monkeypatch):
    examples = [(sum_of("2", "3", seed), "z + 3") for seed in range(3)]
    earlier, aligned, align = READER.adapted(examples[:2]), [], public.align
    monkeypatch.setattr(public, "align", lambda *arguments: aligned.append(arguments[1]) or align(*arguments))
    later = earlier.adapted(examples[2:])
    assert (len(aligned), later.recognize(SUM)) == (1, READER.adapted(examples).recognize(SUM))
    assert later.recognize(SUM) != earlier.recognize(SUM)


def test_each_label_keeps_its_latest_symbols_with_corrected_ones_first():
    labels = ["a"] * (MAX_PER_LABEL + 3) + ["b"]
    is_confirmed = [index == 1 for index in range(len(labels))]
    assert np.flatnonzero(~within_bound(labels, is_confirmed)).tolist() == [0, 2, 3]


def test_the_letters_of_a_word_are_learned_but_a_drawing_with_a_name_is_not():
    def word(seed):
        return put(inks.ink("0", seed), 0, 0, 38, 60) + put("x", 50, 0, 38, 60) + put("1", 104 + seed % 3, 0, 0, 60)

    def learned(examples):
        return set(READER.adapted(examples)._hand.observations.symbols.labels)

    mine = READER.adapted((word(seed), r"\text{OXl}") for seed in range(3))
    assert [reader.recognize(word(9)).latex == "OXl" for reader in (READER, mine)] == [False, True]
    assert learned([(SUM[:-1] + put(inks.house(0), 128, 0, 60, 60), r"2 + \text{hut}")]) == {"2", "+"}
