"""Scoring a formula's LaTeX against the truth by layout. Spelling, spacing and the sizes of brackets do not count."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from strokeapp.notation.parsing import parse
from strokeapp.notation.tree import ACCENTS, FRACTION, FUNCTIONS, PRIME, ROOT, TABLE, Part, Row, role, walk

_ALIKE = {r"\cdots": r"\ldots", r"\cdot": "."}
"""CROHME's classes do not tell these apart."""
_OPENINGS = {Part.INDEX: ["["], Part.SUB: ["_", "{"], Part.SUP: ["^", "{"]}
_NAMES = "|".join(name[1:] for name in FUNCTIONS if name not in (r"\limsup", r"\liminf"))
_WORD, _DOTS = re.compile(rf"\\({_NAMES})\b"), re.compile(r"\\[lc]?dots\b")
_MIN_ERRORS_IF_UNPARSED = 3


class Structure(NamedTuple):
    name: str
    formulas: int
    exact: float
    """The percentage of those formulas that are read exactly."""


class TokenError(NamedTuple):
    truth: str
    taken_for: str
    times: int


@dataclass(frozen=True)
class Comparison:
    truth: Row
    answer: list[str]
    errors: int
    """The edit distance in tokens."""


def compare_formulas(truth: str, answer: str) -> Comparison:
    """Raises ValueError if the truth does not parse.

    MathWriting's labels spell out `sin` and `...`, so an answer's `\\sin` and `\\ldots` may stand for those.
    """
    tree = parse(truth)
    wanted = list(_tokens(tree))
    try:
        spellings = [list(_tokens(parse(text))) for text in (answer, _WORD.sub(r" \1 ", _DOTS.sub("...", answer)))]
    except ValueError:
        return Comparison(tree, [], max(len(wanted), _MIN_ERRORS_IF_UNPARSED))
    return min(
        (Comparison(tree, tokens, _distance(wanted, tokens)) for tokens in spellings),
        key=lambda comparison: comparison.errors,
    )


@dataclass(frozen=True)
class FormulaScores:
    comparisons: Sequence[Comparison]

    def within(self, errors: int) -> float:
        """In percent."""
        return 100 * sum(comparison.errors <= errors for comparison in self.comparisons) / len(self.comparisons)

    @property
    def error_rate(self) -> float:
        """The errors in 100 tokens of the labels."""
        tokens = sum(len(list(_tokens(comparison.truth))) for comparison in self.comparisons)
        return 100 * sum(comparison.errors for comparison in self.comparisons) / max(tokens, 1)

    @cached_property
    def structures(self) -> list[Structure]:
        having: dict[str, list[Comparison]] = {}
        for comparison in self.comparisons:
            for name in _structures(comparison.truth):
                having.setdefault(name, []).append(comparison)
        found = (
            Structure(name, len(comparisons), FormulaScores(comparisons).within(0))
            for name, comparisons in having.items()
        )
        return sorted(found, key=lambda structure: (-structure.formulas, structure.name))

    def token_errors(self) -> list[TokenError]:
        """Runs of tokens that were read as others, commonest first."""
        counts = Counter[tuple[str, str]]()
        for comparison in self.comparisons:
            wanted = list(_tokens(comparison.truth))
            for kind, start, stop, first, last in SequenceMatcher(None, wanted, comparison.answer, False).get_opcodes():
                if kind != "equal":
                    counts[" ".join(wanted[start:stop]), " ".join(comparison.answer[first:last])] += 1
        return [TokenError(*pair, times) for pair, times in counts.most_common()]


def _tokens(row: Row) -> Iterator[str]:
    for node in row:
        yield from [_ALIKE.get(node.label, node.label)] if node.label else "{}"
        for part in Part:
            if part in node.parts:
                yield from _OPENINGS.get(part, "{")
                yield from _tokens(node[part])
                yield "]" if part is Part.INDEX else "}"


def _distance(first: list[str], second: list[str]) -> int:
    above = list(range(len(second) + 1))
    for token in first:
        line = [above[0] + 1]
        for column, other in enumerate(second):
            line.append(min(above[column] + (token != other), above[column + 1] + 1, line[-1] + 1))
        above = line
    return above[-1]


def _structures(truth: Row) -> set[str]:
    names = {FRACTION: "fractions", ROOT: "roots", TABLE: "matrices and binomials", PRIME: "primes", "|": "bars"}
    names |= dict.fromkeys(ACCENTS, "accents") | dict.fromkeys(FUNCTIONS, "function names")
    names |= dict.fromkeys(("(", "[", r"\{"), "brackets")
    found = set()
    for node in walk(truth):
        if role(node.label) == "operator" or node.label == r"\lim":
            found.add("sums, integrals and limits")
        elif node.has_scripts:
            found.add("scripts")
        if node.label in names:
            found.add(names[node.label])
    return found if any(node.parts for node in truth) else found | {"plain rows"}
