"""The arguments that several commands share, and reading what they name."""

import os
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from pathlib import Path

import click
import numpy as np

from strokeapp.cli.path_arguments import INPUT, LITERAL, expand_inputs, input_paths
from strokeapp.cli.terminal import note, progress_bars
from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, StrokeappError
from strokeapp.formats.collection import STANDARD_INPUT, SampleStream, read_samples
from strokeapp.formats.detect import HEAD_BYTES, INK_SUFFIXES, is_own_plot
from strokeapp.formats.file_trees import Disk
from strokeapp.formats.source import PageError
from strokeapp.formats.store import SampleStore
from strokeapp.formats.text import counted
from strokeapp.models import modelfile
from strokeapp.models.formula import weights
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.model import Model
from strokeapp.models.orientation import flipped, reads_better_flipped
from strokeapp.notation.symbols import label_for_folder
from strokeapp.storage import check_writable

_WARNINGS_SHOWN = 5

PATH = INPUT

paths = input_paths
strict = click.option("--strict", is_flag=True, help="Stop at a bad file in a folder or zip, instead of skipping it.")
flip_y = click.option("--flip-y", is_flag=True, help="Turn over ink that was stored upside down.")
model = click.option("--model", "model_path", type=INPUT, help="A trained model. The default is the bundled one.")
taught = click.option("--taught", is_flag=True, help="Add the symbols that you taught in the window.")
hand = click.option(
    "--hand",
    "hand_paths",
    metavar="PATH",
    multiple=True,
    type=LITERAL,
    callback=expand_inputs,
    help="First learn from labelled formulas by the same writer. It can be repeated.",
)


def samples(
    paths: Sequence[Path], strict: bool, labelled: bool = False, *, whole_documents: bool = False, flip_y: bool = False
) -> list[Sample]:
    with progress_bars() as progress:
        found = read_samples(
            paths,
            strict=strict,
            folder_label=label_for_folder,
            label_named_files=labelled,
            whole_documents=whole_documents,
            progress=progress,
        )
    kept = found.labelled if labelled else found.samples
    if not kept:
        advice = "a formula's label is its LaTeX" if whole_documents else "keep a folder for each label"
        names = ("standard input" if path == STANDARD_INPUT else str(path) for path in paths)
        raise StrokeappError(f"{', '.join(names)}: no sample has a label; {advice}")
    _note_flaws(found.skipped, found.warnings)
    if len(kept) < len(found.samples):
        note(f"left out {counted(len(found.samples) - len(kept), 'sample')} with no label")
    _note_totals(len(kept), found.skipped)
    return list(map(flipped, kept)) if flip_y else kept


def each_document(
    paths: Sequence[Path], strict: bool, *, pages: Container[int] | None = None, flip_y: bool = False
) -> Iterator[Sample]:
    """Formulas and pages, read as they are needed. The progress bar covers the caller's work on them too."""
    count = 0
    with progress_bars() as progress:
        stream = SampleStream(paths, strict=strict, whole_documents=True, pages=pages, progress=progress)
        for sample in stream:
            count += 1
            yield flipped(sample) if flip_y else sample
    _note_flaws(stream.skipped, stream.warnings)
    _note_totals(count, stream.skipped)


def _note_flaws(skipped: Sequence[FileError], warnings: Sequence[FileError]) -> None:
    for error in skipped:
        note(f"skipped {error}")
    for warning in warnings[:_WARNINGS_SHOWN]:
        note(f"warning: {warning}")
    if len(warnings) > _WARNINGS_SHOWN:
        note(f"{counted(len(warnings), 'warning')} in all")


def _note_totals(samples_read: int, skipped: Sequence[FileError]) -> None:
    kinds = Counter("page" if isinstance(error, PageError) else "file" for error in skipped)
    if kinds:
        totals = " and ".join(counted(count, kind) for kind, count in kinds.items())
        note(f"read {counted(samples_read, 'sample')}, skipped {totals}")


def warn_if_upside_down(model: Model, samples: Sequence[Sample], flip_y: bool) -> None:
    if reads_better_flipped(model, samples):
        note(f"warning: this ink reads far better upside down; try it {'without' if flip_y else 'with'} --flip-y")


def warn_of_other_units(model: Model, samples: Sequence[Sample]) -> None:
    if not (sizes := model.centres.sizes):
        return
    is_ignored = model.ignores_sizes(np.array([sample.ink.size for sample in samples]))
    if is_ignored.any():
        first, trained = samples[int(is_ignored.argmax())], "{:.4g} to {:.4g}".format(*sizes.span)
        note(
            f"warning: {first.origin}: its size, {first.ink.size:.4g}, is far outside the model's {trained}; "
            f"{counted(int(is_ignored.sum()), 'sample')} read by shape alone, as if in another unit"
        )


def check_output(output: Path, paths: Sequence[Path]) -> None:
    check_writable(output)
    target = Path(os.path.realpath(output))
    if not target.is_file():
        return
    is_ink = target.suffix.lower() in INK_SUFFIXES and not is_own_plot(Disk().head(target, HEAD_BYTES))
    places = [target, *target.parents] if is_ink else [target]
    # Names cannot be compared: on Windows and macOS, `A.jsonl` is `a.jsonl`.
    if any(path.exists() and path.samefile(place) for path in paths for place in places):
        raise FileError(output, "cannot be written: it is also an input")


def loaded_model(path: Path | None, with_taught: bool) -> Model:
    loaded = modelfile.load(path) if path else modelfile.bundled()
    return loaded.taught_with(_taught_ink()) if with_taught else loaded


def loaded_formula_model(path: Path | None, with_taught: bool) -> FormulaModel:
    loaded = weights.load(path) if path else weights.bundled()
    return loaded.taught_with(_taught_ink()) if with_taught else loaded


def _taught_ink() -> list[Sample]:
    found = SampleStore.taught().read()
    for error in found.skipped:
        note(f"skipped {error}")
    return found.labelled
