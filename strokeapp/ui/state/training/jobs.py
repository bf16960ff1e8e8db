"""Reading a dataset, training on it and analysing the model. These run in a `Job`, which does not load Qt."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Integers, Points
from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError
from strokeapp.formats import collection
from strokeapp.formats.text import counted
from strokeapp.models import modelfile
from strokeapp.models.model import Model
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.centre_map import map_centres, map_samples
from strokeapp.models.training.evaluation import Evaluation, embedded
from strokeapp.models.training.examples import members
from strokeapp.models.training.membership import Suspect, assign, find_suspects
from strokeapp.progress import Progress
from strokeapp.ui.state.background.job_tasks import read
from strokeapp.ui.state.training.sample_set import SampleSet, sample_key, sample_sources


class TrainingOptions(NamedTuple):
    space: SpaceKind
    with_sizes: bool = False
    has_guide_lines: bool = False
    left_out: frozenset[str] = frozenset()
    """The keys of samples that the user has left out."""


@dataclass(frozen=True, eq=False)
class DatasetSummary:
    description: str
    samples: SampleSet
    by_label: list[Integers]
    problems: list[str]


@dataclass(frozen=True, eq=False)
class TrainingResult:
    model_file: bytes
    held_out: Evaluation | None = None
    held_out_samples: SampleSet | None = None
    """In the order of the evaluation."""


@dataclass(frozen=True, eq=False)
class SampleAnalysis:
    """Where a dataset's samples lie among a model's centres. Indices refer to `samples`."""

    samples: SampleSet
    by_centre: list[Integers]
    """Nearest first."""
    suspects: list[Suspect]
    positions: Points
    """On the map."""


@dataclass(frozen=True, eq=False)
class ModelAnalysis:
    centre_positions: Points
    of_samples: SampleAnalysis | None
    """None if the dataset is not one that the model could have been trained on."""


def summarize(path: Path, progress: Progress) -> DatasetSummary:
    found = read(path, progress=progress)
    samples = SampleSet.of(*_kept(path, found), progress)
    problems = [f"Skipped {error}" for error in found.skipped] + [f"Warning: {warning}" for warning in found.warnings]
    problems += dict.fromkeys(f"Left out, with no label: {s.origin}" for s in found.samples if s.label is None)
    description = f"{counted(len(samples.keys), 'sample')} of {counted(len(samples.examples.labels), 'label')}"
    skipped = f", {counted(len(found.skipped), 'file')} skipped" if found.skipped else ""
    return DatasetSummary(description + skipped, samples, members(samples.examples.classes), problems)


def train(path: Path, options: TrainingOptions, progress: Progress) -> TrainingResult:
    from strokeapp.models.training import fitting  # Imported late, as it loads SciPy, which the window does not need.

    samples, sources = _kept(path, read(path, progress=progress), options.left_out)
    model, held_out = fitting.train(
        samples, options.space, 0, progress, with_sizes=options.with_sizes, has_guide_lines=options.has_guide_lines
    )
    if held_out is None or held_out.sample_indices is None:
        return TrainingResult(modelfile.to_bytes(model))
    indices = held_out.sample_indices.tolist()
    held_out_samples = SampleSet.of([samples[index] for index in indices], [sources[index] for index in indices])
    return TrainingResult(modelfile.to_bytes(model), held_out, held_out_samples)


def analyse(model_path: Path | None, path: Path | None, left_out: Collection[str], progress: Progress) -> ModelAnalysis:
    """With no `model_path`, of the bundled model. With no `path`, of the centres alone."""
    model = modelfile.load(model_path) if model_path else modelfile.bundled()
    centre_positions = map_centres(model.centres.points)
    if path is None:
        return ModelAnalysis(centre_positions, None)
    known = set(model.labels)
    kept = zip(*_kept(path, read(path, progress=progress), left_out), strict=True)
    pairs = [(sample, source) for sample, source in kept if sample.label in known]
    if not pairs:
        return ModelAnalysis(centre_positions, None)
    samples = SampleSet.of([sample for sample, _ in pairs], [source for _, source in pairs], progress)
    return ModelAnalysis(centre_positions, _analyse_samples(model, samples, centre_positions, progress))


def _analyse_samples(model: Model, samples: SampleSet, centre_positions: Points, progress: Progress) -> SampleAnalysis:
    examples, centres = samples.examples, model.centres
    points = embedded(model.space, examples.ink, progress)
    columns = {label: column for column, label in enumerate(model.labels)}
    membership = assign(centres, points, np.array([columns[label] for label in examples.labels])[examples.classes])
    return SampleAnalysis(
        samples,
        membership.by_centre(len(centres.points)),
        find_suspects(centres, points, membership, examples.sizes),
        map_samples(points, centres.points, centre_positions),
    )


def _kept(path: Path, found: collection.Collection, left_out: Collection[str] = ()) -> tuple[list[Sample], list[str]]:
    """The labelled samples that are not left out, and their sources."""
    if not found.labelled:
        raise FileError(path, "no sample has a label; keep a folder for each label")
    samples, sources = [], []
    for sample, source in zip(found.samples, sample_sources(found.samples), strict=True):
        if sample.label is not None and not (left_out and sample_key(sample) in left_out):
            samples.append(sample)
            sources.append(source)
    if not samples:
        raise FileError(path, "every sample is left out; put some back on the Suspects page")
    return samples, sources
