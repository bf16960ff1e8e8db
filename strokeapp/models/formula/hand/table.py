"""Arrays with one row per remembered thing, which can be joined and filtered together."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from strokeapp.engine.arrays import Flags, Integers


@dataclass(frozen=True, eq=False)
class ArrayTable:
    """Every field of a subclass is an array, and all have the same length."""

    @property
    def arrays(self) -> dict[str, NDArray[Any]]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __len__(self) -> int:
        return len(getattr(self, fields(self)[0].name))

    def take(self, rows: Flags | Integers | slice) -> Self:
        return type(self)(**{name: array[rows] for name, array in self.arrays.items()})

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        return cls(**{name: np.concatenate([getattr(table, name) for table in tables]) for name in tables[0].arrays})
