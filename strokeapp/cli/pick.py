"""`strokeapp pick`: a small window that prints one symbol or formula."""

import sys

import click

from strokeapp.cli.terminal import note
from strokeapp.notation.symbols import Notation
from strokeapp.ui.launch import pick


@click.command("pick")
@click.option("--to", "notation", type=click.Choice([n.key for n in Notation]), default="latex", show_default=True)
@click.option("--paste", is_flag=True, help="Start with the ink that is on the clipboard.")
def command(notation: str, paste: bool) -> None:
    """Draw one symbol or formula in a small window; print the choice and copy it. Esc exits with 1."""
    choice, notes = pick(notation, paste)
    # An editor takes standard error in with the choice, so the notes are for a terminal only.
    for text in notes if sys.stderr.isatty() else ():
        note(text)
    if choice is None:
        sys.exit(1)
    click.echo(choice.encode(errors="replace") if not sys.stdout.isatty() else choice)
