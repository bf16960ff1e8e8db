"""Fit trained networks to another vocabulary and symbol space, so that training can go on from them."""

from collections.abc import Mapping, Sequence

import numpy as np
import torch

from strokeapp.engine import features
from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link
from strokeapp.models.formula.weights import FormulaModel
from strokeapp.models.space import Space
from tools.formulas.training.networks import Weights

_NEW_LABEL_BIAS, _NEW_LINK_BIAS = -2.0, -6.0
_NEAREST_LINK = {Link.LEFT_SUB: Link.SUB, Link.LEFT_SUP: Link.INDEX}


def grouping_weights(start: FormulaModel, vocabulary: Sequence[str]) -> Weights:
    return _tensors(_with_labels(dict(start.grouping.weights), start, vocabulary))


def reading_weights(start: FormulaModel, vocabulary: Sequence[str], space: Space, vectors: Floats) -> Weights:
    """`vectors` are the features of some typical symbols, by which the two spaces are matched."""
    weights = _with_links(_with_labels(dict(start.reading.weights), start, vocabulary))
    old_points, new_points = start.symbols.space.embed(vectors), space.embed(vectors)
    old_size, new_size = old_points.shape[1], new_points.shape[1]
    to_old = np.linalg.lstsq(new_points * new_size**0.5, old_points * old_size**0.5, rcond=1e-2)[0]
    series, points, boxes = np.split(weights["token.in"], [features.PLAIN_SIZE, features.PLAIN_SIZE + old_size])
    return _tensors(weights | {"token.in": np.vstack([series, to_old @ points, boxes])})


def averaged(trained: Mapping[str, Floats], initial: Weights, share: float) -> dict[str, Floats]:
    """Mix `share` of the initial weights back in, after Wortsman and others' robust fine-tuning.

    The mean knows the training writers less by heart than either end, and reads other writers better.
    """
    return {name: (1 - share) * values + share * initial[name].numpy() for name, values in trained.items()}


def _with_labels(weights: dict[str, Floats], start: FormulaModel, vocabulary: Sequence[str]) -> dict[str, Floats]:
    """A new label starts as a rare copy of the column that stood for it."""
    columns = list(map(start.column_of, vocabulary))
    weights |= {name: weights[name][columns] for name in weights.keys() & {"evidence", "trust"}}
    biases = weights["label.bias"][columns] + _NEW_LABEL_BIAS * ~np.isin(vocabulary, start.vocabulary)
    return weights | {"label": weights["label"][:, columns], "label.bias": biases}


def _with_links(weights: dict[str, Floats]) -> dict[str, Floats]:
    known = len(weights["link.out.bias"])
    columns = [link if link < known else _NEAREST_LINK[link] for link in Link]
    return weights | {
        "link.out": weights["link.out"][:, columns],
        "link.out.bias": weights["link.out.bias"][columns] + _NEW_LINK_BIAS * (np.arange(len(Link)) >= known),
        **{name: weights[name][..., [*columns, -1]] for name in ("unlinked", "unlinked.bias")},
    }


def _tensors(weights: dict[str, Floats]) -> Weights:
    return {name: torch.tensor(np.ascontiguousarray(values), dtype=torch.float32) for name, values in weights.items()}
