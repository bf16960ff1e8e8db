"""Contact sheets of ink, to judge made ink beside real ink by eye."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from strokeapp.engine.ink import Sample

_CAPTION, _MARGIN, _OVERSAMPLING = 14, 6, 2
_COLOURS = ("black", "#c02020", "#1050c0", "#108030")
"""Strokes take these in turn, which shows their order."""


def draw_sheet(samples: Sequence[Sample], path: Path, columns: int = 20, cell: tuple[int, int] = (76, 76)) -> None:
    width, height = cell[0], cell[1] + _CAPTION
    size = (columns * width, -(-len(samples) // columns) * height)
    image = Image.new("RGB", (size[0] * _OVERSAMPLING, size[1] * _OVERSAMPLING), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.truetype("DejaVuSans.ttf", 10 * _OVERSAMPLING)
    for number, sample in enumerate(samples):
        corner = np.array([number % columns * width, number // columns * height])
        low, high = sample.ink.points.min(axis=0), sample.ink.points.max(axis=0)
        scale = 1 / (((high - low) / (np.array(cell) - 2 * _MARGIN)).max() or 1)
        for order, stroke in enumerate(sample.ink.strokes):
            points = ((stroke - (low + high) / 2) * scale + corner + np.array(cell) / 2) * _OVERSAMPLING
            colour = _COLOURS[order % len(_COLOURS)]
            pen.line(points.ravel().tolist(), colour, _OVERSAMPLING)
            pen.circle(points[0].tolist(), 1.5 * _OVERSAMPLING, colour)
        caption = (sample.label or "")[: width // 6]
        pen.text(((corner + np.array([2, cell[1]])) * _OVERSAMPLING).tolist(), caption, "#806000", font)
    image.resize(size, Image.Resampling.LANCZOS).save(path)
