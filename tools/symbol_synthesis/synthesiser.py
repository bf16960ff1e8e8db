"""Made ink for every label, by whichever means each allows."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from strokeapp.engine.ink import Sample
from strokeapp.notation.symbols import symbol
from strokeapp.progress import Progress, silent
from tools.symbol_synthesis import fonts, pen_forms
from tools.symbol_synthesis.centrelines import Part, parts_of
from tools.symbol_synthesis.composition import Maker, Relations
from tools.symbol_synthesis.glyph_matching import Lookalikes
from tools.symbol_synthesis.shapes import Shape, boxed, in_writing_order, ink_of, shape_of
from tools.symbol_synthesis.stroke_replacement import Hands
from tools.symbol_synthesis.tracing import traced

_RELATED_SHARE = 0.45
_COMPARED_FONTS = ("NotoSansMath-Regular.ttf", "DejaVuSans.ttf", "NewCMMath-Regular.otf")
_STROKES_A_LABEL = 40


@cache
def _glyph(font: fonts.Font | None, label: str) -> list[Part]:
    """None is the symbol table's own outline. Empty where the font lacks the glyph."""
    picture = font.picture(symbol(label).character) if font else fonts.outline_picture(label)
    return [] if picture is None else parts_of(picture)


class Workshop:
    """Makes ink with the help of some real samples, and of no others."""

    def __init__(self, real: Sequence[Sample]) -> None:
        self._ink: dict[str, list[Shape]] = {}
        for sample in real:
            self._ink.setdefault(str(sample.label), []).append(shape_of(sample.ink))
        self._hands = Hands(shape for shapes in self._ink.values() for shape in _spread(shapes, _STROKES_A_LABEL))
        self._relations = Relations(self._ink, {label: symbol(label).character for label in self._ink})
        # A written letter is seldom its sans-serif glyph: l is a loop, and not a bar.
        lenders = [label for label in self._ink if not (symbol(label).character or "a").isalnum()]
        self._lookalikes = {
            font: Lookalikes({label: parts for label in lenders if (parts := _glyph(font, label))})
            for font in fonts.FONTS
            if font.file in _COMPARED_FONTS
        }

    def samples(
        self, counts: Mapping[str, int], random: np.random.Generator, progress: Progress = silent
    ) -> list[Sample]:
        """From fonts and from related symbols."""
        samples = []
        for done, (label, count) in enumerate(counts.items(), 1):
            related = list(self._related(label))
            share = round(_RELATED_SHARE * count) if related else 0
            shapes = [related[index](random) for index in random.integers(len(related) or 1, size=share)]
            shapes += self._hands.written(self._traced(label, count - share, random), random)
            samples += [Sample(ink_of(boxed(shape)), label) for shape in shapes]
            progress("Making ink", done, len(counts))
        return samples

    def pen_forms(self, each: int, random: np.random.Generator) -> list[Sample]:
        """`each` samples of every sketch."""
        samples = []
        for label, sketches in pen_forms.sketches().items():
            shapes = [pen_forms.drawn(sketch, random) for sketch in sketches * each]
            samples += [Sample(ink_of(shape), label) for shape in self._hands.written(shapes, random, turning=False)]
        return samples

    def _related(self, label: str) -> Iterator[Maker]:
        character = symbol(label).character
        if character and len(character) == 1:
            yield from self._relations.by_name(character)
        for font, lookalikes in self._lookalikes.items():
            if (parts := _glyph(font, label)) and (maker := self._relations.by_glyph(label, parts, lookalikes)):
                yield maker

    def _traced(self, label: str, count: int, random: np.random.Generator) -> list[Shape]:
        weights = {font: font.weight for font in fonts.FONTS} | {None: fonts.OUTLINE_WEIGHT}
        glyphs = [(parts, weight) for font, weight in weights.items() if (parts := _glyph(font, label))]
        if not glyphs:
            raise ValueError(f"no font has a glyph for {label}")
        chances = np.array([weight for _, weight in glyphs])
        chosen = (glyphs[index][0] for index in random.choice(len(glyphs), count, p=chances / chances.sum()))
        return [in_writing_order([s for part in parts for s in traced(part, random)], random) for parts in chosen]


def _spread(shapes: list[Shape], count: int) -> list[Shape]:
    return shapes[:: max(len(shapes) // count, 1)]
