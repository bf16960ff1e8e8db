"""Group the nodes of a row into phrases: numbers, relations such as :=, groups and single nodes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from strokeapp.notation.tree import (
    BRACES,
    DECIMAL_COMMA,
    FRACTION,
    QUAD,
    TABLE,
    UNDERBRACE,
    WORDS,
    Node,
    Part,
    Row,
    has_limits,
    role,
    walk,
)

PAIRS = {
    "(": ")",
    "[": "]",
    r"\{": r"\}",
    r"\langle": r"\rangle",
    r"\lfloor": r"\rfloor",
    r"\lceil": r"\rceil",
    "|": "|",
    r"\|": r"\|",
}
"""The closing bracket for each opening bracket."""
BARS = ("|", r"\|")
_HALF_OPEN_INTERVALS = {("(", "]"), ("[", ")")}
_COUNTING_SYMBOLS = set("0123456789+-ijklmnpqrs")
_RELATIONS = ("::=", ":=", "=:")
_NUMBER_CHARACTERS = {**{character: character for character in "0123456789."}, DECIMAL_COMMA: ","}
_NUMBER = re.compile(r"\d+(,\d+)*(\.\d+)?(,\d+)*")
_LIMITS = {Part.BELOW: Part.SUB, Part.ABOVE: Part.SUP}
_MAX_BRACKET_DEPTH = 24
"""Deeper brackets are left unpaired, which limits the writers' recursion."""


@dataclass
class Number:
    digits: str
    """A comma here is a decimal comma."""
    last: Node
    """The last digit, which carries the scripts."""


@dataclass
class Relation:
    """Several symbols that are typeset as one relation."""

    characters: str
    last: Node


@dataclass
class Fenced:
    """A pair of brackets and the row between them."""

    first: Node
    """The opening bracket, which carries the left scripts."""
    body: Row
    last: Node
    """The closing bracket, which carries the scripts. Its label is empty for cases and for an unfinished table."""

    @property
    def opening(self) -> str:
        return self.first.label

    @property
    def brackets(self) -> tuple[str, str]:
        return self.opening, self.last.label

    @property
    def table(self) -> list[list[Row]] | None:
        """The cells, if the body is one table and nothing else."""
        return self.body[0].cells if [node.label for node in self.body] == [TABLE] else None

    @property
    def is_tall(self) -> bool:
        nodes = _full_size_nodes(self.body)
        return any(node.label in (FRACTION, TABLE) or role(node.label) == "operator" for node in nodes)

    @property
    def is_half_open_interval(self) -> bool:
        return self.brackets in _HALF_OPEN_INTERVALS

    @property
    def is_cases(self) -> bool:
        return bool(self.table) and self.brackets == (r"\{", "")

    @property
    def is_binomial(self) -> bool:
        """Two cells in round brackets are a column vector, unless they read as "n choose k"."""
        table = self.table
        if not table or self.brackets != ("(", ")") or [len(line) for line in table] != [1, 1]:
            return False
        return _reads_as_binomial(top=table[0][0], bottom=table[1][0])


@dataclass
class Braced:
    """A term with a brace under or over it."""

    term: Row
    label: Row
    last: Node
    """The brace, with only those scripts that stand beside it."""

    @property
    def is_under(self) -> bool:
        return self.last.label == UNDERBRACE


Phrase: TypeAlias = Node | Number | Relation | Fenced | Braced


def phrases(row: Row) -> list[Phrase]:
    partners = closers(row)
    found: list[Phrase] = []
    start = 0
    while start < len(row):
        phrase, start = _phrase_at(row, start, partners)
        found.append(phrase)
    return found


def first_node(phrase: Phrase) -> Node:
    """The node that carries the phrase's left scripts. Only a fenced phrase has them on another node than its last."""
    return phrase.first if isinstance(phrase, Fenced) else last_node(phrase)


def last_node(phrase: Phrase) -> Node:
    """The node that carries the phrase's scripts and labels."""
    return phrase if isinstance(phrase, Node) else phrase.last


def label_of(phrase: Phrase | None) -> str:
    """The label of a single node. Empty for any other phrase."""
    return phrase.label if isinstance(phrase, Node) else ""


def role_of(phrase: Phrase) -> str:
    """As `role`, but "gap" for a wide gap, and "word" for one of `WORDS`."""
    if isinstance(phrase, Relation):
        return "relation"
    label = label_of(phrase)
    return "gap" if label == QUAD else "word" if label in WORDS else role(label)


