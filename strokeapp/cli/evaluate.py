"""`strokeapp evaluate`: measuring accuracy on labelled symbols or formulas."""

import json
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.formula_samples import reader_with_hand, scores_of
from strokeapp.cli.terminal import progress_bars
from strokeapp.formats.text import counted, printable
from strokeapp.models.training.evaluation import Evaluation, evaluate
from strokeapp.models.training.examples import Examples
from strokeapp.models.training.formula_scores import FormulaScores

_TOPS = (1, 3, 5, 10)
_ROWS = 10


@click.command("evaluate")
@inputs.paths
@click.option("--formulas", is_flag=True, help="Read each sample as a whole formula, whose label is its LaTeX.")
@inputs.model
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@inputs.taught
@inputs.hand
@inputs.flip_y
@inputs.strict
def command(
    paths: tuple[Path, ...],
    formulas: bool,
    model_path: Path | None,
    as_json: bool,
    taught: bool,
    hand_paths: tuple[Path, ...],
    flip_y: bool,
    strict: bool,
) -> None:
    """Measure a model's accuracy on labelled samples."""
    if hand_paths and not formulas:
        raise click.UsageError("--hand needs --formulas")
    if formulas:
        reader = reader_with_hand(inputs.loaded_formula_model(model_path, taught), hand_paths, strict, flip_y)
        samples = inputs.samples(paths, strict, labelled=True, whole_documents=True, flip_y=flip_y)
        _report_formulas(scores_of(samples, reader, strict), as_json)
        return
    model = inputs.loaded_model(model_path, taught)
    samples = inputs.samples(paths, strict, labelled=True, flip_y=flip_y)
    inputs.warn_if_upside_down(model, samples, flip_y)
    inputs.warn_of_other_units(model, samples)
    with progress_bars() as progress:
        result = evaluate(model, Examples.of(samples, progress, with_sizes=model.centres.sizes is not None), progress)
    _report_symbols(result, as_json)


def _report_symbols(result: Evaluation, as_json: bool) -> None:
    worst = [row for row in result.classes() if row.correct < row.samples][:_ROWS]
    confusions = result.confusions()[:_ROWS]
    if as_json:
        report = {
            "samples": len(result.ranks),
            "unknown": result.unknown,
            **{f"top{k}": result.top(k) for k in _TOPS},
            "worst_classes": [row._asdict() for row in worst],
            "confusions": [row._asdict() for row in confusions],
        }
        click.echo(json.dumps(report))
        return
    unknown = f" ({result.unknown:,} with a label that the model lacks, counted as wrong)" if result.unknown else ""
    lines = [counted(len(result.ranks), "sample") + unknown, *(f"  top-{k:<2} {result.top(k):6.2f}%" for k in _TOPS)]
    if worst:
        lines += ["", "Worst classes", *(f"  {row.correct:>5} of {row.samples:<5} {row.label}" for row in worst)]
        lines += ["", "Commonest confusions"]
        lines += [f"  {row.times:>5}  {row.label}  taken for  {row.taken_for}" for row in confusions]
    click.echo("\n".join(map(printable, lines)))


def _report_formulas(scores: FormulaScores, as_json: bool) -> None:
    rates = {name: scores.within(errors) for errors, name in enumerate(("exact", "within1", "within2"))}
    token_errors = scores.token_errors()[:_ROWS]
    if as_json:
        details = {
            "structures": [row._asdict() for row in scores.structures],
            "errors": [s._asdict() for s in token_errors],
        }
        click.echo(json.dumps({"samples": len(scores.comparisons), **rates, **details}))
        return
    names = ("exact", "within one token", "within two")
    lines = [counted(len(scores.comparisons), "formula")]
    lines += [f"  {name:<16} {rate:6.2f}%" for name, rate in zip(names, rates.values(), strict=True)]
    lines += ["", "Exact, by structure"]
    lines += [f"  {row.exact:6.2f}% of {row.formulas:<5} {row.name}" for row in scores.structures]
    if token_errors:
        lines += ["", "Commonest errors"]
        lines += [
            f"  {s.times:>5}  {s.truth or '(nothing)'}  taken for  {s.taken_for or '(nothing)'}" for s in token_errors
        ]
    click.echo("\n".join(map(printable, lines)))
