"""Labelled formulas by writer: those of the notebook pages, and those of CROHME's training set."""

import argparse
import re
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from random import Random
from typing import TypeVar

import numpy as np

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import FileError
from strokeapp.formats.collection import read_samples
from tools.corpus import model_label
from tools.pages.notebook_pages import notebook_pages

TRAINING, LABELLED = "notebooks-train.zip", "notebooks-labelled.zip"
ALIGNED = Path("checkpoints", "notebooks")
"""Where `tools.formulas.align_notebooks` writes."""
HELD_OUT_WRITERS = ("daromacarlo", "gilberto-sassi", "stephenbeckr")
"""Of the training writers. `--hold-out` leaves them out, so that settings can be tuned on them."""
_MAX_PER_WRITER = 40
"""Of one label's symbols. Three of the writers would otherwise give two thirds of all."""
_WRITER = re.compile(rb'<annotation type="writer">([^<]+)')

T = TypeVar("T")


def notebook_formulas(path: Path) -> dict[str, list[Sample]]:
    """Each writer's formulas, cut from the pages in order. Their labels are model-labelled."""
    by_writer: dict[str, list[Sample]] = {}
    for page in notebook_pages(path):
        strokes = page.ink.strokes
        for region in (region for region in page.regions if region["kind"] == "formula"):
            ink = Ink.from_strokes(strokes[index] for index in sorted(region["strokes"]))
            by_writer.setdefault(page.writer, []).append(Sample(ink, region["latex"], page.name))
    return by_writer


def crohme_formulas(path: Path, writers: int, each: int) -> dict[str, list[Sample]]:
    """The first `each` formulas of some evenly spaced writers who wrote that many."""
    with zipfile.ZipFile(path) as archive:
        writer_of = {f"{path}/{name}": _WRITER.search(archive.read(name)) for name in archive.namelist()}
    by_writer: dict[str, list[Sample]] = {}
    for sample in read_samples([path], whole_documents=True).labelled:
        if match := writer_of[sample.origin]:
            by_writer.setdefault(match[1].decode(errors="replace"), []).append(sample)
    names = [name for name, samples in by_writer.items() if len(samples) >= each]
    return {name: by_writer[name][:each] for name in names[:: max(len(names) // writers, 1)][:writers]}


def add_aligned_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--notebooks", type=Path, default=ALIGNED, help="the output of tools.formulas.align_notebooks")


def add_notebook_options(parser: argparse.ArgumentParser) -> None:
    add_aligned_option(parser)
    parser.add_argument("--hold-out", action="store_true", help="leave out three of their writers, to tune on")


def aligned_formulas(folder: Path, hold_out: bool = False) -> dict[str, list[Sample]]:
    """Each writer's training formulas, with one correction per symbol."""
    if not (paths := {path.stem: path for path in sorted(folder.glob("*.jsonl"))}):
        raise FileError(folder, "no aligned formulas; run `python -m tools.formulas.align_notebooks CORPUS` first")
    chosen = without_held_out(paths) if hold_out else paths
    return {writer: read_samples([path]).samples for writer, path in chosen.items()}


def without_held_out(by_writer: Mapping[str, T]) -> dict[str, T]:
    return {writer: own for writer, own in by_writer.items() if writer not in HELD_OUT_WRITERS}


def copy_key(ink: Ink) -> bytes:
    """Writers paste their own formulas, and the copies have the same key."""
    return np.round(ink.points - ink.points[0], 1).tobytes()


def notebook_symbols(by_writer: Mapping[str, Sequence[Sample]], max_per_writer: int = _MAX_PER_WRITER) -> list[Sample]:
    """The symbols of aligned formulas, with their writer as the origin, and at most this many of each label by each.

    A bar or an accent is left out, since it is stretched to fit what it covers.
    """
    found: dict[tuple[str, str], dict[bytes, Ink]] = {}
    for writer, formulas in by_writer.items():
        for formula in formulas:
            strokes = formula.ink.strokes
            for symbol in formula.corrections or ():
                if label := model_label(str(symbol.label)):
                    ink = Ink.from_strokes(strokes[index] for index in sorted(symbol.strokes))
                    found.setdefault((writer, label), {})[copy_key(ink)] = ink
    random = Random(0)
    return [
        Sample(ink, label, writer)
        for (writer, label), inks in found.items()
        for ink in random.sample(list(inks.values()), min(len(inks), max_per_writer))
    ]
