"""The samples that fill synthetic formulas: real symbols, synthetic symbols, and joined-up function names."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple, Self

import numpy as np

from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Sample
from strokeapp.models.formula.context.vocabulary import plain_name, usual_name
from strokeapp.notation.symbols import symbol, table
from strokeapp.notation.tree import OVERBRACE, PRIME, ROOT, UNDERBRACE, Row, walk
from tools.corpus import SPECK, without_fragments, without_specks
from tools.formulas.synthesis.joined_words import JOINED_WORDS, joined_word
from tools.symbol_synthesis.shapes import Shape, Stroke, box_of, boxed, forwards, ink_of, shape_of
from tools.symbol_synthesis.synthesiser import SymbolSynthesiser

_ENOUGH_SAMPLES = 150
_SYNTHETIC_PER_LABEL, _SYNTHETIC_PER_EVERYDAY_LABEL = 12, 60
_FORMS_PER_SKETCH, _SAMPLES_PER_WORD, _DOUBLE_DOTS = 60, 600, 200
_BORROWED_PERIOD = 3
"""A label that uses another label's ink takes one sample in this many."""

# How often each pool of a label is chosen. Its own real ink has the weight 1.
_SYNTHETIC_WEIGHT, _SUBSTITUTE_WEIGHT, _CONFUSABLE_WEIGHT, _SHORT_TILDE_WEIGHT = 0.25, 0.2, 0.05, 0.3
_FORM_WEIGHT, _FORM_WEIGHT_IF_SCARCE = 0.25, 1.2
_IN_WORDS_WEIGHT, _IN_FORMULAS_WEIGHT, _SIGN_IN_FORMULAS_WEIGHT, _ROUND_BRACE_WEIGHT = 0.4, 0.25, 0.7, 0.15
_HOOKED_BAR_WEIGHT = 0.15
_ENOUGH_IN_FORMULAS = 60
"""A smaller pool has a smaller weight."""
_REAL_WORD_WEIGHT = 0.02
"""Per sample."""

_WRITER_SHARES = (0.3, 0.2, 0.5)
"""Of the formulas: in the forms of one UNIPEN writer, of one notebook's writer, and of anybody."""
_MIN_WRITER_LABELS, _MAX_PER_WRITER = 36, 40
_MIXED_FILES = re.compile("detexify|writemath")
_SAME_SAMPLE_SHARE = 0.85
"""How often a repeated symbol is written in the same way as before."""

_SINGLE_STROKE = ("(", ")", "|", "/", PRIME, ",", r"\int", ".")
_MAX_STROKES, _MAX_EVERYDAY_STROKES = 9, 4

_SUBSTITUTES = {
    r"\cdot": (".",),
    r"\cdots": (r"\ldots",),
    r"\ldots": (r"\cdots",),
    r"\times": ("x", "X"),
    r"\sum": (r"\Sigma",),
    r"\Sigma": (r"\sum",),
    r"\bigcup": (r"\cup",),
    r"\bigcap": (r"\cap",),
    r"\circ": ("o",),
    r"\epsilon": (r"\varepsilon",),
    r"\hat": (r"\textasciicircum", r"\wedge"),
    r"\vec": (r"\rightarrow", r"\rightarrow", r"\rightharpoonup"),
    r"\leq": (r"\leqslant",),
    r"\geq": (r"\geqslant",),
    r"\langle": (r"\guilsinglleft",),
    PRIME: ("'", ","),
    **{letter: (letter.upper(),) for letter in "cosvwxzp"},
    **{letter: (letter.lower(),) for letter in "COPSUVWXZ"},
}
"""Other labels whose ink looks the same, once it has the right size and place."""
_CONFUSABLE = {
    **{letter: (letter.upper(),) for letter in "kuy"},
    **dict.fromkeys("gq", ("9",)),
    "0": ("o",),
    "2": ("z",),
    "l": (r"\ell", r"\ell", r"\ell"),
    "d": (r"\partial",),
    "w": (r"\omega",),
    r"\in": (r"\epsilon", r"\epsilon", r"\varepsilon"),
    r"\lfloor": ("L",),
    r"\nu": ("v", "v"),
    r"\omega": ("w", "w"),
    r"\rho": ("p",),
}
"""Other labels that a symbol sometimes looks like, so that only context tells them apart."""

