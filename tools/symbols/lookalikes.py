"""Which commands are drawn alike, and which share a card."""

from dataclasses import dataclass

from tools.symbols.sources import rows


@dataclass(frozen=True)
class Twins:
    leaders: dict[str, str]
    """For a command, the first of its group."""
    cards: dict[str, str]
    """For a command, the one that heads its card."""


def read() -> Twins:
    twins, seen = Twins({}, {}), set[str]()
    for group in rows("lookalikes.txt"):
        if repeated := seen.intersection(group[::2]):
            raise SystemExit(f"in two groups of data/lookalikes.txt: {sorted(repeated)}")
        seen.update(group[::2])
        for before, sign, text in zip(group[::2], group[1::2], group[2::2], strict=False):
            twins.leaders[text] = group[0]
            if sign == "=":
                twins.cards[text] = twins.cards.get(before, before)
    return twins
