"""Find the glyphs that a piece of another glyph repeats, perhaps mirrored or turned."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.spatial.distance import cdist

from strokeapp.engine.arrays import Floats
from strokeapp.engine.polylines import length, resampled
from tools.symbol_synthesis.centrelines import GlyphPart
from tools.symbol_synthesis.shapes import Shape, Stroke, boxed

_THUMBNAIL_SIDE = 16
_POINTS_PER_LENGTH = 60
_MAX_CANDIDATES, _MAX_MATCHES = 40, 10
_MIN_SIMILARITY = 0.88
"""The cosine between two thumbnails. Only candidates above it are compared point by point."""
_MAX_DISTANCE, _MAX_MEAN_DISTANCE = 0.06, 0.018
"""From the points of one shape to the other shape, as shares of the size."""


class Reorientation(NamedTuple):
    """An optional mirroring from left to right, and then a rotation by eighths of a turn."""

    mirrored: bool
    eighths: int

    def __call__(self, shape: Shape) -> Shape:
        turn = np.exp(0.25j * np.pi * self.eighths)
        return [(-stroke.conj() if self.mirrored else stroke) * turn for stroke in shape]


_REORIENTATIONS = [
    Reorientation(mirrored, eighths) for eighths in (0, 4, 2, 6, 1, 3, 5, 7) for mirrored in (False, True)
]
"""In order of preference: those that disturb handwriting least come first."""


class GlyphMatch(NamedTuple):
    label: str
    reorientation: Reorientation


class GlyphMatcher:
    """An index of some glyphs of one font, in every orientation."""

    def __init__(self, glyphs: Mapping[str, list[GlyphPart]]) -> None:
        self._structures = {label: _structure(parts) for label, parts in glyphs.items()}
        self._clouds = {label: _point_cloud(parts) for label, parts in glyphs.items()}
        self._candidates = [GlyphMatch(label, turn) for label in glyphs for turn in _REORIENTATIONS]
        self._thumbnails = _thumbnails([self._cloud_of(match) for match in self._candidates])

    def matches(self, parts: list[GlyphPart]) -> list[GlyphMatch]:
        """Return at most one match per label."""
        cloud, structure = _point_cloud(parts), _structure(parts)
        similarities = self._thumbnails @ _thumbnails([cloud])[0]
        most_similar = np.argsort(-similarities)[:_MAX_CANDIDATES]
        found: dict[str, GlyphMatch] = {}
        for index in np.sort(most_similar):
            match = self._candidates[index]
            is_plausible = similarities[index] > _MIN_SIMILARITY and self._structures[match.label] == structure
            if is_plausible and match.label not in found and _coincides(cloud, self._cloud_of(match)):
                found[match.label] = match
        return list(found.values())[:_MAX_MATCHES]

    def _cloud_of(self, match: GlyphMatch) -> Stroke:
        [cloud] = boxed(match.reorientation([self._clouds[match.label]]))
        return cloud


def _coincides(cloud: Stroke, other: Stroke) -> bool:
    distances = cdist(*(points.view(float).reshape(-1, 2) for points in (cloud, other)))
    nearest = np.concatenate([distances.min(axis=0), distances.min(axis=1)])
    # A narrow glyph, such as a long arrow, has small details and must match more closely.
    breadth = min(np.ptp(cloud.real), np.ptp(cloud.imag))
    nearest /= 0.6 + 0.4 * breadth
    return bool(nearest.max() < _MAX_DISTANCE and nearest.mean() < _MAX_MEAN_DISTANCE)


def _structure(parts: list[GlyphPart]) -> tuple[int, bool]:
    """Return the number of parts, and whether any has a filled area."""
    return len(parts), any(part.areas for part in parts)


def _point_cloud(parts: list[GlyphPart]) -> Stroke:
    shape = boxed([stroke for part in parts for stroke in part.shape])
    return np.concatenate([resampled(stroke, 2 + int(_POINTS_PER_LENGTH * length(stroke))) for stroke in shape])


def _thumbnails(clouds: Shape) -> Floats:
    """Return one blurred picture per cloud, flattened to a row of unit length."""
    pictures = np.zeros((len(clouds), _THUMBNAIL_SIDE, _THUMBNAIL_SIDE), dtype=np.float32)
    for picture, cloud in zip(pictures, clouds, strict=True):
        pixels = np.rint((cloud + 0.5 + 0.5j) * (_THUMBNAIL_SIDE - 1))
        picture[pixels.imag.astype(int), pixels.real.astype(int)] = 1
    rows = gaussian_filter(pictures, (0, 1, 1)).reshape(len(clouds), _THUMBNAIL_SIDE**2)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)
