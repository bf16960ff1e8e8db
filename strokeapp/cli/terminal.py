"""Output that the commands share: headings, and on standard error, progress and warnings."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Never

import click
from tqdm import tqdm

from strokeapp.engine.ink import Sample
from strokeapp.formats.text import printable
from strokeapp.progress import Progress, Throttle

_BAR = "{desc} {percentage:3.0f}%|{bar}| {elapsed} so far, {remaining} to go"
_SECONDS_BETWEEN_LINES = 5


def heading(number: int, sample: Sample) -> str:
    """The line above one sample's results."""
    return printable(f"{number}. {sample.origin}" + ("" if sample.label is None else f", labelled {sample.label}"))


def note(message: str) -> None:
    click.echo(f"strokeapp: {printable(message)}", err=True)


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """A bar for each stage that takes long enough to need one. A file or a pipe gets whole lines instead."""
    if not sys.stderr.isatty():
        yield _progress_lines()
        return
    bars: dict[str, tqdm[Never]] = {}
    with ExitStack() as open_bar:

        def report(stage: str, done: int, total: int) -> None:
            if stage not in bars or bars[stage].total != total or done < bars[stage].n:
                open_bar.close()
                bars.clear()
                bar = tqdm(desc=stage, total=total, leave=False, delay=0.5, bar_format=_BAR)
                bars[stage] = open_bar.enter_context(bar)
            bars[stage].update(done - bars[stage].n)

        yield report


def clear_progress_bar() -> None:
    """For results that come while the bar is shown. It draws itself again below them."""
    if sys.stderr.isatty():
        click.echo(f"\r{' ' * (shutil.get_terminal_size().columns - 1)}\r", err=True, nl=False)


def _progress_lines() -> Progress:
    throttle = Throttle(_SECONDS_BETWEEN_LINES)

    def report(stage: str, done: int, total: int) -> None:
        if done < total and throttle.allow():
            note(f"{stage}: {done / total:.0%}")

    return report
