"""How often each of the rarer layouts is read, and how often it is seen where there is none."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from random import Random

import numpy as np

from benchmarks.formulas import VALIDATION, VALIDATION_FILES, readings
from benchmarks.harness import Corpus, run, table
from strokeapp import FormulaRecognizer
from strokeapp.engine.ink import Sample
from strokeapp.errors import LatexError
from strokeapp.models.formula.strokes.encoding import boxes_of, encode_stroke
from strokeapp.notation.tree import BRACES, DECIMAL_COMMA, FRACTION, QUAD, WORDS, Node, Part, Row, role, walk
from strokeapp.notation.typed_latex import read_latex
from tools.corpus import real_ink
from tools.formulas.synthesis.grammar import random_latex
from tools.formulas.synthesis.symbol_bank import RealInk, SymbolBank, SyntheticInk
from tools.formulas.synthesis.synthesiser import synthesise
from tools.formulas.synthesis.typed_trees import size_of, tree_of
from tools.symbol_synthesis.shapes import ink_of

LAYOUTS: dict[str, Callable[[Node], object]] = {
    "A wide gap": lambda node: node.label == QUAD,
    "A label over or under a relation": lambda node: node.label != FRACTION and (node[Part.ABOVE] or node[Part.BELOW]),
    "A brace": lambda node: node.label in BRACES,
    "A script on the left": lambda node: node[Part.LEFT_SUB] or node[Part.LEFT_SUP],
    "A decimal comma": lambda node: node.label == DECIMAL_COMMA,
    "A short word": lambda node: node.label in WORDS,
}
FORMULAS, MAX_SYMBOLS, GAPS = 200, 22, (1.5, 2, 3, 4)


def counts(tree: Row) -> Counter[str]:
    return Counter(name for node in walk(tree) for name, has_it in LAYOUTS.items() if has_it(node))


def synthetic(corpus: Corpus) -> None:
    """Synthetic formulas, laid out as in training, from symbols that no model has learned from."""
    unseen = [sample for split in real_ink(corpus.folder).values() for sample in split.validation]
    unseen += [sample for sample in corpus.samples("mathnote.zip") if not sample.origin.endswith("formulas.jsonl")]
    bank = SymbolBank(RealInk(unseen + corpus.samples("crohme-2013.zip"), [], [], []), SyntheticInk([], []), seed=0)
    reader, random, trees = FormulaRecognizer.load(), Random(0), {name: list[Row]() for name in LAYOUTS}
    while any(len(own) < FORMULAS for own in trees.values()):
        if (tree := tree_of(random_latex(random))) and size_of(tree) <= MAX_SYMBOLS and bank.can_write(tree):
            for name in counts(tree):
                trees[name] += [tree] * (len(trees[name]) < FORMULAS)

    def rows() -> Iterator[Sequence[object]]:
        for name, own in trees.items():
            written = synthesise(own, bank, random, is_in_order=True)
            read = [reader.recognize(ink_of(formula.strokes).strokes).tree for formula in written]
            is_found = [counts(tree)[name] == counts(answer)[name] for tree, answer in zip(own, read, strict=True)]
            yield name, len(own), f"{100 * np.mean(is_found):.1f}"

    table("Layouts in synthetic formulas", ["Layout", "Formulas", "Found, as often as it occurs"], rows())


def real(corpus: Corpus) -> None:
    """No label has a wide gap or marks a decimal comma, so a true one counts as not in the label."""
    labelled, found, extra, total = Counter[str](), Counter[str](), Counter[str](), 0
    for label, formula in (each for name in VALIDATION_FILES for each in readings(corpus, name)):
        try:
            wanted, read = counts(read_latex(label)).keys(), counts(formula.tree).keys()
        except LatexError:
            continue
        labelled.update(wanted)
        found.update(wanted & read)
        extra.update(read - wanted)
        total += 1
    rows = ([name, labelled[name], found[name], extra[name]] for name in LAYOUTS)
    table(f"Layouts in {total:,} real formulas", ["Layout", "In the label", "and read", "Read, not in the label"], rows)


def side_by_side(corpus: Corpus) -> None:
    """Pairs of real formulas that have one row each, set apart by a given gap."""

    def in_units(sample: Sample) -> list[np.ndarray]:
        boxes = boxes_of(list(map(encode_stroke, sample.ink.timed_strokes())))
        origin = (boxes.low[:, 0].min(), np.median(boxes.centres[:, 1]))
        return [(stroke - origin) / boxes.unit for stroke in sample.ink.strokes]

    reader = FormulaRecognizer.load()
    plain = [
        in_units(sample)
        for sample, (_, formula) in zip(corpus.formulas(VALIDATION), readings(corpus, VALIDATION), strict=True)
        if len(formula.symbols) < MAX_SYMBOLS / 2 and role(formula.symbols[0].label) != "binary"
    ]
    pairs = list(zip(plain[::2], plain[1::2], strict=False))

    def share(gap: float) -> str:
        inks = ([*a, *(stroke + np.array([np.concatenate(a)[:, 0].max() + gap, 0]) for stroke in b)] for a, b in pairs)
        return f"{100 * np.mean([counts(reader.recognize(ink).tree)['A wide gap'] == 1 for ink in inks]):.1f}"

    table(
        f"One wide gap is read between two formulas, of {len(pairs)} pairs",
        ["Gap in units", *GAPS],
        [["Percent", *map(share, GAPS)]],
    )


if __name__ == "__main__":
    run(__doc__, synthetic, real, side_by_side)
