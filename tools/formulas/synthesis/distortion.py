"""Varying a real formula, so that no epoch sees the same ink."""

from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np

from tools.formulas.annotated_formula import AnnotatedFormula
from tools.symbol_synthesis.shapes import Shape, Stroke, box_of

_LONG_SYMBOL, _SHIFT_DEVIATION = 4.0, 0.04
"""In x-heights."""


def distorted(formula: AnnotatedFormula, random: Random) -> AnnotatedFormula:
    """Stretch, slant, turn and move each symbol a little, and then the whole formula."""
    symbol_maps = [_symbol_distortion(shape, random) for shape in formula.shapes()]
    formula_map = _formula_distortion(random)
    strokes = [formula_map(symbol_maps[owner](s)) for s, owner in zip(formula.strokes, formula.owners, strict=True)]
    return replace(formula, strokes=strokes)


class _Distortion(NamedTuple):
    """The map z → (1 + linear) z + conjugate z̄, about a centre. Any linear map of the plane has this form."""

    centre: complex
    linear: complex
    conjugate: complex
    shift: complex = 0j

    def __call__(self, stroke: Stroke) -> Stroke:
        offsets = stroke - self.centre
        return self.centre + self.shift + offsets * (1 + self.linear) + offsets.conj() * self.conjugate


def _symbol_distortion(shape: Shape, random: Random) -> _Distortion:
    linear, conjugate = (complex(random.gauss(0, 0.07), random.gauss(0, 0.06)) for _ in range(2))
    if box_of(shape).size > _LONG_SYMBOL:  # A long bar would swing into its content.
        linear = conjugate = 0j
    shift = complex(random.gauss(0, _SHIFT_DEVIATION), random.gauss(0, _SHIFT_DEVIATION))
    return _Distortion(np.concatenate(shape).mean(), linear, conjugate, shift)


def _formula_distortion(random: Random) -> _Distortion:
    slant, rotation, stretch = random.gauss(0, 0.06), random.gauss(0, 0.02), random.gauss(0, 0.07)
    return _Distortion(0j, 1j * (slant + rotation), complex(stretch, -slant))
