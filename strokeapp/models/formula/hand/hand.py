"""All that has been learned of one writer, as an immutable value."""

from collections.abc import Sequence
from typing import NamedTuple

from strokeapp.models.formula.hand.pairs import MAX_REMEMBERED, PairErrors
from strokeapp.models.formula.hand.symbols import LabelMemory, LearnedSymbols, within_bound


class Observations(NamedTuple):
    """What some of the writer's formulas show. It holds only for the formula model that made it."""

    symbols: LearnedSymbols
    groupings: PairErrors
    links: PairErrors


class Hand:
    def __init__(self, parts: Sequence[Observations], vocabulary_size: int) -> None:
        """`parts` come oldest first, and must hold at least one symbol."""
        symbols = LearnedSymbols.joined([part.symbols for part in parts])
        latest = slice(-MAX_REMEMBERED, None)
        self.observations = Observations(
            symbols.take(within_bound(symbols.labels, symbols.is_confirmed)),
            PairErrors.joined([part.groupings for part in parts]).take(latest),
            PairErrors.joined([part.links for part in parts]).take(latest),
        )
        self.labels = LabelMemory(self.observations.symbols, vocabulary_size)


def hand_with(hand: Hand | None, new: Sequence[Observations], vocabulary_size: int) -> Hand | None:
    """The earlier formulas are not looked at again. None stands for no symbols learned."""
    parts = [hand.observations, *new] if hand else new
    return Hand(parts, vocabulary_size) if any(len(part.symbols) for part in parts) else None
