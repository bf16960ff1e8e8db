"""`strokeapp convert`: rewriting samples in another format."""

from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.path_arguments import OUTPUT
from strokeapp.formats.detect import writer_for
from strokeapp.formats.store import export
from strokeapp.formats.text import counted, printable


@click.command("convert")
@inputs.paths
@click.option("-o", "--output", required=True, metavar="OUT", type=OUTPUT, help="A .jsonl or .inkml file.")
@inputs.flip_y
@inputs.strict
def command(paths: tuple[Path, ...], output: Path, flip_y: bool, strict: bool) -> None:
    """Rewrite samples as JSON Lines or InkML."""
    writer_for(output)  # Refuses an unknown format before the reading starts.
    inputs.check_output(output, paths)
    samples = inputs.samples(paths, strict, flip_y=flip_y)
    export(samples, output)
    click.echo(printable(f"Wrote {output}: {counted(len(samples), 'sample')}."))
