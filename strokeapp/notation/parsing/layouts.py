"""The parser that also reads wide gaps, decimal commas, labels, braces and left scripts."""

import re
from itertools import islice

from strokeapp.notation.parsing.plain import SCRIPTS, Parser, attach_script
from strokeapp.notation.parsing.tokens import NEXT_CELL, NEXT_LINE, TABLE_END
from strokeapp.notation.tree import (
    BRACES,
    DECIMAL_COMMA,
    FRACTION,
    QUAD,
    TABLE,
    Node,
    Part,
    Row,
    has_limits,
    role,
    starts_operand,
)

STRETCHED_ARROWS = {
    f"\\x{name}": f"\\{name}"
    for name in ("rightarrow", "leftarrow", "Rightarrow", "Leftarrow", "leftrightarrow", "Leftrightarrow", "mapsto")
}
_WIDE_GAPS = (QUAD, r"\qquad")
_STACKING = {r"\overset": Part.ABOVE, r"\stackrel": Part.ABOVE, r"\underset": Part.BELOW}
_STACKED_DOTS = {".": r"\dot", "..": r"\ddot"}
_LEFT_SCRIPTS = {Part.SUB: Part.LEFT_SUB, Part.SUP: Part.LEFT_SUP}
_WITHOUT_INK = ("", QUAD, TABLE, TABLE_END, NEXT_CELL, NEXT_LINE)
_STAGGERED_INDEX = re.compile(r"([_^]\s*(?:\w|\\[A-Za-z]+|\{[^{}]*\}))\{\}(?=[_^])")
"""As in R^a{}_b, where the empty group carries no left script."""


class LayoutParser(Parser):
    def __init__(self, latex: str) -> None:
        super().__init__(_STAGGERED_INDEX.sub(r"\1", latex), kept_spaces=_WIDE_GAPS)

    def row(self, until: str = "") -> Row:
        return _with_left_scripts(super().row(until))

    def _argument(self, of: str = "") -> Row:
        if of:  # The braces of x_{,} only mark the argument.
            return super()._argument(of)
        ahead = list(islice(self._tokens, 3))
        if ahead == list(DECIMAL_COMMA):
            self._skip(3)
            return [Node(DECIMAL_COMMA)]
        if ahead[:2] == ["{", "}"] and ahead[-1] in SCRIPTS:
            self._skip(2)
            return [Node("")]
        return super()._argument()

    def _skip(self, count: int) -> None:
        for _ in range(count):
            self._tokens.popleft()

    def _command(self, command: str) -> Row:
        if command in _WIDE_GAPS:
            return [Node(QUAD)]
        if command in BRACES:
            return [_node(command, {Part.INSIDE: self._argument(command)})]
        if command in _STACKING:
            return self._stacked(command)
        if command in STRETCHED_ARROWS:
            return [self._arrow(command)]
        return super()._command(command)

    def _arrow(self, command: str) -> Node:
        below: Row = []
        if self._next == "[":
            self._skip(1)
            below = self.row("]")
        return _node(STRETCHED_ARROWS[command], {Part.ABOVE: self._argument(command), Part.BELOW: below})

    def _stacked(self, command: str) -> Row:
        part, label, base = _STACKING[command], self._argument(command), self._argument(command)
        dots = _STACKED_DOTS.get("".join(node.label for node in label))
        if dots and command == r"\stackrel" and [role(node.label) for node in base] != ["relation"]:
            return [Node(dots, {Part.INSIDE: base})]
        if len(base) != 1 or base[0].label in (FRACTION, *_WITHOUT_INK) or part in base[0].parts:
            raise ValueError(f"{command} must stand on one symbol")
        [node] = base
        if has_limits(node.label) or node.label in BRACES:
            attach_script(base, Part.SUP if part is Part.ABOVE else Part.SUB, label)
        elif label:
            node.parts[part] = label
        return base


def _node(label: str, parts: dict[Part, Row]) -> Node:
    return Node(label, {part: row for part, row in parts.items() if row})


def _with_left_scripts(row: Row) -> Row:
    """Scripts on an empty base belong to the operand after it. In `x{}^2 + 1` they belong to the symbol before."""
    kept: Row = []
    for node, following in zip(row, [*row[1:], Node("")], strict=False):
        can_precede = following.label not in _WITHOUT_INK and (starts_operand(following.label) or not kept)
        if node.label or not node.parts:
            kept.append(node)
        elif can_precede:
            for part, script in node.parts.items():
                following.parts[_LEFT_SCRIPTS[part]] = script + following[_LEFT_SCRIPTS[part]]
        else:
            for part, script in node.parts.items():
                attach_script(kept, part, script)
    return kept
