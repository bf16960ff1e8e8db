"""Setting out a hand's words and formulas as a page of notes. Lengths are in x-heights."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from random import Random

import numpy as np

from strokeapp.models.formula.page.regions import MARK, TEXT
from tools.pages import marks
from tools.pages.hands import Hand, gaps_of
from tools.pages.labelled_ink import LabelledInk

# Probabilities per line.
_NUMBERED, _INTRODUCED, _SIDE_BY_SIDE, _BULLETED, _CROSSED_OUT, _DRAWING = 0.1, 0.15, 0.15, 0.08, 0.04, 0.04
_CONTINUED, _CHAINED, _LINKED_BY_WORD, _LISTED = 0.15, 0.25, 0.12, 0.08
# Probabilities per block of lines.
_MARGIN_RULE, _RULE_BELOW, _TWO_COLUMNS, _COLUMN_RULE = 0.12, 0.08, 0.25, 0.4
_LATE_MARK_SHARE, _LONE_SYMBOL_SHARE, _LONE_PROSE_SHARE, _LONE_MARKED_SHARE = 0.3, 0.15, 0.12, 0.4
_PUNCTUATED_SHARE = 0.2
_MAX_INLINE_STROKES, _MAX_SPREAD_GAP = 18, 1.5
_LATE = 1e6


class PageLayout:
    """One page's random habits of spacing, and its lines."""

    def __init__(self, hand: Hand, drawings: Sequence[LabelledInk], random: Random) -> None:
        self._hand, self._drawings, self._random = hand, drawings, random
        self._words = cycle(hand.words)
        self._word_gap, self._line_gap = random.uniform(0.6, 2.8), random.triangular(-0.5, 3.5, 0.4)
        self._prose_share = random.choice((0, 0.2, 0.5, 0.7, 0.9, 1))
        self._marked_share = random.choice((0, 0.05, 0.1, 0.25))
        self._indent, self._spread = random.choice((0, 3, 12)), random.choice((1, 1, 1, 0.6, 1.5, 2.2))
        self._relation_gap = random.triangular(0.4, 4, 1)

    def page(self, strokes: int) -> LabelledInk:
        """It has at least this many strokes."""
        blocks: list[LabelledInk] = []
        while sum(map(len, blocks)) < strokes:
            is_double = self._chance(_TWO_COLUMNS)
            blocks.append(self._columns() if is_double else self._block(self._random.uniform(25, 70)))
        return self._stacked(blocks)

    def excerpt(self) -> LabelledInk:
        """What a user might lasso, or save alone: a symbol, a formula, a line or a few lines."""
        if self._chance(_LONE_SYMBOL_SHARE):
            return self._random.choice(self._hand.symbols)
        if self._chance(_LONE_PROSE_SHARE):
            return self._sentence(self._random.uniform(8, 50))
        self._marked_share = _LONE_MARKED_SHARE
        return self._random.choice((self._formula, self._equation, self._display, lambda: self._block(40)))()

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _columns(self) -> LabelledInk:
        left, right = (self._block(self._random.uniform(15, 35)) for _ in range(2))
        gap = self._random.uniform(4, 14)
        right = right.moved(complex(left.box.right + gap - right.box.left, self._random.gauss(0, 0.8)))
        x, bottom = left.box.right + gap / 2, max(left.box.bottom, right.box.bottom)
        rules = [marks.rule(complex(x, -1), complex(x, bottom + 1), self._random)] * self._chance(_COLUMN_RULE)
        return _joined([left, *rules, right])

    def _block(self, width: float) -> LabelledInk:
        random = self._random
        block = self._stacked([self._line(width) for _ in range(random.randint(2, 5))])
        left, top, right, bottom = block.box
        if self._chance(_MARGIN_RULE):
            x = left - random.uniform(0.5, 3) if self._chance(0.8) else right + random.uniform(0.5, 3)
            ends = complex(x, top - random.uniform(-0.5, 3)), complex(x, bottom + random.uniform(-0.5, 3))
            block = _joined([block, marks.rule(*ends, random)][:: random.choice((1, -1))])
        if self._chance(_RULE_BELOW):
            y = bottom + random.uniform(0.7, 3)
            block = _joined([block, marks.rule(complex(left - 2, y), complex(right + 2, y), random)])
        return block

    def _stacked(self, lines: list[LabelledInk]) -> LabelledInk:
        placed, bottom = [], 0.0
        for line in lines:
            placed.append(line.moved(1j * (bottom - line.box.top)))
            bottom += line.box.height + self._line_gap + abs(self._random.gauss(0, 0.5))
        return _joined(placed)

    def _line(self, width: float) -> LabelledInk:
        if self._drawings and self._chance(_DRAWING):
            return self._random.choice(self._drawings).moved(self._random.uniform(0, 10))
        line = self._sentence(width) if self._chance(self._prose_share) else self._display()
        if self._chance(_BULLETED):
            line = _joined([LabelledInk.of(marks.bullet(line.box, self._random), MARK), line])
        elif self._chance(_LISTED):
            label = self._random.choice(self._hand.item_labels)
            line = _beside(label, line, self._word_gap * self._random.uniform(0.6, 2))
        return line

    def _display(self) -> LabelledInk:
        """One formula or more on a line of their own, perhaps after a few words or before a number."""
        random, line = self._random, self._equation()
        least_gap = 1.3 * gaps_of(line)[1].max()
        if self._chance(_LINKED_BY_WORD):
            for part in (random.choice(self._hand.linking_words), self._formula(_MAX_INLINE_STROKES)):
                line = _beside(line, part, self._word_gap * random.uniform(0.8, 2.5))
        while self._chance(_SIDE_BY_SIDE):
            other = self._formula()
            line = _beside(line, other, max(least_gap, 1.3 * gaps_of(other)[1].max()) + random.uniform(3, 14))
        if self._chance(_CROSSED_OUT):
            line = _beside(line, self._crossed_out(), random.uniform(0.7, 3))
        if self._chance(_INTRODUCED):
            line = _beside(self._phrase(random.randint(1, 3)), line, self._word_gap * random.uniform(1, 3))
        if self._chance(_INTRODUCED / 2):
            line = _beside(line, self._phrase(random.randint(1, 4)), self._word_gap * random.uniform(1, 4))
        elif self._chance(_NUMBERED):
            line = _beside(line, random.choice(self._hand.numbers), least_gap + random.uniform(2, 20))
        return line.moved(random.uniform(0, self._indent))

    def _sentence(self, width: float) -> LabelledInk:
        """Phrases, with short formulas between them."""
        random, longest = self._random, self._random.choice((2, 3, 4, 6, 10))
        is_phrase = self._chance(0.85)
        line = self._phrase(random.randint(1, longest)) if is_phrase else self._formula(_MAX_INLINE_STROKES)
        while line.box.right < width:
            is_phrase = not is_phrase
            if not is_phrase:
                part = self._perhaps_punctuated(self._formula(_MAX_INLINE_STROKES))
            elif self._chance(2 * _LINKED_BY_WORD):
                part = random.choice(self._hand.linking_words)
            else:
                part = self._phrase(random.randint(1, longest))
            line = _beside(line, part, self._word_gap * random.uniform(0.8, 2))
        return line

    def _phrase(self, count: int) -> LabelledInk:
        """As on the real pages, a lone symbol among words counts as prose."""
        words, left = [], 0.0
        for place in range(count):
            is_symbol = count > 2 and place > 0 and self._chance(0.08)
            word = self._random.choice(self._hand.symbols) if is_symbol else next(self._words)
            words.append(word.moved(complex(left, self._random.gauss(0, 0.12))))
            left += word.box.width + self._word_gap * self._random.uniform(0.7, 1.3)
        phrase = LabelledInk.joined(words).as_region(TEXT)
        if self._chance(_CROSSED_OUT):
            return _beside(phrase, self._crossed_out(), self._word_gap)
        return self._perhaps_marked(phrase, self._random.choice((phrase, *words)))

    def _equation(self) -> LabelledInk:
        """It can begin with a relation, or be a chain of several formulas."""
        random = self._random
        parts = [random.choice(self._hand.relations)] * self._chance(_CONTINUED) + [self._plain_formula()]
        while self._chance(_CHAINED):
            parts += [random.choice(self._hand.relations), self._plain_formula()]
        line, *others = parts
        for part in others:
            line = _beside(line, part, self._relation_gap * random.uniform(0.6, 1.6))
        return self._perhaps_marked(line.as_region(), line)

    def _formula(self, max_strokes: float = np.inf) -> LabelledInk:
        formula = self._plain_formula(max_strokes)
        return self._perhaps_marked(formula, formula)

    def _plain_formula(self, max_strokes: float = np.inf) -> LabelledInk:
        choices = self._random.choices(self._hand.formulas, k=8)
        formula = next((each for each in choices if len(each) <= max_strokes), min(choices, key=len))
        formula = _spread(formula, self._spread)
        return formula.moved(1j * self._random.gauss(0, 0.15), self._random.lognormvariate(0, 0.1))

    def _crossed_out(self) -> LabelledInk:
        ink = next(self._words) if self._chance(0.5) else min(self._random.choices(self._hand.formulas, k=3), key=len)
        return marks.crossed_out(ink, self._random)

    def _perhaps_punctuated(self, formula: LabelledInk) -> LabelledInk:
        if not self._chance(_PUNCTUATED_SHARE):
            return formula
        return _beside(formula, self._random.choice(self._hand.punctuation), self._random.uniform(0.1, 0.9))

    def _perhaps_marked(self, ink: LabelledInk, part: LabelledInk) -> LabelledInk:
        if not self._chance(self._marked_share):
            return ink
        mark = marks.mark_for(part, self._random)
        return _joined([ink, mark.written_at(_LATE) if self._chance(_LATE_MARK_SHARE) else mark])


def _spread(ink: LabelledInk, factor: float) -> LabelledInk:
    """With each empty gap between its strokes this many times as wide."""
    (order, gaps), shifts = gaps_of(ink), np.empty(len(ink))
    shifts[order] = (factor - 1) * np.cumsum(gaps.clip(0, _MAX_SPREAD_GAP))
    return replace(ink, points=ink.points + np.repeat(shifts, ink.sizes))


def _joined(parts: list[LabelledInk]) -> LabelledInk:
    """Marks that were added late stay late."""
    whole, is_late = LabelledInk.joined(parts), np.concatenate([part.times for part in parts]) >= _LATE
    return replace(whole, times=whole.times + _LATE * is_late)


def _beside(left: LabelledInk, right: LabelledInk, gap: float) -> LabelledInk:
    return _joined([left, right.moved(left.box.right + gap - right.box.left)])
