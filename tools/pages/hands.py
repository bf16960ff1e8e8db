"""What synthetic pages are written with: the words and formulas of one hand, real or synthetic.

Lengths are in x-heights, and the middle of each piece's line is at y = 0.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from random import Random
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.ink import Sample
from strokeapp.models.formula.page.regions import DRAWING, FORMULA, MARK, TEXT
from strokeapp.models.formula.page.strokes import PageStroke
from strokeapp.notation.tree import BRACES, LINES, QUAD, Node, Part, Row, role, walk
from tools.formulas.synthesis.blocks import Block
from tools.formulas.synthesis.layout import Layout
from tools.formulas.synthesis.stroke_order import ordered_strokes
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.synthesiser import filled_slots
from tools.formulas.synthesis.tree_sampler import TreeSampler
from tools.formulas.synthesis.typed_trees import size_of, tree_of
from tools.formulas.synthesis.writer_style import WriterStyle
from tools.pages.labelled_ink import UNKNOWN, LabelledInk
from tools.pages.real_pages import RealPage
from tools.symbol_synthesis.shapes import Shape

_FORMULAS, _SHORT_FORMULAS, _SYMBOLS, _NUMBERS, _LINKS, _WORDS = 10, 18, 3, 3, 4, 50
"""Of each synthetic hand."""
_SHORT_SIZES, _MAX_SHORT_CHARACTERS, _SHORT_POOL = range(3, 11), 28, 20_000
_RELATIONS = (*"=======<>+-|:", *[r"\Rightarrow"] * 3, r"\Leftrightarrow", r"\rightarrow", r"\leq", r"\in", r"\approx")
_LINKING_WORDS = ("so", "on", "in", "if", "and", "and", "or", "for", "to", "is", "as", "at", "of", "s.t.", "with")
_ITEM_LABELS = (*"---*", "1.", "2.", "3.", "4.", "1)", "2)", "3)", "a)", "b)", "c)", "(a)", "(b)", "(i)", "(ii)")
_NOTE_WORD_SHARE, _CAPITALS_SHARE, _JOINING_SHARE = 0.35, 0.12, 0.5
_NOTE_WORDS = """
    Let let then Then so So if If where for all and or with is are be we We the a of to in as by on thus Thus hence
    since Since i.e. e.g. that such get have gives Proof: Theorem Lemma Example: Ex: Def: Note: Solution: Step 1. 2.
    3. 1) 2) a) b) c) (a) (b) (i) (ii) iff Suppose Assume Find Show Solve Recall function matrix vector und mit also
    Sei gilt donc soit et si se e con que
"""
_WORD_FORMS = {"{}": 80, "{},": 6, "{}.": 5, "{}:": 4, "({})": 2, "({}": 1, "{})": 1, "{}!": 1}
_NUMBER_FORMS = {"({})": 10, "({}{})": 4, "({}.{})": 5, "({}.{}{})": 1, "({}a)": 1, "(I)": 1, "(II)": 1}

_X_HEIGHTS_PER_QUARTILE_RANGE = 1.45
"""The middle half of a word's ink spans about two thirds of its x-height."""
_MIN_WORD_GAP, _MAX_LINE_HEIGHT, _MIN_WIDTH_PER_LETTER = 1.0, 7, 0.5
_MIN_LETTERS_PER_WORD = 3
"""Some of UNIPEN's lines are only the alphabet."""


class Hand(NamedTuple):
    formulas: Sequence[LabelledInk]
    words: Sequence[LabelledInk]
    """In running order."""
    symbols: Sequence[LabelledInk] = ()
    numbers: Sequence[LabelledInk] = ()
    """Of equations."""
    relations: Sequence[LabelledInk] = ()
    """They make one formula of two."""
    linking_words: Sequence[LabelledInk] = ()
    """They stand between two formulas."""
    punctuation: Sequence[LabelledInk] = ()
    """It follows a formula. The real pages' labels differ on whether it is part of it, so its kind is unknown."""
    item_labels: Sequence[LabelledInk] = ()
    """They begin the lines of a list."""


def synthetic_hand(
    trees: TreeSampler, short: Sequence[Row], vocabulary: Sequence[str], bank: SymbolBank, random: Random
) -> Hand:
    """Its prose and its formulas share their letters, so that the style does not tell them apart."""
    style = WriterStyle.random(random)
    layout, formulas = Layout(bank, style, random), _one_line_trees(trees, bank, random)
    letter_gap, is_in_capitals = random.uniform(-0.05, 0.4), random.random() < _CAPITALS_SHARE
    joining = random.random() * (not is_in_capitals and random.random() < _JOINING_SHARE)
    texts = [_word(vocabulary, random) for _ in range(_WORDS)]
    texts = [text.upper() if is_in_capitals else text for text in texts]
    rows = [*islice(formulas, _FORMULAS), *random.sample(short, _SHORT_FORMULAS)]

    def written(blocks: list[Block], kind: int, joining: float = 0) -> list[LabelledInk]:
        slots = [slot for block in blocks for slot in block.slots]
        shapes = filled_slots(slots, np.full(len(slots), style.speed), bank, random)
        return [_in_order(block, [next(shapes) for _ in block.slots], kind, joining, random) for block in blocks]

    def spelled(texts: Iterable[str]) -> list[Block]:
        return [_spelled(text, letter_gap, layout, random) for text in texts]

    return Hand(
        written(list(map(layout.row, rows)), FORMULA),
        written(spelled(texts), TEXT, joining),
        written(list(map(layout.row, islice(_lone_symbols(formulas, random), _SYMBOLS))), FORMULA),
        written(spelled(_number(random) for _ in range(_NUMBERS)), MARK),
        written([layout.row([Node(label)]) for label in random.sample(_RELATIONS, _LINKS)], FORMULA),
        written(spelled(random.sample(_LINKING_WORDS, _LINKS)), TEXT, joining),
        written(spelled(",,."), UNKNOWN),
        written(spelled(random.sample(_ITEM_LABELS, _LINKS)), TEXT),
    )


