"""Turn formula trees into annotated handwriting: lay them out, fill in ink, distort them and order the strokes.

Lengths are in x-heights.
"""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.batch import Batch, Plane, starts_of
from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE
from strokeapp.models.training.augmentation import Augmentation, augmented
from strokeapp.notation.tree import Row
from tools.formulas.annotated_formula import NO_PARENT, UNKNOWN_PARENT, AnnotatedFormula
from tools.formulas.synthesis.blocks import Slot
from tools.formulas.synthesis.fast_writing import written_fast
from tools.formulas.synthesis.layout import Layout
from tools.formulas.synthesis.stroke_order import ScheduledStroke, ordered_strokes
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.writer_style import WriterStyle
from tools.symbol_synthesis.shapes import Shape

_AUGMENTATION = Augmentation(distortion=1.0, scrambled=0.04, retouched=0.3, simplified=0.04)
_SQUARING_POWER, _MIN_HALF_SIDE = 0.7, 0.05
_NEUTRAL_SIZE, _SIZE_LIMITS = 0.9, (0.5, 3)
"""A smaller symbol is distorted as if written faster, because the hand's errors do not shrink with it."""
_MAX_ROOT_BAR_HEIGHT = 1.5
"""A root's sample is stretched to at most this height along its bar, so that a tall root does not get a wavy bar."""
_ROOT_CORNER_WIDTH = 0.1
"""As a share of the root's width."""
_SLANT_PIVOT = 0.7
"""A symbol leans about a point this far from the baseline towards its middle, so a fraction's rows stay aligned."""
_MIN_DRIFT_LENGTH = 12
"""A shorter formula gets only a part of the writer's growth and bend."""


def synthesise(
    trees: Sequence[Row], bank: SymbolBank, random: Random, is_in_order: bool = False
) -> list[AnnotatedFormula]:
    """Write each tree in a random style of its own. Unless `is_in_order`, some are shuffled or left unfinished."""
    styles = [WriterStyle.random(random) for _ in trees]
    layouts = [Layout(bank, style, random).row(tree).slots for tree, style in zip(trees, styles, strict=True)]
    slots = [slot for layout in layouts for slot in layout]
    speeds = np.repeat([style.speed for style in styles], list(map(len, layouts)))
    shapes = _shapes(_styled(_filled(slots, speeds, bank, random), layouts, styles))
    formulas = []
    for layout in layouts:
        strokes = ordered_strokes([slot.label for slot in layout], [next(shapes) for _ in layout], random, is_in_order)
        formulas.append(_annotated(layout, strokes))
    return formulas


def filled_slots(slots: list[Slot], speeds: Floats, bank: SymbolBank, random: Random) -> Iterator[Shape]:
    """Yield each slot's sample, distorted as if written at its speed, and stretched into place."""
    return _shapes(_filled(slots, speeds, bank, random))


def _filled(slots: list[Slot], speeds: Floats, bank: SymbolBank, random: Random) -> Batch:
    return _placed(_distorted_samples(slots, speeds, bank, np.random.default_rng(random.getrandbits(64))), slots, bank)


def _distorted_samples(slots: list[Slot], speeds: Floats, bank: SymbolBank, random: np.random.Generator) -> Batch:
    ink = bank.ink.take(np.array([slot.sample for slot in slots]))
    ink = augmented(_squared(ink), _AUGMENTATION, random)
    sizes = np.array([max(slot.width, slot.height) for slot in slots])
    return written_fast(ink, speeds * np.sqrt(_NEUTRAL_SIZE / sizes.clip(*_SIZE_LIMITS)), random)


def _squared(ink: Batch) -> Batch:
    """Make each symbol's box nearly square. Distortion expects that, and would ruin a bar or a bracket."""
    low, high = ink.bounds()
    half_sides = np.maximum((high - low) / 2, _MIN_HALF_SIDE)
    divisors = np.repeat(half_sides**_SQUARING_POWER, ink.sizes, axis=0)
    return _with_coordinates(ink, _coordinates(ink) / divisors)