ShapesByLabel = dict[str, list[Shape]]


class RealInk(NamedTuple):
    isolated: Sequence[Sample]
    in_words: Sequence[Sample]
    """Letters that were cut from words."""
    in_formulas: Sequence[Sample]
    words: Sequence[Sample]


class SyntheticInk(NamedTuple):
    from_glyphs: list[Sample]
    pen_forms: list[Sample]

    @classmethod
    def of(cls, isolated: Sequence[Sample], seed: int) -> Self:
        """It takes minutes. Labels with enough real samples get no glyphs."""
        real, random = _with_specks_as_dots(without_fragments(isolated)), np.random.default_rng(seed)
        counts, synthesiser = Counter(usual_name(str(sample.label)) for sample in real), SymbolSynthesiser(real)
        wanted = {
            label: _SYNTHETIC_PER_EVERYDAY_LABEL if entry.everyday else _SYNTHETIC_PER_LABEL
            for label, entry in table().items()
            if not entry.synonym and entry.mode != "text" and counts[label] < _ENOUGH_SAMPLES
        }
        return cls(synthesiser.samples(wanted, random), synthesiser.pen_form_samples(_FORMS_PER_SKETCH, random))


class _Pool(NamedTuple):
    """The samples of one label from one source."""

    indices: range
    weight: float


