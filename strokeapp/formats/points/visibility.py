"""Which of a page's strokes are handwriting that shows: not a highlighter's, not whiteout, and not under whiteout.

The thresholds are set by judgement, from the default pens of Xournal++, Rnote and Office.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from statistics import median_low

import numpy as np

from strokeapp.engine.arrays import Flags, Floats
from strokeapp.engine.ink import MAX_MAGNITUDE, Ink, checked_point
from strokeapp.formats.points import strokes
from strokeapp.formats.points.colours import WHITE, Colour
from strokeapp.formats.points.coverage import PROBES, Coverage

HIGHLIGHTER_OPACITY = 0.6
"""At most. Highlighters are 0.5 or 128/255 opaque, or less."""

_WIDE, _HIGHLIGHTER_WIDE = 2, 4
"""In widths of the usual pen."""
_MOSTLY = 0.7
"""The share of a stroke's length from which all of it counts as covered. A scribble leaves specks."""


class Tool(Enum):
    PEN = auto()
    HIGHLIGHTER = auto()
    WHITEOUT = auto()
    """An eraser that paints over the ink and leaves it in the file, or a shape that is filled like the paper."""


@dataclass(frozen=True, eq=False)
class PaintedStroke:
    points: Floats
    """With the columns of `strokes.stroke`, or at least x and y."""
    width: float = 0.0
    """In the unit of the points. 0 if it is not known."""
    colour: Colour | None = None
    tool: Tool = Tool.PEN
    is_filled: bool = False
    """Its inside is painted too, and opaque."""

    def __post_init__(self) -> None:
        checked_point(np.abs(self.points[:, : strokes.TIME]).max(initial=0), 0)
        if not 0 <= self.width <= MAX_MAGNITUDE:  # No file is refused for a width.
            object.__setattr__(self, "width", 0.0)


def visible_ink(painted: Sequence[PaintedStroke], paper: Colour | None) -> Ink | None:
    """The ink of `visible_parts`, or None if there is none.

    Its `stroke_numbers` count every stroke of `Tool.PEN`, so that hiding one does not renumber the others.
    """
    parts = visible_parts(painted, paper)
    if not parts:
        return None
    ink = strokes.joined(painted[index].points[span] for index, span in parts.items())
    by_pen = [index for index, stroke in enumerate(painted) if stroke.tool is Tool.PEN and len(stroke.points)]
    if len(by_pen) == len(parts):
        return ink
    return replace(ink, source_numbers=tuple(number for number, index in enumerate(by_pen) if index in parts))


def visible_parts(painted: Sequence[PaintedStroke], paper: Colour | None) -> dict[int, slice]:
    """The index of each stroke that shows as handwriting, with its points, less any whited-out ends.

    `painted` is in the order of painting. `paper` is None where it is unknown, or is not of one colour.
    """
    indices = [index for index, stroke in enumerate(painted) if len(stroke.points) and not _is_transparent(stroke)]
    page = [painted[index] for index in indices]
    if not page:
        return {}
    coverage = Coverage([stroke.points[:, : strokes.TIME] for stroke in page])
    is_ink = np.array([stroke.tool is Tool.PEN for stroke in page])
    is_whiteout = np.array([stroke.tool is Tool.WHITEOUT for stroke in page])
    is_ink &= ~_translucent_highlighters(page, is_ink)
    is_whiteout |= _paper_coloured(page, is_ink, paper)
    is_ink &= ~is_whiteout
    is_ink &= ~_opaque_highlighters(page, is_ink, coverage)

    covered = np.zeros((len(page), PROBES), dtype=bool)
    for cover in np.flatnonzero(is_whiteout).tolist():
        earlier_ink = is_ink & (np.arange(len(page)) < cover)
        for index, probes in coverage.under(cover, page[cover].width, earlier_ink, page[cover].is_filled).items():
            covered[index] |= probes
    shares = covered.mean(axis=1)
    return {
        indices[index]: coverage.uncovered_span(index, covered[index]) if shares[index] else slice(None)
        for index in np.flatnonzero(is_ink & (shares < _MOSTLY)).tolist()
    }


def _is_transparent(stroke: PaintedStroke) -> bool:
    return stroke.colour is not None and stroke.colour.alpha <= 0


def _translucent_highlighters(page: Sequence[PaintedStroke], is_ink: Flags) -> Flags:
    """Thin translucent strokes that outnumber the opaque ones are the handwriting itself."""
    opacities = np.array([stroke.colour.alpha if stroke.colour else 1 for stroke in page])
    translucent = is_ink & (opacities <= HIGHLIGHTER_OPACITY)
    opaque = is_ink & ~translucent
    are_few = translucent.sum() <= opaque.sum()
    is_highlighter: Flags = translucent & (are_few | _are_wider(page, opaque, _WIDE))
    return is_highlighter


def _paper_coloured(page: Sequence[PaintedStroke], is_ink: Flags, paper: Colour | None) -> Flags:
    looks_alike = [stroke.colour is not None and stroke.colour.looks_like(paper or WHITE) for stroke in page]
    like_paper: Flags = is_ink & looks_alike
    if paper is not None:
        return like_paper
    # White could also be the handwriting on dark paper, so it takes two of three signs to call it whiteout.
    others = is_ink & ~like_paper
    is_dark = np.array([stroke.colour is None or stroke.colour.is_dark for stroke in page])
    are_few, others_are_dark = like_paper.sum() <= others.sum(), 2 * (others & is_dark).sum() > others.sum()
    signs = _are_wider(page, others, _WIDE).astype(int) + are_few + others_are_dark
    is_whiteout: Flags = like_paper & (signs >= 2)
    return is_whiteout


def _opaque_highlighters(page: Sequence[PaintedStroke], is_ink: Flags, coverage: Coverage) -> Flags:
    """A thick heading is as wide, but only a highlighter has thin strokes of another colour inside it."""
    is_wide = is_ink & _are_wider(page, is_ink, _HIGHLIGHTER_WIDE)
    is_thin, is_highlighter = is_ink & ~is_wide, np.zeros_like(is_ink)
    for cover in np.flatnonzero(is_wide).tolist():
        near = coverage.under(cover, page[cover].width, is_thin)
        inside = (page[index] for index, probes in near.items() if probes.mean() >= _MOSTLY)
        is_highlighter[cover] = any(stroke.colour != page[cover].colour for stroke in inside)
    return is_highlighter


def _are_wider(page: Sequence[PaintedStroke], pens: Flags, factor: float) -> Flags:
    """Which strokes are at least `factor` times as wide as is usual among `pens`."""
    widths = np.array([stroke.width for stroke in page])
    usual = median_low(widths[pens].tolist() or [0])
    are_wider: Flags = (widths >= factor * usual) & (usual > 0)
    return are_wider
