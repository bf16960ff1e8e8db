"""The `strokeapp` command: it finds the subcommand, and turns errors into one line."""

import io
import sys
from importlib import import_module

import click

from strokeapp.cli.terminal import note
from strokeapp.errors import StrokeappError, cause

_COMMANDS = ("train", "centres", "recognize", "formula", "pick", "evaluate", "fit", "convert")
_FLIP_Y = "--flip-y"
_INTERRUPTED = 130


class _Commands(click.Group):
    """Imports only the command that runs, and takes any other first word for a file to open in the window."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command: click.Command = import_module(f"strokeapp.cli.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in _COMMANDS:
            if ctx.params["flip_y"]:
                ctx.fail(f"{_FLIP_Y} goes after the command")
            return args[0], self.get_command(ctx, args[0]), args[1:]
        if args[1:] not in ([], [_FLIP_Y]):
            ctx.fail(f"'{args[0]}' is not a command; the commands are {', '.join(_COMMANDS)}")
        flags = [_FLIP_Y] if args[1:] or ctx.params["flip_y"] else []
        return "", self.get_command(ctx, "window"), [*flags, "--", args[0]]


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    subcommand_metavar="[FILE] | COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="strokeapp", message="strokeapp %(version)s")
@click.option(_FLIP_Y, is_flag=True, help="Open FILE turned over, for ink that was stored upside down.")
@click.pass_context
def commands(context: click.Context, flip_y: bool) -> None:
    """Recognise handwritten symbols and formulas. With no command, open the window, on FILE if one is given.

    A PATH is a file, a folder or a zip of ink, or - for standard input.
    """
    if context.invoked_subcommand is None:
        context.invoke(import_module("strokeapp.cli.window").command, file=None, flip_y=flip_y)


def _set_output_encoding() -> None:
    """Redirected output is UTF-8. Python's default on Windows is a code page that lacks most mathematical signs."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A label need not fit a terminal's encoding, and a file name need not be valid Unicode.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def main(arguments: list[str] | None = None) -> None:
    _set_output_encoding()
    try:
        # click would expand wildcards in every argument, outputs included. See `path_arguments`.
        sys.exit(commands.main(arguments, "strokeapp", standalone_mode=False, windows_expand_args=False))
    except click.UsageError as error:
        message, status = " ".join(error.format_message().split()).rstrip(".") + " (see --help)", error.exit_code
    except click.Abort:
        message, status = "interrupted", _INTERRUPTED
    except StrokeappError as error:
        message, status = str(error), 1
    except MemoryError:
        message, status = "out of memory", 1
    except OSError as error:
        message, status = f"{error.filename}: {cause(error)}" if error.filename else cause(error), 1
    note(message)
    sys.exit(status)
