"""Neatly written formulas for the tests, set from the synthetic shapes and a few more."""

import numpy as np

from strokeapp.models.formula.context.vocabulary import symbol_features
from strokeapp.models.formula.strokes.encoding import encode_stroke, geometry_of
from tests import inks

_POLYLINES = {
    "1": [[(0.5, 0), (0.5, 1)]],
    "x": [[(0, 0), (1, 1)], [(1, 0), (0, 1)]],
    "-": [[(0, 0.5), (1, 0.5)]],
    "(": [[(1 - np.sin(np.pi * t), t) for t in np.linspace(0, 1, 12)]],
    ")": [[(np.sin(np.pi * t), t) for t in np.linspace(0, 1, 12)]],
    "root": [[(0, 0.6), (0.1, 1), (0.22, 0), (1, 0)]],
}


def put(name, left, top, width, height):
    """The strokes of a shape in a box. `name` may be an Ink."""
    if isinstance(name, str) and name in _POLYLINES:
        strokes = [np.array(stroke, dtype=float) for stroke in _POLYLINES[name]]
        along = [np.linspace(0, len(stroke) - 1, 8 * len(stroke)) for stroke in strokes]
        strokes = [
            np.column_stack([np.interp(places, range(len(stroke)), axis) for axis in stroke.T])
            for places, stroke in zip(along, strokes, strict=True)
        ]
    else:
        ink = inks.ink(name) if isinstance(name, str) else name
        strokes = [(stroke - ink.points.min(axis=0)) / np.ptp(ink.points, axis=0) for stroke in ink.strokes]
    return [(stroke * (width, height) + (left, top)).tolist() for stroke in strokes]


def digit(name, left, top=0, size=1):
    return put(name, left, top, 38 * size, 60 * size)


def plus(left, top=0):
    return put("+", left, top + 14, 36, 36)


def shifted(strokes, across=0, down=0, scale=1):
    return [[(x * scale + across, y * scale + down) for x, y in stroke] for stroke in strokes]


SUM = digit("2", 0) + plus(65) + digit("3", 128)
SQUARE = put("x", 0, 22, 38, 38) + digit("2", 46, -12, 0.55) + plus(95) + digit("7", 158)
SUBSCRIPT = put("alpha", 0, 22, 46, 38) + digit("3", 54, 48, 0.5) + put("=", 100, 24, 38, 18) + digit("0", 165)
FRACTION = digit("2", 16) + put("-", 0, 76, 70, 0) + digit("3", 16, 92)
ROOT = put("root", 0, -18, 110, 84) + digit("2", 48)
MATRIX = [
    *put("(", 0, -15, 20, 185),
    *(stroke for n, name in enumerate("2037") for stroke in digit(name, 40 + 100 * (n % 2), 95 * (n // 2))),
    *put(")", 198, -15, 20, 185),
]
READINGS = {
    "2 + 3": SUM,
    "x^2 + 7": SQUARE,
    r"\alpha_3 = 0": SUBSCRIPT,
    r"\frac{2}{3}": FRACTION,
    r"\sqrt{2}": ROOT,
    r"\begin{pmatrix} 2 & 0 \\ 3 & 7 \end{pmatrix}": MATRIX,
}


def logits_of(model, strokes):
    """The outputs of a formula model's two networks, with each stroke taken for a symbol."""
    encoded = [encode_stroke([(x, y, None) for x, y in stroke]) for stroke in strokes]
    geometry, vectors = geometry_of(encoded), np.array([stroke.vector for stroke in encoded])
    together, _ = model.grouping.grouping(geometry.stroke_features()[None], geometry.stroke_pairs()[None])
    points = model.symbols.space.embed(vectors)
    boxes, pairs = geometry.of_groups([[number] for number in range(len(encoded))], points)
    tokens, evidence = (
        np.hstack([symbol_features(vectors, points), boxes]),
        model.evidence.of(model.symbols.scores(vectors)),
    )
    outputs = model.reading.reading(tokens[None], evidence[None], pairs[None])
    return np.concatenate([logits.ravel() for logits in (together, *outputs)]).tolist()
