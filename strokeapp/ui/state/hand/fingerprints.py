"""Recognising a stroke again, after it has been stored, restored or moved."""

import hashlib

import numpy as np

from strokeapp.engine.ink import Ink

_LEAST_DISTINCT_POINTS = 8
_DECIMALS = 2


def fingerprints(ink: Ink) -> list[str]:
    """One per stroke. A stroke that is short or has no times could be written twice, so its position counts too."""
    found = []
    for stroke in ink.stroke_slices:
        points, times = ink.points[stroke], np.zeros(0) if ink.times is None else ink.times[stroke]
        times = times[np.isfinite(times)]
        if len(times) >= _LEAST_DISTINCT_POINTS:
            points = np.round(points - points[0], _DECIMALS) + 0.0  # Adding 0 turns −0 into 0.
        found.append(hashlib.sha256(points.tobytes() + times.tobytes()).hexdigest()[:16])
    return found
