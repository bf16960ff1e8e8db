"""Filling the symbol bank from the corpus."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from strokeapp.engine.ink import Sample
from tools.corpus import ink_in_words, real_ink
from tools.formulas.synthesis.symbol_bank import RealInk, SymbolBank, SyntheticInk
from tools.notebooks import notebook_symbols
from tools.prepared import prepared_once


def symbol_bank(corpus: Path, aligned: Mapping[str, Sequence[Sample]], checkpoints: Path, seed: int) -> SymbolBank:
    """`aligned` has the formulas of the notebooks' writers whose symbols it may take."""
    isolated = [sample for split in real_ink(corpus).values() for sample in split.training]
    ink = RealInk(isolated, ink_in_words(corpus, "letters"), notebook_symbols(aligned), ink_in_words(corpus, "words"))
    synthetic = prepared_once(checkpoints / "synthetic-ink.checkpoint", lambda: SyntheticInk.of(isolated, seed))
    return SymbolBank(ink, synthetic, seed)
