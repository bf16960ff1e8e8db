"""The networks' logits on fixed inputs. Training records PyTorch's values, and a test compares NumPy's with them."""

from collections.abc import Callable
from functools import reduce
from pathlib import Path

import numpy as np

from strokeapp.models.formula.context.language_model import LanguageModel
from strokeapp.models.formula.context.network import NUMPY, Array, ContextNetwork, Operations
from strokeapp.models.formula.context.vocabulary import token_size
from strokeapp.models.formula.strokes.geometry import PAIR_FEATURES, STROKE_FEATURES
from strokeapp.models.formula.weights import FormulaModel

RECORD = Path(__file__).parents[3] / "tests" / "fixtures" / "trained-logits.json"
_TOKENS = 3
_LABEL_PERIOD = 10
"""Only one label in this many is recorded, to keep the file small."""


def logits(
    model: FormulaModel, operations: Operations = NUMPY, convert: Callable[..., Array] = np.asarray
) -> list[float]:
    def fixed_input(*shape: int) -> Array:
        """Return irregular values that do not depend on a random number generator."""
        values = np.sin(np.arange(np.prod(shape)) ** 1.5)
        return convert(values.astype(np.float32).reshape(1, *shape))

    grouping, reading = (
        ContextNetwork({name: convert(values) for name, values in network.weights.items()}, operations)
        for network in (model.grouping, model.reading)
    )
    pairs = fixed_input(_TOKENS, _TOKENS, PAIR_FEATURES)
    evidence = fixed_input(_TOKENS, len(model.vocabulary)) ** 8 / 60  # Small and positive, as scores are.
    symbols = fixed_input(_TOKENS, token_size(model.symbols.centres.points.shape[1]))
    same_symbol, _ = grouping.grouping(fixed_input(_TOKENS, STROKE_FEATURES), pairs)
    read = reading.reading(symbols, evidence, pairs)
    outputs = (same_symbol, read.labels[..., ::_LABEL_PERIOD], read.links, read.unlinked)
    return [round(value, 4) for output in outputs for value in output.reshape(-1).tolist()]


def fixed_tokens(language: LanguageModel) -> list[int]:
    """Return the start token, and then a few others, of which one is repeated."""
    return [language.token_count - 1, *(language.token_count * tenths // 10 for tenths in (7, 1, 7))]


def language_logits(language: LanguageModel) -> list[float]:
    """Return some log probabilities of the token after the fixed ones."""
    prefix = reduce(language.extended, fixed_tokens(language)[1:], language.start)
    return recorded(np.log(prefix.probabilities))


def recorded(by_token: Array) -> list[float]:
    return [round(value, 4) for value in by_token[::_LABEL_PERIOD].tolist()]
