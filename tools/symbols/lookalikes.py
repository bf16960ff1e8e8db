"""Which commands are drawn alike, and which share a card."""

from dataclasses import dataclass
from itertools import pairwise

from tools.symbols.sources import rows


@dataclass(frozen=True)
class LookalikeGroups:
    leaders: dict[str, str]
    """Maps each command to the first command of its group."""
    cards: dict[str, str]
    """Maps each command to the command that heads its card."""


def read() -> LookalikeGroups:
    groups, seen = LookalikeGroups({}, {}), set[str]()
    for group in rows("lookalikes.txt"):
        commands, signs = group[::2], group[1::2]
        if repeated := seen.intersection(commands):
            raise SystemExit(f"in two groups of data/lookalikes.txt: {sorted(repeated)}")
        seen.update(commands)
        for (before, text), sign in zip(pairwise(commands), signs, strict=False):
            groups.leaders[text] = commands[0]
            if sign == "=":
                groups.cards[text] = groups.cards.get(before, before)
    return groups
