"""Updating a formula's corrections when one is added, or when strokes are removed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from strokeapp.engine.ink import Correction, Link


def with_correction(corrections: Iterable[Correction], new: Correction) -> tuple[Correction, ...]:
    """Merge `new` with an earlier correction of the same strokes, and drop any other that shares a stroke with it."""
    corrections = tuple(corrections)
    same = next((old for old in corrections if old.strokes == new.strokes), None)
    is_moved = new.place is not None or same is None
    kept = []
    for old in (old for old in corrections if not old.strokes & new.strokes):
        # What followed a symbol does not go with it into a script, or into another group.
        follows = old.parent is not None and old.parent.link is Link.RIGHT and old.parent.stroke in new.strokes
        kept.append(replace(old, parent=None) if follows and is_moved else old)
    if same:
        parent = new.parent or (None if new.place else same.parent)
        new = replace(new, label=new.label or same.label, place=new.place or same.place, parent=parent)
    return (*kept, new)


def corrections_within(corrections: Iterable[Correction], kept: Sequence[int]) -> tuple[Correction, ...]:
    """The corrections for a subset of the strokes, renumbered by each stroke's position in `kept`.

    A correction is dropped if any of its strokes is, and loses its parent if that is dropped.
    """
    return renumbered(corrections, {old: new for new, old in enumerate(kept)})


def renumbered(corrections: Iterable[Correction], new_index: dict[int, int]) -> tuple[Correction, ...]:
    found = []
    for old in corrections:
        if old.strokes <= new_index.keys():
            has_parent = old.parent is not None and old.parent.stroke in new_index
            parent = old.parent._replace(stroke=new_index[old.parent.stroke]) if old.parent and has_parent else None
            found.append(replace(old, strokes=frozenset(new_index[stroke] for stroke in old.strokes), parent=parent))
    return tuple(found)


def linked_strokes(corrections: Iterable[Correction]) -> list[frozenset[int]]:
    """The sets of strokes that must be read together: each symbol's, joined with its parent's."""
    set_of: dict[int, frozenset[int]] = {}
    for correction in corrections:
        strokes = correction.strokes | ({correction.parent.stroke} if correction.parent else set())
        joined = strokes.union(*{set_of.get(stroke, strokes) for stroke in strokes})
        set_of |= dict.fromkeys(joined, joined)
    return list(dict.fromkeys(set_of.values()))
