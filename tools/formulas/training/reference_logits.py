"""The networks' logits on fixed inputs. Training records PyTorch's, and a test expects the same of NumPy."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from strokeapp.models.formula.context.network import NUMPY, Array, ContextNetwork, Operations
from strokeapp.models.formula.context.vocabulary import token_size
from strokeapp.models.formula.strokes.geometry import PAIR_FEATURES, STROKE_FEATURES
from strokeapp.models.formula.weights import FormulaModel

RECORD = Path(__file__).parents[3] / "tests" / "fixtures" / "trained-logits.json"
_TOKENS = 3


def logits(
    model: FormulaModel, operations: Operations = NUMPY, convert: Callable[..., Array] = np.asarray
) -> list[float]:
    def waves(*shape: int) -> Array:
        return convert(np.sin(np.arange(np.prod(shape)) ** 1.5).astype(np.float32).reshape(1, *shape))

    grouping, reading = (
        ContextNetwork({name: convert(values) for name, values in network.weights.items()}, operations)
        for network in (model.grouping, model.reading)
    )
    pairs, evidence = waves(_TOKENS, _TOKENS, PAIR_FEATURES), waves(_TOKENS, len(model.vocabulary)) ** 8 / 60
    together, _ = grouping.grouping(waves(_TOKENS, STROKE_FEATURES), pairs)
    verdicts = reading.reading(waves(_TOKENS, token_size(model.symbols.centres.points.shape[1])), evidence, pairs)
    outputs = (together, verdicts.labels[..., ::10], verdicts.links, verdicts.unlinked)
    return [round(value, 4) for output in outputs for value in output.reshape(-1).tolist()]
