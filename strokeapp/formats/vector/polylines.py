"""Measures of polylines. A contour is a polyline whose last point repeats its first."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Points

_PAIRS_AT_ONCE = 1_000_000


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


def as_rows(points: Points) -> Floats:
    return np.column_stack([points.real, points.imag])


def closed(points: Points) -> Points:
    return points if points[0] == points[-1] else np.append(points, points[0])


def length(points: Points) -> float:
    return float(np.abs(points[1:] - points[:-1]).sum())


def signed_area(contour: Points) -> float:
    """Where the contour crosses itself, an area counts as often as it is circled."""
    relative = contour - contour[0]
    return float(np.vdot(relative[:-1], relative[1:]).imag) / 2


def thickness(contour: Points) -> float:
    """The mean width of a long, thin outline."""
    return 2 * abs(signed_area(contour)) / (length(contour) or 1)


def turns(contour: Points) -> Floats:
    """The signed angle at each corner, in radians."""
    edges = contour[1:] - contour[:-1]
    edges = edges[edges != 0]
    return np.asarray(np.angle(np.concatenate([edges[1:], edges[:1]]) * edges.conj()))


def is_convex(contour: Points) -> bool:
    # Rounded coordinates make a convex curve turn a little more than once.
    return bool(np.abs(turns(contour)).sum() < 2.3 * np.pi)


def has_loops(contour: Points) -> bool:
    """A contour that never crosses itself turns exactly once in all."""
    return bool(abs(abs(turns(contour).sum()) - 2 * np.pi) > 1)


def is_straight(points: Points) -> bool:
    """To a thousandth of its length, which no hand achieves without a ruler."""
    chord = points[-1] - points[0]
    sideways = np.abs(((points - points[0]) * chord.conjugate()).imag).max()
    return bool(sideways < 1e-3 * abs(chord) ** 2)


def axis_parallel(edges: Points) -> Flags:
    across, down = np.abs(edges.real), np.abs(edges.imag)
    return np.asarray(np.minimum(across, down) <= 1e-3 * np.maximum(across, down))


def is_rectilinear(points: Points) -> bool:
    return bool(axis_parallel(points[1:] - points[:-1]).all())


def resampled(points: Points, count: int) -> Points:
    """Evenly spaced points from the first to the last."""
    distances = np.concatenate([[0], np.cumsum(np.abs(points[1:] - points[:-1]))])
    return np.asarray(np.interp(np.linspace(0, distances[-1], count), distances, points))


def smoothed(points: Points) -> Points:
    """The ends stay where they are."""
    if len(points) < 3:
        return points
    inner = (points[:-2] + 2 * points[1:-1] + points[2:]) / 4
    return np.concatenate([points[:1], inner, points[-1:]])


def inside(points: Points, contours: Sequence[Points], even_odd: bool = False) -> Flags:
    """Which points the filled contours cover, by the nonzero or the even-odd rule."""
    starts = np.concatenate([contour[:-1] for contour in contours])
    ends = np.concatenate([contour[1:] for contour in contours])
    windings = np.zeros(len(points), dtype=int)
    step = _PAIRS_AT_ONCE // (len(starts) + 1) + 1
    for first in range(0, len(points), step):
        block = points[first : first + step, None]
        directions = (ends.imag > block.imag).astype(int) - (starts.imag > block.imag)
        sides = ((block - starts) * (ends - starts).conj()).imag
        windings[first : first + step] = (directions * (sides * directions > 0)).sum(axis=1)
    return np.asarray(windings % 2 == 1 if even_odd else windings != 0)
