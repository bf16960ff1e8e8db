"""Upright rectangles, with y down."""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Points


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Points) -> Self:
        x, y = points.real, points.imag
        return cls(float(x.min()), float(y.min()), float(x.max()), float(y.max()))

    @classmethod
    def union(cls, boxes: Iterable["Box"]) -> Self:
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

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
    def area(self) -> float:
        return self.width * self.height

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    @property
    def contour(self) -> Points:
        left, top, right, bottom = self
        return np.array(
            [complex(x, y) for x, y in ((left, top), (right, top), (right, bottom), (left, bottom), (left, top))]
        )

    def holds(self, other: "Box") -> bool:
        holds_across = self.left <= other.left and other.right <= self.right
        return holds_across and self.top <= other.top and other.bottom <= self.bottom

    def gap(self, other: "Box") -> float:
        """The larger of the gaps across and down. It is negative if the boxes overlap."""
        return max(self.left - other.right, other.left - self.right, self.top - other.bottom, other.top - self.bottom)

    def intersection(self, other: "Box") -> "Box":
        """It has no area if the boxes are apart."""
        left, top = max(self.left, other.left), max(self.top, other.top)
        return Box(left, top, max(left, min(self.right, other.right)), max(top, min(self.bottom, other.bottom)))

    def shared_area(self, other: "Box") -> float:
        return self.intersection(other).area


def gaps(box: Box, boxes: Floats) -> Floats:
    """`Box.gap` to each row of an array of shape (n, 4)."""
    return np.asarray(np.maximum(boxes[:, :2] - box[2:], box[:2] - boxes[:, 2:]).max(axis=1))


def held_by(box: Box, boxes: Floats, margin: float = 0) -> Flags:
    """`Box.holds` for each row of an array of shape (n, 4), with a margin as a share of the box's width and height."""
    slack = margin * np.array([box.width, box.height])
    return np.asarray(((boxes[:, :2] >= box[:2] - slack) & (boxes[:, 2:] <= box[2:] + slack)).all(axis=1))
