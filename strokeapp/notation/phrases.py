"""Group the nodes of a row into phrases: numbers, relations such as :=, bracketed groups and single nodes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from strokeapp.notation.tree import FRACTION, TABLE, Node, Part, Row, role, walk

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
_MAX_BRACKET_DEPTH = 24
"""Deeper brackets are left unpaired, which limits the writers' recursion."""


@dataclass
class Number:
    digits: str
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

    opening: str
    body: Row
    last: Node
    """The closing bracket, which carries the scripts. Its label is empty for cases and for an unfinished table."""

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


Phrase: TypeAlias = Node | Number | Relation | Fenced


def phrases(row: Row) -> list[Phrase]:
    partners = closers(row)
    found: list[Phrase] = []
    start = 0
    while start < len(row):
        phrase, start = _phrase_at(row, start, partners)
        found.append(phrase)
    return found


def last_node(phrase: Phrase) -> Node:
    """The node that carries the phrase's scripts."""
    return phrase if isinstance(phrase, Node) else phrase.last


def label_of(phrase: Phrase | None) -> str:
    """The label of a single node. Empty for any other phrase."""
    return phrase.label if isinstance(phrase, Node) else ""


def role_of(phrase: Phrase) -> str:
    return "relation" if isinstance(phrase, Relation) else role(label_of(phrase))


def closers(row: Row) -> dict[int, int]:
    """Map the index of each opening bracket that is closed to the index of its closing bracket."""
    partners: dict[int, int] = {}
    unclosed: list[int] = []
    for index, node in enumerate(row):
        depth = _depth_of_partner(node.label, [row[opening].label for opening in unclosed])
        if depth is not None and not _is_opening_bar(row, index, unclosed):
            partners[unclosed[depth]] = index
            del unclosed[depth:]
        elif node.label in PAIRS and not node.parts and len(unclosed) < _MAX_BRACKET_DEPTH:
            unclosed.append(index)
    return partners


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
    follows_operator = role(row[index - 1].label) in ("binary", "relation")
    return row[index].label in BARS and (follows_opening or follows_operator)


def _phrase_at(row: Row, start: int, partners: dict[int, int]) -> tuple[Phrase, int]:
    """The phrase that begins at `start`, and the index after it."""
    node = row[start]
    if start in partners:
        closing = partners[start]
        return Fenced(node.label, row[start + 1 : closing], row[closing]), closing + 1
    precedes_table = start + 1 < len(row) and row[start + 1].label == TABLE
    if node.label in PAIRS and not node.parts and precedes_table:
        table = row[start + 1]
        return Fenced(node.label, [replace(table, parts={})], Node("", table.parts)), start + 2
    if digits := _leading_number(row[start:]):
        end = start + len(digits)
        return Number(digits, row[end - 1]), end
    for characters in _RELATIONS:
        nodes = row[start : start + len(characters)]
        if [each.label for each in nodes] == list(characters) and not any(each.parts for each in nodes[:-1]):
            return Relation(characters, nodes[-1]), start + len(nodes)
    return node, start + 1


def _leading_number(row: Row) -> str:
    """The number that the row starts with, or "". A script ends the number."""
    text = ""
    for node in row:
        if node.label not in set("0123456789.") or (node.label == "." and node.parts):
            break
        text += node.label
        if node.parts:
            break
    match = re.match(r"\d+(\.\d+)?", text)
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
