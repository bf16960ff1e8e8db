"""Pen events that do not depend on the device or the toolkit."""

from dataclasses import dataclass
from enum import Enum, auto

NO_PRESSURE = 0.5


class Phase(Enum):
    DOWN = auto()
    MOVE = auto()
    UP = auto()
    CANCEL = auto()
    ERASE = auto()


@dataclass(frozen=True, slots=True)
class PenEvent:
    phase: Phase
    x: float = 0
    y: float = 0
    t: float = 0
    """The time, in milliseconds."""
    pressure: float = NO_PRESSURE
    reach: float = 0
    """The eraser's radius, in the units of x and y."""
