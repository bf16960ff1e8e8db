"""What real pens leave in a formula: specks, and strokes that break where the pen skipped. Lengths are in x-heights."""

from dataclasses import replace
from random import Random

import numpy as np

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import STRAY
from tools.formulas.annotated_formula import UNKNOWN_PARENT, AnnotatedFormula

_SPECK_SHARE, _TOUCHING_SPECK_SHARE, _SKIP_SHARE = 0.035, 0.04, 0.05
"""Of the formulas."""
_MAX_SPECK_SIZE, _MIN_BROKEN_POINTS = 0.16, 10


def with_pen_slips(formula: AnnotatedFormula, random: Random) -> AnnotatedFormula:
    if random.random() < _SKIP_SHARE:
        formula = _with_broken_stroke(formula, random)
    if random.random() < _TOUCHING_SPECK_SHARE:
        formula = _with_speck(formula, random.uniform(0, 0.12), False, random)
    if random.random() < _SPECK_SHARE:
        formula = _with_speck(formula, random.uniform(0.2, 1.5), True, random)
    return formula


def _with_broken_stroke(formula: AnnotatedFormula, random: Random) -> AnnotatedFormula:
    place = random.randrange(len(formula.strokes))
    if len(stroke := formula.strokes[place]) < _MIN_BROKEN_POINTS:
        return formula
    cut = random.randrange(2, len(stroke) - 2)
    strokes = [*formula.strokes[:place], stroke[:cut], stroke[cut:], *formula.strokes[place + 1 :]]
    return replace(formula, strokes=strokes, owners=[*formula.owners[: place + 1], *formula.owners[place:]])


def _with_speck(formula: AnnotatedFormula, distance: float, is_stray: bool, random: Random) -> AnnotatedFormula:
    """The pen touches down just before or after a stroke. A speck that touches a symbol is part of it."""
    near, is_after = random.randrange(len(formula.strokes)), random.random() < 0.5
    start = formula.strokes[near][-1 if is_after else 0] + distance * np.exp(2j * np.pi * random.random())
    move = _MAX_SPECK_SIZE * random.random() ** 2 * np.exp(2j * np.pi * random.random())
    place, owner = near + is_after, len(formula.labels) if is_stray else formula.owners[near]
    strokes = [*formula.strokes[:place], np.array([start, start + move]), *formula.strokes[place:]]
    owners = [*formula.owners[:place], owner, *formula.owners[place:]]
    if not is_stray:
        return replace(formula, strokes=strokes, owners=owners)
    labels, parents, links = [*formula.labels, STRAY], [*formula.parents, UNKNOWN_PARENT], [*formula.links, Link.RIGHT]
    return AnnotatedFormula(strokes, owners, labels, parents, links).renumbered()
