"""The size of ink as one more coordinate, for a model that must tell `c` from `C`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers

_WEIGHT, _SOFTENING = 1.5, 0.3
"""Chosen on UNIPEN's training writers, with one model per writer. Stored models depend on both."""
_DOT_SHARE = 0.1
"""This share of the median size is added before the logarithm, so that all dots have about one size."""
_OUTLIER = 2.0
"""A sample this many times larger or smaller than its label's median does not count towards the label's size."""
_MARGIN = 2.5
"""Ink this many times larger or smaller than every label is taken to be in another unit."""


class SizeWarning(UserWarning):
    """Ink was far outside the sizes that the model was trained on, so it was read by its shape alone."""


@dataclass(frozen=True, eq=False)
class CentreSizes:
    """A size is the longer side of the ink's box, in the ink's unit."""

    typical: Floats
    """For each centre, the typical size of its label."""
    offset: float
    has_guide_lines: bool = False
    """The samples were recorded in the window, between its guide lines."""

    @classmethod
    def fit(cls, sizes_by_label: Sequence[Floats], owners: Integers, has_guide_lines: bool = False) -> Self:
        drawn = np.concatenate([sizes[sizes > 0] for sizes in sizes_by_label])
        offset = _DOT_SHARE * float(np.median(drawn)) if len(drawn) else 1.0
        typical = []
        for sizes in sizes_by_label:
            logs = np.sort(np.log1p(sizes / offset))
            is_usual = np.abs(logs - logs[(len(logs) - 1) // 2]) < np.log(_OUTLIER)
            typical.append(offset * np.expm1(logs[is_usual].mean()))
        return cls(np.array(typical, dtype=np.float32)[owners], offset, has_guide_lines)

    @cached_property
    def span(self) -> tuple[float, float]:
        """The smallest and the largest label, leaving out labels that are single points."""
        drawn = self.typical[self.typical > 0]
        return (float(drawn.min()), float(drawn.max())) if len(drawn) else (0, 0)

    def are_in_range(self, sizes: Floats) -> Flags:
        """A single point is the same in every unit."""
        smallest, largest = self.span
        return np.asarray((sizes == 0) | ((sizes >= smallest / _MARGIN) & (sizes <= largest * _MARGIN)))

    def squared_distances(self, sizes: Floats) -> Floats:
        """What size adds to the squared distance to each centre, shape (n, centres). It is 0 for ink out of range.

        For a small difference this is (weight · Δ log size)². A large one counts less, so shape can still outweigh it.
        """
        differences = np.subtract.outer(np.log1p(sizes / self.offset), self._logs)
        softened = _SOFTENING * np.log1p((_WEIGHT * differences) ** 2 / _SOFTENING)
        return np.asarray(softened * self.are_in_range(sizes)[:, None])

    @cached_property
    def _logs(self) -> Floats:
        return np.asarray(np.log1p(self.typical.astype(float) / self.offset))
