"""Distortions of fast writing. The samples were written one symbol at a time, more carefully than formulas are."""

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.batch import Batch, Plane, starts_of

_LOOSE_SHARE, _MAX_SPREAD = 0.2, 0.7
_MAX_CLIPPED, _MAX_ROUNDED = 0.14, 0.075
"""As shares of a stroke's points."""
_MAX_ROUNDED_STROKE_POINTS = 70
"""A longer stroke is rounded no more than one of this length."""
_AVERAGED_OFFSETS = (-1, -0.5, 0, 0.5, 1)
_WANDER_DEVIATION, _HOOK_DEVIATION = 0.08, 0.12
"""In units in which the symbol reaches from −1 to 1."""
_WANDER_FREQUENCIES = (0.03, 0.14)
"""In radians per point."""
_HOOKED_SHARE, _MIN_HOOKED_POINTS, _HOOK_POINTS = 0.2, 9, 2
_JOINED_SHARE = 0.04


def written_fast(ink: Batch, speeds: Floats, random: np.random.Generator) -> Batch:
    """`speeds` has one value per symbol, from 0 to about 1. The ink must be boxed."""
    ink = _loosened(ink, random)
    stroke_speeds = np.repeat(speeds, ink.stroke_counts)
    points = _clipped_and_rounded(ink, stroke_speeds, random) + _wander_and_hooks(ink, stroke_speeds, random)
    return _joined(Batch(points.astype(np.complex64), ink.stroke_sizes, ink.stroke_counts), stroke_speeds, random)


def _loosened(ink: Batch, random: np.random.Generator) -> Batch:
    """Move the strokes of some symbols apart, so that they no longer touch, as in a quick k or x."""
    middles = np.add.reduceat(ink.points, starts_of(ink.stroke_sizes)) / ink.stroke_sizes
    spreads = random.uniform(0, _MAX_SPREAD, len(ink)) * (random.random(len(ink)) < _LOOSE_SHARE)
    shifts = np.repeat(middles * np.repeat(spreads, ink.stroke_counts), ink.stroke_sizes)
    return Batch((ink.points + shifts).astype(np.complex64), ink.stroke_sizes, ink.stroke_counts)


def _clipped_and_rounded(ink: Batch, speeds: Floats, random: np.random.Generator) -> Plane:
    """Return the points of strokes that begin late, end early and cut their corners."""
    sizes, starts = ink.stroke_sizes, starts_of(ink.stroke_sizes)
    clipped_shares = random.random((2, len(sizes))) ** 2 * _MAX_CLIPPED * speeds
    head, tail = (clipped_shares * sizes).astype(int)
    first, last = np.repeat(starts + head, sizes), np.repeat(starts + sizes - 1 - tail, sizes)
    places = np.arange(len(ink.points)).clip(first, last)

    rounded_shares = random.random(len(sizes)) * _MAX_ROUNDED * speeds
    radii = np.repeat(rounded_shares * np.minimum(sizes, _MAX_ROUNDED_STROKE_POINTS), sizes)
    to_nearer_end = np.minimum(places - first, last - places)
    radii = np.minimum(radii, to_nearer_end)
    neighbours = [places + np.rint(offset * radii).astype(int) for offset in _AVERAGED_OFFSETS]
    return np.mean([ink.points[indices] for indices in neighbours], axis=0)


def _wander_and_hooks(ink: Batch, speeds: Floats, random: np.random.Generator) -> Plane:
    """Return a displacement per point: a slow wave, which opens or closes loops, and hooks at the ends of strokes."""
    sizes = ink.stroke_sizes
    from_start = np.arange(len(ink.points)) - np.repeat(starts_of(sizes), sizes)
    to_end = np.repeat(sizes - 1, sizes) - from_start

    def stroke_offsets(deviations: Floats) -> Plane:
        return np.repeat(random.standard_normal(2 * len(sizes)).view(complex) * deviations, sizes)

    phases = from_start * np.repeat(random.uniform(*_WANDER_FREQUENCIES, len(sizes)), sizes)
    wander = _WANDER_DEVIATION * speeds
    moves = stroke_offsets(wander) * np.sin(phases) + stroke_offsets(wander) * np.cos(phases)
    for distance in (from_start, to_end):
        is_hooked = (random.random(len(sizes)) < _HOOKED_SHARE) & (sizes >= _MIN_HOOKED_POINTS)
        fading = np.maximum(1 - distance / _HOOK_POINTS, 0)
        moves += stroke_offsets(_HOOK_DEVIATION * speeds * is_hooked) * fading
    return moves


def _joined(ink: Batch, speeds: Floats, random: np.random.Generator) -> Batch:
    """Keep the pen down between some strokes of a symbol."""
    first_strokes = starts_of(ink.stroke_counts)
    is_new_stroke = random.random(len(speeds)) >= _JOINED_SHARE * speeds
    is_new_stroke[first_strokes] = True
    stroke_sizes = np.add.reduceat(ink.stroke_sizes, np.flatnonzero(is_new_stroke))
    stroke_counts = np.add.reduceat(is_new_stroke, first_strokes, dtype=int)
    return Batch(ink.points, stroke_sizes, stroke_counts)
