"""Convert annotated formulas into training examples, and training examples into padded batches."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from random import Random

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import JUNK, OTHER, STRAY, Evidence, symbol_features
from strokeapp.models.formula.strokes.geometry import Boxes, StrokeGeometry
from strokeapp.models.model import Model
from tools.formulas.annotated_formula import NO_PARENT, UNKNOWN_LABEL, UNKNOWN_PARENT, AnnotatedFormula
from tools.formulas.training.buckets import buckets_by_length
from tools.symbol_synthesis.shapes import Shape

IGNORED = -100
"""The target that PyTorch's cross entropy skips."""
_MISGROUPED_SHARE = 0.15
_TOKENS_PER_BATCH, _MAX_FORMULAS_PER_BATCH = 640, 121
_LENGTH_JITTER = 0.1
_SYMBOLS_AT_ONCE = 1024

Example = dict[str, np.ndarray]
"""One formula. The first axis of each array runs over its tokens, and so does the second axis of "pairs"."""


def grouping_examples(formulas: Sequence[AnnotatedFormula], vocabulary: Sequence[str]) -> list[Example]:
    """The tokens are strokes."""
    return [
        {
            "tokens": geometry.stroke_features(),
            "pairs": geometry.stroke_pairs(),
            "owners": np.array(formula.owners),
            "labels": _label_indices(formula.labels, vocabulary)[formula.owners],
        }
        for formula, geometry in zip(formulas, _geometries(formulas), strict=True)
    ]


def reading_examples(
    formulas: Sequence[AnnotatedFormula], vocabulary: Sequence[str], model: Model, random: Random
) -> list[Example]:
    """The tokens are symbols. Some are grouped wrongly on purpose."""
    formulas = [
        _misgrouped(formula, random) if random.random() < _MISGROUPED_SHARE else formula for formula in formulas
    ]
    vectors = _ink_batch([shape for formula in formulas for shape in formula.shapes()]).features()
    points, evidence = _embeddings_and_evidence(vectors, vocabulary, model)
    tokens = symbol_features(vectors, points)
    symbol_rows = _consecutive_slices(len(formula.labels) for formula in formulas)
    examples = []
    for formula, geometry, rows in zip(formulas, _geometries(formulas), symbol_rows, strict=True):
        boxes, pairs = geometry.of_groups(list(map(np.array, formula.groups())), points[rows])
        examples.append(
            {
                "tokens": np.hstack([tokens[rows], boxes]),
                "evidence": evidence[rows],
                "pairs": pairs,
                "labels": _label_indices(formula.labels, vocabulary),
                "parents": np.array(formula.parents),
                "links": np.array(formula.links),
                "is_stray": np.equal(formula.labels, STRAY),
            }
        )
    return examples


def batches(examples: list[Example], random: Random) -> Iterator[Example]:
    """Yield batches of formulas of similar length, padded with 0 or `IGNORED`. "present" marks the real tokens."""
    limits = {"max_tokens": _TOKENS_PER_BATCH, "max_examples": _MAX_FORMULAS_PER_BATCH}
    buckets = buckets_by_length(examples, lambda each: len(each["tokens"]), random, jitter=_LENGTH_JITTER, **limits)
    yield from map(_padded, buckets)


def _padded(examples: list[Example]) -> Example:
    lengths = np.array([len(example["tokens"]) for example in examples])
    longest = lengths.max()
    batch = {"present": np.arange(longest) < lengths[:, None]}
    for name, first in examples[0].items():
        token_axes = 2 if name == "pairs" else 1
        shape = (len(examples), *[longest] * token_axes, *first.shape[token_axes:])
        padding = IGNORED if first.dtype.kind == "i" else 0
        batch[name] = np.full(shape, padding, first.dtype)
        for row, example in zip(batch[name], examples, strict=True):
            values = example[name]
            row[tuple(map(slice, values.shape))] = values
    return batch


def _embeddings_and_evidence(vectors: Floats, vocabulary: Sequence[str], model: Model) -> tuple[Floats, Floats]:
    """Return each symbol's point in the symbol model's space, and that model's scores over the vocabulary."""
    evidence = Evidence(vocabulary, model.labels)
    chunks = np.array_split(vectors, 1 + len(vectors) // _SYMBOLS_AT_ONCE)
    points = [model.space.embed(chunk) for chunk in chunks]
    return np.concatenate(points), np.concatenate([evidence.of(model.centres.scores(chunk)) for chunk in points])


def _label_indices(labels: list[str], vocabulary: Sequence[str]) -> np.ndarray:
    columns = _columns(tuple(vocabulary))
    return np.array([columns.get(label, columns[OTHER]) for label in labels])


@cache
def _columns(vocabulary: tuple[str, ...]) -> dict[str, int]:
    return {label: column for column, label in enumerate(vocabulary)} | {UNKNOWN_LABEL: IGNORED}


def _ink_batch(shapes: Sequence[Shape]) -> Batch:
    strokes = [stroke for shape in shapes for stroke in shape]
    points = np.concatenate(strokes, dtype=np.complex64)
    return Batch(points, np.array(list(map(len, strokes))), np.array(list(map(len, shapes))))


def _geometries(formulas: Sequence[AnnotatedFormula]) -> Iterator[StrokeGeometry]:
    strokes = _ink_batch([[stroke] for formula in formulas for stroke in formula.strokes])
    series, boxes = strokes.series(), Boxes(*strokes.bounds())
    for rows in _consecutive_slices(len(formula.strokes) for formula in formulas):
        yield StrokeGeometry(series[rows], boxes.take(rows))


def _consecutive_slices(lengths: Iterable[int]) -> Iterator[slice]:
    start = 0
    for length in lengths:
        yield slice(start, start + length)
        start += length


def _misgrouped(formula: AnnotatedFormula, random: Random) -> AnnotatedFormula:
    """Make one grouping error, and label the groups that it affects as junk."""
    if len(formula.owners) < 2:
        return formula
    owners, junk = _with_grouping_error(formula, random)
    kept = list(dict.fromkeys(owners))

    def parent(owner: int) -> int:
        if owner in junk or (old := formula.parents[owner]) in junk:
            return UNKNOWN_PARENT
        return old if old in (NO_PARENT, UNKNOWN_PARENT) else kept.index(old)

    return AnnotatedFormula(
        strokes=formula.strokes,
        owners=[kept.index(owner) for owner in owners],
        labels=[JUNK if owner in junk else formula.labels[owner] for owner in kept],
        parents=list(map(parent, kept)),
        links=[Link.RIGHT if owner in junk else formula.links[owner] for owner in kept],
    )


def _with_grouping_error(formula: AnnotatedFormula, random: Random) -> tuple[list[int], set[int]]:
    """Return new owners for the strokes, and the two owners that changed."""
    owners, place = list(formula.owners), random.randrange(1, len(formula.owners))
    previous, own = owners[place - 1], owners[place]
    if previous == own:  # Split the stroke off as a new symbol.
        owners[place] = len(formula.labels)
    elif random.random() < 0.5:  # Give the stroke to the previous symbol.
        owners[place] = previous
    else:  # Merge the two symbols.
        owners = [previous if owner == own else owner for owner in owners]
    return owners, {owners[place], own}
