"""The real ink that the bundled models learn from, and the part of it that is kept back for validation."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from strokeapp.engine.ink import Ink, Sample
from strokeapp.formats.collection import read_samples
from strokeapp.notation.symbols import same_glyph, symbol, table

SPECK = "speck"
"""Stands for the shapes that a dot turns into when it is magnified."""

_DOTS = {".", "·", "⋅", "‧", "˙", "⬝"}
_SPECK_STEPS = 6
"""Ink that spans no more steps of its device's grid shows the grid, and not a shape."""
_BLOT_LENGTH = 5
"""In sizes."""
_NEVER_A_LINE, _STRAIGHT, _FEW_LINES = set("AEFHKNTXYktxy4+="), 1.15, 3
_MISLABELLED = {"\\\\": r"\_"}
"""Detexify's keys write a backslash as an underscore, so its ink of an underscore got this label."""


class Split(NamedTuple):
    training: list[Sample]
    validation: list[Sample]


def real_ink(corpus: Path) -> dict[str, Split]:
    """A twentieth of each Detexify command is kept back, a sixteenth of UNIPEN's writers, and a tenth of write-math."""
    detexify, unipen, writemath = (
        list(_relabelled(read_samples([corpus / f"{name}-train.zip"]).samples))
        for name in ("detexify", "unipen", "writemath")
    )
    splits = {name: Split([], []) for name in ("Detexify", "UNIPEN", "write-math")}
    seen = Counter[str | None]()
    for sample in detexify:
        seen[sample.label] += 1
        splits["Detexify"][seen[sample.label] % 20 == 12].append(sample)
    writers = set(sorted({sample.origin for sample in unipen})[::16])
    for sample in unipen:
        splits["UNIPEN"][sample.origin in writers].append(sample)
    for number, sample in enumerate(writemath):
        splits["write-math"][number % 10 == 0].append(sample)
    return splits


def model_label(command: str) -> str | None:
    """The label that stands for a command or one of its synonyms."""
    if command in table():
        return next(entry.command for entry in [symbol(command), *same_glyph(command)] if not entry.synonym)
    return None


def _relabelled(samples: list[Sample]) -> Iterator[Sample]:
    for sample in samples:
        if label := model_label(_MISLABELLED.get(str(sample.label), str(sample.label))):
            yield replace(sample, label=label)


def is_dot(label: str) -> bool:
    return any(entry.character in _DOTS for entry in same_glyph(label)) or label == r"\centerdot"


def without_specks(samples: list[Sample]) -> Iterator[Sample]:
    """Recognition ignores size, so a tiny mark would teach it that any odd shape is that mark.

    A dot stays one if it is a point or a blot, and is otherwise a `SPECK`. Other ink of a few pixels is dropped.
    """
    for sample in samples:
        ink = sample.ink
        if is_dot(str(sample.label)):
            drawn = np.hypot(*np.diff(ink.points, axis=0).T)[ink.inked].sum()
            yield sample if drawn >= _BLOT_LENGTH * ink.size else replace(sample, label=SPECK)
        elif len(ink.stroke_sizes) > 1 or not _shows_the_grid(ink):
            yield sample


def without_fragments(samples: Sequence[Sample]) -> list[Sample]:
    """Some of UNIPEN's files also hold each stroke of a character as a sample of it, such as a dash for an F.

    Those files give themselves away by such lines, and lose all their samples of one stroke.
    """
    lines = Counter(sample.origin for sample in samples if sample.label in _NEVER_A_LINE and _is_a_line(sample.ink))
    return [sample for sample in samples if lines[sample.origin] <= _FEW_LINES or len(sample.ink.stroke_sizes) > 1]


def _is_a_line(ink: Ink) -> bool:
    length = np.hypot(*np.diff(ink.points, axis=0).T).sum()
    return len(ink.stroke_sizes) == 1 and bool(length <= _STRAIGHT * np.hypot(*(ink.points[-1] - ink.points[0])))


def _shows_the_grid(ink: Ink) -> bool:
    steps = np.abs(np.diff(ink.points, axis=0))
    return not steps.any() or ink.size <= _SPECK_STEPS * steps[steps > 0].min()
