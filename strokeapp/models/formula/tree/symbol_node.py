"""A symbol of the finished reading, from which the formula tree is built."""

import math
from dataclasses import dataclass, field

from strokeapp.engine.ink import Link
from strokeapp.models.model import Candidate


@dataclass(eq=False)
class SymbolNode:
    """One symbol of the reading, with links to its children."""

    strokes: tuple[int, ...]
    candidates: list[Candidate]
    place_score: float
    """The probability of its link to its parent."""
    left: float
    gap: float = math.inf
    """The empty width before it, in units, if it follows another symbol."""
    is_apart: bool = False
    """That gap is wide."""
    has_given_label: bool = False
    """A correction gave its label."""
    has_given_strokes: bool = False
    """A correction gave only its strokes, as when a name is split into letters."""
    has_given_place: bool = False
    has_given_parent: bool = False
    """A correction gave its link."""
    children: dict[Link, "SymbolNode"] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.candidates[0].label
