"""Reading samples as formulas, for the commands that print them and that score them."""

from collections.abc import Sequence
from pathlib import Path

from strokeapp.cli import inputs
from strokeapp.cli.terminal import note, progress_bars
from strokeapp.engine.ink import Correction, Sample
from strokeapp.errors import FileError, InkError, LatexError, StrokeappError
from strokeapp.formats.text import counted, quoted
from strokeapp.models.formula.alignment.aligner import align
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.hand.hand import hand_with
from strokeapp.models.formula.hand.observing import observe
from strokeapp.models.formula.incremental_reader import IncrementalReader, check_stroke_count
from strokeapp.models.formula.strokes.encoding import EncodedStroke, encode_stroke
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.training.formula_scores import FormulaScores, compare_formulas


def reader_with_hand(model: FormulaModel, paths: Sequence[Path], strict: bool, flip_y: bool) -> IncrementalReader:
    """A sample that does not align with its label is left out, or with `strict` refused."""
    if not paths:
        return IncrementalReader(model)
    samples = inputs.samples(paths, strict, labelled=True, whole_documents=True, flip_y=flip_y)
    reader, observations, errors = ChunkReader(model), [], list[FileError]()
    with progress_bars() as progress:
        for done, sample in enumerate(samples, 1):
            try:
                strokes = _encoded(sample)
                observations += observe(strokes, align(strokes, str(sample.label), reader), reader)
            except (InkError, LatexError) as error:
                errors.append(FileError(sample.origin, f"cannot learn from {quoted(sample.label)}: {error}"))
                if strict:
                    raise errors[0] from error
            progress("Learning the hand", done, len(samples))
    if errors:
        note(f"learned from {len(samples) - len(errors):,} of {counted(len(samples), 'formula')}; first {errors[0]}")
    return IncrementalReader(model, hand_with(None, observations, len(model.vocabulary)))


def scores_of(samples: Sequence[Sample], reader: IncrementalReader, strict: bool) -> FormulaScores:
    """Saved corrections are not applied. A sample whose label is not LaTeX is left out, or with `strict` refused."""
    comparisons, errors = [], list[FileError]()
    with progress_bars() as progress:
        for done, sample in enumerate(samples, 1):
            answer = formula_of(sample, reader).latex
            try:
                comparisons.append(compare_formulas(str(sample.label), answer))
            except ValueError as error:
                errors.append(FileError(sample.origin, f"the label {quoted(sample.label)} is not LaTeX: {error}"))
                if strict:
                    raise errors[0] from error
            progress("Reading formulas", done, len(samples))
    if not comparisons:
        raise StrokeappError(f"no sample can be scored; {errors[0]}")
    if errors:
        note(f"left out {counted(len(errors), 'sample')}, first {errors[0]}")
    return FormulaScores(comparisons)


def formula_of(sample: Sample, reader: IncrementalReader, corrections: Sequence[Correction] = ()) -> Formula:
    try:
        return reader.read(_encoded(sample), corrections)
    except InkError as error:
        raise FileError(sample.origin, str(error)) from error


def _encoded(sample: Sample) -> list[EncodedStroke]:
    check_stroke_count(len(sample.ink.stroke_sizes))
    return list(map(encode_stroke, sample.ink.timed_strokes()))
