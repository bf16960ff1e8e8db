"""The feature vector that spaces work from: the path's series, a few counts, and a picture made of shape moments.

Model files depend on every number here. A change needs a new model format version, with this one kept beside it.
All lengths are in the ink's box, centred and scaled so that its longer side is [−1, 1].
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from strokeapp.engine.arrays import Floats
from strokeapp.engine.moments import legendre_from_slopes

PATH_ORDER = 14
PATH_FUNCTIONS = 5
"""Running totals along the joined path: x, y, the length of the gaps, ∫cos 2θ ds and ∫sin 2θ ds."""

SHAPE_DEGREE = 11
"""The shape moments are ∫Pᵢ(x)Pⱼ(y)·w ds over the ink, for i + j up to this."""
INK_WEIGHTS = 7
"""w = 1, then the cosine and sine of 2θ, 4θ and θ. Only the last two depend on the direction of writing."""
END_WEIGHTS = 2
"""Sums over the strokes' ends: w = 1, and w = +1 at a start and −1 at a finish."""

PICTURE_SIDE = 9
PICTURE_CHANNELS = 8
"""Ink at each of four slants, its flow in x and y, and the two sums over stroke ends."""

_COUNTS = 10
PLAIN_SIZE = (PATH_ORDER + 1) * PATH_FUNCTIONS + PATH_ORDER * 2 + _COUNTS
"""The features before the picture."""
SIZE = PLAIN_SIZE + PICTURE_SIDE**2 * PICTURE_CHANNELS


def assemble(slopes: Floats, start: Floats, box: Floats, lengths: Floats, strokes: Floats, shape: Floats) -> Floats:
    """Features of n symbols, shape (n, SIZE), from what the live and the batch routes both measure.

    They begin with the Legendre coefficients of X and Y by arc length, in pairs, lowest degree first.

    slopes   (n, PATH_ORDER + 1, PATH_FUNCTIONS): ∫f′Pₖ by arc length
    start    (n, 2): the first point
    box      (n, 2): half the width and height
    lengths  (n, 2): of the ink, and of the gaps
    strokes  (n, 1): how many
    shape    (n, INK_WEIGHTS + END_WEIGHTS, SHAPE_DEGREE + 1, SHAPE_DEGREE + 1)
    """
    count = len(slopes)
    series = legendre_from_slopes(slopes[..., :2].swapaxes(0, 1))
    series[0] += start
    channels = _channels() @ shape.reshape(count, shape.shape[1], -1).astype(np.float32)
    picture = (channels.reshape(count * PICTURE_CHANNELS, -1) @ _pixels()).reshape(count, PICTURE_CHANNELS, -1)
    # A soft square root, so that a line gone over twice counts for little more than one drawn once.
    picture /= np.sqrt(np.abs(picture) + 0.05)
    parts = [
        series.swapaxes(0, 1).reshape(count, -1),
        (slopes / (lengths.sum(axis=1) + 0.5)[:, None, None]).reshape(count, -1),
        box,
        np.log((box[:, :1] + 0.03) / (box[:, 1:] + 0.03)),
        np.log1p(lengths),
        np.log(strokes),
        strokes == _FEW,
        picture.swapaxes(1, 2).reshape(count, -1),
    ]
    return np.concatenate(parts, axis=1, dtype=np.float32)


_FEW = np.arange(1, 5)


@cache
def _channels() -> Floats:
    """Mixes the weights into channels. Each slant's is a bump in θ, cut to the harmonics that the moments hold."""
    slants = np.arange(4) * np.pi / 4
    mixer = np.zeros((PICTURE_CHANNELS, INK_WEIGHTS + END_WEIGHTS), dtype=np.float32)
    mixer[:4, 0] = 0.5
    mixer[:4, 1:3] = 0.7 * np.column_stack([np.cos(2 * slants), np.sin(2 * slants)])
    mixer[:4, 3:5] = 0.25 * np.column_stack([np.cos(4 * slants), np.sin(4 * slants)])
    mixer[4:, 5:] = np.diag([1, 1, 0.3, 0.3])
    return mixer


@cache
def _pixels() -> Floats:
    """Sums the double Legendre series on a grid, with its high degrees damped so that lines do not ring."""
    n = np.arange(SHAPE_DEGREE + 1)
    values = legendre.legvander(np.linspace(-0.92, 0.92, PICTURE_SIDE), SHAPE_DEGREE) * (n + 0.5)
    damping = np.exp(-3 * np.add.outer(n**2, n**2) / SHAPE_DEGREE**2) * (np.add.outer(n, n) <= SHAPE_DEGREE)
    pixels = np.einsum("ai,bj,ij->ijab", values, values, damping).reshape(damping.size, -1)
    return np.asarray(pixels / np.linalg.norm(pixels, axis=0), dtype=np.float32)


def gauss_rule(nodes: int) -> tuple[Floats, Floats]:
    """Nodes and weights on [0, 1]."""
    places, weights = legendre.leggauss(nodes)
    return (places + 1) / 2, weights / 2
