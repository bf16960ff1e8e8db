"""A model's centres as people see them, and a drawing's distance to each."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from strokeapp.engine.arrays import Floats, Integers
from strokeapp.engine.batch import Batch
from strokeapp.engine.series import Basis, Series
from strokeapp.models.centres.pictures import mean_pictures, strokes_of
from strokeapp.models.model import Model


@dataclass(frozen=True)
class Centre:
    label: str
    members: int | None
    """How many samples it stands for. None where the model does not say."""
    strokes: list[list[tuple[float, float]]]
    """Its picture, with y down. Empty where the model has none."""


class CentreTable:
    """All the centres of a model by index: its own, and then those of taught ink."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._own_count = len(model.centres.owners)
        self._taught_members = model.taught.members if model.taught else ()
        self.labels = [model.centres.labels[owner] for owner in model.centres.owners.tolist()]
        self.labels += [str(samples[0].label) for samples in self._taught_members]

    @cached_property
    def by_label(self) -> dict[str, list[int]]:
        indices: dict[str, list[int]] = {}
        for index, label in enumerate(self.labels):
            indices.setdefault(label, []).append(index)
        return indices

    @cached_property
    def points(self) -> Floats:
        own = self.model.centres.points
        return np.vstack([own, self.model.taught.points]) if self.model.taught else own

    def is_taught(self, index: int) -> bool:
        return index >= self._own_count

    def members(self, index: int) -> int | None:
        if self.is_taught(index):
            return len(self._taught_members[index - self._own_count])
        pictures = self.model.pictures
        return (int(pictures.members[index]) or None) if pictures else None

    def describe_members(self, index: int) -> str:
        if members := self.members(index):
            return f"{members:,} {'taught ' * self.is_taught(index)}sample{'s' * (members != 1)}"
        return "synthetic ink" if self.model.pictures else "samples not counted"

    @property
    def missing_pictures_notice(self) -> str:
        """What a model from an earlier release cannot show, or nothing."""
        if self.model.stored_pictures or self.model.picture_file:
            return ""
        lack = "has no pictures" if self.model.space.is_learned else "shows each centre with its strokes joined"
        return f"This model {lack}, and has no member counts. Train it again to get them."

    def size(self, index: int) -> float | None:
        """The typical size of its label, if the model counts size."""
        sizes = self.model.centres.sizes
        return float(sizes.typical[index]) if sizes and not self.is_taught(index) else None

    def picture(self, index: int) -> list[Floats]:
        """Strokes in a box whose longer side is 1, or none."""
        if self.is_taught(index):
            ink = Batch.of(sample.ink for sample in reversed(self._taught_members[index - self._own_count]))
            return strokes_of(mean_pictures(ink, [np.arange(len(ink))])[0])
        if pictures := self.model.pictures:
            return strokes_of(pictures.series_of(index))
        if self.model.space.is_learned:
            return []
        # A point in the series space is itself a curve, though one in which the strokes are joined.
        coefficients = np.vstack([[0, 0], self.points[index].reshape(-1, 2)])
        return strokes_of(Series(coefficients, Basis.SOBOLEV).legendre.view(complex).T)

    def centre(self, index: int) -> Centre:
        size = self.size(index) or 1
        strokes = [[(x, y) for x, y in (stroke * size).tolist()] for stroke in self.picture(index)]
        return Centre(self.labels[index], self.members(index), strokes)

    def explain(self, vector: Floats, size: float) -> "Explanation":
        """For the features of one symbol, shape (1, features.SIZE), and the longer side of its box."""
        centres, point, sizes = self.model.centres, self.model.space.embed(vector), np.array([size])
        squares = np.sum((self.points - point).astype(float) ** 2, axis=1)
        if centres.sizes:
            squares[: self._own_count] += centres.sizes.squared_distances(sizes)[0]
        # A match is good while all the centres together outweigh the floor. This much more distance would end that.
        margin = 2 * (np.logaddexp.reduce(centres.logits(point, sizes)[0]) - centres.floor) / centres.sharpness
        limit = math.sqrt(max(squares[: self._own_count].min() + margin, 0))
        return Explanation(self, point[0], np.sqrt(squares), limit)


@dataclass(frozen=True, eq=False)
class Explanation:
    """Where one drawing lies among the centres."""

    table: CentreTable
    point: Floats
    distances: Floats
    """To each centre of the table."""
    limit: float
    """There is no good match if the nearest of the model's own centres is farther than this."""

    def nearest(self, count: int) -> Integers:
        return np.argsort(self.distances, kind="stable")[:count]

    def nearest_of(self, label: str) -> int | None:
        return min(self.table.by_label.get(label, ()), key=lambda index: self.distances[index], default=None)
