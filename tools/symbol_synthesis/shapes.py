"""Strokes as arrays of complex points, y down, and the geometry that synthesis needs."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine.box import Box
from strokeapp.engine.ink import Ink
from strokeapp.engine.polylines import length

Stroke: TypeAlias = NDArray[np.complex128]
Shape: TypeAlias = list[Stroke]

_DOWNWARD_PREFERENCE = 1.5
"""A diagonal stroke is more often drawn downwards than rightwards."""
_LONG_STROKE_PREFERENCE, _ORDER_DEVIATION = 0.15, 0.08


def box_of(shape: Shape) -> Box:
    points = np.concatenate(shape)
    return Box(points.real.min(), points.imag.min(), points.real.max(), points.imag.max())


def shape_of(ink: Ink) -> Shape:
    return [stroke[:, 0] + 1j * stroke[:, 1] for stroke in ink.strokes]


def ink_of(shape: Shape) -> Ink:
    points = np.concatenate(shape)
    return Ink(np.column_stack([points.real, points.imag]), tuple(map(len, shape)))


def connecting_arc(start: complex, stop: complex, bulge: float, count: int) -> Stroke:
    """Return `count` points of a parabola between `start` and `stop`, without those two. A `bulge` of 0 is straight."""
    along = np.linspace(0, 1, count + 2)[1:-1]
    return start + (stop - start) * (along + 1j * bulge * along * (1 - along))


def boxed(shape: Shape) -> Shape:
    """Centre the shape on 0, and scale its longer side to 1."""
    box = box_of(shape)
    return [(stroke - box.centre) / (box.size or 1) for stroke in shape]


def fitted(shape: Shape, target: Box, max_stretch: float = 1.5) -> Shape:
    """Move and scale the shape into a box. Its proportions change by a factor of at most `max_stretch`."""
    box = box_of(shape)
    across, down = target.width / max(box.width, 1e-9), target.height / max(box.height, 1e-9)
    if box.width > box.height:
        down = min(max(down, across / max_stretch), across * max_stretch)
    else:
        across = min(max(across, down / max_stretch), down * max_stretch)
    centred = (stroke - box.centre for stroke in shape)
    return [stroke.real * across + 1j * stroke.imag * down + target.centre for stroke in centred]


def forwards(stroke: Stroke) -> Stroke:
    """Give the stroke the direction in which most people would draw it: rightwards or downwards."""
    move = stroke[-1] - stroke[0]
    return stroke if move.real + _DOWNWARD_PREFERENCE * move.imag >= 0 else stroke[::-1]


def in_writing_order(shape: Shape, random: np.random.Generator) -> Shape:
    """Sort the strokes roughly from the top left. Long strokes come before the small marks added to them."""
    rotation = np.exp(-1j * random.uniform(0.2, 1.4))
    places = [(stroke.mean() * rotation).real - _LONG_STROKE_PREFERENCE * length(stroke) for stroke in shape]
    noise = random.normal(0, _ORDER_DEVIATION * (box_of(shape).size or 1), len(shape))
    return [shape[index] for index in np.argsort(places + noise)]
