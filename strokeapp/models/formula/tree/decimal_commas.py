"""Telling the comma of 3,14 from the commas of a list. The rule was chosen on the notebooks' training formulas."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from statistics import median

from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.notation.tree import role

_MAX_GAP, _MAX_TYPICAL_GAPS = 0.45, 1.2
"""In units, and in the row's median gaps. A list has more room than both after its comma."""
_LIST_MARKS = (",", ".", r"\ldots", r"\cdots")


def decimal_commas(row: Sequence[SymbolNode]) -> Iterator[SymbolNode]:
    labels, depth = [symbol.label for symbol in row], 0
    for place, symbol in enumerate(row):
        depth = max(depth + (role(symbol.label) == "open") - (role(symbol.label) == "close"), 0)
        if symbol.label != "," or symbol.has_given_label:
            continue
        whole, fraction = (
            list(takewhile(str.isdecimal, side)) for side in (reversed(labels[:place]), labels[place + 1 :])
        )
        if not whole or not fraction or len(row[place - 1].children) > 1:
            continue
        start, stop = place - len(whole), place + 1 + len(fraction)
        neighbours = [*labels[max(start - 1, 0) : start], *labels[stop : stop + 1]]
        # In brackets it is a pair or an interval, unless semicolons do the separating.
        is_list = any(label in _LIST_MARKS for label in neighbours) or (depth and ";" not in labels)
        max_gap = max(_MAX_GAP, _MAX_TYPICAL_GAPS * median(each.gap for each in row[1:]))
        if not is_list and row[place + 1].gap < max_gap:
            yield symbol
