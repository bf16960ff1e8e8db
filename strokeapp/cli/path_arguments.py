"""Path arguments. Windows' shells expand nothing in them, so that is done here; wildcards only for inputs."""

import glob
import os
from pathlib import Path

import click


def _shell_expands() -> bool:
    return os.name != "nt"


def _with_variables(argument: str) -> Path:
    """With `~` and environment variables expanded."""
    return Path(argument if _shell_expands() else os.path.expandvars(os.path.expanduser(argument)))  # noqa: PTH111


def matching_paths(path: Path) -> list[Path]:
    """The files that an input's wildcards match. A name that exists, such as `page[1].jsonl`, is only itself."""
    if _shell_expands() or os.path.lexists(path):
        return [path]
    return sorted(map(Path, glob.glob(str(path), recursive=True))) or [path]  # noqa: PTH207


class _LiteralPath(click.Path):
    def __init__(self) -> None:
        super().__init__(readable=False)

    def convert(self, value: str | os.PathLike[str], param: click.Parameter | None, ctx: click.Context | None) -> Path:
        return _with_variables(value) if isinstance(value, str) else Path(value)


class _OneInput(_LiteralPath):
    def convert(self, value: str | os.PathLike[str], param: click.Parameter | None, ctx: click.Context | None) -> Path:
        path, *others = matching_paths(super().convert(value, param, ctx))
        if others:
            self.fail(f"{value} matches {len(others) + 1} files, and one is needed", param, ctx)
        return path


LITERAL = OUTPUT = _LiteralPath()
INPUT = _OneInput()


def expand_inputs(_context: click.Context, _parameter: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    """The callback of an argument that takes several inputs."""
    return tuple(match for path in paths for match in matching_paths(path))


input_paths = click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=LITERAL, callback=expand_inputs)
