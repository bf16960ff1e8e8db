"""Running each network once on one formula."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.network import ContextNetwork, Logits
from strokeapp.models.formula.strokes.geometry import StrokeGeometry

_LOG_SIZE = 2
"""Its column among a box's features."""
_NEVER = -40.0


class GroupingPass(NamedTuple):
    logits: Floats
    """Shape (stroke, stroke)."""
    pair_features: Floats
    distances: Floats
    """Between the strokes, in units."""


class ReadingPass(NamedTuple):
    logits: Logits
    """Without the batch axis."""
    points: Floats
    """Each symbol's place in the symbol space."""
    log_sizes: Floats
    """Of each symbol, in units."""
    states: Floats
    pair_features: Floats
    """Shape (child, parent, width)."""


def run_grouping(network: ContextNetwork, geometry: StrokeGeometry) -> GroupingPass:
    hidden = network.grouping_features(geometry.stroke_features()[None], geometry.stroke_pairs()[None])
    return GroupingPass(network.grouping_logits(hidden)[0], hidden.pairs[0], geometry.distances)


def run_reading(
    network: ContextNetwork,
    geometry: StrokeGeometry,
    groups: Sequence[Sequence[int]],
    tokens: Floats,
    points: Floats,
    evidence: Floats,
) -> ReadingPass:
    boxes, pairs = geometry.of_groups(groups, points)
    hidden = network.reading_features(np.hstack([tokens, boxes])[None], evidence[None], pairs[None])
    logits = Logits(*(batch[0] for batch in network.reading_logits(hidden, evidence[None])))
    return ReadingPass(_with_all_links(logits), points, boxes[:, _LOG_SIZE], hidden.tokens[0], hidden.pairs[0])


def _with_all_links(logits: Logits) -> Logits:
    """Weights of format version 1 know no left scripts."""
    known = logits.links.shape[-1]
    if not (missing := len(Link) - known):
        return logits
    links = np.pad(logits.links, ((0, 0), (0, 0), (0, missing)), constant_values=_NEVER)
    return Logits(logits.labels, links, np.insert(logits.unlinked, [known] * missing, 0, axis=1))
