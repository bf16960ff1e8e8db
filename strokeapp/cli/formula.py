"""`strokeapp formula`: reading samples as whole formulas, and finding the formulas on pages."""

import json
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import click
import numpy as np

from strokeapp.cli import inputs
from strokeapp.cli.formula_pages import PageNumbers, RegionCounts, page_numbers, regions_of
from strokeapp.cli.formula_samples import formula_of, reader_with_hand
from strokeapp.cli.terminal import clear_progress_bar, note
from strokeapp.engine.ink import Sample
from strokeapp.formats.text import printable
from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.page.reader import PageReader
from strokeapp.notation.symbols import Notation

_AS_HELP = (
    "Take each sample as a page of notes, as lines that are all mathematics, or as one formula. "
    "The default is page for notebooks, SVG and PDF, and formula for other ink."
)


@click.command("formula")
@inputs.paths
@click.option("--to", "notation", type=click.Choice([n.key for n in Notation]), default="latex", show_default=True)
@click.option("--as", "layout", type=click.Choice(["page", "lines", "formula"]), help=_AS_HELP)
@click.option("--pages", metavar="RANGES", callback=page_numbers, help="Read only these pages, such as 2-5 or 1,4,7-.")
@inputs.model
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each formula, with every notation.")
@inputs.taught
@inputs.hand
@inputs.flip_y
@inputs.strict
def command(
    paths: tuple[Path, ...],
    notation: str,
    layout: str | None,
    pages: PageNumbers | None,
    model_path: Path | None,
    as_json: bool,
    taught: bool,
    hand_paths: tuple[Path, ...],
    flip_y: bool,
    strict: bool,
) -> None:
    """Print the formulas that are on a page of notes, and read any other sample as one formula."""
    reader = reader_with_hand(inputs.loaded_formula_model(model_path, taught), hand_paths, strict, flip_y)
    page_reader = PageReader(reader.chunk_reader.model, reader.chunk_reader.hand)
    samples = inputs.each_document(paths, strict, pages=pages, flip_y=flip_y)
    for origin, of_one_file in groupby(samples, key=lambda sample: sample.origin):
        counts = RegionCounts()
        for sample in of_one_file:
            if is_page := (layout == "page" if layout else sample.is_page):
                counts.add(regions := regions_of(sample, page_reader))
                formulas: Sequence[Formula] = [region.formula for region in regions if region.formula]
            else:
                whole = formula_of(sample, reader, sample.corrections or ())
                formulas = whole.lines if layout == "lines" and whole.lines else [whole]
            clear_progress_bar()
            for formula in formulas:
                has_place = is_page or sample.is_page
                click.echo(_json(formula, sample, has_place) if as_json else printable(getattr(formula, notation)))
        if left_out := counts.left_out():
            clear_progress_bar()
            note(f"{origin}: {left_out}")


def _json(formula: Formula, sample: Sample, has_place: bool) -> str:
    numbers = sample.ink.stroke_numbers
    symbols = [
        {"label": symbol.label, "score": symbol.score, "strokes": [numbers[index] for index in symbol.strokes]}
        for symbol in formula.symbols
    ]
    notations = {each.key: getattr(formula, each.key) for each in Notation}
    place = {"file": sample.origin, "page": sample.page or 1, "box": _box(formula, sample)} if has_place else {}
    return json.dumps({"label": sample.label, **notations, "symbols": symbols, **place})


def _box(formula: Formula, sample: Sample) -> list[float]:
    """Left, top, right and bottom. A formula whose strokes are all strays has the box of the whole sample."""
    strokes = sample.ink.strokes
    points = np.vstack([strokes[index] for symbol in formula.symbols for index in symbol.strokes] or strokes)
    return [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]
