"""A formula model: two networks, and the symbol model whose space they were trained on. Also its file."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Link, Sample
from strokeapp.models import modelfile
from strokeapp.models.archive import Contents, Format, require
from strokeapp.models.centres.explanation import CentreTable
from strokeapp.models.formula.context.language_model import LanguageModel, Marks
from strokeapp.models.formula.context.network import ContextNetwork
from strokeapp.models.formula.context.vocabulary import (
    NEIGHBOUR_LINKS,
    OTHER,
    SPELLINGS,
    VARIANTS,
    Evidence,
    letters_of,
    token_size,
    usual_name,
)
from strokeapp.models.formula.strokes.geometry import PAIR_FEATURES, STROKE_FEATURES
from strokeapp.models.model import Model
from strokeapp.models.space import Space
from strokeapp.notation.tree import DECIMAL_COMMA

FORMAT = Format("strokeapp formula model", version=2)
BUNDLED = modelfile.BUNDLED.with_name("formulas.model")

_SYMBOLS, _LANGUAGE, _NEIGHBOURS = "symbols.model", "language", "neighbours"
_VERSION_1_LINKS = 9
_LOADING = Lock()


@dataclass(frozen=True, eq=False)
class FormulaModel:
    symbols: Model
    vocabulary: tuple[str, ...]
    grouping: ContextNetwork
    reading: ContextNetwork
    language: LanguageModel | None = None
    neighbours: Floats | None = None
    """What format version 1 has in place of a language model: logits for the labels that are often typed together.

    Shape (NEIGHBOUR_LINKS, parent's label, child's label or last none).
    """
    credits: str = ""

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(self.vocabulary, self.symbols.labels)

    def column_of(self, label: str) -> int:
        """The label's place in the vocabulary, or that of OTHER."""
        return self._columns.get(label, self._columns[OTHER])

    def is_one_symbol(self, label: str, strokes: int) -> bool:
        """False for a word or an ellipsis that the reader would put together from several groups."""
        if label in SPELLINGS:
            return label in self._columns and strokes < len(SPELLINGS[label])
        return label in self._columns or label in self._centres_by_name or len(letters_of(label)) > 1

    @cached_property
    def _columns(self) -> dict[str, int]:
        columns = {label: column for column, label in enumerate(self.vocabulary)}
        shared = (VARIANTS | {DECIMAL_COMMA: ","}).items()
        return {variant: columns[plain] for variant, plain in shared if plain in columns} | columns

    def centres_of(self, label: str) -> Floats:
        """The centres in the symbol space of this label and of its other names, taught ones too."""
        return self._centre_table.points[self._centres_by_name.get(usual_name(label), [])]

    @cached_property
    def _centre_table(self) -> CentreTable:
        return CentreTable(self.symbols)

    @cached_property
    def _centres_by_name(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {}
        for index, label in enumerate(self._centre_table.labels):
            indices.setdefault(usual_name(label), []).append(index)
        return indices

    def taught_with(self, samples: Sequence[Sample]) -> "FormulaModel":
        return replace(self, symbols=self.symbols.taught_with(samples))


def fingerprint(space: Space) -> str:
    digest = hashlib.sha256()
    for layer in (layer for tower in space.towers for layer in tower.layers):
        digest.update(layer.biases.astype("<f4").tobytes())
        digest.update(layer.weights[0].astype("<f4").tobytes())
    return digest.hexdigest()


def to_bytes(model: FormulaModel, with_symbols: bool = True) -> bytes:
    """With its own copy of the symbol model, a file goes on working when a release changes the bundled one."""
    header = {"credits": model.credits, "vocabulary": model.vocabulary, "space": fingerprint(model.symbols.space)}
    members: dict[str, NDArray[Any] | bytes] = {
        f"{role}/{name}": weights.astype(np.float16)
        for role, network in (("grouping", model.grouping), ("reading", model.reading), (_LANGUAGE, model.language))
        if network
        for name, weights in network.weights.items()
    }
    if model.neighbours is not None:
        members[_NEIGHBOURS] = model.neighbours.astype(np.float16)
    return FORMAT.pack(header, members | ({_SYMBOLS: modelfile.to_bytes(model.symbols)} if with_symbols else {}))


def load(path: Path) -> FormulaModel:
    return FORMAT.load(path, _model)


def bundled() -> FormulaModel:
    with _LOADING:  # Two threads would otherwise each load a copy.
        return _load_bundled()


@cache
def _load_bundled() -> FormulaModel:
    return load(BUNDLED)


def _model(contents: Contents) -> FormulaModel:
    def arrays(role: str) -> dict[str, Floats]:
        names = [name.removesuffix(".npy") for name in contents.names if name.startswith(f"{role}/")]
        return {name.partition("/")[2]: contents.array(name, "f", 1, 2) for name in names}

    header, has_own = contents.header, _SYMBOLS in contents.names
    symbols = modelfile.read(contents.member(_SYMBOLS), _SYMBOLS) if has_own else modelfile.bundled()
    require(header["space"] == fingerprint(symbols.space), "it belongs to another symbol space")
    vocabulary = tuple(header["vocabulary"])
    require(all(type(label) is str and label for label in vocabulary), "a label is not text")
    grouping, reading = ContextNetwork(arrays("grouping")), ContextNetwork(arrays("reading"))
    language = LanguageModel(found) if (found := arrays(_LANGUAGE)) else None
    neighbours = _neighbours(contents, len(vocabulary)) if f"{_NEIGHBOURS}.npy" in contents.names else None
    model = FormulaModel(symbols, vocabulary, grouping, reading, language, neighbours, str(header["credits"]))
    _check_shapes(model)
    return model


def _neighbours(contents: Contents, labels: int) -> Floats:
    table, shape = contents.array(_NEIGHBOURS, "f", 3), (len(NEIGHBOUR_LINKS), labels, labels + 1)
    require(table.shape == shape and bool(np.abs(table).max() < 10), "its table of neighbours is damaged")
    return table


def _check_shapes(model: FormulaModel) -> None:
    """One run checks that all the shapes fit together."""
    pairs, tokens = (
        np.ones((1, 1, 1, PAIR_FEATURES)),
        np.ones((1, 1, token_size(model.symbols.centres.points.shape[1]))),
    )
    evidence = model.evidence.of(np.zeros((1, len(model.symbols.labels))))
    model.grouping.grouping(np.ones((1, 1, STROKE_FEATURES)), pairs)
    outputs = model.reading.reading(tokens, evidence[None], pairs)
    sizes = [logits.shape[-1] for logits in outputs]
    right_sizes = [[len(model.vocabulary), links, links + 1] for links in (_VERSION_1_LINKS, len(Link))]
    require(sizes in right_sizes, "its answers have the wrong sizes")
    if language := model.language:
        tables = (language.start.probabilities, language.baselines, language.weights["embedding"])
        require({*map(len, tables)} == {Marks(len(model.vocabulary)).end + 1}, "its language model has the wrong size")
