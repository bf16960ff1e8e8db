"""What a drawing's shapes are sorted into: lines, which can be a pen's, and solids, which cannot."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from strokeapp.engine import polylines
from strokeapp.engine.arrays import Points
from strokeapp.engine.box import Box
from strokeapp.formats.vector.drawing import Area, Paint


@dataclass(eq=False)
class Line:
    """A line that may be a pen's stroke, or a piece of one."""

    points: Points
    width: float
    paint: Paint
    order: int
    """The index of its shape in the drawing."""
    segments: int
    """How many straight segments and curves the file spends on it."""
    clips: tuple[Area, ...] = ()

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    @cached_property
    def is_straight(self) -> bool:
        return polylines.is_straight(self.points)

    @property
    def is_closed(self) -> bool:
        """A hand never stops exactly where it began, as a drawn circle or frame does."""
        return bool(self.points[0] == self.points[-1])

    @property
    def is_dot(self) -> bool:
        return self.box.size <= self.width / 2

    @cached_property
    def is_freehand(self) -> bool:
        """Neither a dot, nor a ruled line, nor a frame."""
        return not (self.is_dot or self.is_straight or polylines.is_rectilinear(self.points))


class Solid(NamedTuple):
    """A filled area that no pen drew. It can be the paper, and it can hide what was painted before it."""

    area: Area
    paint: Paint
    order: int
    clips: tuple[Area, ...] = ()
