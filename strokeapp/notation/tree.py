"""The formula tree: a row of nodes, each of which can have rows above, below or inside it, and scripts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeAlias

from strokeapp.notation.symbols import symbol

FRACTION, ROOT, PRIME = r"\frac", r"\sqrt{}", r"\prime"
TABLE, LINES = r"\begin{matrix}", r"\begin{gathered}"
"""Labels of the nodes that have cells and no ink. A table's brackets are the nodes next to it in the row."""
QUAD = r"\quad"
"""A wide gap. It has no ink and no parts."""
DECIMAL_COMMA = "{,}"
UNDERBRACE, OVERBRACE = BRACES = (r"\underbrace", r"\overbrace")
"""The term is INSIDE. The label is the SUB of an underbrace, and the SUP of an overbrace."""
WORDS = ("if", "for", "else", "and", "or", "mod", "s.t.", "otherwise", "where", "with", "for all")
"""The words that are read in formulas. Each is one node, whose label is text."""

ACCENTS = (r"\hat", r"\bar", r"\vec", r"\tilde", r"\dot", r"\ddot", r"\underline")
# fmt: off
LIMIT_FUNCTIONS = (r"\lim", r"\limsup", r"\liminf", r"\max", r"\min", r"\sup", r"\inf")
FUNCTIONS = (
    r"\sin", r"\cos", r"\tan", r"\cot", r"\sec", r"\csc", r"\arcsin", r"\arccos", r"\arctan", r"\sinh", r"\cosh",
    r"\tanh", r"\coth", r"\log", r"\ln", r"\exp", r"\det", r"\dim", r"\gcd", r"\deg", r"\ker", r"\arg",
    *LIMIT_FUNCTIONS,
)
# fmt: on
_STRUCTURAL = frozenset((FRACTION, TABLE, LINES, QUAD, DECIMAL_COMMA, *BRACES, *ACCENTS, *FUNCTIONS))


class Part(StrEnum):
    INDEX = "index"
    ABOVE = "above"
    BELOW = "below"
    """A fraction's rows. On any other node, a label over or under it."""
    INSIDE = "inside"
    SUB = "sub"
    """Also a lower limit."""
    SUP = "sup"
    LEFT_SUB = "left_sub"
    LEFT_SUP = "left_sup"


Row: TypeAlias = list["Node"]


@dataclass
class Node:
    label: str
    parts: dict[Part, Row] = field(default_factory=dict)
    cells: list[list[Row]] = field(default_factory=list)

    def __getitem__(self, part: Part) -> Row:
        return self.parts.get(part, [])

    @property
    def has_scripts(self) -> bool:
        return bool(self[Part.SUB] or self[Part.SUP])

    @property
    def has_left_scripts(self) -> bool:
        return bool(self[Part.LEFT_SUB] or self[Part.LEFT_SUP])

    @property
    def has_labels(self) -> bool:
        """Whether a label stands over or under it."""
        return self.label != FRACTION and bool(self[Part.ABOVE] or self[Part.BELOW])

    @property
    def rows(self) -> list[Row]:
        return [*self.parts.values(), *(cell for line in self.cells for cell in line)]


def walk(row: Row) -> Iterator[Node]:
    """Every node of the tree, parents first."""
    for node in row:
        yield node
        for inner in node.rows:
            yield from walk(inner)


def role(label: str) -> str:
    """The label's role in the symbol table, or "function" for a name such as sin."""
    return "function" if label in FUNCTIONS else symbol(label).role


def is_text(label: str) -> bool:
    """Whether this is a user's own label. Writers must escape it, so that it is never read as markup."""
    return symbol(label).mode is None and label not in _STRUCTURAL


def is_word(label: str) -> bool:
    """Whether this is text of several characters: one of `WORDS`, or the user's own."""
    return is_text(label) and len(label) > 1


def starts_operand(label: str) -> bool:
    """Whether scripts just before this label, and apart from the symbol before, can only be its left scripts."""
    return role(label) in ("ordinary", "open", "function", "operator") and label != DECIMAL_COMMA


def is_stretchy_arrow(label: str) -> bool:
    """Whether this arrow grows to the length of a label over or under it."""
    return label in (r"\rightarrow", r"\leftarrow")


def is_integral(label: str) -> bool:
    return "integral" in symbol(label).name


def has_limits(label: str) -> bool:
    """Whether scripts go below and above this label, and not beside it."""
    return label in LIMIT_FUNCTIONS or (role(label) == "operator" and not is_integral(label))


def is_wide(row: Row) -> bool:
    """Whether an accent must stretch to cover this row: it is more than one symbol, with or without accents."""
    if len(row) != 1:
        return bool(row)
    [node] = row
    if node.label in ACCENTS:
        return node.has_scripts or node.has_left_scripts or is_wide(node[Part.INSIDE])
    return node.label in FUNCTIONS or is_word(node.label) or any(node.rows)


def split_primes(node: Node) -> tuple[int, Row]:
    """The number of primes at the start of the superscript, and the rest of the superscript."""
    sup = node[Part.SUP]
    count = 0
    while count < len(sup) and sup[count].label == PRIME and not sup[count].parts:
        count += 1
    return count, sup[count:]
