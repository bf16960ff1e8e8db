"""The callback through which long work reports its progress."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with a stage's name, the steps done and the steps in all."""


def silent(_stage: str, _done: int, _total: int) -> None:
    """Ignore progress."""