def real_hand(pages: Sequence[RealPage]) -> Hand:
    regions = [region for page in pages for region in page]
    return Hand(
        [_centred(region.ink) for region in regions if region.kind == FORMULA],
        [word for region in regions if region.kind == TEXT for word in _words_of(region.ink, _MIN_WORD_GAP)],
    )


def drawings_of(pages: Sequence[RealPage]) -> list[LabelledInk]:
    return [_centred(region.ink) for page in pages for region in page if region.kind == DRAWING]


def unipen_words(samples: Sequence[Sample]) -> list[LabelledInk]:
    """The words of UNIPEN's words and lines, writer after writer."""
    words = []
    for sample in sorted(samples, key=lambda sample: sample.origin):
        ink = LabelledInk.of([PageStroke(stroke).vertices for stroke in sample.ink.timed_strokes()], TEXT)
        if x_height := x_height_of(ink):
            ink = ink.moved(0, 1 / x_height)
            label, widest_first = str(sample.label), np.sort(gaps_of(ink)[1])[::-1]
            is_one_line = ink.box.width > _MIN_WIDTH_PER_LETTER * len(label)
            if is_one_line and len(label) > _MIN_LETTERS_PER_WORD * label.count(" "):
                words += _words_of(ink, max(widest_first.take(label.count(" "), mode="clip"), 0))
    return words


def x_height_of(text: LabelledInk) -> float:
    upper, lower = np.percentile(text.points.imag, (25, 75))
    return _X_HEIGHTS_PER_QUARTILE_RANGE * float(lower - upper)


def gaps_of(ink: LabelledInk) -> tuple[Integers, Floats]:
    """The strokes from left to right, and the empty width before each."""
    order = np.argsort(ink.boxes.low[:, 0])
    lefts, rights = ink.boxes.low[order, 0], np.maximum.accumulate(ink.boxes.high[order, 0])
    return order, np.append(0, lefts[1:] - rights[:-1])


def _words_of(line: LabelledInk, min_gap: float) -> list[LabelledInk]:
    if line.box.height > _MAX_LINE_HEIGHT:
        return []
    (order, gaps), words = gaps_of(line), np.empty(len(line), int)
    words[order] = np.cumsum(gaps > min_gap)
    return [_centred(word) for word in replace(line, regions=words).split()]


def _centred(ink: LabelledInk) -> LabelledInk:
    return ink.moved(-complex(ink.box.left, np.median(ink.points.imag)))


def _one_line_trees(trees: TreeSampler, bank: SymbolBank, random: Random) -> Iterator[Row]:
    while True:
        if _is_one_line(tree := trees.sample(random), bank):
            yield tree


def _is_one_line(tree: Row, bank: SymbolBank) -> bool:
    """Wide gaps and braces are left out. Only the real pages say when those are part of a formula."""
    return bank.can_write(tree) and not any(node.label in (LINES, QUAD, *BRACES) for node in walk(tree))


def short_formulas(typed: Mapping[str, list[str]], bank: SymbolBank) -> list[Row]:
    """Typed formulas of the length that stands inside sentences."""
    short = [latex for formulas in typed.values() for latex in formulas if len(latex) <= _MAX_SHORT_CHARACTERS]
    trees = filter(None, map(tree_of, short[:: max(len(short) // _SHORT_POOL, 1)]))
    return [tree for tree in trees if size_of(tree) in _SHORT_SIZES and _is_one_line(tree, bank)]


def _lone_symbols(trees: Iterator[Row], random: Random) -> Iterator[Row]:
    """A letter or a digit, perhaps with a short script."""
    for tree in trees:
        node = random.choice(tree)
        if role(node.label) == "ordinary" and not node.cells and not node[Part.ABOVE] and size_of([node]) <= 2:
            yield [node]


def _word(vocabulary: Sequence[str], random: Random) -> str:
    if random.random() < _NOTE_WORD_SHARE:
        return random.choice(_NOTE_WORDS.split())
    [form] = random.choices(list(_WORD_FORMS), list(_WORD_FORMS.values()))
    return form.format(random.choice(vocabulary))


def _number(random: Random) -> str:
    [form] = random.choices(list(_NUMBER_FORMS), list(_NUMBER_FORMS.values()))
    return form.format(*random.choices("1112223456789", k=3))


def _spelled(text: str, gap: float, layout: Layout, random: Random) -> Block:
    word, *letters = (layout.row([Node(letter)]) for letter in text)
    for letter in letters:
        word.extend(letter.move(word.right + gap + random.gauss(0, 0.08), 0))
    return word


def _in_order(block: Block, shapes: list[Shape], kind: int, joining: float, random: Random) -> LabelledInk:
    """`joining` is the probability that the pen stays down from one letter to the next."""
    labels = [slot.label for slot in block.slots]
    strokes, stroke_labels, previous = [], [], UNKNOWN
    for stroke in ordered_strokes(labels, shapes, random, True):
        can_join = 0 <= previous == stroke.owner - 1 and (labels[previous] + labels[stroke.owner]).isalpha()
        if can_join and labels[previous] not in "ijtf" and random.random() < joining:
            strokes[-1], stroke_labels[-1] = np.concatenate([strokes[-1], stroke.points]), ""
        else:
            strokes.append(stroke.points)
            stroke_labels.append(labels[stroke.owner])
        previous = stroke.owner
    ink = LabelledInk.of(strokes, kind, stroke_labels)
    return ink.moved(complex(-ink.box.left, 0.55))
