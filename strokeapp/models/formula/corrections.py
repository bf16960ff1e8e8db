"""Keeping a formula's corrections in step with further corrections, and with edits of its ink."""

from collections.abc import Iterable
from dataclasses import replace

from strokeapp.engine.ink import Correction


def with_correction(corrections: Iterable[Correction], new: Correction) -> tuple[Correction, ...]:
    """It keeps what was said before of the same symbol, and replaces what was said of any that it overlaps."""
    kept = []
    for old in corrections:
        if old.strokes == new.strokes:
            new = replace(new, label=new.label or old.label, place=new.place or old.place)
        elif not old.strokes & new.strokes:
            kept.append(old)
    return (*kept, new)


def renumbered(corrections: Iterable[Correction], numbers: dict[int, int]) -> tuple[Correction, ...]:
    """For the strokes that `numbers` maps to new indices. A correction goes when one of its strokes does."""
    whole = (correction for correction in corrections if correction.strokes <= numbers.keys())
    return tuple(replace(old, strokes=frozenset(numbers[stroke] for stroke in old.strokes)) for old in whole)