def closers(row: Row) -> dict[int, int]:
    """Map the index of each opening bracket that is closed to the index of its closing bracket."""
    partners: dict[int, int] = {}
    unclosed: list[int] = []
    for index, node in enumerate(row):
        depth = _depth_of_partner(node.label, [row[opening].label for opening in unclosed])
        if depth is not None and _can_join(node) and not _is_opening_bar(row, index, unclosed):
            partners[unclosed[depth]] = index
            del unclosed[depth:]
        elif _can_open(node) and len(unclosed) < _MAX_BRACKET_DEPTH:
            unclosed.append(index)
    return partners


def _can_open(node: Node) -> bool:
    return node.label in PAIRS and not node.has_scripts and not node.has_labels


def _can_join(node: Node) -> bool:
    """Whether it can be the end of a longer phrase, which would take its labels and left scripts for its own."""
    return not node.has_labels and not node.has_left_scripts


def _depth_of_partner(closing: str, unclosed: list[str]) -> int | None:
    """Which of the unclosed brackets this label would close, if any."""
    for depth, opening in reversed(list(enumerate(unclosed))):
        if PAIRS[opening] == closing or (opening, closing) in _HALF_OPEN_INTERVALS:
            return depth
        if opening not in BARS:  # Only a single bar, as in P(A | B), may be skipped.
            break
    return None


def _is_opening_bar(row: Row, index: int, unclosed: list[int]) -> bool:
    """A bar cannot close directly after an opening bracket or an operator, as in ||x| − |y||."""
    follows_opening = unclosed[-1] == index - 1
    follows_operator = role_of(row[index - 1]) in ("binary", "relation", "gap", "word")
    return row[index].label in BARS and (follows_opening or follows_operator)


def _phrase_at(row: Row, start: int, partners: dict[int, int]) -> tuple[Phrase, int]:
    """The phrase that begins at `start`, and the index after it."""
    node = row[start]
    if start in partners:
        closing = partners[start]
        return Fenced(node, row[start + 1 : closing], row[closing]), closing + 1
    precedes_table = start + 1 < len(row) and row[start + 1].label == TABLE
    if _can_open(node) and precedes_table:
        table = row[start + 1]
        return Fenced(node, [replace(table, parts={})], Node("", table.parts)), start + 2
    if digits := _leading_number(row[start:]):
        end = start + len(digits)
        return Number(digits, row[end - 1]), end
    for characters in _RELATIONS:
        nodes = row[start : start + len(characters)]
        is_spelled = [each.label for each in nodes] == list(characters)
        if is_spelled and not any(each.parts for each in nodes[:-1]) and _can_join(nodes[-1]):
            return Relation(characters, nodes[-1]), start + len(nodes)
    if node.has_labels and (has_limits(node.label) or node.label in BRACES):
        node = _with_labels_as_limits(node)
    return _braced(node) if node.label in BRACES else node, start + 1


def _with_labels_as_limits(node: Node) -> Node:
    """Under a sum or a brace, a label and a subscript have the same place."""
    parts = {part: row for part, row in node.parts.items() if part not in _LIMITS}
    limits = {limit: node[limit] + node[label] for label, limit in _LIMITS.items() if node[label]}
    return replace(node, parts=parts | limits)


def _braced(node: Node) -> Braced:
    label_part = Part.SUB if node.label == UNDERBRACE else Part.SUP
    beside: dict[Part, Row] = {part: row for part, row in node.parts.items() if part not in (Part.INSIDE, label_part)}
    return Braced(node[Part.INSIDE], node[label_part], replace(node, parts=beside))


def _leading_number(row: Row) -> str:
    """The number that the row starts with, or "". A script ends the number."""
    text = ""
    for node in row:
        character = _NUMBER_CHARACTERS.get(node.label)
        if character is None or (node.parts and not character.isdigit()) or (text and not _can_join(node)):
            break
        text += character
        if node.parts:
            break
    match = _NUMBER.match(text)
    return match[0] if match else ""


def _reads_as_binomial(top: Row, bottom: Row) -> bool:
    n, k = ("".join(node.label for node in walk(cell)) for cell in (top, bottom))
    if n.isdecimal() and k.isdecimal():
        return (len(n), n) > (len(k), k) > (1, "0")  # n > k > 0. `int` refuses very long numbers.
    if any(role(node.label) == "punctuation" for node in top + bottom):
        return False
    letters = {node.label for node in top if not node[Part.SUB]}
    if letters & set("nN"):
        return True
    # These letters are coordinates too, as in (r, θ), so the bottom must also look like a count.
    return bool(letters & set("mkr")) and all(node.label in _COUNTING_SYMBOLS for node in bottom)


def _full_size_nodes(row: Row) -> Iterator[Node]:
    for node in row:
        yield node
        yield from _full_size_nodes(node[Part.INSIDE])
