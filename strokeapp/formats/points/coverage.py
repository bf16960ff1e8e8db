"""Which parts of a page's strokes lie under a wide line or a filled shape."""

from collections.abc import Sequence

import numpy as np

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Flags, Floats
from strokeapp.errors import InkError

PROBES = 32
"""A stroke is tested at this many places, evenly spaced from one end to the other."""

_MOST_COMPARISONS = 200_000_000
"""On one page, of a probe with a segment or of two boxes. They take several seconds."""
_COMPARISONS_AT_ONCE = 200_000


class Coverage:
    def __init__(self, lines: Sequence[Floats]) -> None:
        """Each line has shape (n, 2), with n at least 1."""
        self._lines = lines
        self._lows = np.array([line.min(axis=0) for line in lines])
        self._highs = np.array([line.max(axis=0) for line in lines])
        self._probes: dict[int, Floats] = {}
        self._comparisons = 0

    def under(self, cover: int, width: float, among: Flags, is_filled: bool = False) -> dict[int, Flags]:
        """For each line `among` these that is near the line `cover`, which of its probes that line covers."""
        self._count(len(self._lines))
        radius = width / 2
        overlaps = (self._lows <= self._highs[cover] + radius) & (self._highs >= self._lows[cover] - radius)
        near = np.flatnonzero(among & overlaps.all(axis=1)).tolist()
        if not near:
            return {}
        outline = _thinned(self._lines[cover], radius / 2)
        probes = np.concatenate([self._probes_of(index) for index in near])
        self._count(len(probes) * len(outline))
        batch = max(1, _COMPARISONS_AT_ONCE // len(outline))
        batches = np.split(probes, range(batch, len(probes), batch))
        covered = np.concatenate([_are_covered(some, outline, radius, is_filled) for some in batches])
        return dict(zip(near, covered.reshape(-1, PROBES), strict=True))

    def uncovered_span(self, index: int, covered: Flags) -> slice:
        """A line's points without its covered ends. Some probe must be uncovered."""
        lengths = _lengths(self._lines[index])
        shown = np.linspace(0, lengths[-1], PROBES)[~covered]
        first = np.searchsorted(lengths, shown[0], side="right") - 1 if covered[0] else 0
        last = np.searchsorted(lengths, shown[-1]) if covered[-1] else len(lengths) - 1
        return slice(int(first), int(last) + 1)

    def _probes_of(self, index: int) -> Floats:
        if index not in self._probes:
            self._probes[index] = polylines.resampled_rows(self._lines[index], PROBES)
        return self._probes[index]

    def _count(self, comparisons: int) -> None:
        self._comparisons += comparisons
        if self._comparisons > _MOST_COMPARISONS:
            raise InkError("too many strokes are painted over others to tell which of them show")


def _lengths(line: Floats) -> Floats:
    """The arc length at each point."""
    return np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])


def _thinned(line: Floats, spacing: float) -> Floats:
    """Without the points that lie within `spacing` along the line. The last is repeated, so a dot has a segment."""
    step_numbers = np.floor(_lengths(line) / max(spacing, 1e-9))
    return np.vstack([line[np.diff(step_numbers, prepend=-1) > 0], line[-1:]])


def _are_covered(probes: Floats, outline: Floats, radius: float, is_filled: bool) -> Flags:
    corners = np.vstack([outline, outline[:1]]) if is_filled else outline
    move_x, move_y = np.diff(corners, axis=0).T
    # Shape (probes, segments), from the start of each segment.
    x, y = probes[:, :1] - corners[:-1, 0], probes[:, 1:] - corners[:-1, 1]
    along = np.clip((x * move_x + y * move_y) / np.maximum(move_x**2 + move_y**2, 1e-30), 0, 1)
    covered: Flags = ((x - along * move_x) ** 2 + (y - along * move_y) ** 2).min(axis=1) <= radius**2
    if is_filled:  # By the non-zero winding rule.
        side = move_x * y - move_y * x
        upwards, downwards = (y >= 0) & (y < move_y) & (side > 0), (y < 0) & (y >= move_y) & (side < 0)
        covered |= upwards.sum(axis=1) != downwards.sum(axis=1)
    return covered
