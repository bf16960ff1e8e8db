"""The real ink that the bundled models are trained on: its labels, its cleaning, and its validation split."""

import json
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Ink, Sample
from strokeapp.formats.collection import read_samples
from strokeapp.notation.symbols import same_glyph, symbol, table

SPECK = "speck"
"""A label for the arbitrary shapes that a dot turns into when it is magnified."""

_DOTS = {".", "·", "⋅", "‧", "˙", "⬝"}
_SPECK_STEPS = 6
"""Ink that spans at most this many steps of its device's grid has no shape of its own."""
_BLOT_LENGTH = 5
"""A dot whose path is this many times its size is a blot."""
_NEVER_A_LINE = set("AEFHKNTXYktxy4+=")
_MAX_LINE_DETOUR = 1.15
"""A stroke is a straight line if it is at most this many times as long as its chord."""
_MAX_LINES_PER_FILE = 3
_MISLABELLED = {"\\\\": r"\_"}
"""Detexify's keys write a backslash as an underscore, so its ink of an underscore got this label."""
_DETEXIFY_PERIOD, _UNIPEN_PERIOD, _WRITEMATH_PERIOD = 20, 16, 10
"""One in this many is held out: of each Detexify command's samples, of UNIPEN's writers, and of write-math."""
_DETEXIFY_OFFSET = 12


class Split(NamedTuple):
    training: list[Sample]
    validation: list[Sample]

    def add(self, sample: Sample, held_out: bool) -> None:
        (self.validation if held_out else self.training).append(sample)


def real_ink(corpus: Path) -> dict[str, Split]:
    """Return the training and validation samples of each source."""
    detexify, unipen, writemath = (
        list(_relabelled(read_samples([corpus / f"{name}-train.zip"]).samples))
        for name in ("detexify", "unipen", "writemath")
    )
    splits = {name: Split([], []) for name in ("Detexify", "UNIPEN", "write-math")}
    seen = Counter[str | None]()
    for sample in detexify:
        seen[sample.label] += 1
        splits["Detexify"].add(sample, held_out=seen[sample.label] % _DETEXIFY_PERIOD == _DETEXIFY_OFFSET)
    writers = sorted({sample.origin for sample in unipen})
    held_out_writers = set(writers[::_UNIPEN_PERIOD])
    for sample in unipen:
        splits["UNIPEN"].add(sample, held_out=sample.origin in held_out_writers)
    for number, sample in enumerate(writemath):
        splits["write-math"].add(sample, held_out=number % _WRITEMATH_PERIOD == 0)
    return splits


def ink_in_words(corpus: Path, part: str) -> list[Sample]:
    """Return UNIPEN's "letters", "words" or "lines" from running text, each with its writer as the origin."""
    with zipfile.ZipFile(corpus / "unipen-in-words.zip") as archive:
        rows = map(json.loads, archive.read(f"{part}.jsonl").splitlines())
    return [Sample(Ink.from_strokes(row["strokes"]), row["label"], str(row["writer"])) for row in rows]


def model_label(command: str) -> str | None:
    """Return the label under which the model knows a command, which may be a synonym."""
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
    """Relabel each dot as `SPECK` unless it is a point or a blot, and drop other ink of a few pixels.

    Recognition ignores size, so it would otherwise learn that any odd shape is one of these tiny marks.
    """
    for sample in samples:
        ink = sample.ink
        if is_dot(str(sample.label)):
            drawn = _step_lengths(ink)[ink.inked].sum()
            yield sample if drawn >= _BLOT_LENGTH * ink.size else replace(sample, label=SPECK)
        elif len(ink.stroke_sizes) > 1 or not _is_a_few_pixels(ink):
            yield sample


def without_fragments(samples: Sequence[Sample]) -> list[Sample]:
    """Drop the single strokes that some of UNIPEN's files label as whole characters.

    Those files are detected by straight lines with an impossible label, such as F. In them, the strokes of one
    character are consecutive samples with the same label.
    """
    lines = Counter(sample.origin for sample in samples if sample.label in _NEVER_A_LINE and _is_a_line(sample.ink))
    faulty_files = {origin for origin, count in lines.items() if count > _MAX_LINES_PER_FILE}
    kept: list[Sample] = []
    for (origin, _, strokes), group in groupby(samples, lambda s: (s.origin, s.label, len(s.ink.stroke_sizes))):
        run = list(group)
        kept += [] if origin in faulty_files and strokes == 1 and len(run) > 1 else run
    return kept


def _is_a_line(ink: Ink) -> bool:
    length, chord = _step_lengths(ink).sum(), np.hypot(*(ink.points[-1] - ink.points[0]))
    return len(ink.stroke_sizes) == 1 and bool(length <= _MAX_LINE_DETOUR * chord)


def _step_lengths(ink: Ink) -> Floats:
    return np.hypot(*np.diff(ink.points, axis=0).T)


def _is_a_few_pixels(ink: Ink) -> bool:
    steps = np.abs(np.diff(ink.points, axis=0))
    return not steps.any() or ink.size <= _SPECK_STEPS * steps[steps > 0].min()
