"""What it costs for one group to stand in a given relation to another, by their boxes alone.

The reading network scores links only for the grouping and labels that it chose itself. These rules hold for any.
Lengths are in units, and a cost is a negative log probability. Each table has shape (parent, child).
"""

from functools import cached_property

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link
from strokeapp.models.formula.strokes.geometry import Boxes
from strokeapp.notation.tree import ACCENTS, BRACES, ROOT, UNDERBRACE

_COST_PER_UNIT, _MAX_COST = 10.0, 12.0
_NEAR = 1.0
"""The first symbol of an inner row is about this near to its parent."""
_COST_PER_UNIT_APART = 2.0


class LayoutCosts:
    def __init__(self, boxes: Boxes) -> None:
        self._left, self._top = boxes.low.T
        self._right, self._bottom = boxes.high.T
        self._x, self._y = boxes.centres.T
        self._tables: dict[tuple[Link, str, bool], Floats] = {}

    def of_link(self, link: Link, parent: str) -> Floats:
        """For the child of a link. `parent` is the parent's label."""
        return self._table(link, parent, is_first=True)

    def of_row(self, link: Link, parent: str) -> Floats:
        """For any later symbol of the row that a link leads to."""
        return self._table(link, parent, is_first=False)

    def _table(self, link: Link, parent: str, is_first: bool) -> Floats:
        key = (link, parent if link is Link.INSIDE else "", is_first)
        if key not in self._tables:
            costs = _COST_PER_UNIT * self._misplacement(link, parent)
            if is_first and link not in (Link.RIGHT, Link.NEXT_CELL, Link.NEXT_LINE):
                costs += _COST_PER_UNIT_APART * np.maximum(self._gaps - _NEAR, 0)
            self._tables[key] = np.minimum(costs, _MAX_COST).astype(np.float32)
        return self._tables[key]

    def _misplacement(self, link: Link, parent: str) -> Floats:
        """How far the child lies outside the region that the link allows."""
        x, y, left, right, top, bottom = self._x, self._y, self._left, self._right, self._top, self._bottom
        not_after, not_below, not_above = _short_of(x, x + 0.05), _short_of(y, y + 0.1), _short_of(-y, 0.1 - y)
        beside = _short_of(x, left - 0.3) + _short_of(-x, -right - 0.3)
        vertical_gap = _short_of(bottom, top) + _short_of(-top, -bottom)
        match link:
            case Link.RIGHT | Link.NEXT_CELL:
                # A comma, an accent or a fraction's bar need not overlap its neighbour in height.
                return np.asarray(not_after + 0.3 * np.clip(vertical_gap - 0.4, 0, 1))
            case Link.SUB:
                return 0.7 * not_below  # A limit can start to the left of its parent.
            case Link.SUP:
                return 0.7 * not_above
            case Link.ABOVE:
                return not_above + 0.3 * beside
            case Link.BELOW:
                return not_below + 0.3 * beside
            case Link.INDEX:
                return not_above + _short_of(-x, -x)
            case Link.LEFT_SUB:
                return 0.7 * not_below + _short_of(-x, -x)
            case Link.LEFT_SUP:
                return 0.7 * not_above + _short_of(-x, -x)
            case Link.NEXT_LINE:
                return _short_of(y, y + 0.4)
        if parent in (*ACCENTS, *BRACES):
            return (not_above if parent in (r"\underline", UNDERBRACE) else not_below) + 0.5 * beside
        outside_in_height = _short_of(y, top - 0.2) + _short_of(-y, -bottom - 0.3)
        return _short_of(x, left) + 0.5 * outside_in_height + (0.3 * beside if parent == ROOT else 0)

    @cached_property
    def _gaps(self) -> Floats:
        across = _short_of(self._right, self._left) + _short_of(-self._left, -self._right)
        down = _short_of(self._bottom, self._top) + _short_of(-self._top, -self._bottom)
        return np.hypot(across, down)


def _short_of(of_child: Floats, of_parent: Floats) -> Floats:
    """By how much each child's value falls short of each parent's."""
    return np.maximum(of_parent[:, None] - of_child, 0)
