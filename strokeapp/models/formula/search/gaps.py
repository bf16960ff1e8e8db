"""The gaps between the symbols of a row, and which of them are wide enough to be written. Lengths are in units.

The limits were chosen by looking at the notebooks' training formulas.
"""

from collections.abc import Iterator, Sequence
from statistics import median

from strokeapp.engine.ink import Link
from strokeapp.models.formula.search.linking import LinkTree
from strokeapp.models.formula.strokes.geometry import Boxes
from strokeapp.notation.tree import role

_WIDE, _WIDE_IN_TYPICAL_GAPS = 1.6, 3.0
"""A wide gap exceeds both."""
_BEFORE_DIGIT, _AFTER_PUNCTUATION, _BEFORE_BRACKET, _BESIDE_OPERATOR = 0.85, 1.4, 1.2, 2.4
"""Factors on that limit. People leave more room in some places, and an operand is seldom followed by a number."""
_TYPICAL_GAP, _TYPICAL_GAP_COUNT = 0.35, 2
"""This many gaps of this size are counted too, so that a short formula has a typical gap."""
_NEW_ROW = (Link.NEXT_CELL, Link.NEXT_LINE)
_SCRIPTS = (Link.SUB, Link.SUP, Link.LEFT_SUB, Link.LEFT_SUP, Link.INDEX)


class Gaps:
    def __init__(self, tree: LinkTree, boxes: Boxes) -> None:
        self._tree, self._lefts, self._rights = tree, boxes.low[:, 0].tolist(), boxes.high[:, 0].tolist()
        self.widths: dict[int, float] = {}
        """For each symbol that follows another in a row: the empty width between them, with their inner rows."""
        self._full_size: list[tuple[int, int]] = []
        for root in tree.roots:
            self._measure(root, is_script=False)

    def wide(self, labels: Sequence[str]) -> Iterator[int]:
        """The symbols that come after a wide gap. A script has none."""
        widths = [self.widths[symbol] for _, symbol in self._full_size]
        limit = max(_WIDE, _WIDE_IN_TYPICAL_GAPS * median(widths + [_TYPICAL_GAP] * _TYPICAL_GAP_COUNT))
        for (before, symbol), width in zip(self._full_size, widths, strict=True):
            has_limit = labels[before] in ("m", r"\lim") and Link.SUB in self._tree.children[before]
            if width > limit * (_BESIDE_OPERATOR if has_limit else _allowance(labels[before], labels[symbol])):
                yield symbol

    def _measure(self, first: int, is_script: bool) -> tuple[float, float]:
        """Returns how far the row reaches to the left and to the right, with the cells and lines after it."""
        left, right, before, later_rows = self._lefts[first], self._rights[first], None, []
        for symbol in self._tree.row(first):
            own_left, own_right = self._lefts[symbol], self._rights[symbol]
            for link, child in self._tree.children[symbol].items():
                if link in _NEW_ROW:
                    later_rows.append(self._measure(child, is_script))
                elif link is not Link.RIGHT:
                    inner_left, inner_right = self._measure(child, is_script or link in _SCRIPTS)
                    own_left, own_right = min(own_left, inner_left), max(own_right, inner_right)
            if before is not None:
                self.widths[symbol] = own_left - right
                self._full_size += [] if is_script else [(before, symbol)]
            left, right, before = min(left, own_left), max(right, own_right), symbol
        return left, max([right, *(later_right for _, later_right in later_rows)])


def _allowance(before: str, after: str) -> float:
    roles = role(before), role(after)
    if roles[0] in ("binary", "relation", "operator", "open") or roles[1] in (
        "binary",
        "relation",
        "close",
        "punctuation",
    ):
        return _BESIDE_OPERATOR
    if roles[0] == "punctuation":
        return _AFTER_PUNCTUATION
    return _BEFORE_DIGIT if after.isdecimal() else _BEFORE_BRACKET if roles[1] == "open" else 1
