"""Labelled formulas by writer: those of the notebook pages, and those of CROHME's training set."""

import json
import re
import zipfile
from pathlib import Path

from strokeapp.engine.ink import Ink, Sample
from strokeapp.formats.collection import read_samples

TRAINING = "notebooks-train.zip"
ALIGNED = Path("checkpoints", "notebooks")
"""Where `tools.formulas.align_notebooks` writes."""
_WRITER = re.compile(rb'<annotation type="writer">([^<]+)')


def notebook_formulas(path: Path) -> dict[str, list[Sample]]:
    """Each writer's formulas, cut from the pages in order. Their labels are model-labelled."""
    with zipfile.ZipFile(path) as archive:
        pages = sorted(json.loads(archive.read("regions.json")), key=lambda page: page["file"])
    inks = {sample.origin.removeprefix(f"{path}/"): sample.ink for sample in read_samples([path]).samples}
    by_writer: dict[str, list[Sample]] = {}
    for page in pages:
        strokes, name = inks[page["file"]].strokes, page["file"]
        # Files are named WRITER/WRITER-NN.xopp, or NN-WRITER.xopp.
        writer = name.partition("/")[0] if "/" in name else Path(name).stem.partition("-")[2]
        for region in (region for region in page["regions"] if region["kind"] == "formula"):
            ink = Ink.from_strokes(strokes[index] for index in sorted(region["strokes"]))
            by_writer.setdefault(writer, []).append(Sample(ink, region["latex"], name))
    return by_writer


def crohme_formulas(path: Path, writers: int, each: int) -> dict[str, list[Sample]]:
    """The first `each` formulas of some evenly spaced writers who wrote that many."""
    with zipfile.ZipFile(path) as archive:
        writer_of = {f"{path}/{name}": _WRITER.search(archive.read(name)) for name in archive.namelist()}
    by_writer: dict[str, list[Sample]] = {}
    for sample in read_samples([path], whole_documents=True).labelled:
        if match := writer_of[sample.origin]:
            by_writer.setdefault(match[1].decode(errors="replace"), []).append(sample)
    names = [name for name, samples in by_writer.items() if len(samples) >= each]
    return {name: by_writer[name][:each] for name in names[:: max(len(names) // writers, 1)][:writers]}