def _placed(ink: Batch, slots: list[Slot], bank: SymbolBank) -> Batch:
    """Stretch each symbol into its slot."""
    low, high = ink.bounds()
    relative = _coordinates(ink) - np.repeat(low, ink.sizes, axis=0)
    relative /= np.repeat(np.maximum(high - low, 1e-6), ink.sizes, axis=0)
    for slot, start, size in zip(slots, starts_of(ink.sizes), ink.sizes, strict=True):
        if slot.hook:
            _reshape_root(relative[start : start + size], slot, bank.root_corners[slot.sample])
    corners = np.repeat([(slot.left, slot.top) for slot in slots], ink.sizes, axis=0)
    extents = np.repeat([(slot.width, slot.height) for slot in slots], ink.sizes, axis=0)
    return _with_coordinates(ink, corners + relative * extents)


def _reshape_root(relative: Floats, slot: Slot, corner: float) -> None:
    """Flatten a root's bar and move its corner to the end of the slot's hook, in place. Coordinates run from 0 to 1."""
    across, down = relative.T
    flattening = min(_MAX_ROOT_BAR_HEIGHT / slot.height, 1)
    down *= np.interp(across, (corner, corner + _ROOT_CORNER_WIDTH), (1, flattening))
    across[:] = np.interp(across, (0, corner, 1), (0, slot.hook / slot.width, 1))


def _styled(ink: Batch, layouts: list[list[Slot]], styles: list[WriterStyle]) -> Batch:
    """Apply each writer's slant, drift, tilt and device grid to the whole formula."""
    first_symbols = starts_of(np.array(list(map(len, layouts))))
    point_counts = np.add.reduceat(ink.sizes, first_symbols)
    slants, tilts, grid_steps = np.repeat([(s.slant, s.tilt, s.grid_step) for s in styles], point_counts, axis=0).T
    drifts = np.repeat(list(map(_drift, layouts, styles)), point_counts)
    middles = np.repeat([(slot.top + slot.bottom) / 2 for layout in layouts for slot in layout], ink.sizes)

    slanted = ink.points - slants * (ink.points.imag - _SLANT_PIVOT * middles)
    drifted = np.expm1(drifts * slanted) / drifts
    tilted = drifted * np.exp(1j * tilts)
    return Batch(_snapped(tilted, grid_steps).astype(np.complex64), ink.stroke_sizes, ink.stroke_counts)


def _drift(slots: list[Slot], style: WriterStyle) -> complex:
    """Return k for the map (exp(kz) − 1) / k, which shrinks and bends a line but keeps the shapes of its symbols."""
    size = max(max(slot.right, slot.bottom, -slot.top) for slot in slots)
    return complex(style.growth, style.bend) / max(size, _MIN_DRIFT_LENGTH)


def _snapped(points: Plane, grid_steps: Floats) -> Plane:
    points, has_grid = points.copy(), grid_steps > 0
    steps = grid_steps[has_grid]
    points[has_grid] = np.round(points[has_grid] / steps) * steps
    return points


def _annotated(slots: list[Slot], strokes: list[ScheduledStroke]) -> AnnotatedFormula:
    """Number the symbols in the order in which they begin. A slot without strokes is left out."""
    present = list(dict.fromkeys(slots[stroke.owner] for stroke in strokes))
    numbers = {slot: number for number, slot in enumerate(present)}
    # A fraction bar or an accent counts as a plain symbol until some of its content is written.
    has_content = {slot.parent for slot in present if slot.link in (Link.ABOVE, Link.BELOW, Link.INSIDE)}
    return AnnotatedFormula(
        strokes=[stroke.points for stroke in strokes],
        owners=[numbers[slots[stroke.owner]] for stroke in strokes],
        labels=[slot.label if slot in has_content else LOOKS_LIKE.get(slot.label, slot.label) for slot in present],
        parents=[numbers.get(slot.parent, UNKNOWN_PARENT) if slot.parent else NO_PARENT for slot in present],
        links=[slot.link for slot in present],
    )


def _shapes(ink: Batch) -> Iterator[Shape]:
    strokes = iter(np.split(ink.points, starts_of(ink.stroke_sizes)[1:]))
    return ([next(strokes) for _ in range(count)] for count in ink.stroke_counts)


def _coordinates(ink: Batch) -> Floats:
    """Return the points with shape (n, 2)."""
    return ink.points.view(np.float32).reshape(-1, 2)


def _with_coordinates(ink: Batch, coordinates: Floats) -> Batch:
    points = coordinates.astype(np.float32).view(np.complex64)[:, 0]
    return Batch(points, ink.stroke_sizes, ink.stroke_counts)
