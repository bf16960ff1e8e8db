"""`strokeapp train`: building a model from labelled samples."""

from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.path_arguments import OUTPUT
from strokeapp.cli.terminal import progress_bars
from strokeapp.formats.text import counted, printable
from strokeapp.models import modelfile
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.fitting import train


@click.command("train")
@inputs.paths
@click.option("-o", "--output", required=True, metavar="MODEL", type=OUTPUT, help="The model file to write.")
@click.option(
    "--space",
    type=click.Choice([kind.value for kind in SpaceKind]),
    default=SpaceKind.BUNDLED.value,
    show_default=True,
    help="Put the centres in the bundled learned space, in plain coefficient space, or in a space learned here.",
)
@click.option("--seed", type=click.IntRange(min=0), default=0, help="The same seed and samples give the same model.")
@click.option("--sizes", is_flag=True, help="Count the ink's size, to tell c from C. Later ink needs the same unit.")
@inputs.flip_y
@inputs.strict
def command(
    paths: tuple[Path, ...], output: Path, space: str, seed: int, sizes: bool, flip_y: bool, strict: bool
) -> None:
    """Build a model from labelled samples."""
    inputs.check_output(output, paths)
    samples = inputs.samples(paths, strict, labelled=True, flip_y=flip_y)
    inputs.warn_if_upside_down(modelfile.bundled(), samples, flip_y)
    with progress_bars() as progress:
        model, held_out = train(samples, SpaceKind(space), seed, progress, with_sizes=sizes)
    modelfile.save(model, output)
    contents = f"{counted(len(model.labels), 'label')}, {counted(len(model.centres.points), 'centre')}"
    click.echo(printable(f"Wrote {output}: {contents}, from {counted(len(samples), 'sample')}."))
    if held_out:
        click.echo(held_out.summary("held-out sample") + ".")
