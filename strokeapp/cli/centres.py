"""`strokeapp centres`: listing a model's cluster centres, and drawing their pictures."""

import json
from dataclasses import asdict
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.cli.path_arguments import OUTPUT
from strokeapp.cli.terminal import note
from strokeapp.errors import ModelError
from strokeapp.formats.text import counted, printable, quoted
from strokeapp.models.centres.explanation import CentreTable
from strokeapp.notation.symbols import label_for_folder
from strokeapp.storage import check_suffix

_MAX_LABEL_WIDTH = 24


@click.command("centres")
@click.argument("labels", metavar="[LABEL]...", nargs=-1)
@inputs.model
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each centre, with its picture.")
@click.option("--plot", metavar="OUT", type=OUTPUT, help="Draw a sheet of the pictures as .png or .svg.")
@inputs.taught
def command(labels: tuple[str, ...], model_path: Path | None, as_json: bool, plot: Path | None, taught: bool) -> None:
    """List a model's centres with their members: all, or those of each LABEL."""
    if plot:
        check_suffix(plot, (".png", ".svg"))
        inputs.check_output(plot, [model_path] if model_path else [])
    table = CentreTable(inputs.loaded_model(model_path, taught))
    chosen = [_known_label(table, label, model_path) for label in labels] or table.by_label
    indices = [index for label in dict.fromkeys(chosen) for index in table.by_label[label]]
    if table.missing_pictures_notice:
        note(f"{model_path}: {table.missing_pictures_notice}")
    if plot:
        from strokeapp.ui.launch import save_centre_sheet  # Qt loads only when it is needed.

        save_centre_sheet(table, indices, plot)
    if as_json:
        for index in indices:
            click.echo(json.dumps(asdict(table.centre(index))))
        return
    width = min(max(len(printable(table.labels[index])) for index in indices), _MAX_LABEL_WIDTH)
    for index in indices:
        click.echo(f"{printable(table.labels[index]):<{width}}  {table.describe_members(index)}")
    click.echo(f"{counted(len(indices), 'centre')} of {counted(len(set(chosen)), 'label')}")


def _known_label(table: CentreTable, name: str, model_path: Path | None) -> str:
    """As with a folder's name, `alpha` and `α` stand for `\\alpha`."""
    for label in (name, label_for_folder(name), f"\\{name}"):
        if label in table.by_label:
            return label
    raise ModelError(f"{model_path or 'the bundled model'} has no label {quoted(name)}")
