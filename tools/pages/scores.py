"""Scoring the regions that were found on a page against its model-labelled ones."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from strokeapp.models.formula.formula import Formula
from strokeapp.models.formula.page.regions import Region
from strokeapp.models.training.formula_scores import compare_formulas
from tools.pages.notebook_pages import NotebookPage

_SAME_INK = 0.9
"""The intersection over union, in strokes, from which a formula counts as found."""


class PageRates(NamedTuple):
    """In percent. All but the last are shares of the formulas."""

    found: float
    exact: float
    dropped: float
    """More than half of the formula's strokes are in none that was found."""
    prose: float
    """Of the text regions: more than half of the strokes are in formulas."""


def is_exact(latex: str, formula: Formula | None) -> bool:
    try:
        return formula is not None and not compare_formulas(latex, formula.latex).errors
    except ValueError:  # The label is not LaTeX that we can parse.
        return False


def page_counts(page: NotebookPage, regions: Sequence[Region]) -> Counter[str]:
    answers = [(set(region.strokes), region.formula) for region in regions if region.kind == "formula"]
    in_formulas, counts = {stroke for strokes, _ in answers for stroke in strokes}, Counter[str]()
    for truth in page.regions:
        own = set(truth["strokes"])
        counts[truth["kind"]] += 1
        if truth["kind"] == "formula":
            with_most = [(strokes, formula) for strokes, formula in answers if 2 * len(strokes & own) > len(own)]
            counts["found"] += any(len(strokes & own) >= _SAME_INK * len(strokes | own) for strokes, _ in with_most)
            counts["exact"] += any(is_exact(truth["latex"], formula) for _, formula in with_most)
            counts["dropped"] += 2 * len(own & in_formulas) < len(own)
        elif truth["kind"] == "text":
            counts["prose"] += 2 * len(own & in_formulas) > len(own)
    return counts


def page_rates(counts: Counter[str]) -> PageRates:
    of_formulas = (100 * counts[name] / max(counts["formula"], 1) for name in ("found", "exact", "dropped"))
    return PageRates(*of_formulas, 100 * counts["prose"] / max(counts["text"], 1))
