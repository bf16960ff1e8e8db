"""Choose what to write: typed formulas and random ones, cropped, renamed and sometimes set in several lines."""

import math
import string
from collections import Counter
from collections.abc import Mapping
from random import Random

from strokeapp.models.formula.context.vocabulary import JUNK, LOOKS_LIKE, OTHER, STRAY, plain_name, usual_name
from strokeapp.notation.symbols import symbol, table
from strokeapp.notation.tree import LINES, PRIME, ROOT, TABLE, Node, Row, role, walk
from tools.formulas.synthesis.grammar import random_latex
from tools.formulas.synthesis.joined_words import JOINED_WORDS
from tools.formulas.synthesis.typed_trees import cropped, size_of, tree_of
from tools.typed_formulas import label_counts

_GRAMMAR_SHARE, _RENAMED_SHARE, _RARE_SYMBOL_SHARE, _MULTILINE_SHARE = 0.36, 0.3, 0.06, 0.04
"""Of the formulas."""
_ARBITRARY_SHARE = 0.12
"""Of the formulas have any symbol in any place, so that the networks learn to trust the ink over what is usual."""
_CASE_PAIR_SHARE = 0.1
"""Of the formulas get a letter in both cases, such as X and x. They would otherwise be read as one repeated letter."""
_RENAMED_LETTER_SHARE, _STAYS_CAPITAL_SHARE, _CONTINUED_LINE_SHARE = 0.6, 0.8, 0.4
_LINE_COUNTS = (2, 2, 2, 3, 3, 4)
_MAX_SYMBOLS, _EXTRA_SYMBOLS_FOR_TABLE = 44, 6
_ALWAYS_LONG_ENOUGH = 8
"""A formula with fewer symbols may be rejected. The shorter it is, the more likely that is."""

_MIN_VOCABULARY_COUNT = 100
"""A symbol that is typed this often gets a label of its own in the context networks."""
_SCARCE_COUNT, _SCARCE_WEIGHT = 1000, 5
"""A label of the vocabulary below this count is inserted as a rare symbol too, with this weight."""


class TreeSampler:
    def __init__(self, typed: Mapping[str, list[str]]) -> None:
        self._sources = list(typed.values())
        self._weights = [math.sqrt(len(formulas)) for formulas in self._sources]
        counts = _maths_label_counts(typed)
        common = {label for label, count in counts.items() if count >= _MIN_VOCABULARY_COUNT}
        common |= {*string.ascii_letters, *JOINED_WORDS, *LOOKS_LIKE, *LOOKS_LIKE.values()}
        self.vocabulary = (OTHER, JUNK, STRAY, *sorted(common))
        self._rare_by_role = _rare_labels_by_role(common, counts)

    def sample(self, random: Random) -> Row:
        if random.random() < _MULTILINE_SHARE:
            return self._several_lines(random)
        return self._line(random, max_symbols=round(random.triangular(low=4, high=34, mode=12)))

    def _several_lines(self, random: Random) -> Row:
        lines = [self._line(random, max_symbols=random.randint(4, 12)) for _ in range(random.choice(_LINE_COUNTS))]
        for line in lines[1:]:
            if random.random() < _CONTINUED_LINE_SHARE and role(line[0].label) == "ordinary":
                line.insert(0, Node("="))
        return [Node(LINES, cells=[[line] for line in lines])]

    def _line(self, random: Random, max_symbols: int) -> Row:
        while True:
            if not (tree := self._whole_tree(random)):
                continue
            tree = cropped(tree, max_symbols + _EXTRA_SYMBOLS_FOR_TABLE * _has_table(tree), random)
            size = size_of(tree)
            if size <= _MAX_SYMBOLS and size > random.uniform(-2, min(_ALWAYS_LONG_ENOUGH, max_symbols)):
                return _renamed(tree, self._new_names(tree, random))

    def _whole_tree(self, random: Random) -> Row | None:
        if random.random() < _ARBITRARY_SHARE:
            return tree_of(random_latex(random, "arbitrary"))
        if random.random() < _GRAMMAR_SHARE:
            return tree_of(random_latex(random))
        [source] = random.choices(self._sources, self._weights)
        return tree_of(random.choice(source))

    def _new_names(self, tree: Row, random: Random) -> dict[str, str]:
        labels = sorted({node.label for node in walk(tree)})
        # d and e usually have a fixed meaning.
        letters = [label for label in labels if (symbol(label).character or "").isalpha() and label not in ("d", "e")]
        names = {}
        if random.random() < _RENAMED_SHARE:
            names = {
                label: _other_letter(label, random) for label in letters if random.random() < _RENAMED_LETTER_SHARE
            }
        latin = [name for label in letters if (name := names.get(label, label)) in set(string.ascii_letters)]
        if latin and len(letters) > 1 and random.random() < _CASE_PAIR_SHARE:
            names[random.choice(letters)] = random.choice(latin).swapcase()
        replaceable = letters + [label for label in labels if role(label) in ("binary", "relation", "operator")]
        if replaceable and random.random() < _RARE_SYMBOL_SHARE:
            label = random.choice(replaceable)
            names[label] = random.choice(self._rare_by_role[role(label)])
        return names


def _maths_label_counts(typed: Mapping[str, list[str]]) -> Counter[str]:
    """Count the labels that the trees of the typed formulas have, and not each spelling."""
    counts = Counter[str]()
    for label, count in label_counts(typed).items():
        if (tree := tree_of(usual_name(label))) and len(tree) == 1:
            counts[tree[0].label] += count
    counts[ROOT] = counts[PRIME] = _SCARCE_COUNT
    return counts


def _rare_labels_by_role(common: set[str], counts: Counter[str]) -> dict[str, list[str]]:
    by_role: dict[str, list[str]] = {}
    for label, entry in table().items():
        if entry.mode != "text" and label == plain_name(label) and not entry.leader and label not in common:
            by_role.setdefault(entry.role, []).append(label)
    for label in common - {*LOOKS_LIKE, *JOINED_WORDS}:
        if counts[label] < _SCARCE_COUNT and "brace" not in label:
            by_role.setdefault(role(label), []).extend([label] * _SCARCE_WEIGHT)
    return {kind: sorted(labels) for kind, labels in by_role.items()}


def _other_letter(label: str, random: Random) -> str:
    """A capital usually stays a capital, because capitals often have subscripts and are seldom subscripts."""
    is_capital = label in string.ascii_uppercase and random.random() < _STAYS_CAPITAL_SHARE
    return random_latex(random, "capital" if is_capital else "letter").strip()


def _has_table(tree: Row) -> bool:
    return any(node.label == TABLE for node in tree)


def _renamed(row: Row, names: Mapping[str, str]) -> Row:
    """Return a copy with the labels replaced."""
    return [
        Node(
            names.get(node.label, node.label),
            {part: _renamed(inner, names) for part, inner in node.parts.items()},
            [[_renamed(cell, names) for cell in line] for line in node.cells],
        )
        for node in row
    ]
