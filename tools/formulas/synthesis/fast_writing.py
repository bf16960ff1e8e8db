"""What a hurried hand does to symbols. The stock was written one symbol at a time, with more care than formulas are."""

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.batch import Batch, Plane, starts_of

_LOOSE = 0.2
_CLIPPED, _ROUNDED = 0.14, 0.075
"""At most, of a stroke's length."""
_WANDER, _HOOK = 0.08, 0.12
"""Deviations, where the symbol reaches from -1 to 1."""
_HOOKED, _DRAGGED = 0.2, 0.04


def hurried(ink: Batch, haste: Floats, random: np.random.Generator) -> Batch:
    """`haste` runs from 0 to about 1, for each symbol. The ink must be boxed."""
    ink = _loosened(ink, random)
    of_strokes = np.repeat(haste, ink.stroke_counts)
    points = _skimped(ink, of_strokes, random) + _unsteadiness(ink, of_strokes, random)
    return _dragged(Batch(points.astype(np.complex64), ink.stroke_sizes, ink.stroke_counts), of_strokes, random)


def _loosened(ink: Batch, random: np.random.Generator) -> Batch:
    """In some symbols the strokes drift apart and no longer touch, as in a hasty k or x."""
    middles = np.add.reduceat(ink.points, starts_of(ink.stroke_sizes)) / ink.stroke_sizes
    spreads = random.uniform(0, 0.7, len(ink)) * (random.random(len(ink)) < _LOOSE)
    shifts = np.repeat(middles * np.repeat(spreads, ink.stroke_counts), ink.stroke_sizes)
    return Batch((ink.points + shifts).astype(np.complex64), ink.stroke_sizes, ink.stroke_counts)


def _skimped(ink: Batch, haste: Floats, random: np.random.Generator) -> Plane:
    """Strokes begin late, end early, and cut their corners."""
    sizes, starts = ink.stroke_sizes, starts_of(ink.stroke_sizes)
    head, tail = (random.random((2, len(sizes))) ** 2 * _CLIPPED * haste * sizes).astype(int)
    first, last = np.repeat(starts + head, sizes), np.repeat(starts + sizes - 1 - tail, sizes)
    places = np.arange(len(ink.points)).clip(first, last)
    reach = np.repeat(random.random(len(sizes)) * _ROUNDED * haste * np.minimum(sizes, 70), sizes)
    reach = np.minimum(reach, np.minimum(places - first, last - places))
    return np.mean([ink.points[places + np.rint(step * reach).astype(int)] for step in (-1, -0.5, 0, 0.5, 1)], axis=0)


def _unsteadiness(ink: Batch, haste: Floats, random: np.random.Generator) -> Plane:
    """The pen wanders, so that loops open or close; and it flicks as it lands and lifts."""
    sizes = ink.stroke_sizes
    before = np.arange(len(ink.points)) - np.repeat(starts_of(sizes), sizes)
    after = np.repeat(sizes - 1, sizes) - before

    def offsets(deviations: Floats) -> Plane:
        return np.repeat(random.standard_normal(2 * len(sizes)).view(complex) * deviations, sizes)

    phases = before * np.repeat(random.uniform(0.03, 0.14, len(sizes)), sizes)
    moves = offsets(_WANDER * haste) * np.sin(phases) + offsets(_WANDER * haste) * np.cos(phases)
    for distance in (before, after):
        is_hooked = (random.random(len(sizes)) < _HOOKED) & (sizes > 8)
        moves += offsets(_HOOK * haste * is_hooked) * np.maximum(1 - distance / 2, 0)
    return moves


def _dragged(ink: Batch, haste: Floats, random: np.random.Generator) -> Batch:
    """The pen stays down between two strokes of a symbol."""
    is_lifted = random.random(len(haste)) >= _DRAGGED * haste
    is_lifted[starts_of(ink.stroke_counts)] = True
    sizes = np.add.reduceat(ink.stroke_sizes, np.flatnonzero(is_lifted))
    return Batch(ink.points, sizes, np.add.reduceat(is_lifted, starts_of(ink.stroke_counts), dtype=int))
