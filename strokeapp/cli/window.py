import sys
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.ui.launch import open_window


@click.command("window")
@click.argument("file", required=False, type=inputs.PATH)
def command(file: Path | None) -> None:
    """Open the window."""
    sys.exit(open_window(file, inputs.samples([file], strict=False) if file else []))
