"""Typed formulas as the language model's tokens."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from random import Random

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.language_model import INNER_LINKS, Marks
from strokeapp.models.formula.context.vocabulary import OTHER, SPELLINGS
from strokeapp.notation.tree import DECIMAL_COMMA, QUAD, Part, Row
from tools.formulas.synthesis.grammar import random_latex
from tools.formulas.synthesis.typed_trees import cropped, tree_of

_GRAMMAR_SHARE, _GRAMMAR_FORMULAS = 0.14, 60_000
_JOINED_SHARE = 0.25
"""Of the words that can be read as one symbol. The others are read letter by letter."""
_MAX_SYMBOLS = 40
_NEXT_LINE_SHARE, _GAP_SHARE = 0.03, 0.03
"""Of the formulas: those that another one follows on the next line, and after a wide gap."""


class TokenSequences:
    def __init__(self, typed: Mapping[str, list[str]], vocabulary: Sequence[str]) -> None:
        self.marks, self._columns = Marks(len(vocabulary)), {label: column for column, label in enumerate(vocabulary)}
        self._columns[DECIMAL_COMMA] = self._columns[","]
        self._typed = list(typed.values())
        weights = [math.sqrt(len(formulas)) for formulas in typed.values()]
        self._weights = [*weights, sum(weights) * _GRAMMAR_SHARE / (1 - _GRAMMAR_SHARE)]
        self._cached_tokens = cache(self._tokens_of_latex)

    def sample(self, count: int, random: Random) -> list[Sequence[int]]:
        """Return `count` formulas, each with the end token."""
        joins = [(self.marks.of(Link.NEXT_LINE),), (self.marks.gap,), ()]
        weights = (_NEXT_LINE_SHARE, _GAP_SHARE, 1 - _NEXT_LINE_SHARE - _GAP_SHARE)
        return [
            (*self._one(random), *join, *(self._one(random) if join else ()), self.marks.end)
            for join in random.choices(joins, weights, k=count)
        ]

    def tokens(self, row: Row, joins_words: bool = False) -> Iterator[int]:
        """Yield the tokens that the reader's search makes of the same formula."""
        for node in row:
            if node.label == QUAD:
                yield self.marks.gap
            elif node.cells:
                yield from self._table_tokens(node.cells, node is not row[0], joins_words)
            else:
                is_whole = node.label not in SPELLINGS or (
                    node.label in self._columns and (joins_words or "dots" in node.label)
                )
                labels = [node.label] if is_whole else SPELLINGS[node.label]
                yield from (self._columns.get(label, self._columns[OTHER]) for label in labels)
            for link in INNER_LINKS if node.parts else ():
                if inner := node[Part[link.name]]:
                    yield from (self.marks.of(link), *self.tokens(inner, joins_words), self.marks.close)

    def _table_tokens(self, lines: list[list[Row]], is_in_bracket: bool, joins_words: bool) -> Iterator[int]:
        yield from [self.marks.of(Link.INSIDE)] * is_in_bracket
        for number, cells in enumerate(lines):
            yield from [self.marks.of(Link.NEXT_LINE)] * (number > 0)
            for column, cell in enumerate(cells):
                yield from [self.marks.of(Link.NEXT_CELL)] * (column > 0)
                yield from self.tokens(cell, joins_words)
        yield from [self.marks.close] * is_in_bracket

    @cached_property
    def _sources(self) -> list[list[str]]:
        random = Random(0)
        return [*self._typed, [random_latex(random) for _ in range(_GRAMMAR_FORMULAS)]]

    def _one(self, random: Random) -> Sequence[int]:
        while True:
            [source] = random.choices(self._sources, self._weights)
            if tokens := self._cached_tokens(random.choice(source)):
                return tokens

    def _tokens_of_latex(self, latex: str) -> Sequence[int]:
        tree, random = tree_of(latex), Random(latex)
        return tuple(self.tokens(cropped(tree, _MAX_SYMBOLS, random), random.random() < _JOINED_SHARE)) if tree else ()
