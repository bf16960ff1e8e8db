"""Handwritten formulas whose every stroke has its symbol, and every symbol its label and parent."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.batch import Batch, starts_of
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE, Link
from strokeapp.models.training.augmentation import Augmentation, augmented
from strokeapp.notation.tree import FRACTION, ROOT, Row
from tools.formulas.synthesis.blocks import Slot
from tools.formulas.synthesis.fast_writing import hurried
from tools.formulas.synthesis.layout import Layout
from tools.formulas.synthesis.symbol_bank import Stock
from tools.formulas.synthesis.writer_style import Habits
from tools.symbol_synthesis.shapes import Shape

NO_PARENT, UNKNOWN_PARENT = -1, -2

_VARIATION = Augmentation(distortion=1.0, scrambled=0.04, retouched=0.3, simplified=0.04)
_SMALL = 0.9
"""In x-heights. A smaller symbol is more hurried, as the hand's errors do not shrink with it."""
_LATE_STROKE, _LATE_SYMBOL, _SHUFFLED, _LENGTHENED, _RETRACED, _HALF_WRITTEN = 0.07, 0.06, 0.04, 0.09, 0.03, 0.08


@dataclass
class Written:
    strokes: Shape
    """In the order written."""
    owners: list[int]
    """Each stroke's symbol."""
    labels: list[str]
    parents: list[int]
    links: list[Link]


def written(trees: Sequence[Row], stock: Stock, random: Random) -> list[Written]:
    habits = [Habits.random(random) for _ in trees]
    layouts = [Layout(stock, own, random).row(tree).slots for tree, own in zip(trees, habits, strict=True)]
    slots = [slot for layout in layouts for slot in layout]
    haste = np.repeat([own.haste for own in habits], list(map(len, layouts)))
    ink = _filled(slots, haste, stock, np.random.default_rng(random.getrandbits(64)))
    counts = np.add.reduceat(ink.sizes, starts_of(np.array(list(map(len, layouts)))))
    slants, tilts, pixels = np.repeat([(own.slant, own.tilt, own.pixel) for own in habits], counts, axis=0).T
    # Each symbol leans about its own middle, as a writer keeps a fraction's rows above each other.
    middles = np.repeat([(slot.top + slot.bottom) / 2 for slot in slots], ink.sizes)
    points = ink.points - slants * (ink.points.imag - 0.7 * middles)
    drifts = np.repeat([_drift(layout, own) for layout, own in zip(layouts, habits, strict=True)], counts)
    points = np.expm1(drifts * points) / drifts * np.exp(1j * tilts)
    is_coarse = pixels > 0
    points[is_coarse] = np.round(points[is_coarse] / pixels[is_coarse]) * pixels[is_coarse]
    strokes = iter(np.split(points.astype(np.complex64), np.cumsum(ink.stroke_sizes)[:-1]))
    shapes = iter([[next(strokes) for _ in range(count)] for count in ink.stroke_counts])
    return [_in_time(layout, [next(shapes) for _ in layout], random) for layout in layouts]


def _drift(slots: list[Slot], habits: Habits) -> complex:
    """The k of the map (exp(kz) - 1) / k, which shrinks and bends a line of writing and keeps its symbols' shapes."""
    size = max(max(slot.right, slot.bottom, -slot.top) for slot in slots)
    return complex(habits.growth, habits.bend) / max(size, 12)