class SymbolBank:
    ink: Batch
    aspects: list[float]
    """Each sample's width over its height."""
    root_corners: dict[int, float]
    """For each sample of a root: where its bar begins, as a share of its width."""

    def __init__(self, ink: RealInk, synthetic: SyntheticInk, seed: int) -> None:
        real = _with_specks_as_dots(without_fragments(ink.isolated))
        real_shapes, random = _by_label(real), Random(seed)
        self._shapes: list[Shape] = []
        self._pools: dict[str, list[_Pool]] = {}
        self._add_symbols(real_shapes, *map(_by_label, synthetic))
        self._add_accents(real_shapes, random)
        self._add_running_ink(ink)
        self._add_braces(real_shapes)
        self._add_words(ink.words, random)
        self._writers = [self._add_writers(samples) for samples in (real, ink.in_formulas)]
        self.ink = Batch.of(map(ink_of, self._shapes))
        self.aspects = list(map(_aspect, self._shapes))
        self.root_corners = {n: _root_corner(self._shapes[n]) for pool in self._pools[ROOT] for n in pool.indices}
        del self._shapes  # The bank is sent to another process, which needs only the batch.

    def can_write(self, tree: Row) -> bool:
        """A few rare symbols have no sample, because they take too many strokes."""
        return all(self.has(node.label) or symbol(node.label).mode is None for node in walk(tree))

    def has(self, label: str) -> bool:
        return label in self._pools

    def hand(self, random: Random) -> "SampleHand":
        """Return the forms of one formula: mostly those of one real writer, where that writer has the label."""
        [writers] = random.choices([*self._writers, [{}]], _WRITER_SHARES)
        return SampleHand(self, random.choice(writers or [{}]), random)

    def pick(self, label: str, random: Random, like: int | None = None) -> int:
        """Return the index of a random sample, or of one that resembles the sample `like`."""
        pools = self._pools[label]
        if like is None:
            [pool] = random.choices(pools, [pool.weight for pool in pools])
            return random.choice(pool.indices)
        # Neighbours in a large pool are mostly by the same writer, or of the same form.
        indices = next(pool.indices for pool in pools if like in pool.indices)
        near = like + random.randint(-2, 2) * (len(indices) > _ENOUGH_SAMPLES)
        return near if near in indices else like

    def _add_symbols(self, real: ShapesByLabel, synthetic: ShapesByLabel, forms: ShapesByLabel) -> None:
        for label in sorted({*real, *synthetic, *forms, *_SUBSTITUTES}):
            own = real.get(label, [])
            self._add(label, own, 1)
            self._add(label, synthetic.get(label, []), _SYNTHETIC_WEIGHT)
            self._add(
                label, forms.get(label, []), _FORM_WEIGHT if len(own) > _ENOUGH_SAMPLES else _FORM_WEIGHT_IF_SCARCE
            )
            substitute_weight = _SUBSTITUTE_WEIGHT if own and label not in (PRIME, r"\cdot") else 1
            for others, weight in ((_SUBSTITUTES, substitute_weight), (_CONFUSABLE, _CONFUSABLE_WEIGHT)):
                for other in others.get(label, ()):
                    self._add(label, real.get(other, [])[::_BORROWED_PERIOD], weight)

    def _add_accents(self, real: ShapesByLabel, random: Random) -> None:
        dots, tildes = _single_strokes(real["."]), _single_strokes(real[r"\sim"])
        self._add(r"\ddot", [_double_dot(dots, random) for _ in range(_DOUBLE_DOTS)], 1)
        self._add("-", [_hooked_bar(bar, random) for bar in _single_strokes(real["-"])], _HOOKED_BAR_WEIGHT)
        self._add(r"\tilde", real[r"\sim"], 1)
        self._add(r"\tilde", [_short_tilde(tilde, random) for tilde in tildes], _SHORT_TILDE_WEIGHT)

    def _add_running_ink(self, ink: RealInk) -> None:
        for label, shapes in _by_label(ink.in_words).items():
            self._add(label, shapes, _IN_WORDS_WEIGHT)
        for label, shapes in _by_label(_with_specks_as_dots(ink.in_formulas)).items():
            # Few of the other signs and Greek letters were written with a pen.
            weight = _IN_FORMULAS_WEIGHT if label.isalnum() else _SIGN_IN_FORMULAS_WEIGHT
            self._add(plain_name(label), shapes, weight * min(len(shapes) / _ENOUGH_IN_FORMULAS, 1))

    def _add_braces(self, real: ShapesByLabel) -> None:
        """A brace under or over a term is a curly or round bracket on its side."""
        for label, turn in ((UNDERBRACE, -1j), (OVERBRACE, 1j)):
            for bracket, weight in ((r"\{", 1), ("(", _ROUND_BRACE_WEIGHT), ("[", _ROUND_BRACE_WEIGHT)):
                self._add(label, [[forwards(turn * stroke)] for stroke in _single_strokes(real[bracket])], weight)

    def _add_writers(self, samples: Sequence[Sample]) -> list[dict[str, range]]:
        """Return each writer's samples by label. A file of Detexify or write-math is not one writer's alphabet."""
        by_writer: dict[str, list[Sample]] = {}
        for sample in samples:
            by_writer.setdefault(sample.origin, []).append(sample)
        writers = []
        for own in (_by_label(own) for origin, own in by_writer.items() if not _MIXED_FILES.search(origin)):
            if len(own) >= _MIN_WRITER_LABELS:
                stored = {label: self._store(label, shapes[:_MAX_PER_WRITER]) for label, shapes in own.items()}
                writers.append({label: indices for label, indices in stored.items() if indices and label != ROOT})
        return writers

    def _add_words(self, real: Sequence[Sample], random: Random) -> None:
        def sample_of(letter: str) -> Shape:
            return self._shapes[self.pick(letter, random)]

        for label in JOINED_WORDS:
            word = label.removeprefix("\\")
            self._add(label, [joined_word(word, sample_of, random) for _ in range(_SAMPLES_PER_WORD)], 1)
            joined = [boxed(shape_of(s.ink)) for s in real if s.label == word and len(s.ink.stroke_sizes) < len(word)]
            self._add(label, joined, _REAL_WORD_WEIGHT * len(joined))

    def _add(self, label: str, shapes: list[Shape], weight: float) -> None:
        if indices := self._store(label, shapes):
            self._pools.setdefault(label, []).append(_Pool(indices, weight))

    def _store(self, label: str, shapes: list[Shape]) -> range:
        start = len(self._shapes)
        self._shapes += (shape for shape in shapes if _is_usable(label, shape))
        return range(start, len(self._shapes))


