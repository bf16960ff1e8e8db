"""A space: a map from features to points of unit length, in which similar shapes are near each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import numpy as np

from strokeapp.engine import features, sobolev
from strokeapp.engine.arrays import Floats, Integers

SERIES_DEGREE = 12


class SpaceKind(StrEnum):
    """Where training puts its centres."""

    BUNDLED = "bundled"
    SERIES = "series"
    LEARN = "learn"


@cache
def windows(side: int, kernel: int, stride: int) -> Integers:
    """The pixels under each place of a square kernel on a square picture. Shape (places, kernel²)."""
    pixels = np.arange(side * side).reshape(side, side)
    views = np.lib.stride_tricks.sliding_window_view(pixels, (kernel, kernel))[::stride, ::stride]
    return views.reshape(-1, kernel * kernel)


def patches(pictures: Floats, kernel: int, stride: int) -> Floats:
    """From (n, pixels, channels) to (n, places, kernel² · channels)."""
    places = windows(math.isqrt(pictures.shape[1]), kernel, stride)
    return pictures.take(places, axis=1).reshape(len(pictures), len(places), -1)


def gate(values: Floats) -> Floats:
    """The logistic function of 1.6·values. Times the values, it is a smooth rectifier."""
    result: Floats = np.tanh(0.8 * values)
    result *= 0.5
    result += 0.5
    return result


def unit_length(points: Floats) -> Floats:
    return np.asarray(points / np.maximum(np.sqrt(np.einsum("ij,ij->i", points, points)), 1e-6)[:, None])


@dataclass(frozen=True, eq=False)
class Layer:
    weights: Floats
    biases: Floats
    kernel: int = 0
    """Above 0 for a filter that slides over the picture."""
    stride: int = 1

    def __call__(self, inputs: Floats) -> Floats:
        if self.kernel:
            inputs = patches(inputs, self.kernel, self.stride)
        return inputs @ self.weights + self.biases


@dataclass(frozen=True, eq=False)
class Tower:
    """Filters over the picture, then dense layers over their output and the plain features. The last is linear."""

    layers: tuple[Layer, ...]

    def __call__(self, vectors: Floats) -> Floats:
        values = vectors[:, : features.PLAIN_SIZE]
        if filters := [layer for layer in self.layers if layer.kernel]:
            picture = vectors[:, features.PLAIN_SIZE :].reshape(len(vectors), -1, features.PICTURE_CHANNELS)
            for layer in filters:
                picture = layer(picture)
                picture *= gate(picture)
            values = np.concatenate([values, picture.reshape(len(vectors), -1)], axis=1)
        for layer in self.layers[len(filters) : -1]:
            values = layer(values)
            values *= gate(values)
        return unit_length(self.layers[-1](values))


@dataclass(frozen=True, eq=False)
class Space:
    """Towers side by side. A cosine here is the mean of theirs, so the errors of each partly cancel."""

    towers: tuple[Tower, ...]

    @property
    def is_learned(self) -> bool:
        return len(self.towers[0].layers) > 1

    def embed(self, vectors: Floats) -> Floats:
        """From (n, features.SIZE) to (n, dimensions)."""
        return side_by_side([tower(vectors) for tower in self.towers])


def side_by_side(parts: Sequence[Floats]) -> Floats:
    """Rows of unit length, joined into longer rows of unit length."""
    return np.concatenate(parts, axis=1) / math.sqrt(len(parts))


def series_space(mu: float = sobolev.DEFAULT_MU) -> Space:
    """The papers' space: orthonormal Legendre-Sobolev coefficients of X and Y, or with μ = 0 Legendre ones.

    Dropping the constant terms removes position, and unit length removes size.
    """
    weights = np.zeros((features.PLAIN_SIZE, 2 * SERIES_DEGREE), dtype=np.float32)
    weights[: 2 * (SERIES_DEGREE + 1)] = np.kron(sobolev.from_legendre(SERIES_DEGREE, mu)[1:].T, np.eye(2))
    return Space((Tower((Layer(weights, np.zeros(2 * SERIES_DEGREE, dtype=np.float32)),)),))
