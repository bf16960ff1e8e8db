"""Draw many samples in one picture, to compare synthetic ink with real ink by eye."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from strokeapp.engine.ink import Sample

_CAPTION_HEIGHT, _FONT_SIZE, _CHARACTER_WIDTH, _MARGIN, _START_RADIUS = 14, 10, 6, 6, 1.5
"""In pixels."""
_OVERSAMPLING = 2
_STROKE_COLOURS = ("black", "#c02020", "#1050c0", "#108030")
"""Used in turn, to show the order of the strokes."""
_CAPTION_COLOUR = "#806000"


def draw_sheet(samples: Sequence[Sample], path: Path, columns: int = 20, cell: tuple[int, int] = (76, 76)) -> None:
    width, height = cell[0], cell[1] + _CAPTION_HEIGHT
    size = (columns * width, math.ceil(len(samples) / columns) * height)
    image = Image.new("RGB", (size[0] * _OVERSAMPLING, size[1] * _OVERSAMPLING), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.truetype("DejaVuSans.ttf", _FONT_SIZE * _OVERSAMPLING)
    room, half_cell = np.array(cell) - 2 * _MARGIN, np.array(cell) / 2
    for number, sample in enumerate(samples):
        row, column = divmod(number, columns)
        corner = np.array([column * width, row * height])
        low, high = sample.ink.points.min(axis=0), sample.ink.points.max(axis=0)
        centre, extent = (low + high) / 2, high - low
        scale = 1 / ((extent / room).max() or 1)
        for order, stroke in enumerate(sample.ink.strokes):
            points = ((stroke - centre) * scale + corner + half_cell) * _OVERSAMPLING
            colour = _STROKE_COLOURS[order % len(_STROKE_COLOURS)]
            pen.line(points.ravel().tolist(), colour, _OVERSAMPLING)
            pen.circle(points[0].tolist(), _START_RADIUS * _OVERSAMPLING, colour)
        caption = (sample.label or "")[: width // _CHARACTER_WIDTH]
        caption_corner = (corner + np.array([2, cell[1]])) * _OVERSAMPLING
        pen.text(caption_corner.tolist(), caption, _CAPTION_COLOUR, font)
    image.resize(size, Image.Resampling.LANCZOS).save(path)
