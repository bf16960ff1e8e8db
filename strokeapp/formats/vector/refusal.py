"""Whether the strokes that were recovered can stand for the page, and if not, why."""

from collections.abc import Mapping
from typing import NamedTuple

from strokeapp.engine.box import Box
from strokeapp.formats.text import counted
from strokeapp.formats.vector.drawing import Drawing

FILLED_SHAPES = "filled shapes"

_SCAN_SHARE, _NOTED_PICTURE_SHARE = 0.5, 0.1
"""Of the page, covered by pictures that show more than paper."""
_MAX_SCAN_LETTERS = 100
"""A scanner adds a line at most. With more typeset text, the picture is a slide's background."""
_MIN_STROKES_OVER_SCAN = 60
"""About two lines of writing. Fewer are remarks on the picture, and more are notes with a picture behind them."""
_MIN_PICTURES_AS_INK = 10


class Refusal(NamedTuple):
    reason: str
    is_loss: bool = True
    """There seems to be handwriting, and it cannot be had."""


class Tally(NamedTuple):
    """How much of each kind of thing a page has."""

    strokes: int
    guessed: int
    """Those of the strokes that come from merged outlines."""
    unrecovered: int
    """Shapes and textures that look like handwriting, and gave no stroke."""
    letters: int
    """Of typeset text."""
    left_out: Mapping[str, int]
    """By the name of each kind of path that is not ink."""


def refusal(drawing: Drawing, page: Box, tally: Tally) -> Refusal | None:
    is_scan = _picture_share(drawing, page) > _SCAN_SHARE and tally.letters <= _MAX_SCAN_LETTERS
    if is_scan and tally.strokes < _MIN_STROKES_OVER_SCAN:
        remarks = f", with only {counted(tally.strokes, 'stroke')} on top" if tally.strokes else ""
        return Refusal(f"it is a scan or a picture{remarks}; strokeapp needs the pen's strokes")
    if tally.letters and not tally.strokes and drawing.shapes:
        return Refusal("it has typeset text, and no handwriting", is_loss=False)
    pictures = sum(not picture.is_plain for picture in drawing.pictures)
    if pictures > max(_MIN_PICTURES_AS_INK, tally.strokes):
        return Refusal(f"most of it is stored as {pictures:,} pictures; strokeapp needs the pen's strokes")
    if tally.unrecovered > tally.strokes:
        return Refusal("most of its ink is filled shapes or texture, from which the pen's strokes cannot be recovered")
    if tally.strokes:
        return None
    if not drawing.shapes:
        return Refusal("it has no paths; text and pictures are not ink", is_loss=False)
    if set(tally.left_out) == {FILLED_SHAPES}:
        return Refusal("it has only filled outlines that are too thick to be a pen's strokes", is_loss=False)
    return Refusal("it has no handwriting; paper, pictures, highlighters and hidden lines are not ink", is_loss=False)


def doubts(drawing: Drawing, page: Box, tally: Tally) -> list[str]:
    """How the ink of a page that is not refused may differ from its handwriting."""
    found = []
    if _picture_share(drawing, page) > _NOTED_PICTURE_SHARE:
        found.append("pictures are not ink, so any writing in them is left out")
    if tally.unrecovered:
        found.append(f"no pen's strokes could be recovered from {counted(tally.unrecovered, 'filled shape')}")
    if tally.guessed:
        found.append(f"{counted(tally.guessed, 'stroke')} had to be guessed from outlines that hide how the pen moved")
    return found


def _picture_share(drawing: Drawing, page: Box) -> float:
    area = sum(page.shared_area(picture.box) for picture in drawing.pictures if not picture.is_plain)
    return area / page.area if area else 0
