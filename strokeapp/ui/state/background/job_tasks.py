"""The tasks that a `Job` runs in another process. That process imports this module, and does not load Qt."""

from dataclasses import dataclass
from pathlib import Path

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import FileError
from strokeapp.formats.collection import Collection, read_samples
from strokeapp.formats.text import counted
from strokeapp.models import modelfile
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.centre_pictures import centre_pictures
from strokeapp.models.training.evaluation import Evaluation
from strokeapp.notation.symbols import label_for_folder
from strokeapp.progress import Progress, silent

_THUMBNAILS = 32


@dataclass(frozen=True)
class ThumbnailRow:
    """Small pictures of the samples or centres of one label."""

    label: str
    caption: str
    pictures: list[list[Floats]]


@dataclass(frozen=True)
class DatasetSummary:
    description: str
    rows: list[ThumbnailRow]
    problems: list[str]


@dataclass(frozen=True)
class TrainingResult:
    model_file: bytes
    held_out: Evaluation | None
    centres: list[ThumbnailRow]


def read(path: Path, as_formulas: bool = False, progress: Progress = silent) -> Collection:
    return read_samples([path], folder_label=label_for_folder, whole_documents=as_formulas, progress=progress)


def summarize(path: Path, progress: Progress) -> DatasetSummary:
    found = read(path, progress=progress)
    by_label: dict[str, list[Ink]] = {}
    for sample in _labelled(path, found):
        by_label.setdefault(str(sample.label), []).append(sample.ink)
    rows = [
        ThumbnailRow(label, counted(len(inks), "sample"), [ink.strokes for ink in inks[:_THUMBNAILS]])
        for label, inks in sorted(by_label.items())
    ]
    problems = [f"Skipped {error}" for error in found.skipped] + [f"Warning: {warning}" for warning in found.warnings]
    problems += dict.fromkeys(f"Left out, with no label: {s.origin}" for s in found.samples if s.label is None)
    description = f"{counted(len(found.labelled), 'sample')} of {counted(len(rows), 'label')}"
    skipped = f", {counted(len(found.skipped), 'file')} skipped" if found.skipped else ""
    return DatasetSummary(description + skipped, rows, problems)


def train(path: Path, kind: SpaceKind, progress: Progress) -> TrainingResult:
    from strokeapp.models.training import fitting  # Imported late, as it loads SciPy, which the window does not need.

    samples = _labelled(path, read(path, progress=progress))
    model, held_out = fitting.train(samples, kind, progress=progress)
    pictures = centre_pictures(model, samples, progress)
    rows = [ThumbnailRow(label, counted(len(own), "centre"), own[:_THUMBNAILS]) for label, own in pictures.items()]
    return TrainingResult(modelfile.to_bytes(model), held_out, rows)


def _labelled(path: Path, found: Collection) -> list[Sample]:
    if not found.labelled:
        raise FileError(path, "no sample has a label; keep a folder for each label")
    return found.labelled
