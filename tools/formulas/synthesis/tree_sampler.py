"""What the synthetic writers write: typed formulas and random ones, cropped, renamed and set in lines."""

import math
import string
from collections import Counter
from collections.abc import Mapping
from random import Random

from strokeapp.models.formula.context.vocabulary import JUNK, LOOKS_LIKE, OTHER, usual_name
from strokeapp.notation.symbols import symbol, table
from strokeapp.notation.tree import FUNCTIONS, LINES, TABLE, Node, Row, role, walk
from tools.formulas.synthesis.grammar import random_latex
from tools.formulas.synthesis.typed_trees import cropped, size_of, tree_of

JOINED_WORDS = (r"\sin", r"\cos", r"\tan", r"\log", r"\lim", r"\ln", r"\exp", r"\max", r"\min", r"\det")
"""Names that are read as one symbol when they are joined up. Printed names are read letter by letter."""

_RANDOM_SHARE, _RENAMED_SHARE, _RARE_SHARE, _LINES_SHARE = 0.38, 0.3, 0.08, 0.04
_LEAST_COUNT = 40
"""A symbol that is typed this often gets a label of its own in the context network."""
_LARGEST = 44


class Library:
    def __init__(self, typed: Mapping[str, list[str]]) -> None:
        self._sources = [list(filter(None, map(tree_of, formulas))) for formulas in typed.values()]
        self._weights = [math.sqrt(sum(map(size_of, trees))) for trees in self._sources]
        random = Random(0)
        samples = self.typed_trees
        samples += filter(None, (tree_of(random_latex(random)) for _ in range(20_000)))
        counts = Counter(node.label for tree in samples for node in walk(tree))
        common = {label for label, count in counts.items() if count >= _LEAST_COUNT} - {TABLE, *FUNCTIONS}
        common |= {*string.ascii_letters, *JOINED_WORDS, *LOOKS_LIKE, *LOOKS_LIKE.values()}
        self.vocabulary = (OTHER, JUNK, *sorted(common))
        self._by_role: dict[str, list[str]] = {}
        for label, entry in table().items():
            if entry.mode != "text" and label == usual_name(label) and not entry.leader and label not in common:
                self._by_role.setdefault(entry.role, []).append(label)
        for label in common - set(LOOKS_LIKE):
            if counts[label] < 10 * _LEAST_COUNT and label not in FUNCTIONS:
                self._by_role.setdefault(role(label), []).extend([label] * 5)
        self._by_role = {kind: sorted(labels) for kind, labels in self._by_role.items()}

    @property
    def typed_trees(self) -> list[Row]:
        return [tree for trees in self._sources for tree in trees]

    def formula(self, random: Random) -> Row:
        if random.random() < _LINES_SHARE:
            lines = [self._line(random, random.randint(4, 12)) for _ in range(random.choice((2, 2, 2, 3, 3, 4)))]
            for line in lines[1:]:
                if random.random() < 0.4 and role(line[0].label) == "ordinary":
                    line.insert(0, Node("="))
            return [Node(LINES, cells=[[line] for line in lines])]
        return self._line(random, round(random.triangular(4, 34, 12)))

    def _line(self, random: Random, most: int) -> Row:
        while True:
            if random.random() < _RANDOM_SHARE:
                tree = tree_of(random_latex(random))
            else:
                tree = random.choice(random.choices(self._sources, self._weights)[0])
            if (
                tree
                and size_of(tree := cropped(tree, most + 6 * _has_table(tree), random)) <= _LARGEST
                and size_of(tree) > random.uniform(-2, min(8, most))
            ):
                return _renamed(tree, self._new_names(tree, random))

    def _new_names(self, tree: Row, random: Random) -> dict[str, str]:
        labels = sorted({node.label for node in walk(tree)})
        letters = [label for label in labels if (symbol(label).character or "").isalpha() and label not in "de"]
        names = {}
        if random.random() < _RENAMED_SHARE:
            names = {label: _other_letter(label, random) for label in letters if random.random() < 0.6}
        places = letters + [label for label in labels if role(label) in ("binary", "relation", "operator")]
        if places and random.random() < _RARE_SHARE:
            label = random.choice(places)
            names[label] = random.choice(self._by_role[role(label)])
        return names


def _other_letter(label: str, random: Random) -> str:
    """A capital mostly stays one, as capitals take subscripts and seldom are them."""
    is_capital = label in string.ascii_uppercase and random.random() < 0.8
    return random_latex(random, "capital" if is_capital else "letter").strip()


def _has_table(tree: Row) -> bool:
    return any(node.label == TABLE for node in tree)


def _renamed(row: Row, names: Mapping[str, str]) -> Row:
    """A copy."""
    return [
        Node(
            names.get(node.label, node.label),
            {part: _renamed(inner, names) for part, inner in node.parts.items()},
            [[_renamed(cell, names) for cell in line] for line in node.cells],
        )
        for node in row
    ]
