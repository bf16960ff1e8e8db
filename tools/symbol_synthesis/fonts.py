"""Pictures of glyphs, from open fonts and from the symbol table's own outlines."""

import gzip
import json
import shutil
import subprocess
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import numpy as np
import svgelements
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

from strokeapp.engine.arrays import Flags

EM = 128
"""In pixels."""
_MARGIN = 12
_OUTLINE_EM = 1000
_MAX_BLANK_LEVEL = 110
"""Of 255. A pixel with more coverage counts as ink."""
_POINTS_PER_CURVE = 6


@dataclass(frozen=True)
class Font:
    file: str
    weight: float
    """How often its glyphs are chosen. Fonts with plain lines of even width are the most like handwriting."""

    @cached_property
    def _path(self) -> str:
        paths = [*_output_lines("kpsewhich", self.file), *_output_lines("fc-list", "--format=%{file}\n")]
        if found := sorted(path for path in paths if path.endswith(f"/{self.file}")):
            return found[0]
        raise FileNotFoundError(f"the font {self.file} is not installed; see data/README.md")

    @cached_property
    def _face(self) -> ImageFont.FreeTypeFont:
        return ImageFont.truetype(self._path, EM, layout_engine=ImageFont.Layout.BASIC)

    @cached_property
    def _characters(self) -> set[str]:
        return set(map(chr, TTFont(self._path, lazy=True).getBestCmap()))

    def picture(self, character: str | None) -> Flags | None:
        if character is None or character not in self._characters:
            return None
        mask = self._face.getmask(character)
        width, height = mask.size
        coverage = np.frombuffer(bytes(mask), np.uint8).reshape(height, width)
        return _trimmed(coverage > _MAX_BLANK_LEVEL)


FONTS = (
    Font("NotoSansMath-Regular.ttf", 3),
    Font("DejaVuSans.ttf", 2),
    Font("FiraMath-Regular.otf", 2),
    Font("GFSNeohellenicMath.otf", 1),
    Font("NewCMMath-Regular.otf", 2),
    Font("STIXTwoMath-Regular.otf", 1),
    Font("Euler-Math.otf", 1),
    Font("NotoSansSymbols-Regular.ttf", 1),
    Font("NotoSansSymbols2-Regular.ttf", 1),
)
OUTLINE_WEIGHT = 2
"""The weight of the symbol table's own outline. It appears on the label's card, and people copy it."""


@cache
def outlines() -> dict[str, str]:
    return json.loads(gzip.decompress(files("strokeapp").joinpath("assets/glyphs.json.gz").read_bytes()))


def outline_picture(label: str) -> Flags | None:
    if label not in outlines():
        return None
    contours, along = [], np.linspace(0, 1, _POINTS_PER_CURVE)
    for contour in svgelements.Path(outlines()[label]).as_subpaths():
        curves = [piece.npoint(along) for piece in contour if not isinstance(piece, svgelements.Move)]
        if curves:
            contours.append(np.concatenate(curves) * EM / _OUTLINE_EM)
    corner = np.concatenate(contours).min(axis=0)
    width, height = (np.concatenate(contours).max(axis=0) - corner + 2).astype(int)
    winding = np.zeros((height, width))
    for contour in contours:
        image = Image.new("1", (width, height))
        ImageDraw.Draw(image).polygon((contour - corner).ravel().tolist(), fill=1)
        x, y = contour.T
        orientation = np.sign(x @ np.roll(y, -1) - y @ np.roll(x, -1))
        winding += orientation * np.asarray(image)
    return _trimmed(winding != 0)


def _output_lines(program: str, *arguments: str) -> list[str]:
    """A program that is not installed gives none."""
    if not shutil.which(program):
        return []
    return subprocess.run([program, *arguments], capture_output=True, text=True, check=False).stdout.splitlines()


def _trimmed(picture: Flags) -> Flags | None:
    rows, columns = np.nonzero(picture)
    if not len(rows):
        return None
    top, bottom, left, right = rows.min(), rows.max() + 1, columns.min(), columns.max() + 1
    return np.pad(picture[top:bottom, left:right], _MARGIN)
