"""The source of training pages: parts of real pages, the same in other hands, and synthetic pages."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from strokeapp.models.formula.page.regions import FORMULA, TEXT
from tools.pages import marks
from tools.pages.augmentation import augmented
from tools.pages.hands import Hand, drawings_of, real_hand, x_height_of
from tools.pages.labelled_ink import LabelledInk
from tools.pages.real_pages import RealRegion
from tools.pages.sources import Sources
from tools.pages.synthetic_pages import PageLayout

_REAL_SHARE, _EXCERPT_SHARE = 0.4, 0.35
"""Of the pages. Excerpts are small, so they have a far smaller share of the strokes."""
_WRITER_POWER = 0.4
"""A writer's share of the real pages is their number of strokes to this power."""
_PAGE_STROKES, _EXCERPT_STROKES = (120, 380), (1, 70)
_REWRITTEN_SHARES = (0, 0, 0.5, 0.9)
"""One is chosen for a real page's formulas, and one for its text."""
_MARKED_SHARE, _NO_PROSE_SHARE = 0.03, 0.08
_WORDS_PER_PAGE, _MIN_WORDS, _MAX_LINE_X_HEIGHTS = 80, 100, 5


class PageDataset:
    def __init__(self, sources: Sources) -> None:
        self._sources, writers = sources, list(sources.real.values())
        self._pages = [page for pages in writers for page in pages]
        sizes = [np.array([sum(len(region.ink) for region in page) for page in pages]) for pages in writers]
        self._page_weights = np.concatenate([own * own.sum() ** (_WRITER_POWER - 1) for own in sizes]).tolist()
        self._real_hands = [hand for hand in map(real_hand, writers) if len(hand.words) >= _MIN_WORDS]
        self._drawings = [drawing for drawing in drawings_of(self._pages) if len(drawing) < _PAGE_STROKES[0]]

    def sample(self, random: Random) -> LabelledInk:
        is_excerpt = random.random() < _EXCERPT_SHARE
        strokes = random.randint(*(_EXCERPT_STROKES if is_excerpt else _PAGE_STROKES))
        if random.random() < (_REAL_SHARE / 2 if is_excerpt else _REAL_SHARE):
            return augmented(self._real(strokes, random), random)
        layout = PageLayout(self._mixed_hand(random), self._drawings, random)
        return augmented(layout.excerpt() if is_excerpt else layout.page(strokes // 2), random)

    def _mixed_hand(self, random: Random) -> Hand:
        """A synthetic hand, whose words or formulas may be replaced by real ones."""
        hand, real = random.choice(self._sources.synthetic), random.choice(self._real_hands)
        [words] = random.choices((hand.words, self._sources.unipen_words, real.words), (0.4, 0.35, 0.25))
        [formulas] = random.choices((hand.formulas, real.formulas), (0.75, 0.25))
        first, scale = random.randrange(len(words)), random.lognormvariate(-0.05, 0.22)
        running = [words[place % len(words)].moved(0, scale) for place in range(first, first + _WORDS_PER_PAGE)]
        return hand._replace(formulas=formulas, words=running)

    def _real(self, strokes: int, random: Random) -> LabelledInk:
        [page] = random.choices(self._pages, self._page_weights)
        if random.random() < _NO_PROSE_SHARE:
            page = [region for region in page if region.kind != TEXT] or page
        formula_share, text_share = random.choices(_REWRITTEN_SHARES, k=2)
        words = self._mixed_hand(random).words if text_share else ()
        parts = []
        for region in _round_one_region(page, strokes, random):
            ink = region.ink
            if region.rewritten and random.random() < formula_share:
                ink = random.choice(region.rewritten)
            elif region.kind == TEXT and random.random() < text_share:
                ink = _in_other_words(ink, words, random)
            parts.append(ink)
            if region.kind == FORMULA and random.random() < _MARKED_SHARE:
                parts.append(marks.mark_for(ink, random).written_at(ink.times.max() + 0.5))
        return LabelledInk.joined(parts, keep_times=True)


def _round_one_region(page: Sequence[RealRegion], strokes: int, random: Random) -> list[RealRegion]:
    """A random formula, if there is one, and the nearest regions until they have this many strokes."""
    middle = random.choice([region for region in page if region.kind == FORMULA] or page).ink.box.centre
    offsets = np.array([region.ink.box.centre - middle for region in page])
    order = np.argsort(np.hypot(offsets.real / 5, offsets.imag))
    count = np.searchsorted(np.cumsum([len(page[number].ink) for number in order]), strokes) + 1
    return [page[number] for number in order[:count]]


def _in_other_words(text: LabelledInk, words: Sequence[LabelledInk], random: Random) -> LabelledInk:
    """Other words, of the same size and in the same place. Text that is not one level line stays as it is."""
    x_height, box = min(x_height_of(text), 1.5), text.box
    if box.height > _MAX_LINE_X_HEIGHTS * x_height or box.width < 2 * x_height or not x_height:
        return text
    gap, placed, left = random.uniform(0.8, 2.2), [], 0.0
    while left < 0.85 * box.width / x_height:
        word = random.choice(words)
        placed.append(word.moved(left))
        left += word.box.width + gap
    line = LabelledInk.joined(placed).as_region()
    stretch = box.width / max(line.box.width * x_height, 1e-6)
    if not 0.6 < stretch < 1.5:
        return text
    line = replace(line, points=line.points.real * stretch + 1j * line.points.imag)
    return line.moved(complex(box.left, np.median(text.points.imag)), x_height).written_at(np.median(text.times))
