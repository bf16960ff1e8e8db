"""Joining the letters of a row into names and words, and its dots into ellipses."""

import math
from dataclasses import replace
from typing import TypeAlias

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.language_model import INNER_LINKS
from strokeapp.models.formula.context.vocabulary import SPELLINGS
from strokeapp.models.formula.tree.symbol_node import SymbolNode
from strokeapp.models.model import Candidate
from strokeapp.notation.tree import WORDS

_LONGEST_SPELLINGS_FIRST = sorted(SPELLINGS.items(), key=lambda item: -len(item[1]))
_MISTAKEN_FOR = {"0": "o", "1": "l", "|": "l", r"\ell": "l", "9": "g", "+": "t", r"\cdot": "."}
"""In a name these, and capitals, may stand for a letter."""
_COMMON_WORDS = (r"\sin", r"\cos", r"\tan", r"\log", r"\lim", r"\ldots")
_LONG_WORD = 5
"""This many letters seldom resemble a name by chance, so a name this long is treated like a common one."""
_WORD_ODDS, _COMMON_WORD_ODDS = 4.0, 60.0
"""A name is accepted even if its letters are up to this many times less likely than the best labels."""
_LOOKALIKE_WEIGHT, _COMMON_LOOKALIKE_WEIGHT = 0.1, 0.5
"""How much the score of a look-alike, such as 0 for o, counts towards a letter."""
_SHORT_WORD, _MIN_WORD_GAP, _WORD_GAP_RATIO = 2, 0.3, 1.5
"""A word this short could be a product, so the gaps round it must be this many units, and this many times its own."""

_Letters: TypeAlias = dict[str, tuple[float, float]]
"""For each letter that a symbol could be: the score of that label and of its look-alikes, over its best score."""


def with_words(chain: list[SymbolNode]) -> list[SymbolNode]:
    joined, place, letters = [], 0, list(map(_letters, chain))
    while place < len(chain):
        symbol, count = chain[place], 1
        for name, spelling in (word for word in _LONGEST_SPELLINGS_FIRST if word[1][0] in letters[place]):
            span = slice(place, place + len(spelling))
            odds = _odds(name, letters[span]) if span.stop <= len(chain) else 0
            if odds and _can_be_word(name, chain[span], chain[span.stop : span.stop + 1]):
                symbol, count = _word(name, odds, chain[span]), len(spelling)
                break
        joined.append(symbol)
        place += count
    return joined


def _letters(symbol: SymbolNode) -> _Letters:
    if symbol.has_given_label:
        return {symbol.label: (1, 0)}
    letters: _Letters = {}
    best = symbol.candidates[0].score + 1e-9
    for label, score in symbol.candidates:
        if score * _COMMON_WORD_ODDS >= best:
            own, alike = letters.get(label, (0, 0))
            letters[label] = (own + score / best, alike)
            if (letter := _MISTAKEN_FOR.get(label, label.lower())) != label:
                own, alike = letters.get(letter, (0, 0))
                letters[letter] = (own, alike + score / best)
    return letters


def _odds(name: str, run: list[_Letters]) -> float:
    """How likely the name's letters are against the best labels, or 0 if they are too unlikely."""
    is_common = name in _COMMON_WORDS or len(run) >= _LONG_WORD
    min_odds = 1 / (_COMMON_WORD_ODDS if is_common else _WORD_ODDS)
    lookalike_weight = _COMMON_LOOKALIKE_WEIGHT if is_common else _LOOKALIKE_WEIGHT
    odds = 1.0
    for letters, letter in zip(run, SPELLINGS[name], strict=True):
        own, alike = letters.get(letter, (0, 0))
        if (odds := odds * min(own + lookalike_weight * alike, 1)) < min_odds:
            return 0
    return odds


def _can_be_word(name: str, run: list[SymbolNode], following: list[SymbolNode]) -> bool:
    if all(symbol.has_given_strokes for symbol in run) or all(symbol.has_given_parent for symbol in run[1:]):
        return False
    # The limit under `lim` can be linked to any of its letters. Other scripts belong to the last letter.
    links = [link for symbol in run for link in symbol.children if link in INNER_LINKS]
    inner = {link for symbol in run[:-1] for link in symbol.children if link in INNER_LINKS}
    if len(set(links)) < len(links) or inner - ({Link.SUB} if name == r"\lim" else set()):
        return False
    if name not in WORDS:
        return True
    outer_gap = min(run[0].gap, following[0].gap if following else math.inf)
    is_set_off = outer_gap > max(_MIN_WORD_GAP, _WORD_GAP_RATIO * max(symbol.gap for symbol in run[1:]))
    return not links and (len(run) > _SHORT_WORD or (is_set_off and outer_gap < math.inf))


def _word(name: str, odds: float, run: list[SymbolNode]) -> SymbolNode:
    scripts = {link: child for symbol in run for link, child in symbol.children.items() if link in INNER_LINKS}
    strokes = tuple(sorted(stroke for symbol in run for stroke in symbol.strokes))
    score = float(odds ** (1 / len(run)) * max(symbol.candidates[0].score for symbol in run))
    return replace(run[0], strokes=strokes, candidates=[Candidate(name, score)], children=scripts)
