"""Updating a formula's corrections when one is added, or when strokes are removed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from strokeapp.engine.ink import Correction


def with_correction(corrections: Iterable[Correction], new: Correction) -> tuple[Correction, ...]:
    """Merge `new` with an earlier correction of the same strokes, and drop any other that shares a stroke with it."""
    kept = []
    for old in corrections:
        if old.strokes == new.strokes:
            new = replace(new, label=new.label or old.label, place=new.place or old.place)
        elif not old.strokes & new.strokes:
            kept.append(old)
    return (*kept, new)


def corrections_within(corrections: Iterable[Correction], kept: Sequence[int]) -> tuple[Correction, ...]:
    """The corrections for a subset of the strokes, renumbered by each stroke's position in `kept`.

    A correction is dropped if any of its strokes is.
    """
    new_index = {old: new for new, old in enumerate(kept)}
    complete = (correction for correction in corrections if correction.strokes <= new_index.keys())
    return tuple(replace(old, strokes=frozenset(new_index[stroke] for stroke in old.strokes)) for old in complete)
