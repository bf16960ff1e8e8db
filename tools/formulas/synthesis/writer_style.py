"""How one synthetic writer sizes and spaces things. Lengths are in the x-height of an upright, even hand."""

from dataclasses import dataclass
from random import Random
from typing import Self


@dataclass(frozen=True)
class Habits:
    x_height: float
    ascender: float
    capital: float
    """In ascenders."""
    descender: float
    width: float
    """Of letters, against the samples' own."""
    operator: float
    """The size of a plus sign."""
    axis: float
    """The height of a minus sign."""
    gap: float
    operator_gap: float
    """In gaps."""
    script: float
    short_script: float
    """How much larger than that a script is, if it has no tall letter."""
    sup_drop: float
    """How far a superscript's foot is below the top of its base."""
    sub_drop: float
    """How far a subscript's baseline is below that of its base."""
    in_fraction: float
    bar_gap: float
    bracket: float
    """How far a bracket reaches beyond what it holds."""
    cell_gap: float
    line_gap: float
    sloppiness: float
    """It scales every chance deviation."""
    haste: float
    slant: float
    tilt: float
    growth: float
    """The logarithm of how much larger the writing is at the end of a line. Many run out of room."""
    bend: float
    """How far the line has turned by its end, in radians."""
    pixel: float
    """The step of the device's grid, or 0 where it is too fine to matter."""
    bar_place: int
    """How many of a fraction's two rows are written before its bar."""
    sup_first: bool
    limits_beside: bool
    joins_words: bool
    f_descends: bool

    @classmethod
    def random(cls, random: Random) -> Self:
        between, is_hasty = random.uniform, random.random() < 0.45
        return cls(
            x_height=between(0.72, 1.1),
            ascender=between(1.25, 2.1),
            capital=between(0.92, 1.25),
            descender=between(0.35, 1.45),
            width=random.lognormvariate(-0.12, 0.17),
            operator=between(0.6, 1.4),
            axis=between(0.4, 0.8),
            gap=random.triangular(-0.06, 1.2, 0.28),
            operator_gap=between(1, 2.2),
            script=between(0.35, 0.82),
            short_script=between(1, 1.4),
            sup_drop=between(-0.35, 0.55),
            sub_drop=between(-0.1, 0.2) if random.random() < 0.12 else random.triangular(-0.1, 1.05, 0.18),
            in_fraction=between(0.68, 1.05),
            bar_gap=between(0.15, 0.75),
            bracket=between(0, 0.55),
            cell_gap=between(0.9, 2.4),
            line_gap=between(0.35, 1.3),
            sloppiness=between(0.7, 1.7) if is_hasty else between(0.4, 1.3),
            haste=between(0.2, 1.1) if is_hasty else between(0, 0.2),
            slant=random.gauss(0.04, 0.11),
            tilt=random.gauss(0, 0.035),
            growth=-between(0.2, 0.9) if random.random() < 0.12 else random.gauss(0, 0.12),
            bend=random.gauss(0, 0.06),
            pixel=between(0.02, 0.09) * (random.random() < 0.15),
            bar_place=random.choices((0, 1, 2), (22, 75, 3))[0],
            sup_first=random.random() < 0.25,
            limits_beside=random.random() < 0.15,
            joins_words=random.random() < 0.55,
            f_descends=random.random() < 0.7,
        )
