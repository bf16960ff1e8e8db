"""The symbols that a formula tree asks for, in reading order, each with its link to an earlier one."""

from collections.abc import Container
from dataclasses import dataclass, replace

from strokeapp.engine.ink import Link
from strokeapp.errors import LatexError
from strokeapp.models.formula.context.vocabulary import SPELLINGS
from strokeapp.notation.parsing import NEXT_CELL, NEXT_LINE
from strokeapp.notation.phrases import PAIRS
from strokeapp.notation.tree import LINES, QUAD, TABLE, Node, Part, Row, is_text


@dataclass(frozen=True)
class Attachment:
    parent: int
    link: Link


@dataclass(frozen=True)
class Target:
    """One symbol to find in the ink. A word is a target for each letter, and neighbours may turn out to be joined."""

    label: str
    attachment: Attachment | None
    """None for the first."""
    row: Attachment | None
    """The attachment that leads to the first symbol of its row. None on a top line."""
    word: str = ""
    """The label of the word that it is a letter of."""
    continues_word: bool = False
    can_join: bool = False
    """It may be written in one stroke with the target before it."""
    is_apart: bool = False
    """A wide gap comes before it."""


def targets_of(tree: Row, known_labels: Container[str]) -> list[Target]:
    """`known_labels` are those of the symbol model. Text that is one of them is a taught symbol, and not a word."""
    builder = _TargetCollector(known_labels)
    if [node.label for node in tree] == [LINES]:
        builder.add_table(tree[0].cells, None)
    else:
        builder.add_row(tree, None, None)
    return builder.targets


class _TargetCollector:
    def __init__(self, known_labels: Container[str]) -> None:
        self.targets: list[Target] = []
        self._known_labels = known_labels

    def add_row(self, row: Row, attachment: Attachment | None, row_start: Attachment | None) -> int:
        """Returns the index of the row's last symbol."""
        if not row:
            raise LatexError("the LaTeX has an empty part, for which there can be no ink")
        last, before = -1, None
        for node in row:
            if node.label == QUAD:
                before = node
                continue
            if node.label == TABLE:
                if before is None or before.label not in PAIRS or before.parts or node.parts:
                    raise LatexError("strokeapp can read a matrix only after an opening bracket")
                self.add_table(node.cells, Attachment(last, Link.INSIDE))
            else:
                can_join = before is not None and not before.parts and _is_letter(before) and _is_letter(node)
                first, last = len(self.targets), self._add_node(node, attachment, row_start, can_join)
                self.targets[first] = replace(self.targets[first], is_apart=before is not None and before.label == QUAD)
            attachment, before = Attachment(last, Link.RIGHT), node
        return last

    def add_table(self, lines: list[list[Row]], table_start: Attachment | None) -> None:
        attachment = table_start
        for cells in lines:
            first = len(self.targets)
            for cell in cells:
                attachment = Attachment(self.add_row(cell, attachment, table_start), Link.NEXT_CELL)
            attachment = Attachment(first, Link.NEXT_LINE)

    def _add_node(self, node: Node, attachment: Attachment | None, row_start: Attachment | None, can_join: bool) -> int:
        if not node.label:
            raise LatexError("the LaTeX has a script with nothing before it, which strokeapp cannot read")
        if node.label in (NEXT_CELL, NEXT_LINE):
            raise LatexError(f"the LaTeX has a {node.label} outside a matrix")
        letters = self._letters(node.label)
        word = node.label if len(letters) > 1 else ""
        for number, letter in enumerate(letters):
            self.targets.append(Target(letter, attachment, row_start, word, number > 0, can_join or number > 0))
            attachment = Attachment(len(self.targets) - 1, Link.RIGHT)
        last = len(self.targets) - 1
        for part in (part for part in Part if part in node.parts):
            inner = Attachment(last, Link[part.name])
            self.add_row(node[part], inner, inner)
        return last

    def _letters(self, label: str) -> tuple[str, ...]:
        if label in SPELLINGS:
            return SPELLINGS[label]
        return tuple(label.replace(" ", "")) if is_text(label) and label not in self._known_labels else (label,)


def _is_letter(node: Node) -> bool:
    return len(node.label) == 1 and node.label.isascii() and node.label.isalnum()
