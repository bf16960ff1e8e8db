"""Keeping a `Hand` in step with the stored formulas."""

from collections.abc import Callable
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

from strokeapp.errors import FileError
from strokeapp.formats import learned_formula
from strokeapp.models.formula import weights
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.hand.hand import Hand, Observations, hand_with
from strokeapp.models.formula.hand.observing import observe
from strokeapp.models.formula.hand.symbols import within_bound
from strokeapp.models.formula.incremental_reader import MAX_STROKES
from strokeapp.models.formula.strokes.encoding import encode_stroke
from strokeapp.ui.state.hand import cache
from strokeapp.ui.state.hand.cache import Observed
from strokeapp.ui.state.hand.store import FileVersion, HandStore
from strokeapp.ui.state.hand.summary import FormulaSummary, LearnedSymbol

_CHUNKS_AT_ONCE = 50
"""Most observed pairs are soon dropped, so adding them to the hand in batches bounds the memory."""
_NOTHING = FormulaSummary(frozenset(), ())


class _Entry(NamedTuple):
    version: FileVersion
    summary: FormulaSummary
    problem: FileError | None = None


class HandIndex:
    """Use it from one thread. Observations are made without taught ink, so that teaching leaves them valid."""

    def __init__(self, store: HandStore) -> None:
        self.hand: Hand | None = None
        self.is_loaded = False
        self._store = store
        self._entries: dict[str, _Entry] = {}

    @property
    def symbols(self) -> list[LearnedSymbol]:
        """Those within the bound for their label, oldest first."""
        symbols = [symbol for entry in self._entries.values() for symbol in entry.summary.symbols]
        labels, are_corrected = [each.label for each in symbols], [each.is_corrected for each in symbols]
        return list(compress(symbols, within_bound(labels, are_corrected))) if symbols else []

    @property
    def problems(self) -> list[FileError]:
        return [entry.problem for entry in self._entries.values() if entry.problem]

    def refresh(self, may_compute: Callable[[], bool]) -> None:
        """Read only the new files, unless an earlier one has changed.

        `may_compute` is asked before each formula that is not cached. If it refuses, the index stays as it was.
        """
        versions = list(self._store.versions().items())
        known = [(name, entry.version) for name, entry in self._entries.items()]
        has_only_grown = versions[: len(known)] == known
        entries, hand = (dict(self._entries), self.hand) if has_only_grown else ({}, None)
        pending: list[Observations] = []
        for name, version in versions[len(entries) :]:
            try:
                if (content := self._store.content(name)) is None:
                    continue
                observed = cache.load(self._store.cache_path(name), content)
                if observed is None and not may_compute():
                    return
                summary, observations = observed or self._observe(name, content)
            except FileError as error:
                entries[name] = _Entry(version, _NOTHING, error.with_traceback(None))
                continue
            entries[name] = _Entry(version, summary)
            pending += observations
            if len(pending) >= _CHUNKS_AT_ONCE:
                hand, pending = _extended(hand, pending), []
        self._entries, self.hand, self.is_loaded = entries, _extended(hand, pending), True
        with suppress(FileError):  # The next refresh tries again.
            self._delete_unused()
            self._store.delete_orphaned_caches()

    def summaries(self) -> dict[str, FormulaSummary]:
        """Of the readable files as they are now, oldest first. It needs no earlier `refresh`."""
        summaries = {}
        for name, version in self._store.versions().items():
            with suppress(FileError):
                entry = self._entries.get(name)
                summaries[name] = entry.summary if entry and entry.version == version else self._summary(name)
        return summaries

    def _delete_unused(self) -> None:
        """Delete the formulas that have no symbol within the bound. The hand has dropped their symbols already."""
        used = {symbol.file for symbol in self.symbols}
        for name in [name for name, entry in self._entries.items() if name not in used and not entry.problem]:
            self._store.put(name, None)
            del self._entries[name]

    def _summary(self, name: str) -> FormulaSummary:
        if (content := self._store.content(name)) is None:
            return _NOTHING
        if observed := cache.load(self._store.cache_path(name), content):
            return observed.summary
        return FormulaSummary.of(name, learned_formula.from_bytes(content, name))

    def _observe(self, name: str, content: bytes) -> Observed:
        path, model = self._store.folder / name, weights.bundled()
        formula = learned_formula.from_bytes(content, path)
        if len(formula.ink.stroke_sizes) > MAX_STROKES:
            raise FileError(path, f"it has more than {MAX_STROKES:,} strokes")
        strokes = list(map(encode_stroke, formula.ink.timed_strokes()))
        let_pass = {symbol.strokes for symbol in formula.symbols} - set(formula.corrected)
        observations = observe(strokes, formula.symbols, ChunkReader(model), let_pass)
        observed = Observed(FormulaSummary.of(name, formula), observations)
        cache.save(self._store.cache_path(name), content, observed)
        return observed


def _extended(hand: Hand | None, observations: list[Observations]) -> Hand | None:
    return hand_with(hand, observations, len(weights.bundled().vocabulary)) if observations else hand
