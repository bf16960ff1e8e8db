"""Strokes as arrays of complex points, y down, and the plain geometry that making ink needs."""

from typing import NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine.ink import Ink

Stroke: TypeAlias = NDArray[np.complex128]
Shape: TypeAlias = list[Stroke]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def of(cls, shape: Shape) -> Self:
        points = np.concatenate(shape)
        return cls(points.real.min(), points.imag.min(), points.real.max(), points.imag.max())

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def size(self) -> float:
        return max(self.width, self.height)

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2


def shape_of(ink: Ink) -> Shape:
    return [stroke[:, 0] + 1j * stroke[:, 1] for stroke in ink.strokes]


def ink_of(shape: Shape) -> Ink:
    points = np.concatenate(shape)
    return Ink(np.column_stack([points.real, points.imag]), tuple(map(len, shape)))


def length(stroke: Stroke) -> float:
    return float(np.abs(stroke[1:] - stroke[:-1]).sum())


def resampled(stroke: Stroke, count: int) -> Stroke:
    """At equal steps of arc length."""
    along = np.concatenate([[0], np.cumsum(np.abs(stroke[1:] - stroke[:-1]))])
    return np.interp(np.arange(count) * (along[-1] / (count - 1)), along, stroke)


def boxed(shape: Shape) -> Shape:
    """Centred on 0, with a longer side of 1."""
    box = Box.of(shape)
    return [(stroke - box.centre) / (box.size or 1) for stroke in shape]


def fitted(shape: Shape, target: Box, most_stretch: float = 1.5) -> Shape:
    """Moved and scaled into a box, changing its proportions by at most `most_stretch`."""
    box = Box.of(shape)
    across, down = target.width / max(box.width, 1e-9), target.height / max(box.height, 1e-9)
    if box.width > box.height:
        down = min(max(down, across / most_stretch), across * most_stretch)
    else:
        across = min(max(across, down / most_stretch), down * most_stretch)
    centred = (stroke - box.centre for stroke in shape)
    return [stroke.real * across + 1j * stroke.imag * down + target.centre for stroke in centred]


def forwards(stroke: Stroke) -> Stroke:
    """In the direction that most people would draw it: rightwards or downwards."""
    move = stroke[-1] - stroke[0]
    return stroke if move.real + 1.5 * move.imag >= 0 else stroke[::-1]


def in_writing_order(shape: Shape, random: np.random.Generator) -> Shape:
    """Roughly from the top left, and long strokes before the small marks that are added to them."""
    size, slant = Box.of(shape).size or 1, random.uniform(0.2, 1.4)
    places = [(stroke.mean() * np.exp(-1j * slant)).real - 0.15 * length(stroke) for stroke in shape]
    return [shape[index] for index in np.argsort(places + random.normal(0, 0.08 * size, len(shape)))]
