"""Boxes for symbols, and blocks of them that can be moved and set beside each other. y runs down from the baseline."""

from dataclasses import dataclass
from typing import Self

from strokeapp.models.formula.context.vocabulary import Link


@dataclass(eq=False)
class Slot:
    """Where one symbol goes, and which sample fills it."""

    label: str
    sample: int
    left: float
    top: float
    right: float
    bottom: float
    parent: "Slot | None" = None
    link: Link = Link.RIGHT
    hook: float = 0
    """For a root: the width of the part before its bar."""


class Block:
    def __init__(self, slot: Slot) -> None:
        self.slots = [slot]
        """In the order written."""
        self.first = self.last = slot
        """The symbols at either end of its baseline."""
        self.left, self.top, self.right, self.bottom = slot.left, slot.top, slot.right, slot.bottom

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def move(self, across: float, down: float) -> Self:
        for box in (self, *self.slots):
            box.left += across
            box.right += across
            box.top += down
            box.bottom += down
        return self

    def attach(self, other: "Block", parent: Slot, link: Link, before: bool = False) -> None:
        """Take in a block that is in place. `before` has it written first."""
        other.first.parent, other.first.link = parent, link
        self.slots = other.slots + self.slots if before else self.slots + other.slots
        self.left, self.top = min(self.left, other.left), min(self.top, other.top)
        self.right, self.bottom = max(self.right, other.right), max(self.bottom, other.bottom)