class SampleHand:
    """Chooses the samples of one formula, and remembers them so that repeated symbols look alike."""

    def __init__(self, bank: SymbolBank, writer: dict[str, range], random: Random) -> None:
        self._bank, self._writer, self._random = bank, writer, random
        self._first_samples: dict[str, int] = {}

    def sample(self, label: str) -> int:
        """Return an index into the bank."""
        if label in self._writer:
            return self._random.choice(self._writer[label])
        like = self._first_samples.get(label) if self._random.random() < _SAME_SAMPLE_SHARE else None
        index = self._bank.pick(label, self._random, like)
        self._first_samples.setdefault(label, index)
        return index


def _with_specks_as_dots(samples: Sequence[Sample]) -> list[Sample]:
    return [replace(s, label=".") if s.label == SPECK else s for s in without_specks(list(samples))]


def _by_label(samples: Sequence[Sample]) -> ShapesByLabel:
    """A sample of an upright Greek letter also counts for the usual letter."""
    shapes: ShapesByLabel = {}
    for sample in samples:
        label, shape = usual_name(str(sample.label)), boxed(shape_of(sample.ink))
        leader = symbol(label).leader if label.startswith(r"\up") else None
        for name in {label, leader or label}:
            shapes.setdefault(name, []).append(shape)
    return shapes


def _single_strokes(shapes: list[Shape]) -> list[Stroke]:
    return [shape[0] for shape in shapes if len(shape) == 1]


def _double_dot(dots: list[Stroke], random: Random) -> Shape:
    dot_size = 0.2
    return [dot_size * random.choice(dots) + x for x in (0, 1)]


def _hooked_bar(bar: Stroke, random: Random) -> Shape:
    """A pen that lifts late runs back along the bar. Unlike an arrow's head, the hook stays close to it."""
    back = bar[::-1][1 : 2 + round(len(bar) * random.uniform(0.08, 0.5))]
    drift = box_of([bar]).width * random.uniform(-0.12, 0.12) * np.linspace(0.3, 1, len(back))
    return [np.concatenate([bar, back + 1j * drift])]


def _short_tilde(tilde: Stroke, random: Random) -> Shape:
    """A quick tilde over a letter loses its last turn."""
    kept = round(len(tilde) * random.uniform(0.6, 0.85))
    return [tilde[: max(kept, 2)]]


def _aspect(shape: Shape) -> float:
    box = box_of(shape)
    margin = 0.01 * box.size  # Keeps the ratio finite for a straight line.
    return (box.width + margin + 1e-9) / (box.height + margin + 1e-9)


def _is_usable(label: str, shape: Shape) -> bool:
    """Return whether a sample is written as it would be in a formula, and can be stretched into place."""
    box = box_of(shape)
    if label == "-":
        is_flat = box.height < 0.25 * box.width
        return len(shape) == 1 and is_flat
    if label in _SINGLE_STROKE:
        return len(shape) == 1
    if label == ROOT:
        return len(shape) <= 2 and _has_level_bar(shape)
    if label == r"\times":
        are_diagonals = all(abs(stroke[-1] - stroke[0]) > 0.9 * box.size for stroke in shape)
        return len(shape) == 2 and are_diagonals
    return len(shape) <= (_MAX_EVERYDAY_STROKES if symbol(label).everyday else _MAX_STROKES)


def _has_level_bar(root: Shape) -> bool:
    points, box, corner = np.concatenate(root), box_of(root), _root_corner(root)
    bar = points[points.real > corner * box.width + box.left]
    lowest_allowed = box.top + 0.35 * box.height
    return 0.05 < corner < 0.75 and bar.imag.max() < lowest_allowed


def _root_corner(root: Shape) -> float:
    """Return where a root's bar begins, as a share of its width."""
    points, box = np.concatenate(root), box_of(root)
    lowest_point = points[points.imag.argmax()]
    is_near_top = points.imag < box.top + 0.2 * box.height
    is_past_lowest = points.real >= lowest_point.real - 0.05
    bar_left = points.real[is_near_top & is_past_lowest].min(initial=box.right)
    return float((bar_left - box.left) / (box.width or 1))
