"""Which of an SVG document's lines are ink. They make one sample."""

from collections.abc import Callable, Iterator
from statistics import median

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Sample
from strokeapp.formats.points import strokes
from strokeapp.formats.readers.svg.figures import Figure, SvgDocument
from strokeapp.formats.readers.svg.styles import number
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import xmltree

_UNPAINTED = ("none", "transparent")
_HIGHLIGHTER_OPACITY = 0.5
_DOT_WIDTHS = 4
"""A filled circle up to this many pen widths across is a tap of the pen."""
_MIN_RULINGS = 4
_MIN_PIECES = 5
"""Fewer lines of one width, end to end, can be the strokes of a box."""


def read(source: Source) -> Iterator[Sample]:
    root = xmltree.parse(source)
    document = SvgDocument(source, root)
    figures = [figure for figure in document.figures() if _opacity(figure) > 0]
    if pens := [_width(figure) for figure in figures if _is_stroked(figure)]:
        largest_dot = _DOT_WIDTHS * median(pens)
        # A filled rectangle is the paper.
        figures = [_as_dot(figure, largest_dot) for figure in figures if _is_stroked(figure) or _is_filled(figure)]
        figures = _without(source, figures, lambda figure: not _is_stroked(figure), "filled shapes")
        figures = _without(
            source, figures, lambda figure: _opacity(figure) <= _HIGHLIGHTER_OPACITY, "translucent lines"
        )
        if sum(_is_ruling(figure, document.page) for figure in figures) >= _MIN_RULINGS:
            figures = _without(source, figures, lambda figure: _is_ruling(figure, document.page), "rulings")
    elif not figures:
        raise source.no_ink("the SVG has no paths; text and pictures are not ink")
    elif any(figure.line.closed or figure.style.get("fill", "none") != "none" for figure in figures):
        raise source.no_ink("the SVG has only filled outlines, not the lines that a pen drew")
    with source.at(root.line):
        yield source.page(strokes.joined(map(strokes.stroke, _strokes(figures))))


def _is_stroked(figure: Figure) -> bool:
    return figure.style.get("stroke", "none") not in _UNPAINTED and _width(figure) > 0


def _is_filled(figure: Figure) -> bool:
    return figure.tag != "rect" and figure.style.get("fill") not in _UNPAINTED


def _width(figure: Figure) -> float:
    return number(figure.style, "stroke-width") * figure.scale


def _opacity(figure: Figure) -> float:
    return number(figure.style, "opacity") * (number(figure.style, "stroke-opacity") if _is_stroked(figure) else 1)


def _as_dot(figure: Figure, largest: float) -> Figure:
    points = figure.line.points
    if _is_stroked(figure) or figure.tag not in ("circle", "ellipse") or np.ptp(points, axis=0).max() > largest:
        return figure
    middle = (points.min(axis=0, keepdims=True) + points.max(axis=0, keepdims=True)) / 2
    return figure._replace(line=figure.line._replace(points=middle), style={"stroke": "black"})


def _is_ruling(figure: Figure, page: Floats) -> bool:
    spans = np.ptp(figure.line.points, axis=0)
    return figure.line.segments == 1 and bool(spans.min() < 1e-6 and (spans >= 0.9 * page).any())


def _without(source: Source, figures: list[Figure], is_other: Callable[[Figure], bool], what: str) -> list[Figure]:
    """All of them, if none would be left."""
    kept = [figure for figure in figures if not is_other(figure)] or figures
    if len(kept) < len(figures):
        source.warn(f"{what} are not ink, and were left out: {len(figures) - len(kept)}")
    return kept


def _strokes(figures: list[Figure]) -> Iterator[Floats]:
    """To vary a stroke's width, programs write each of its segments as a path."""
    runs: list[list[Figure]] = []
    for figure in figures:
        if runs and _continues(runs[-1][-1], figure):
            runs[-1].append(figure)
        else:
            runs.append([figure])
    for run in runs:
        if len(run) >= _MIN_PIECES or len(set(map(_width, run))) > 1:
            yield np.concatenate([run[0].line.points[:1], *(piece.line.points[1:] for piece in run)])
        else:
            yield from (piece.line.points for piece in run)


def _continues(before: Figure, after: Figure) -> bool:
    gap = np.abs(before.line.points[-1] - after.line.points[0]).max()
    return before.line.segments == after.line.segments == 1 and bool(gap < 1e-3 * _width(before))
