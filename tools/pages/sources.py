"""All the ink that training pages are made of. It is prepared once, and kept with the checkpoints."""

import pickle
from collections.abc import Collection
from pathlib import Path
from random import Random
from typing import NamedTuple, Self

from strokeapp.storage import write_atomically
from tools.corpus import ink_in_words, real_ink
from tools.formulas.synthesis.symbol_bank import RealInk, SymbolBank, SyntheticInk
from tools.formulas.synthesis.tree_sampler import TreeSampler
from tools.notebooks import TRAINING, aligned_formulas
from tools.pages.hands import Hand, short_formulas, synthetic_hand, unipen_words
from tools.pages.labelled_ink import LabelledInk
from tools.pages.real_pages import RealPage, real_pages
from tools.typed_formulas import typed_formulas

_SYNTHETIC_HANDS = 700


class Sources(NamedTuple):
    real: dict[str, list[RealPage]]
    """By writer."""
    synthetic: list[Hand]
    unipen_words: list[LabelledInk]

    def without(self, writers: Collection[str]) -> Self:
        return self._replace(real={writer: pages for writer, pages in self.real.items() if writer not in writers})


def load_sources(corpus: Path, notebooks: Path, checkpoints: Path, seed: int) -> Sources:
    if not (saved := checkpoints / "page-sources.checkpoint").exists():
        write_atomically(saved, pickle.dumps(_prepared(corpus, notebooks, seed)))
    return pickle.loads(saved.read_bytes())


def _prepared(corpus: Path, notebooks: Path, seed: int) -> Sources:
    aligned, random = aligned_formulas(notebooks), Random(seed)
    letters, words, lines = (ink_in_words(corpus, part) for part in ("letters", "words", "lines"))
    isolated = [sample for split in real_ink(corpus).values() for sample in split.training]
    # The bank has no notebook symbols, so that held-out writers stay unseen.
    bank = SymbolBank(RealInk(isolated, letters, [], words), SyntheticInk([], []), seed)
    typed = typed_formulas(corpus)
    trees, short = TreeSampler(typed), short_formulas(typed, bank)
    written = (word for sample in (*words, *lines) for word in str(sample.label).split())
    vocabulary = [word for word in written if word.isascii() and word.isalpha()]
    return Sources(
        real_pages(corpus / TRAINING, aligned, bank, random),
        [synthetic_hand(trees, short, vocabulary, bank, random) for _ in range(_SYNTHETIC_HANDS)],
        unipen_words([*words, *lines]),
    )
