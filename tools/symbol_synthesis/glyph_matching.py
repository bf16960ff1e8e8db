"""Finding which glyph with real ink a piece of another glyph repeats, perhaps mirrored or turned."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.spatial.distance import cdist

from strokeapp.engine.arrays import Floats
from tools.symbol_synthesis.centrelines import Part
from tools.symbol_synthesis.shapes import Shape, Stroke, boxed, length, resampled

_SIDE = 16
_SHORTLIST = 10
_FARTHEST, _MEAN_DISTANCE = 0.06, 0.018
"""As shares of the size: how far any point of one shape, and the average one, may be from the other shape."""


class Move(NamedTuple):
    mirrored: bool
    eighths: int

    def __call__(self, shape: Shape) -> Shape:
        turn = np.exp(0.25j * np.pi * self.eighths)
        return [(-stroke.conj() if self.mirrored else stroke) * turn for stroke in shape]


MOVES = [Move(mirrored, eighths) for eighths in (0, 4, 2, 6, 1, 3, 5, 7) for mirrored in (False, True)]
"""The least disturbing first."""


class Match(NamedTuple):
    label: str
    move: Move


class Lookalikes:
    """The glyphs of one font that can lend their ink."""

    def __init__(self, glyphs: Mapping[str, list[Part]]) -> None:
        self._kinds = {label: _kind(parts) for label, parts in glyphs.items()}
        self._clouds = {label: _cloud(parts) for label, parts in glyphs.items()}
        self._matches = [Match(label, move) for label in glyphs for move in MOVES]
        self._pictures = _pictures([self._moved(match) for match in self._matches])

    def of(self, parts: list[Part]) -> list[Match]:
        """At most one for each label."""
        cloud, found = _cloud(parts), {}
        breadth = min(np.ptp(cloud.real), np.ptp(cloud.imag))  # The details of a long arrow are small.
        likeness = self._pictures @ _pictures([cloud])[0]
        for index in np.sort(np.argsort(-likeness)[: 4 * _SHORTLIST]):
            match = self._matches[index]
            if likeness[index] > 0.88 and match.label not in found and self._kinds[match.label] == _kind(parts):
                distances = cdist(*(points.view(float).reshape(-1, 2) for points in (cloud, self._moved(match))))
                nearest = np.concatenate([distances.min(axis=0), distances.min(axis=1)]) / (0.6 + 0.4 * breadth)
                if nearest.max() < _FARTHEST and nearest.mean() < _MEAN_DISTANCE:
                    found[match.label] = match
        return list(found.values())[:_SHORTLIST]

    def _moved(self, match: Match) -> Stroke:
        return boxed(match.move([self._clouds[match.label]]))[0]


def _kind(parts: list[Part]) -> tuple[int, bool]:
    return len(parts), any(part.areas for part in parts)


def _cloud(parts: list[Part]) -> Stroke:
    shape = boxed([stroke for part in parts for stroke in part.shape])
    return np.concatenate([resampled(stroke, 2 + int(60 * length(stroke))) for stroke in shape])


def _pictures(clouds: Shape) -> Floats:
    """Blurred, and of unit length."""
    pictures = np.zeros((len(clouds), _SIDE, _SIDE), dtype=np.float32)
    for picture, cloud in zip(pictures, clouds, strict=True):
        pixels = np.rint((cloud + 0.5 + 0.5j) * (_SIDE - 1))
        picture[pixels.imag.astype(int), pixels.real.astype(int)] = 1
    rows = gaussian_filter(pictures, (0, 1, 1)).reshape(len(clouds), _SIDE**2)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)
