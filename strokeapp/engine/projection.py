"""Projections of finished polylines, vectorised. They need every point, and no moments."""

import numpy as np

from strokeapp.engine.arrays import Floats


def segment_means(tau: Floats, order: int) -> Floats:
    """The mean of Pₙ over each segment, for n = 0…order. `tau` (..., m) gives (order + 1, ..., m − 1).

    The recurrence runs on divided differences Qₙ = Pₙ[a, b], so a short or empty segment cancels nothing.
    """
    a, b = tau[..., :-1], tau[..., 1:]
    means = np.ones((order + 1, *a.shape), dtype=tau.dtype)
    p_before, p = np.ones_like(b), b
    q_before, q = np.zeros_like(a), np.ones_like(a)
    for n in range(1, order + 1):
        rise, fall = (2 * n + 1) / (n + 1), n / (n + 1)
        q_next = rise * (a * q + p) - fall * q_before
        means[n] = (q_next - q_before) / (2 * n + 1)
        p_before, p = p, rise * b * p - fall * p_before
        q_before, q = q, q_next
    return means


def chebyshev_projection(points: Floats, tau: Floats, degree: int) -> Floats:
    """Chebyshev coefficients of the polyline, measured from its first point. Shape (degree + 1, 2).

    With τ = cos θ and by parts, c₀ = ∫f′θ dτ/π and cₙ = 2∫f′ sin nθ dτ/(πn), in closed form on each segment.
    """
    theta = np.arccos(np.clip(tau, -1, 1))
    middle, half = (theta[:-1] + theta[1:]) / 2, (theta[:-1] - theta[1:]) / 2
    k = np.arange(degree + 2)[:, None]
    mean_cosines = np.cos(k * middle) * np.sinc(k * half / np.pi)
    mean_sine = np.sin(middle) * np.sinc(half / np.pi)
    # A jump at either end of the interval has no width, and sin θ = 0.
    inverse = np.divide(1, mean_sine, out=np.zeros_like(mean_sine), where=mean_sine > 1e-12)
    mean_theta = middle + (mean_cosines[1] - np.cos(middle) * np.cos(half)) * inverse
    weights = np.vstack([mean_theta, (mean_cosines[:-2] - mean_cosines[2:]) * inverse / k[1:-1]])
    return np.asarray(weights @ np.diff(points, axis=0) / np.pi)
