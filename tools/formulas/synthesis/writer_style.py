"""The random parameters of one synthetic writer. Lengths are in x-heights of upright, even handwriting.

The ranges were set by comparing with the validation files; see docs/formulas.md.
"""

from dataclasses import dataclass
from random import Random
from typing import Self

_FAST_WRITER_SHARE, _LEVEL_SUBSCRIPTS_SHARE, _SHRINKING_SHARE, _COARSE_GRID_SHARE = 0.45, 0.12, 0.12, 0.15


@dataclass(frozen=True)
class WriterStyle:
    x_height: float
    ascender: float
    capital_height: float
    """In ascenders."""
    descender: float
    letter_width: float
    """Relative to the width of the samples."""
    operator_size: float
    """The size of a plus sign."""
    axis: float
    """The height of a minus sign."""
    gap: float
    operator_gap: float
    """The space around an operator, in gaps."""
    script_scale: float
    short_script_scale: float
    """A further factor for a script that has no tall letter."""
    sup_drop: float
    """How far a superscript's foot is below the top of its base."""
    sub_drop: float
    """How far a subscript's baseline is below that of its base."""
    fraction_scale: float
    bar_gap: float
    bracket_overhang: float
    """How far a bracket reaches beyond its content."""
    cell_gap: float
    line_gap: float
    irregularity: float
    """A factor on every random deviation."""
    speed: float
    """From 0 to about 1. It scales the distortions of fast writing."""
    slant: float
    tilt: float
    growth: float
    """The logarithm of how much larger the writing is at the end of a line. Many writers run out of room."""
    bend: float
    """How far the line has turned by its end, in radians."""
    grid_step: float
    """The step of the device's grid, or 0 where it is too fine to matter."""
    rows_before_bar: int
    """How many of a fraction's two rows are written before its bar."""
    sup_first: bool
    limits_beside: bool
    joins_words: bool
    f_descends: bool

    @classmethod
    def random(cls, random: Random) -> Self:
        uniform, is_fast = random.uniform, random.random() < _FAST_WRITER_SHARE
        return cls(
            x_height=uniform(0.72, 1.1),
            ascender=uniform(1.25, 2.1),
            capital_height=uniform(0.92, 1.25),
            descender=uniform(0.35, 1.45),
            letter_width=random.lognormvariate(-0.12, 0.17),
            operator_size=uniform(0.6, 1.4),
            axis=uniform(0.4, 0.8),
            gap=random.triangular(-0.06, 1.2, 0.28),
            operator_gap=uniform(1, 2.2),
            script_scale=uniform(0.35, 0.82),
            short_script_scale=uniform(1, 1.4),
            sup_drop=uniform(-0.35, 0.55),
            sub_drop=uniform(-0.1, 0.2)
            if random.random() < _LEVEL_SUBSCRIPTS_SHARE
            else random.triangular(-0.1, 1.05, 0.18),
            fraction_scale=uniform(0.68, 1.05),
            bar_gap=uniform(0.15, 0.75),
            bracket_overhang=uniform(0, 0.55),
            cell_gap=uniform(0.9, 2.4),
            line_gap=uniform(0.35, 1.3),
            irregularity=uniform(0.7, 1.7) if is_fast else uniform(0.4, 1.3),
            speed=uniform(0.2, 1.1) if is_fast else uniform(0, 0.2),
            slant=random.gauss(0.04, 0.11),
            tilt=random.gauss(0, 0.035),
            growth=-uniform(0.2, 0.9) if random.random() < _SHRINKING_SHARE else random.gauss(0, 0.12),
            bend=random.gauss(0, 0.06),
            grid_step=uniform(0.02, 0.09) * (random.random() < _COARSE_GRID_SHARE),
            rows_before_bar=random.choices((0, 1, 2), (22, 75, 3))[0],
            sup_first=random.random() < 0.25,
            limits_beside=random.random() < 0.15,
            joins_words=random.random() < 0.55,
            f_descends=random.random() < 0.7,
        )
