"""Synthesise ink for any label, by every method that applies to it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from strokeapp.engine.ink import Sample
from strokeapp.notation.symbols import symbol
from strokeapp.progress import Progress, silent
from tools.symbol_synthesis import fonts, pen_forms
from tools.symbol_synthesis.centrelines import GlyphPart, parts_of
from tools.symbol_synthesis.composition import ShapeSampler, SymbolComposer
from tools.symbol_synthesis.glyph_matching import GlyphMatcher
from tools.symbol_synthesis.shapes import Shape, boxed, in_writing_order, ink_of, shape_of
from tools.symbol_synthesis.stroke_replacement import StrokeReplacer
from tools.symbol_synthesis.tracing import trace_part

_COMPOSED_SHARE = 0.45
"""Of a label's samples, if it can be composed of other symbols. The rest are traced from glyphs."""
_MATCHED_FONTS = ("NotoSansMath-Regular.ttf", "DejaVuSans.ttf", "NewCMMath-Regular.otf")
_REPLACEMENT_SAMPLES_PER_LABEL = 40


@cache
def _glyph(font: fonts.Font | None, label: str) -> list[GlyphPart]:
    """A `font` of None means the symbol table's own outline. The result is empty if the font lacks the glyph."""
    picture = font.picture(symbol(label).character) if font else fonts.outline_picture(label)
    return [] if picture is None else parts_of(picture)


class SymbolSynthesiser:
    """Uses the given real samples and no others, so that held-out ink cannot leak into synthetic ink."""

    def __init__(self, real: Sequence[Sample]) -> None:
        ink: dict[str, list[Shape]] = {}
        for sample in real:
            ink.setdefault(str(sample.label), []).append(shape_of(sample.ink))
        self._replacer = StrokeReplacer(
            shape for shapes in ink.values() for shape in _evenly_spaced(shapes, _REPLACEMENT_SAMPLES_PER_LABEL)
        )
        self._composer = SymbolComposer(ink, {label: symbol(label).character for label in ink})
        # A written letter seldom looks like its sans-serif glyph: l is a loop, not a bar.
        signs = [label for label in ink if (character := symbol(label).character) and not character.isalnum()]
        self._matchers = {
            font: GlyphMatcher({label: parts for label in signs if (parts := _glyph(font, label))})
            for font in fonts.FONTS
            if font.file in _MATCHED_FONTS
        }

    def samples(
        self, counts: Mapping[str, int], random: np.random.Generator, progress: Progress = silent
    ) -> list[Sample]:
        """Return `counts[label]` samples of each label, traced from fonts or composed of related symbols."""
        samples = []
        for done, (label, count) in enumerate(counts.items(), 1):
            samplers = list(self._compositions(label))
            composed = round(_COMPOSED_SHARE * count) if samplers else 0
            shapes = [samplers[index](random) for index in random.integers(len(samplers) or 1, size=composed)]
            shapes += self._replacer.apply(_traced_glyphs(label, count - composed, random), random)
            samples += [Sample(ink_of(boxed(shape)), label) for shape in shapes]
            progress("Synthesising ink", done, len(counts))
        return samples

    def pen_form_samples(self, per_sketch: int, random: np.random.Generator) -> list[Sample]:
        samples = []
        for label, sketches in pen_forms.sketches().items():
            drawn = [pen_forms.draw_sketch(sketch, random) for sketch in sketches * per_sketch]
            shapes = self._replacer.apply(drawn, random, may_reverse=False)
            samples += [Sample(ink_of(shape), label) for shape in shapes]
        return samples

    def _compositions(self, label: str) -> Iterator[ShapeSampler]:
        character = symbol(label).character
        if character and len(character) == 1:
            yield from self._composer.by_name(character)
        for font, matcher in self._matchers.items():
            if (parts := _glyph(font, label)) and (sampler := self._composer.by_glyph(label, parts, matcher)):
                yield sampler


def _traced_glyphs(label: str, count: int, random: np.random.Generator) -> list[Shape]:
    by_font = {font: font.weight for font in fonts.FONTS} | {None: fonts.OUTLINE_WEIGHT}
    available = [font for font in by_font if _glyph(font, label)]
    if not available:
        raise ValueError(f"no font has a glyph for {label}")
    weights = np.array([by_font[font] for font in available])
    shapes = []
    for index in random.choice(len(available), count, p=weights / weights.sum()):
        strokes = [stroke for part in _glyph(available[index], label) for stroke in trace_part(part, random)]
        shapes.append(in_writing_order(strokes, random))
    return shapes


def _evenly_spaced(shapes: list[Shape], about: int) -> list[Shape]:
    step = max(len(shapes) // about, 1)
    return shapes[::step]
