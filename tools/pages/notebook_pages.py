"""Reading a zip of notebook pages with their model-labelled regions."""

import json
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from strokeapp.engine.ink import Ink
from strokeapp.formats.collection import read_samples
from strokeapp.models.formula.page.strokes import PageStroke


class NotebookPage(NamedTuple):
    name: str
    ink: Ink
    regions: list[dict[str, Any]]
    """Each has a `kind` and `strokes`, and a formula its `latex`."""

    @property
    def writer(self) -> str:
        """Files are named WRITER/WRITER-NN.xopp, or NN-WRITER.xopp."""
        return self.name.partition("/")[0] if "/" in self.name else Path(self.name).stem.partition("-")[2]

    def strokes(self) -> list[PageStroke]:
        return list(map(PageStroke, self.ink.timed_strokes()))


def notebook_pages(path: Path) -> list[NotebookPage]:
    with zipfile.ZipFile(path) as archive:
        pages = sorted(json.loads(archive.read("regions.json")), key=lambda page: page["file"])
    inks = {sample.origin.removeprefix(f"{path}/"): sample.ink for sample in read_samples([path]).samples}
    return [_page(page["file"], inks[page["file"]], page["regions"]) for page in pages]


def _page(name: str, ink: Ink, regions: list[dict[str, Any]]) -> NotebookPage:
    """The labels also count whited-out pen strokes, which the ink lacks. The page's regions index its ink."""
    index_of = {number: index for index, number in enumerate(ink.stroke_numbers)}
    indexed = [each | {"strokes": [index_of[n] for n in each["strokes"] if n in index_of]} for each in regions]
    return NotebookPage(name, ink, [region for region in indexed if region["strokes"]])
