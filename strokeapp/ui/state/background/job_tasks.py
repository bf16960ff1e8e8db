"""Reading a file in a `Job`. That process imports this module, and does not load Qt."""

from pathlib import Path

from strokeapp.formats.collection import Collection, read_samples
from strokeapp.notation.symbols import label_for_folder
from strokeapp.progress import Progress, silent


def read(path: Path, as_formulas: bool = False, progress: Progress = silent) -> Collection:
    return read_samples([path], folder_label=label_for_folder, whole_documents=as_formulas, progress=progress)
