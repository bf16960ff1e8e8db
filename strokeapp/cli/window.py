import sys
import traceback
from pathlib import Path

import click

from strokeapp.cli import inputs
from strokeapp.errors import StrokeappError
from strokeapp.ui.launch import alert, open_window
from strokeapp.ui.state.background import streams


@click.command("window")
@click.argument("file", required=False, type=inputs.PATH)
@inputs.flip_y
def command(file: Path | None, flip_y: bool) -> None:
    """Open the window."""
    if flip_y and not file:
        raise click.UsageError("--flip-y needs a FILE")
    # The window reads a PDF itself, so that it can show the first page before the last is converted.
    if file is None or (file.suffix.lower() == ".pdf" and file.is_file() and not flip_y):
        sys.exit(open_window(file))
    sys.exit(open_window(file, inputs.samples([file], strict=False, flip_y=flip_y)))


def main() -> None:
    """Run `strokeapp-window [FILE]`. It has no console on Windows, so the window reads FILE and reports problems."""
    streams.supply_missing()
    match sys.argv[1:]:
        case []:
            file = None
        case [name] if not name.startswith("-"):
            file = Path(name)
        case _:
            alert("strokeapp-window takes one file, or none; `strokeapp --help` lists the commands")
            sys.exit(2)
    try:
        sys.exit(open_window(file))
    except StrokeappError as error:
        alert(str(error))
    except Exception as error:
        traceback.print_exc()
        alert(streams.describe_fault(error))
    sys.exit(1)
