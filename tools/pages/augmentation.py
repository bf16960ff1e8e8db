"""Varying a training page: its shapes, the order of its strokes, and stray ink. Lengths are in x-heights."""

from dataclasses import replace
from random import Random

import numpy as np

from strokeapp.engine.arrays import Integers, Points
from strokeapp.models.formula.page.regions import MARK
from tools.pages.labelled_ink import LabelledInk

# Probabilities per page.
_SHUFFLED, _SORTED, _REGIONS_SHUFFLED, _REVERSED, _JUNK = 0.05, 0.03, 0.12, 0.02, 0.06
_LATE_STROKE_SHARE = 0.01
_STROKE_DISTORTION, _STROKE_SHIFT, _REGION_SHIFT = 0.06, 0.05, 0.15
_MAX_DISTORTED_SIZE = 3
"""The ends of a longer stroke move only as far as those of a stroke of this size."""


def augmented(page: LabelledInk, random: Random) -> LabelledInk:
    """The strokes of the result are in the order of writing."""
    generator = np.random.default_rng(random.getrandbits(63))
    if random.random() < _JUNK:
        page = _with_junk(page, random)
    page = replace(page, points=_distorted(page, generator))
    return page.take(_order(page, generator))


def _with_junk(page: LabelledInk, random: Random) -> LabelledInk:
    """Some devices leave points at the origin, and a resting hand leaves dots."""
    corner = complex(page.box.left - random.uniform(2, 40), page.box.top - random.uniform(2, 40))
    spread = random.choice((0, 0, 0.5))
    dots = [np.array([corner + spread * random.gauss(0, 1)]) for _ in range(random.choice((1, 1, 2, 5, 12)))]
    junk = LabelledInk.of(dots, MARK).written_at(random.choice((-1, page.times.max() + 1, random.choice(page.times))))
    return LabelledInk.joined([page, junk], keep_times=True)


def _distorted(page: LabelledInk, generator: np.random.Generator) -> Points:
    def noise(deviation: float, count: int) -> Points:
        return generator.normal(0, deviation, 2 * count).view(complex)

    def per_point(values: Points) -> Points:
        return np.repeat(values, page.sizes)

    count, regions = len(page), page.regions.max() + 1
    offsets = page.points - per_point(page.boxes.centres @ np.array([1, 1j]))
    strength = generator.uniform(0, 1.5) * _MAX_DISTORTED_SIZE / np.maximum(page.boxes.sizes, _MAX_DISTORTED_SIZE)
    linear, conjugate = (per_point(strength * noise(_STROKE_DISTORTION, count)) for _ in range(2))
    shifts = strength * noise(_STROKE_SHIFT, count) + noise(_REGION_SHIFT, regions)[page.regions]
    points = page.points + linear * offsets + conjugate * offsets.conj() + per_point(shifts)
    stretch, slant, tilt = generator.lognormal(0, 0.17), generator.normal(0, 0.14), generator.normal(0, 0.025)
    return (stretch * points.real - slant * points.imag + 1j * points.imag) * np.exp(1j * tilt)


def _order(page: LabelledInk, generator: np.random.Generator) -> Integers:
    count = len(page)
    times = page.times + (generator.random(count) < _LATE_STROKE_SHARE) * generator.uniform(0, count, count)
    region_times = generator.random(page.regions.max() + 1)[page.regions]
    orders = {
        _SHUFFLED: generator.permutation(count),
        _SORTED: np.argsort(page.boxes.low[:, generator.integers(2)]),
        _REGIONS_SHUFFLED: np.lexsort((times, region_times)),
        _REVERSED: np.argsort(-times),
    }
    choice = np.searchsorted(np.cumsum(list(orders)), generator.random())
    return [*orders.values(), np.argsort(times, kind="stable")][choice]
