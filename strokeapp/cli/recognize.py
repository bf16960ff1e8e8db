"""`strokeapp recognize`: ranking the candidates for each sample."""

import json
import warnings
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.terminal import heading
from strokeapp.formats.text import printable
from strokeapp.models.centres.sizes import SizeWarning
from strokeapp.models.model import Candidate
from strokeapp.models.recognizer import Recognizer
from strokeapp.notation.symbols import Notation, symbol


@click.command("recognize")
@inputs.paths
@inputs.model
@click.option("--top", type=click.IntRange(min=1), default=10, show_default=True, help="Candidates for each sample.")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each sample.")
@inputs.taught
@inputs.flip_y
@inputs.strict
def command(
    paths: tuple[Path, ...], model_path: Path | None, top: int, as_json: bool, taught: bool, flip_y: bool, strict: bool
) -> None:
    """Rank the candidates for each sample."""
    model = inputs.loaded_model(model_path, taught)
    samples = inputs.samples(paths, strict, flip_y=flip_y)
    inputs.warn_if_upside_down(model, samples, flip_y)
    inputs.warn_of_other_units(model, samples)
    recognizer = Recognizer(model)
    for number, sample in enumerate(samples, 1):
        with warnings.catch_warnings(action="ignore", category=SizeWarning):  # Said once above, for all.
            ranking = recognizer.recognize(sample.ink.timed_strokes(), top)
        if as_json:
            click.echo(json.dumps({"label": sample.label, "candidates": list(map(_described, ranking))}))
            continue
        click.echo(heading(number, sample) + (": no good match" if ranking.no_good_match else ""))
        for label, score in ranking:
            click.echo(f"  {score:6.1%}  {printable(label)}")


def _described(candidate: Candidate) -> dict[str, object]:
    spelling = symbol(candidate.label).spelling
    return candidate._asdict() | {"unicode": spelling(Notation.UNICODE), "typst": spelling(Notation.TYPST)}
