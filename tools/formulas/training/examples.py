"""Written formulas as the arrays that the networks learn from."""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from strokeapp.engine.batch import Batch
from strokeapp.models.formula.context.vocabulary import JUNK, OTHER, Evidence, Link, symbol_features
from strokeapp.models.formula.strokes.geometry import Boxes, StrokeGeometry
from strokeapp.models.model import Model
from tools.formulas.synthesis.synthesiser import NO_PARENT, UNKNOWN_PARENT, Written
from tools.symbol_synthesis.shapes import Shape

IGNORED = -100
_MISGROUPED_SHARE = 0.15
_TOKENS_A_BATCH = 640
_SYMBOLS_AT_ONCE = 1024

Lesson = dict[str, np.ndarray]
"""Arrays whose first axis, and for "pairs" the second too, runs over one formula's tokens."""


def grouping_lessons(formulas: Sequence[Written], vocabulary: Sequence[str]) -> list[Lesson]:
    return [
        {
            "tokens": scene.stroke_features(),
            "pairs": scene.stroke_pairs(),
            "owners": np.array(formula.owners),
            "labels": _columns(formula.labels, vocabulary)[formula.owners],
        }
        for formula, scene in zip(formulas, _scenes(formulas), strict=True)
    ]


def reading_lessons(
    formulas: Sequence[Written], vocabulary: Sequence[str], model: Model, random: Random
) -> list[Lesson]:
    formulas = [
        _misgrouped(formula, random) if random.random() < _MISGROUPED_SHARE else formula for formula in formulas
    ]
    groups = [[np.flatnonzero(np.equal(f.owners, owner)) for owner in range(len(f.labels))] for f in formulas]
    shapes = [[f.strokes[index] for index in group] for f, own in zip(formulas, groups, strict=True) for group in own]
    vectors, gather = _batch(shapes).features(), Evidence(vocabulary, model.labels)
    parts = np.array_split(vectors, 1 + len(vectors) // _SYMBOLS_AT_ONCE)
    points = np.concatenate([model.space.embed(part) for part in parts])
    evidence = np.concatenate([gather.of(model.centres.scores(part)) for part in np.array_split(points, len(parts))])
    tokens, lessons, start = symbol_features(vectors, points), [], 0
    for formula, scene, own in zip(formulas, _scenes(formulas), groups, strict=True):
        rows, start = slice(start, start + len(own)), start + len(own)
        boxes, pairs = scene.of_groups(own, points[rows])
        lessons.append(
            {
                "tokens": np.hstack([tokens[rows], boxes]),
                "evidence": evidence[rows],
                "pairs": pairs,
                "labels": _columns(formula.labels, vocabulary),
                "parents": np.array(formula.parents),
                "links": np.array(formula.links),
            }
        )
    return lessons


def batches(lessons: list[Lesson], random: Random) -> Iterator[Lesson]:
    """Formulas of like length, padded with 0 or `IGNORED`. "present" marks the real tokens."""
    groups: list[list[Lesson]] = [[]]
    for lesson in sorted(lessons, key=lambda lesson: len(lesson["tokens"]) * random.uniform(0.9, 1.1)):
        if (len(groups[-1]) + 1) * len(lesson["tokens"]) > _TOKENS_A_BATCH or len(groups[-1]) > 120:
            groups.append([])
        groups[-1].append(lesson)
    random.shuffle(groups)
    for group in filter(None, groups):
        counts = np.array([len(lesson["tokens"]) for lesson in group])
        batch = {"present": np.arange(counts.max()) < counts[:, None]}
        for name, first in group[0].items():
            axes = 2 if name == "pairs" else 1
            shape = (len(group), *[counts.max()] * axes, *first.shape[axes:])
            batch[name] = np.full(shape, IGNORED if first.dtype.kind == "i" else 0, first.dtype)
            for row, (lesson, count) in enumerate(zip(group, counts, strict=True)):
                batch[name][row, *[slice(count)] * axes] = lesson[name]
        yield batch


def _columns(labels: list[str], vocabulary: Sequence[str]) -> np.ndarray:
    return np.array([vocabulary.index(label if label in vocabulary else OTHER) for label in labels])


def _batch(shapes: Sequence[Shape]) -> Batch:
    strokes = [stroke for shape in shapes for stroke in shape]
    points = np.concatenate(strokes, dtype=np.complex64)
    return Batch(points, np.array(list(map(len, strokes))), np.array(list(map(len, shapes))))


def _scenes(formulas: Sequence[Written]) -> Iterator[StrokeGeometry]:
    strokes = _batch([[stroke] for formula in formulas for stroke in formula.strokes])
    series, boxes, start = strokes.series(), Boxes(*strokes.bounds()), 0
    for formula in formulas:
        rows, start = slice(start, start + len(formula.strokes)), start + len(formula.strokes)
        yield StrokeGeometry(series[rows], boxes.take(rows))


def _misgrouped(formula: Written, random: Random) -> Written:
    """With one stroke given to the symbol before it, or parted from its own: what the network must call junk."""
    if len(formula.owners) < 2:
        return formula
    owners, place = list(formula.owners), random.randrange(1, len(formula.owners))
    before, own = owners[place - 1 : place + 1]
    if before == own:
        owners[place] = spoiled = len(formula.labels)
    elif random.random() < 0.5:
        owners[place] = spoiled = before
    else:
        owners, spoiled = [before if owner == own else owner for owner in owners], before
    junk, kept = {spoiled, own}, list(dict.fromkeys(owners))

    def parent(owner: int) -> int:
        if owner in junk or (old := formula.parents[owner]) in junk:
            return UNKNOWN_PARENT
        return old if old in (NO_PARENT, UNKNOWN_PARENT) else kept.index(old)

    return Written(
        formula.strokes,
        [kept.index(owner) for owner in owners],
        [JUNK if owner in junk else formula.labels[owner] for owner in kept],
        list(map(parent, kept)),
        [Link.RIGHT if owner in junk else formula.links[owner] for owner in kept],
    )
