"""`strokeapp formula`: reading samples as whole formulas."""

import json
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.formula_samples import formulas_of, reader_with_hand
from strokeapp.formats.text import printable
from strokeapp.notation.symbols import Notation


@click.command("formula")
@inputs.paths
@click.option("--to", "notation", type=click.Choice([n.key for n in Notation]), default="latex", show_default=True)
@inputs.model
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each formula, with every notation.")
@inputs.taught
@inputs.hand
@inputs.flip_y
@inputs.strict
def command(
    paths: tuple[Path, ...],
    notation: str,
    model_path: Path | None,
    as_json: bool,
    taught: bool,
    hand_paths: tuple[Path, ...],
    flip_y: bool,
    strict: bool,
) -> None:
    """Read each sample as a whole formula, and a page of notes as one formula per line."""
    reader = reader_with_hand(inputs.loaded_formula_model(model_path, taught), hand_paths, strict, flip_y)
    for sample in inputs.samples(paths, strict, whole_documents=True, flip_y=flip_y):
        for formula in formulas_of(sample, reader):
            if not as_json:
                click.echo(printable(getattr(formula, notation)))
                continue
            symbols = [{"label": s.label, "score": s.score, "strokes": s.strokes} for s in formula.symbols]
            notations = {each.key: getattr(formula, each.key) for each in Notation}
            click.echo(json.dumps({"label": sample.label, **notations, "symbols": symbols}))
