import json
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.terminal import heading
from strokeapp.formats.text import printable
from strokeapp.models.recognizer import Recognizer


@click.command("recognize")
@inputs.paths
@inputs.model
@click.option("--top", type=click.IntRange(min=1), default=10, show_default=True, help="Candidates for each sample.")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each sample.")
@inputs.taught
@inputs.strict
def command(
    paths: tuple[Path, ...], model_path: Path | None, top: int, as_json: bool, taught: bool, strict: bool
) -> None:
    """Rank the candidates for each sample."""
    recognizer = Recognizer(inputs.loaded_model(model_path, taught))
    for number, sample in enumerate(inputs.samples(paths, strict), 1):
        ranking = recognizer.recognize(sample.ink.timed_strokes(), top)
        if as_json:
            click.echo(
                json.dumps({"label": sample.label, "candidates": [candidate._asdict() for candidate in ranking]})
            )
            continue
        click.echo(heading(number, sample) + (": no good match" if ranking.no_good_match else ""))
        for label, score in ranking:
            click.echo(f"  {score:6.1%}  {printable(label)}")
