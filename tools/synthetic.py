"""Synthetic ink of ten symbols, for the tests and for data/samples/, which `python -m tools.synthetic` rebuilds."""

import json
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

FOLDER = Path(__file__).parents[1] / "data" / "samples"

_SAMPLES_PER_SYMBOL = 10
_POINT_INTERVAL, _PAUSE_BETWEEN_STROKES = 10, 150
"""In milliseconds."""
_MIN_RUN_POINTS, _POINT_SPACING = 10, 6
_SLANT_DEVIATION, _WAVE_FREQUENCY_DEVIATION, _WAVE_AMPLITUDE = 0.07, 0.03, 5
_SCALE, _MARGIN = 2, 40

# A symbol is a list of strokes, and a stroke is a list of smooth runs that meet at corners.
# The points lie in a box of about 100 by 100, with y down.
SHAPES = {
    "0": [[[(50, 0), (26, 18), (20, 55), (32, 92), (52, 100), (72, 80), (78, 42), (68, 10), (48, 1)]]],
    "2": [[[(18, 24), (34, 3), (60, 2), (73, 24), (58, 58), (15, 98)], [(15, 98), (50, 97), (85, 98)]]],
    "3": [
        [
            [(20, 12), (42, 0), (66, 6), (71, 25), (58, 41), (38, 47)],
            [(38, 47), (62, 51), (77, 70), (68, 92), (42, 100), (16, 88)],
        ]
    ],
    "7": [[[(15, 2), (50, 1), (84, 0)], [(84, 0), (60, 48), (40, 100)]]],
    "alpha": [[[(94, 14), (76, 50), (52, 80), (24, 85), (5, 58), (16, 24), (42, 18), (64, 46), (80, 76), (98, 86)]]],
    "infty": [
        [
            [
                (50, 50),
                (68, 33),
                (88, 32),
                (98, 50),
                (88, 68),
                (68, 67),
                (32, 33),
                (12, 32),
                (2, 50),
                (12, 68),
                (32, 67),
                (52, 48),
            ]
        ]
    ],
    "+": [[[(5, 50), (50, 50), (95, 49)]], [[(50, 5), (50, 50), (51, 95)]]],
    "=": [[[(5, 33), (50, 32), (95, 33)]], [[(5, 67), (50, 66), (95, 67)]]],
    "sum": [[[(85, 2), (12, 0)], [(12, 0), (55, 48)], [(55, 48), (10, 100)], [(10, 100), (90, 98)]]],
    "pi": [
        [[(32, 18), (30, 55), (22, 92)]],
        [[(66, 18), (66, 70), (72, 90), (86, 86)]],
        [[(4, 26), (22, 16), (96, 15)]],
    ],
}


def strokes(name: str, seed: int | None = None) -> list[list[list[float]]]:
    """Return strokes of [x, y, t] points. A seed makes the writing uneven."""
    random = np.random.default_rng(seed)
    unevenness = 0 if seed is None else 1
    slant = np.eye(2) + unevenness * random.normal(0, _SLANT_DEVIATION, (2, 2))
    waves = unevenness * random.normal(0, _WAVE_FREQUENCY_DEVIATION, (2, 2))
    clock, result = 0, []
    for stroke in SHAPES[name]:
        first, *others = map(_smooth_run, stroke)
        points = np.concatenate([first, *(run[1:] for run in others)])  # Runs share their corner points.
        rippled = points + _WAVE_AMPLITUDE * np.sin(points @ waves)
        placed = _SCALE * rippled @ slant + _MARGIN
        times = range(clock, clock + _POINT_INTERVAL * len(placed), _POINT_INTERVAL)
        result.append([[round(x, 1), round(y, 1), t] for (x, y), t in zip(placed.tolist(), times, strict=True)])
        clock = times.stop + _PAUSE_BETWEEN_STROKES
    return result


def _smooth_run(knots: list[tuple[int, int]]) -> np.ndarray:
    """Return points of a spline through the knots. The pen slows down at both ends, as a hand does at a corner."""
    chords = np.hypot(*np.diff(knots, axis=0).T)
    along = np.concatenate([[0], np.cumsum(chords)])
    length = along[-1]
    count = int(_MIN_RUN_POINTS + length / _POINT_SPACING)
    eased = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    return CubicSpline(along, knots)(eased * length)


def main() -> None:
    for number, name in enumerate(SHAPES):
        (FOLDER / name).mkdir(parents=True, exist_ok=True)
        seeds = (100 * number + sample for sample in range(_SAMPLES_PER_SYMBOL))
        lines = (json.dumps({"strokes": strokes(name, seed)}, separators=(",", ":")) for seed in seeds)
        (FOLDER / name / "synthetic.jsonl").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
