"""Slots for symbols, and blocks of slots that can be moved and joined. y runs down from the baseline."""

from dataclasses import dataclass
from typing import Self

from strokeapp.engine.box import Box
from strokeapp.engine.ink import Link


class _MovableBox:
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def box(self) -> Box:
        return Box(self.left, self.top, self.right, self.bottom)


@dataclass(eq=False)
class Slot(_MovableBox):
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


class Block(_MovableBox):
    """The slots of a part of a formula, and their bounding box."""

    def __init__(self, slot: Slot) -> None:
        self.slots = [slot]
        """In the order written."""
        self.first = self.last = slot
        """The symbols at either end of its baseline."""
        self.left, self.top, self.right, self.bottom = slot.left, slot.top, slot.right, slot.bottom

    def move(self, across: float, down: float) -> Self:
        for box in (self, *self.slots):
            box.left += across
            box.right += across
            box.top += down
            box.bottom += down
        return self

    def attach(self, other: "Block", parent: Slot, link: Link, before: bool = False) -> None:
        """Add a block that is already in position, as a child of `parent`. With `before`, it is written first."""
        other.first.parent, other.first.link = parent, link
        self.slots = other.slots + self.slots if before else self.slots + other.slots
        self.left, self.top = min(self.left, other.left), min(self.top, other.top)
        self.right, self.bottom = max(self.right, other.right), max(self.bottom, other.bottom)

    def extend(self, other: "Block") -> None:
        """Continue the baseline with a block that is already in position."""
        self.attach(other, self.last, Link.RIGHT)
        self.last = other.last
