"""Reading a file in a `Job`. That process imports this module, and does not load Qt."""

import math
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from strokeapp.engine.ink import Sample
from strokeapp.formats.collection import Collection, SampleStream, read_samples, within_total_points
from strokeapp.notation.symbols import label_for_folder
from strokeapp.progress import Progress, silent

_SECONDS_BETWEEN_PARTS = 0.25


class FilePart(NamedTuple):
    found: Collection
    """The samples since the part before, and all the flaws so far."""
    is_last: bool


def read(path: Path, as_formulas: bool = False, progress: Progress = silent) -> Collection:
    return read_samples([path], folder_label=label_for_folder, whole_documents=as_formulas, progress=progress)


def read_in_parts(path: Path, as_formulas: bool, progress: Progress = silent) -> Iterator[FilePart]:
    """A file that begins with a page comes in several parts, the first of one page. Any other comes in one."""
    stream = SampleStream([path], folder_label=label_for_folder, whole_documents=as_formulas, progress=progress)
    waiting: list[Sample] = []
    sent_at = -math.inf
    for sample in within_total_points(stream):
        waiting.append(sample)
        if waiting[0].is_page and time.monotonic() - sent_at > _SECONDS_BETWEEN_PARTS:
            yield FilePart(Collection(waiting, stream.skipped, stream.warnings), is_last=False)
            waiting, sent_at = [], time.monotonic()
    yield FilePart(Collection(waiting, stream.skipped, stream.warnings), is_last=True)
