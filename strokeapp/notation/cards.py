"""Group, rank and search cards. One card holds all the commands that share a glyph."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from strokeapp.notation.symbols import Symbol, same_glyph


@dataclass(frozen=True)
class Card:
    symbols: tuple[Symbol, ...]
    """The first is the one that is copied."""
    label: str
    """The model's label for this card."""
    score: float | None = None

    @property
    def head(self) -> Symbol:
        return self.symbols[0]

    def is_named(self, text: str) -> bool:
        """Whether `text` is one of the card's characters or commands. The backslash is optional."""
        return any(text in (entry.command, entry.command.removeprefix("\\"), entry.character) for entry in self.symbols)


def ranked_cards(candidates: Iterable[tuple[str, float]], hidden_packages: Container[str] = ()) -> list[Card]:
    """The candidates' cards, best first. A card's score is the sum of its commands' scores."""
    cards: dict[str, Card] = {}
    for label, score in candidates:
        symbols = tuple(entry for entry in same_glyph(label) if entry.package not in hidden_packages)
        if not symbols:
            continue
        head = symbols[0].command
        card = cards.get(head, Card(symbols, label))
        cards[head] = Card(symbols, card.label, (card.score or 0) + score)
    return sorted(cards.values(), key=lambda card: -(card.score or 0))


def catalogue(labels: Iterable[str]) -> list[Card]:
    """A card for every label, everyday symbols first."""
    cards: dict[tuple[Symbol, ...], Card] = {}
    for label in labels:
        symbols = tuple(same_glyph(label))
        if symbols not in cards or label == symbols[0].command:
            cards[symbols] = Card(symbols, label)
    return sorted(cards.values(), key=catalogue_order)


def catalogue_order(card: Card) -> tuple[bool, bool, bool, str, str]:
    head = card.head
    is_in_table = head.mode is not None  # The user's own labels come first.
    is_on_keyboard = len(head.command) < 3  # These come after the commands, because nobody needs to look them up.
    return is_in_table, not head.everyday, is_on_keyboard, head.package, head.command.casefold()


def search(cards: Iterable[Card], query: str) -> list[Card]:
    """Find cards by command, name, character or package. Exact matches come first."""
    query = query.strip()
    found = [card for card in cards if any(entry.matches(query) for entry in card.symbols)]
    return sorted(found, key=lambda card: (card.head.command != query, not card.is_named(query)))