def _filled(slots: list[Slot], haste: Floats, stock: Stock, random: np.random.Generator) -> Batch:
    """Each slot's sample, distorted and stretched into it."""
    ink = stock.ink.take(np.array([slot.sample for slot in slots]))
    plain_low, plain_high = ink.bounds()
    # Distortion suits a square box, and would bend a bar or a bracket out of all shape.
    squaring = np.repeat(np.maximum((plain_high - plain_low) / 2, 0.05) ** 0.7, ink.sizes, axis=0)
    squared = (ink.points.view(np.float32).reshape(-1, 2) / squaring).view(np.complex64)[:, 0]
    ink = augmented(Batch(squared, ink.stroke_sizes, ink.stroke_counts), _VARIATION, random)
    sizes = np.array([max(slot.right - slot.left, slot.bottom - slot.top) for slot in slots])
    ink = hurried(ink, haste * np.sqrt(_SMALL / sizes.clip(0.5, 3)), random)
    low, high = ink.bounds()
    shares = ink.points.view(np.float32).reshape(-1, 2) - np.repeat(low, ink.sizes, axis=0)
    shares /= np.repeat(np.maximum(high - low, 1e-6), ink.sizes, axis=0)
    for slot, start, size in zip(slots, starts_of(ink.sizes), ink.sizes, strict=True):
        if slot.hook:
            across, down = shares[start : start + size].T
            corner, hook = stock.root_corners[slot.sample], slot.hook / (slot.right - slot.left)
            down *= np.interp(across, (corner, corner + 0.1), (1, min(1.5 / (slot.bottom - slot.top), 1)))
            across[:] = np.interp(across, (0, corner, 1), (0, hook, 1))
    boxes = np.repeat([(s.left, s.top, s.right - s.left, s.bottom - s.top) for s in slots], ink.sizes, axis=0)
    points = (boxes[:, :2] + shares * boxes[:, 2:]).astype(np.float32).view(np.complex64)[:, 0]
    return Batch(points, ink.stroke_sizes, ink.stroke_counts)


def _in_time(slots: list[Slot], shapes: list[Shape], random: Random) -> Written:
    """The strokes in an order in which they might come, perhaps not to the end."""
    timed: list[tuple[float, int, np.ndarray]] = []
    late_symbol = random.randrange(len(slots)) if random.random() < _LATE_SYMBOL else None
    for owner, (slot, shape) in enumerate(zip(slots, shapes, strict=True)):
        time = owner + (random.uniform(1, len(slots)) if owner == late_symbol else 0)
        afterwards = time + random.choice((0.5, random.uniform(1, 8), len(slots)))
        if slot.label in (FRACTION, ROOT) and random.random() < _LENGTHENED and len(shape[-1]) > 8:
            cut = round(len(shape[-1]) * random.uniform(0.3 if slot.label == FRACTION else 0.8, 0.9))
            timed.append(
                (afterwards, owner, shape[-1][cut - 1 :] + complex(random.gauss(-0.1, 0.1), random.gauss(0, 0.06)))
            )
            shape = [*shape[:-1], shape[-1][:cut]]
        elif random.random() < _RETRACED / len(slots):
            timed.append(
                (afterwards, owner, random.choice(shape) + complex(random.gauss(0, 0.05), random.gauss(0, 0.05)))
            )
        is_late = len(shape) > 1 and random.random() < (0.15 if slot.label in "it" else 3 * _LATE_STROKE / len(slots))
        timed += [(time, owner, stroke) for stroke in shape[: len(shape) - is_late]]
        timed += [(afterwards, owner, shape[-1])] * is_late
    timed.sort(key=lambda entry: entry[0])
    if (chance := random.random()) < _SHUFFLED:
        random.shuffle(timed)
    elif chance < _SHUFFLED + _HALF_WRITTEN:
        begun = list(dict.fromkeys(owner for _, owner, _ in timed))
        kept = begun[: random.randint(1, len(begun))]
        timed = [entry for entry in timed if entry[1] in kept]
    present = [slots[owner] for owner in dict.fromkeys(owner for _, owner, _ in timed)]
    numbers = {slot: number for number, slot in enumerate(present)}
    holding = {slot.parent for slot in present if slot.link in (Link.ABOVE, Link.BELOW, Link.INSIDE)}
    return Written(
        strokes=[stroke for *_, stroke in timed],
        owners=[numbers[slots[owner]] for _, owner, _ in timed],
        labels=[slot.label if slot in holding else LOOKS_LIKE.get(slot.label, slot.label) for slot in present],
        parents=[numbers.get(slot.parent, UNKNOWN_PARENT) if slot.parent else NO_PARENT for slot in present],
        links=[slot.link for slot in present],
    )
