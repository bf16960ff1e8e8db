"""All the ink that training pages are made of. It is prepared once, and kept with the checkpoints."""

from pathlib import Path
from random import Random
from typing import NamedTuple

from tools.corpus import ink_in_words
from tools.formulas.synthesis.tree_sampler import TreeSampler
from tools.formulas.training.bank import symbol_bank
from tools.notebooks import TRAINING, aligned_formulas, without_held_out
from tools.pages.hands import Hand, short_formulas, synthetic_hand, unipen_words
from tools.pages.labelled_ink import LabelledInk
from tools.pages.real_pages import RealPage, real_pages
from tools.prepared import prepared_once
from tools.typed_formulas import typed_formulas

_SYNTHETIC_HANDS = 1200


class Sources(NamedTuple):
    real: dict[str, list[RealPage]]
    """By writer, without those who are held out."""
    synthetic: list[Hand]
    unipen_words: list[LabelledInk]


def load_sources(corpus: Path, notebooks: Path, checkpoints: Path, seed: int) -> Sources:
    return prepared_once(
        checkpoints / "page-sources.checkpoint", lambda: _prepared(corpus, notebooks, checkpoints, seed)
    )


def _prepared(corpus: Path, notebooks: Path, checkpoints: Path, seed: int) -> Sources:
    aligned, random = aligned_formulas(notebooks), Random(seed)
    words, lines = (ink_in_words(corpus, part) for part in ("words", "lines"))
    bank = symbol_bank(corpus, without_held_out(aligned), checkpoints, seed)
    typed = typed_formulas(corpus)
    trees, short = TreeSampler(typed), short_formulas(typed, bank)
    written = (word for sample in (*words, *lines) for word in str(sample.label).split())
    vocabulary = [word for word in written if word.isascii() and word.isalpha()]
    return Sources(
        without_held_out(real_pages(corpus / TRAINING, aligned, bank, random)),
        [synthetic_hand(trees, short, vocabulary, bank, random) for _ in range(_SYNTHETIC_HANDS)],
        unipen_words([*words, *lines]),
    )
