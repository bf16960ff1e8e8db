"""Dividing Rnote's one sheet into pages, without cutting through anything that is written across a border."""

import math
from collections.abc import Sequence

import numpy as np

from strokeapp.errors import InkError
from strokeapp.formats.points.strokes import Y
from strokeapp.formats.points.visibility import PaintedStroke

_MOST_PAGES = 100_000
_LONGEST_WHOLE_SHEET = 3
"""In pages. On an endless sheet people ignore the borders, so it is divided only if it is longer."""
_GAP = 0.01
"""In pages: 3 mm of A4, which is more than the room between a fraction's bar and its rows."""


def divided(painted: Sequence[PaintedStroke], page_height: float, is_paged: bool) -> dict[int, list[PaintedStroke]]:
    """The strokes of each page that has any, by its number from 1. Pages side by side count as one."""
    if not painted or page_height < 1:
        return {1: list(painted)}
    tops = np.array([stroke.points[:, Y].min() for stroke in painted]) / page_height
    bottoms = np.array([stroke.points[:, Y].max() for stroke in painted]) / page_height
    if not is_paged and bottoms.max() - tops.min() <= _LONGEST_WHOLE_SHEET:
        return {1: list(painted)}

    # Strokes with no blank band between them stay together, on the page that holds their middle.
    downwards = np.argsort(tops)
    reached = np.maximum.accumulate(bottoms[downwards])
    rows = np.empty(len(painted))
    for band in np.split(downwards, np.flatnonzero(tops[downwards][1:] > reached[:-1] + _GAP) + 1):
        rows[band] = math.floor((tops[band].min() + bottoms[band].max()) / 2)
    numbers = rows - min(rows.min(), 0) + 1  # An endless sheet also reaches above its origin.
    if numbers.max() > _MOST_PAGES:
        raise InkError(f"the ink is spread over more than {_MOST_PAGES:,} pages")

    pages: dict[int, list[PaintedStroke]] = {}
    for number, stroke in zip(numbers.astype(int).tolist(), painted, strict=True):
        pages.setdefault(number, []).append(stroke)
    return dict(sorted(pages.items()))
