"""What is kept in memory of a learned formula, in place of its ink."""

from typing import NamedTuple, Self

from strokeapp.formats.learned_formula import LearnedFormula
from strokeapp.models.formula.context.vocabulary import usual_name
from strokeapp.ui.state.hand.fingerprints import fingerprints


class LearnedSymbol(NamedTuple):
    file: str
    stroke: str
    """The fingerprint of its first stroke. Unlike an index, it holds when the file's other symbols are forgotten."""
    label: str
    is_corrected: bool


class FormulaSummary(NamedTuple):
    strokes: frozenset[str]
    """Their fingerprints."""
    symbols: tuple[LearnedSymbol, ...]
    """In the order written. A word is one entry, though it teaches its letters."""

    @classmethod
    def of(cls, file: str, formula: LearnedFormula) -> Self:
        strokes, symbols = fingerprints(formula.ink), []
        for symbol in sorted(formula.symbols, key=lambda symbol: min(symbol.strokes)):
            label, is_corrected = usual_name(str(symbol.label)), symbol.strokes in formula.corrected
            symbols.append(LearnedSymbol(file, strokes[min(symbol.strokes)], label, is_corrected))
        return cls(frozenset(strokes), tuple(symbols))
