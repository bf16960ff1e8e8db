"""Reading samples as formulas, for the commands that print them and that score them."""

from collections.abc import Sequence

from strokeapp.cli.terminal import note, progress_bars
from strokeapp.engine.ink import Correction, Sample
from strokeapp.errors import FileError, InkError, StrokeappError
from strokeapp.formats.text import counted, quoted
from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.incremental_reader import IncrementalReader, check_stroke_count
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.training.formula_scores import FormulaScores, compare_formulas


def formulas_of(sample: Sample, model: FormulaModel) -> Sequence[Formula]:
    formula = _read(sample, model, sample.corrections or ())
    return formula.lines or [formula] if sample.is_page else [formula]


def scores_of(samples: Sequence[Sample], model: FormulaModel, strict: bool) -> FormulaScores:
    """Saved corrections are not applied. A sample whose label is not LaTeX is left out, or with `strict` refused."""
    comparisons, errors = [], list[FileError]()
    with progress_bars() as progress:
        for done, sample in enumerate(samples, 1):
            answer = _read(sample, model).latex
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


def _read(sample: Sample, model: FormulaModel, corrections: Sequence[Correction] = ()) -> Formula:
    try:
        check_stroke_count(len(sample.ink.stroke_sizes))
        return IncrementalReader(model).read(list(map(encode_stroke, sample.ink.timed_strokes())), corrections)
    except InkError as error:
        raise FileError(sample.origin, str(error)) from error
