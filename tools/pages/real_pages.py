"""The notebooks' pages with their model-labelled regions, and their formulas written again in other hands."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.box import Box
from strokeapp.engine.ink import REGION_KINDS, Sample
from strokeapp.models.formula.page.regions import FORMULA, MARK, TEXT
from tools.formulas.annotated_formula import X_HEIGHTS_PER_UNIT, AnnotatedFormula
from tools.formulas.synthesis.rewriting import rewritten
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.training.notebook_formulas import annotated
from tools.pages.labelled_ink import UNKNOWN, LabelledInk
from tools.pages.notebook_pages import NotebookPage, notebook_pages

_REWRITINGS = 6


class RealRegion(NamedTuple):
    ink: LabelledInk
    rewritten: Sequence[LabelledInk] = ()
    """A formula in other hands, in the same place."""

    @property
    def kind(self) -> int:
        return int(self.ink.kinds[0])


RealPage = list[RealRegion]


def real_pages(
    path: Path, aligned: Mapping[str, Sequence[Sample]], bank: SymbolBank, random: Random
) -> dict[str, list[RealPage]]:
    """Each writer's pages, in x-heights. `aligned` has the symbols of most of their formulas."""
    by_ink = {_key(sample.ink.points): sample for samples in aligned.values() for sample in samples}
    by_writer: dict[str, list[RealPage]] = {}
    for page in notebook_pages(path):
        by_writer.setdefault(page.writer, []).append(_regions(page, by_ink, bank, random))
    return by_writer


def _key(points: Floats) -> bytes:
    return np.round(points, 1).tobytes()


def _regions(page: NotebookPage, aligned: Mapping[bytes, Sample], bank: SymbolBank, random: Random) -> RealPage:
    strokes = page.ink.strokes
    whole = LabelledInk.of([stroke.vertices for stroke in page.strokes()], UNKNOWN)
    whole = whole.moved(0, X_HEIGHTS_PER_UNIT / whole.boxes.unit)
    formula_boxes = [whole.take(np.array(each["strokes"])).box for each in page.regions if each["kind"] == "formula"]
    regions = []
    for region in page.regions:
        indices, kind = (
            np.sort(region["strokes"]),
            REGION_KINDS.index(region["kind"]) if region["kind"] in REGION_KINDS else UNKNOWN,
        )
        ink = whole.take(indices).as_region(kind)
        if kind == FORMULA and (sample := aligned.get(_key(np.vstack([strokes[index] for index in indices])))):
            regions.append(_with_symbols(ink, replace(annotated(sample), strokes=ink.strokes), bank, random))
        elif kind == TEXT:
            regions += map(RealRegion, _split_at_formulas(ink, formula_boxes))
        elif kind == MARK:  # One such region can hold marks from all over the page.
            regions += (RealRegion(ink.take(np.array([stroke]))) for stroke in range(len(ink)))
        else:
            regions.append(RealRegion(ink))
    return regions


def _with_symbols(ink: LabelledInk, formula: AnnotatedFormula, bank: SymbolBank, random: Random) -> RealRegion:
    own, *others = (
        LabelledInk.of(each.strokes, FORMULA, [each.labels[owner] for owner in each.owners])
        for each in (formula, *rewritten([formula] * _REWRITINGS, bank, random))
    )
    return RealRegion(replace(own, times=ink.times), [other.written_at(np.median(ink.times)) for other in others])


def _split_at_formulas(text: LabelledInk, formulas: Sequence[Box]) -> list[LabelledInk]:
    """The text on each side of a formula becomes a region of its own."""
    middle = np.median(text.boxes.centres[:, 1])
    cuts = sorted(box.centre.real for box in formulas if box.top < middle < box.bottom)
    return replace(text, regions=np.searchsorted(cuts, text.boxes.centres[:, 0])).split()
