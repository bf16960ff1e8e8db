"""Data augmentation: random changes that make ink look like another writer's, or another device's."""

from dataclasses import dataclass

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.batch import Batch, Plane, runs, starts_of


@dataclass(frozen=True)
class Augmentation:
    distortion: float = 0.65
    """The strength of the distortion. Each other field is the share of symbols that get that change."""
    scrambled: float = 0.05
    retouched: float = 0.0
    simplified: float = 0.02
    coarsened: float = 0.0


def augmented(batch: Batch, augmentation: Augmentation, random: np.random.Generator) -> Batch:
    batch = simplified(retouched(batch, random, augmentation.retouched), random, augmentation.simplified)
    batch = distorted(scrambled(batch, random, augmentation.scrambled), random, augmentation.distortion)
    return coarsened(batch, random, augmentation.coarsened) if augmentation.coarsened else batch


def scrambled(batch: Batch, random: np.random.Generator, share: float = 1.0, reverse_all: bool = False) -> Batch:
    """In `share` of the symbols the strokes are shuffled, and anything from none to all of them reversed."""
    owners = np.repeat(np.arange(len(batch)), batch.stroke_counts)
    chosen = (random.random(len(batch)) < share)[owners]
    order = np.lexsort((np.where(chosen, random.random(len(owners)), 0), owners))
    starts, sizes = starts_of(batch.stroke_sizes)[order], batch.stroke_sizes[order]
    forwards = runs(starts, sizes)
    backwards = np.repeat(2 * starts + sizes - 1, sizes) - forwards
    reversed_share = 1 if reverse_all else random.random(len(batch))[owners]
    reverse = np.repeat(chosen & (random.random(len(owners)) < reversed_share), sizes)
    return Batch(batch.points[np.where(reverse, backwards, forwards)], sizes, batch.stroke_counts)


def distorted(batch: Batch, random: np.random.Generator, strength: float = 1.0) -> Batch:
    """Strokes nudged apart, then the whole symbol rippled, slanted, stretched and turned. The ink must be boxed."""
    # The most careful writers should be in the training set too.
    strengths = (strength * random.uniform(0.2, 1.4, len(batch))).astype(np.float32)

    def per_symbol(deviation: float | Floats) -> Floats:
        return np.repeat(random.standard_normal(len(batch), dtype=np.float32) * deviation, batch.sizes)

    def per_stroke(deviation: float) -> Plane:
        noise = random.standard_normal(2 * len(batch.stroke_sizes), dtype=np.float32).view(np.complex64)
        deviations = np.repeat(deviation * strengths * (batch.stroke_counts > 1), batch.stroke_counts)
        return np.repeat((noise * deviations).astype(np.complex64), batch.stroke_sizes)

    sizes = batch.stroke_sizes
    middles = np.repeat(np.add.reduceat(batch.points, starts_of(sizes)) / sizes.astype(np.float32), sizes)
    points = batch.points + per_stroke(0.05) + (batch.points - middles) * per_stroke(0.07)
    x, y = points.real, points.imag
    for _ in range(2):
        ripple = np.sin(per_symbol(1.8) * x + per_symbol(1.8) * y + per_symbol(9))
        x, y = x + per_symbol(0.06 * strengths) * ripple, y + per_symbol(0.06 * strengths) * ripple
    stretch, turn = np.exp(per_symbol(0.12 * strengths)), per_symbol(0.07 * strengths)
    x, y = (x + per_symbol(0.13 * strengths) * y) * stretch, y / stretch
    return Batch((x - turn * y + 1j * (y + turn * x)).astype(np.complex64), sizes, batch.stroke_counts)


def retouched(batch: Batch, random: np.random.Generator, share: float) -> Batch:
    """In `share` of the symbols the hooks at the strokes' ends are cut and the line is smoothed; in as many it shakes.

    Otherwise a space learns to tell a label by the device that its samples came from, mouse or pen.
    """
    sizes = batch.stroke_sizes
    draws = np.repeat(random.random(len(batch)), batch.stroke_counts)
    cuts = (random.integers(3, size=(2, len(sizes))) * ((draws < share) & (sizes > 12))).clip(max=sizes // 8)
    first, last = np.repeat(starts_of(sizes) + cuts[0], sizes), np.repeat(np.cumsum(sizes) - 1 - cuts[1], sizes)
    places = np.arange(len(batch.points)).clip(first, last)
    points, inner = batch.points[places], (places > first) & (places < last)
    bend = (np.roll(points, 1) + np.roll(points, -1)) / 2 - points
    # A large bend is a corner that the writer meant.
    smoothing = 0.5 * (np.repeat(draws < share, sizes) & inner & (np.abs(bend) < 0.05))
    shaking = 0.01 * (np.repeat(draws > 1 - share, sizes) & inner)
    noise = random.standard_normal(2 * len(points), dtype=np.float32).view(np.complex64)
    return Batch((points + smoothing * bend + shaking * noise).astype(np.complex64), sizes, batch.stroke_counts)


def simplified(batch: Batch, random: np.random.Generator, share: float) -> Batch:
    """In `share` of the symbols, points that lie nearly in line with their neighbours are dropped.

    Otherwise the only ink with ruler-straight lines is a dot of a few pixels, and all such ink is taken for one.
    """
    tolerances = np.repeat(random.uniform(0.02, 0.1, len(batch)) * (random.random(len(batch)) < share), batch.sizes)
    points, sizes = batch.points, batch.stroke_sizes
    for turn in range(7):
        # Only every second point may go in one turn, so that its neighbours stay.
        places = np.arange(turn % 2, len(points) - 1, 2)
        places = places[tolerances[places] > 0]
        before, after = points[places] - points[places - 1], points[places + 1] - points[places]
        bend = after * before.conj()
        kept = np.ones(len(points), dtype=bool)
        kept[places] = (bend.real <= 0) | (np.abs(bend.imag) > tolerances[places] * np.abs(before + after))
        kept[starts_of(sizes)] = kept[np.cumsum(sizes) - 1] = True
        points, tolerances, sizes = points[kept], tolerances[kept], np.add.reduceat(kept, starts_of(sizes), dtype=int)
    return Batch(points, sizes, batch.stroke_counts)


def coarsened(batch: Batch, random: np.random.Generator, share: float) -> Batch:
    """In `share` of the symbols the points snap to a grid, as when small writing meets whole pixels."""
    steps = np.repeat(random.uniform(0.06, 0.2, len(batch)), batch.sizes)
    is_chosen = np.repeat(random.random(len(batch)) < share, batch.sizes)
    points = np.where(is_chosen, np.round(batch.points / steps) * steps, batch.points)
    return Batch(points.astype(np.complex64), batch.stroke_sizes, batch.stroke_counts)
