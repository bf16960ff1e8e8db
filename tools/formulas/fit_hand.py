"""Fit the weights of a hand's label features: `python -m tools.formulas.fit_hand CORPUS`.

It prints them for `FEATURE_WEIGHTS` in strokeapp/models/formula/hand/symbols.py. Run it after training with
--hold-out. It uses the held-out writers, since the networks make too few errors on the others.
"""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax, softmax

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.ink import Sample
from strokeapp.errors import LatexError
from strokeapp.models.formula import weights
from strokeapp.models.formula.alignment.aligner import align
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.context.passes import ReadingPass
from strokeapp.models.formula.context.vocabulary import JUNK, usual_name
from strokeapp.models.formula.hand.hand import Hand, Observations, hand_with
from strokeapp.models.formula.hand.observing import observe, with_words_split
from strokeapp.models.formula.hand.symbols import FEATURE_WEIGHTS
from strokeapp.models.formula.strokes.encoding import encode_stroke, geometry_of
from tools.notebooks import HELD_OUT_WRITERS, TRAINING, notebook_formulas

_FORMULAS_PER_WRITER, _OTHER_HAND_FORMULAS = 220, 40
_OTHER_HAND_WEIGHT = 0.8
"""Each formula is also read with another writer's hand, so that a hand that does not fit does little harm."""
_RIVALS, _DECAY = 16, 0.2
_LABEL_NOISE = 0.003
"""Added to the true label's probability, since a few labels are wrong."""


class _Example(NamedTuple):
    reading: ReadingPass
    columns: Integers
    observations: list[Observations]


def _examples(samples: Sequence[Sample], reader: ChunkReader) -> Iterator[_Example]:
    for sample in samples[:_FORMULAS_PER_WRITER]:
        strokes = list(map(encode_stroke, sample.ink.timed_strokes()))
        with suppress(LatexError):
            symbols = with_words_split(strokes, align(strokes, str(sample.label), reader), reader)
            symbols.sort(key=lambda symbol: min(symbol.strokes))
            groups = [tuple(sorted(symbol.strokes)) for symbol in symbols]
            labels = [usual_name(symbol.label) for symbol in symbols]
            if all(map(reader.model.is_one_symbol, labels, map(len, groups))):
                reading = reader.run_reading(geometry_of(strokes), groups, reader.scorer.score_groups(strokes, groups))
                columns = np.array(list(map(reader.model.column_of, labels)))
                yield _Example(reading, columns, observe(strokes, symbols, reader))


def _design(example: _Example, hand: Hand, junk: int) -> Floats:
    """Shape (symbols, rivals, 1 + features), with the true label first. Feature 0 is the network's own logit."""
    reading, memory = example.reading, hand.labels
    features, trust = memory.features(reading, list(map(memory.neighbours, reading.points)))
    logits = log_softmax(reading.logits.labels - 1e4 * (np.arange(reading.logits.labels.shape[1]) == junk), axis=1)
    table = np.stack(np.broadcast_arrays(logits, *(trust * features[name] for name in FEATURE_WEIGHTS)), axis=2)
    promise = logits + 8 * features["vote"] + 2 * features["seen"]
    promise[np.arange(len(logits)), example.columns] = np.inf
    return np.take_along_axis(table, np.argsort(-promise, axis=1)[:, :_RIVALS, None], axis=1)


def _softmax_regression(design: Floats, row_weights: Floats) -> Floats:
    def loss(values: Floats) -> tuple[float, Floats]:
        probabilities = softmax(design @ values, axis=1)
        true = probabilities[:, 0] + _LABEL_NOISE
        expected = np.einsum("ij,ijk->ik", probabilities, design)
        gradient = (row_weights * probabilities[:, 0] / true) @ (expected - design[:, 0])
        return -row_weights @ np.log(true) + _DECAY * values @ values / 2, gradient + _DECAY * values

    return minimize(loss, np.eye(design.shape[2])[0], jac=True, method="L-BFGS-B").x


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    reader = ChunkReader(model := weights.bundled())
    by_writer = notebook_formulas(parser.parse_args().corpus / TRAINING)
    writers = [list(_examples(by_writer[name], reader)) for name in HELD_OUT_WRITERS]
    size, junk, rows = len(model.vocabulary), model.column_of(JUNK), []
    for number, examples in enumerate(writers):
        others = writers[number - 1][:_OTHER_HAND_FORMULAS]
        own, other = None, hand_with(None, [part for example in others for part in example.observations], size)
        for example in examples:
            rows += [
                (_design(example, hand, junk), weight)
                for hand, weight in ((own, 1), (other, _OTHER_HAND_WEIGHT))
                if hand
            ]
            own = hand_with(own, example.observations, size)
    row_weights = np.concatenate([np.full(len(design), weight) for design, weight in rows])
    network, *values = _softmax_regression(np.concatenate([design for design, _ in rows]), row_weights)
    # The network's logits keep weight 1, as they have without a hand.
    print({name: round(float(value / network), 2) for name, value in zip(FEATURE_WEIGHTS, values, strict=True)})


if __name__ == "__main__":
    main()
