"""Augmentations of the order in which a formula is written.

A symbol or its last stroke can come late, a bar can be extended, a stroke can be retraced, and the whole formula can be
shuffled or left unfinished. Time is counted in symbols, and lengths in x-heights.
"""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from strokeapp.notation.tree import FRACTION, ROOT
from tools.symbol_synthesis.shapes import Shape, Stroke

# Probabilities per formula.
_LATE_SYMBOL, _RETRACED, _SHUFFLED, _UNFINISHED = 0.06, 0.05, 0.04, 0.08
_LATE_STROKE = 0.21
"""Shared equally among the formula's symbols. It takes effect only in those of several strokes."""

# Probabilities per symbol.
_EXTENDED_BAR, _LATE_DOT_OR_CROSSBAR = 0.09, 0.15

_MIN_EXTENDED_POINTS = 9
_FIRST_PIECE = {FRACTION: (0.3, 0.9), ROOT: (0.8, 0.9)}
"""The range of the share of the stroke that is drawn before its extension."""


class ScheduledStroke(NamedTuple):
    time: float
    owner: int
    """The index of its symbol."""
    points: Stroke


def ordered_strokes(
    labels: Sequence[str], shapes: Sequence[Shape], random: Random, is_in_order: bool = False
) -> list[ScheduledStroke]:
    """Return the strokes of a formula's symbols in an order in which a person might write them."""
    count = len(labels)
    late_symbol = random.randrange(count) if random.random() < _LATE_SYMBOL else None
    strokes = []
    for owner, (label, shape) in enumerate(zip(labels, shapes, strict=True)):
        time = owner + (random.uniform(1, count) if owner == late_symbol else 0)
        late_time = time + _delay(count, random)
        on_time, late = _split_off_late_strokes(label, shape, count, random)
        strokes += [ScheduledStroke(time, owner, stroke) for stroke in on_time]
        strokes += [ScheduledStroke(late_time, owner, stroke) for stroke in late]
    strokes.sort(key=lambda stroke: stroke.time)

    choice = 1 if is_in_order else random.random()
    if choice < _SHUFFLED:
        random.shuffle(strokes)
    elif choice < _SHUFFLED + _UNFINISHED:
        strokes = _unfinished(strokes, random)
    return strokes


def _delay(symbol_count: int, random: Random) -> float:
    """A late stroke comes right after its symbol, a few symbols later, or at the end."""
    return random.choice((0.5, random.uniform(1, 8), symbol_count))


def _split_off_late_strokes(label: str, shape: Shape, symbol_count: int, random: Random) -> tuple[Shape, Shape]:
    """Return the strokes of a symbol that are written in turn, and those that the writer comes back for."""
    late = []
    if label in _FIRST_PIECE and random.random() < _EXTENDED_BAR and len(shape[-1]) >= _MIN_EXTENDED_POINTS:
        first_piece, extension = _extended_bar(label, shape[-1], random)
        shape = [*shape[:-1], first_piece]
        late.append(extension)
    elif random.random() < _RETRACED / symbol_count:
        late.append(_retraced_stroke(shape, random))
    if _is_last_stroke_late(label, shape, symbol_count, random):
        return shape[:-1], [*late, shape[-1]]
    return shape, late


def _extended_bar(label: str, bar: Stroke, random: Random) -> tuple[Stroke, Stroke]:
    """Cut a bar in two, as if it was first drawn too short. The extension usually overlaps the first piece."""
    cut = round(len(bar) * random.uniform(*_FIRST_PIECE[label]))
    offset = complex(random.gauss(-0.1, 0.1), random.gauss(0, 0.06))
    return bar[:cut], bar[cut - 1 :] + offset


def _retraced_stroke(shape: Shape, random: Random) -> Stroke:
    stroke = random.choice(shape)
    offset = complex(random.gauss(0, 0.05), random.gauss(0, 0.05))
    return stroke + offset


def _is_last_stroke_late(label: str, shape: Shape, symbol_count: int, random: Random) -> bool:
    probability = _LATE_DOT_OR_CROSSBAR if label in ("i", "t") else _LATE_STROKE / symbol_count
    return len(shape) > 1 and random.random() < probability


def _unfinished(strokes: list[ScheduledStroke], random: Random) -> list[ScheduledStroke]:
    """Keep the first few symbols, each with all its strokes."""
    begun = list(dict.fromkeys(stroke.owner for stroke in strokes))
    kept = begun[: random.randint(1, len(begun))]
    return [stroke for stroke in strokes if stroke.owner in kept]
