"""Undo and redo for several pieces of state that share one Ctrl+Z."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeAlias, TypeVar

from PySide6.QtCore import QObject, Signal

T = TypeVar("T")
_Values: TypeAlias = tuple[object, ...]

_MOST_STEPS = 200


class _TrackedValue(NamedTuple):
    get: Callable[[], Any]
    restore: Callable[[Any], None]


class UndoHistory(QObject):
    """Each step holds all the tracked values as they were before an edit. The values must be immutable."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._tracked: list[_TrackedValue] = []
        self._past: list[_Values] = []
        self._future: list[_Values] = []
        self._is_in_step = False

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def track(self, get: Callable[[], T], restore: Callable[[T], None]) -> None:
        """Add a value to the history. Call this before the first edit."""
        self._tracked.append(_TrackedValue(get, restore))

    def record(self) -> None:
        """Start a new step. Call this just before an edit."""
        if not self._is_in_step:
            self._past = [*self._past[-_MOST_STEPS:], self._values()]
            self._future.clear()
            self.changed.emit()

    @contextmanager
    def one_step(self) -> Iterator[None]:
        """Make all the edits inside the block a single step."""
        self.record()
        self._is_in_step = True
        try:
            yield
        finally:
            self._is_in_step = False

    def undo(self) -> None:
        self._move(self._past, self._future)

    def redo(self) -> None:
        self._move(self._future, self._past)

    def clear(self) -> None:
        self._past, self._future = [], []
        self.changed.emit()

    def _values(self) -> _Values:
        return tuple(tracked.get() for tracked in self._tracked)

    def _move(self, source: list[_Values], destination: list[_Values]) -> None:
        if not source:
            return
        destination.append(self._values())
        for tracked, value in zip(self._tracked, source.pop(), strict=True):
            if value != tracked.get():
                tracked.restore(value)
        self.changed.emit()
