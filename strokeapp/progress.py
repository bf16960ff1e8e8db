"""The callback through which long work reports its progress, and limiting how often that is passed on."""

import math
import time
from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with a stage's name, the steps done and the steps in all."""


def silent(_stage: str, _done: int, _total: int) -> None:
    """Ignore progress."""


class Throttle:
    def __init__(self, seconds: float, *, allow_first: bool = False) -> None:
        self._seconds = seconds
        self._allowed_at = -math.inf if allow_first else time.monotonic()

    def allow(self) -> bool:
        """Whether the interval has passed. If it has, the next one starts."""
        now = time.monotonic()
        if now - self._allowed_at <= self._seconds:
            return False
        self._allowed_at = now
        return True
