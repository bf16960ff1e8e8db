"""Measures of polylines. A contour is a polyline whose last point repeats its first."""

from collections.abc import Sequence

import numpy as np

from strokeapp.engine.arrays import Flags, Floats, Points

_PAIRS_AT_ONCE = 1_000_000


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


def resampled_rows(rows: Floats, count: int) -> Floats:
    """`resampled`, for points of shape (n, 2)."""
    return as_rows(resampled(rows[:, 0] + 1j * rows[:, 1], count))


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
