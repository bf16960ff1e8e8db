"""Ink whose strokes have their ground truth: a word, a formula or a whole page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_letters, digits
from typing import Self

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Integers, Points
from strokeapp.engine.batch import runs, starts_of
from strokeapp.engine.box import Box
from strokeapp.models.formula.page.features import stroke_boxes
from strokeapp.models.formula.strokes.geometry import Boxes
from tools.symbol_synthesis.shapes import Shape, box_of

UNKNOWN = -1
"""As a kind or a symbol. Nothing is learned from it."""

_SIGNS = r"""
    + - = ( ) [ ] \{ \} | / , . : ; ! < > \leq \geq \neq \approx \equiv \sim \in \subset \cup \cap \times \cdot \pm
    \rightarrow \Rightarrow \Leftrightarrow \frac \sqrt{} \sum \prod \int \partial \nabla \infty \forall \exists
    \prime \hat \bar \vec \ldots \alpha \beta \gamma \delta \theta \lambda \mu \pi \rho \sigma \phi \omega \Delta
"""
SYMBOLS = {label: number for number, label in enumerate([*ascii_letters, *digits, *_SIGNS.split()])}
"""In training the network also names these symbols, which teaches it shapes that hold for any writer."""


@dataclass(frozen=True, eq=False)
class LabelledInk:
    points: Points
    """The thinned strokes, end to end. The other arrays have one entry per stroke."""
    sizes: Integers
    kinds: Integers
    regions: Integers
    symbols: Integers
    times: Floats
    """Only their order matters: it is that of writing."""

    @classmethod
    def of(cls, strokes: Shape, kind: int, labels: Sequence[str] = ()) -> Self:
        """One region. `labels` names each stroke's symbol."""
        count = len(strokes)
        symbols = np.array([SYMBOLS.get(label, UNKNOWN) for label in labels] or [UNKNOWN] * count)
        points, sizes = np.concatenate(strokes).astype(np.complex64), np.array(list(map(len, strokes)))
        return cls(points, sizes, np.full(count, kind), np.zeros(count, int), symbols, np.arange(count, dtype=float))

    @classmethod
    def joined(cls, parts: Sequence["LabelledInk"], keep_times: bool = False) -> Self:
        """The parts' regions stay apart. They are written one after another, unless they keep their times."""
        first_regions = starts_of(np.array([part.regions.max() + 1 for part in parts]))
        counts = np.array(list(map(len, parts)))
        points, sizes, kinds, regions, symbols, times = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("points", "sizes", "kinds", "regions", "symbols", "times")
        )
        regions += np.repeat(first_regions, counts)
        return cls(points, sizes, kinds, regions, symbols, times if keep_times else np.arange(len(sizes), dtype=float))

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def boxes(self) -> Boxes:
        return stroke_boxes(self.points, self.sizes)

    @cached_property
    def box(self) -> Box:
        return box_of([self.points])

    @property
    def strokes(self) -> Shape:
        return np.split(self.points, starts_of(self.sizes)[1:])

    def take(self, chosen: Integers | Flags) -> Self:
        points = self.points[runs(starts_of(self.sizes)[chosen], self.sizes[chosen])]
        return type(self)(
            points, *(each[chosen] for each in (self.sizes, self.kinds, self.regions, self.symbols, self.times))
        )

    def split(self) -> list[Self]:
        """Each region on its own."""
        return [self.take(self.regions == region).as_region() for region in np.unique(self.regions)]

    def as_region(self, kind: int | None = None) -> Self:
        kinds = self.kinds if kind is None else np.full(len(self), kind)
        return replace(self, kinds=kinds, regions=np.zeros(len(self), int))

    def moved(self, shift: complex, scale: float = 1) -> Self:
        """Scaled about the origin, and then shifted."""
        return replace(self, points=self.points * float(scale) + complex(shift))

    def written_at(self, time: float) -> Self:
        """With all its strokes written between this time and the next whole one."""
        return replace(self, times=time + np.arange(len(self)) / len(self))
