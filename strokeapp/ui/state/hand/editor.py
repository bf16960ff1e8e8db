"""Changes to the stored formulas: adding, replacing, forgetting, and undoing that."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from strokeapp.engine.ink import Ink
from strokeapp.formats import learned_formula
from strokeapp.formats.learned_formula import LearnedFormula
from strokeapp.ui.state.hand.accepted_formula import formula_of
from strokeapp.ui.state.hand.fingerprints import fingerprints
from strokeapp.ui.state.hand.index import HandIndex
from strokeapp.ui.state.hand.store import HandStore
from strokeapp.ui.state.hand.summary import LearnedSymbol


class _FileChange(NamedTuple):
    file: str
    before: bytes | None
    after: bytes | None
    strokes: frozenset[str]
    """The fingerprints of the strokes that the file had."""


class HandEditor:
    """Use it from one thread. Forgotten ink is kept for undo in memory only."""

    def __init__(self, store: HandStore, index: HandIndex) -> None:
        self._store, self._index = store, index
        self._undo_steps: list[list[_FileChange]] = []

    @property
    def can_undo(self) -> bool:
        return any(self._undo_steps)

    def replace(self, ink: Ink, formulas: Sequence[LearnedFormula]) -> None:
        """Store `formulas` in place of every formula that shares a stroke with `ink`."""
        strokes = set(fingerprints(ink))
        old_names = [name for name, summary in self._index.summaries().items() if summary.strokes & strokes]
        for formula in formulas:
            # Writing over the old file replaces it in one step.
            name = old_names.pop(0) if old_names else self._store.new_name()
            if (content := learned_formula.to_bytes(formula)) != self._store.content(name):
                self._store.put(name, content)
        for name in old_names:
            self._store.put(name, None)

    def forget(self, symbols: Iterable[LearnedSymbol]) -> None:
        strokes_by_file: dict[str, set[str]] = {}
        for symbol in symbols:
            strokes_by_file.setdefault(symbol.file, set()).add(symbol.stroke)
        self._put_with_undo({name: self._content_without(name, strokes) for name, strokes in strokes_by_file.items()})

    def forget_label(self, label: str) -> None:
        """This includes symbols beyond the bound, which would otherwise take the place of the forgotten ones."""
        summaries = self._index.summaries().values()
        self.forget(symbol for summary in summaries for symbol in summary.symbols if symbol.label == label)

    def forget_all(self) -> None:
        self._put_with_undo(dict.fromkeys(self._store.versions()))
        self._store.delete_drafts()

    def undo(self) -> None:
        """What cannot be written stays for another attempt."""
        step = next(filter(None, reversed(self._undo_steps)), [])
        summaries = self._index.summaries()
        while step:
            name, before, after, strokes = step[-1]
            # A formula that has been accepted again since then keeps its newer labels.
            is_in_another_file = any(
                other != name and summary.strokes & strokes for other, summary in summaries.items()
            )
            if self._store.content(name) == after and not is_in_another_file:
                self._store.put(name, before)
            step.pop()

    def _put_with_undo(self, contents: Mapping[str, bytes | None]) -> None:
        strokes = {name: summary.strokes for name, summary in self._index.summaries().items()}
        self._undo_steps.append(step := [])
        for name, content in contents.items():
            before = self._store.content(name)
            self._store.put(name, content)
            step.append(_FileChange(name, before, content, strokes.get(name, frozenset())))

    def _content_without(self, name: str, strokes: Collection[str]) -> bytes | None:
        """The file without the symbols that have these strokes, or None if no symbol is left."""
        if (formula := self._store.formula(name)) is None:
            return None
        gone = {index for index, stroke in enumerate(fingerprints(formula.ink)) if stroke in strokes}
        if not (symbols := [symbol for symbol in formula.symbols if not symbol.strokes & gone]):
            return None
        rest = formula_of(list(formula.ink.timed_strokes()), symbols, formula.corrected)
        return learned_formula.to_bytes(rest)
