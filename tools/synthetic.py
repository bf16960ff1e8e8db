"""Synthetic ink, from curves that are written out below. `python -m tools.synthetic` rebuilds data/samples/."""

import json
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

FOLDER = Path(__file__).parents[1] / "data" / "samples"

# A symbol is strokes, and a stroke is smooth runs that meet at corners. Points are in a box of about 100, y down.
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
    """Strokes of [x, y, t]. The pen slows into each corner, as a hand does. A seed makes the writing uneven."""
    random = np.random.default_rng(seed)
    unevenness = 0 if seed is None else 1
    slant = np.eye(2) + unevenness * random.normal(0, 0.07, (2, 2))
    waves = unevenness * random.normal(0, 0.03, (2, 2))
    clock, result = 0, []
    for stroke in SHAPES[name]:
        runs = []
        for run in stroke:
            knots = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(run, axis=0).T))])
            along = (1 - np.cos(np.linspace(0, np.pi, int(10 + knots[-1] / 6)))) / 2
            runs.append(CubicSpline(knots, run)(along * knots[-1])[bool(runs) :])
        points = np.concatenate(runs)
        points = 2 * (points + 5 * np.sin(points @ waves)) @ slant + 40
        result.append([[round(x, 1), round(y, 1), clock + 10 * step] for step, (x, y) in enumerate(points.tolist())])
        clock += 10 * len(points) + 150
    return result


def main() -> None:
    for number, name in enumerate(SHAPES):
        (FOLDER / name).mkdir(parents=True, exist_ok=True)
        lines = (json.dumps({"strokes": strokes(name, 100 * number + n)}, separators=(",", ":")) for n in range(10))
        (FOLDER / name / "synthetic.jsonl").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
