"""The ink that synthetic formulas are filled with: real symbols, made ones, and names joined up from letters."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Sample
from strokeapp.models.formula.context.vocabulary import usual_name
from strokeapp.notation.symbols import symbol, table
from strokeapp.notation.tree import PRIME, ROOT, Row, walk
from tools.corpus import SPECK, without_fragments, without_specks
from tools.formulas.synthesis.tree_sampler import JOINED_WORDS
from tools.symbol_synthesis.shapes import Box, Shape, boxed, fitted, ink_of, shape_of
from tools.symbol_synthesis.synthesiser import SymbolSynthesiser

_FORMS_EACH, _MADE_EACH, _WORDS_EACH = 60, 12, 600
_ENOUGH, _FORM_SHARE, _SLIP_SHARE = 150, 0.25, 0.05
_BORROWED = {
    r"\cdot": (".",),
    r"\cdots": (r"\ldots",),
    r"\ldots": (r"\cdots",),
    r"\times": ("x", "X"),
    r"\sum": (r"\Sigma",),
    r"\Sigma": (r"\sum",),
    r"\bigcup": (r"\cup",),
    r"\bigcap": (r"\cap",),
    r"\circ": ("o",),
    r"\hat": (r"\textasciicircum", r"\wedge"),
    r"\vec": (r"\rightarrow", r"\rightarrow", r"\rightharpoonup"),
    r"\leq": (r"\leqslant",),
    r"\geq": (r"\geqslant",),
    r"\langle": (r"\guilsinglleft",),
    PRIME: ("'", ","),
    **{letter: (letter.upper(),) for letter in "cosvwxzp"},
    **{letter: (letter.lower(),) for letter in "COPSUVWXZ"},
}
"""Other labels whose ink serves as well, in the right size and place."""
_SLIPS = {
    **{letter: (letter.upper(),) for letter in "kuy"},
    **dict.fromkeys("gq", ("9",)),
    "0": ("o",),
    "2": ("z",),
    "d": (r"\partial",),
    "w": (r"\omega",),
    r"\in": (r"\epsilon", r"\epsilon", r"\varepsilon"),
    r"\lfloor": ("L",),
    r"\nu": ("v", "v"),
    r"\omega": ("w", "w"),
    r"\rho": ("p",),
}
"""Labels that a symbol is now and then written like, so that only context tells them apart."""
_TALL, _DEEP = "bdhklit", "gpq"


class Stock:
    def __init__(self, real: Sequence[Sample], seed: int) -> None:
        random = np.random.default_rng(seed)
        real = [replace(s, label=".") if s.label == SPECK else s for s in without_specks(without_fragments(real))]
        workshop = SymbolSynthesiser(real)
        own = _by_label(real)
        thin = [label for label, entry in table().items() if not entry.synonym and entry.mode != "text"]
        counts = {
            label: _MADE_EACH * (1 + 4 * symbol(label).everyday) for label in thin if len(own.get(label, ())) < _ENOUGH
        }
        made = _by_label(workshop.samples(counts, random))
        forms = _by_label(workshop.pen_form_samples(_FORMS_EACH, random))
        self._shapes: list[Shape] = []
        self._shelves: dict[str, list[tuple[range, float]]] = {}
        for label in sorted({*own, *made, *forms, *_BORROWED}):
            self._shelve(label, own.get(label, []), 1)
            self._shelve(label, made.get(label, []), 0.25)
            self._shelve(label, forms.get(label, []), _FORM_SHARE if len(own.get(label, ())) > _ENOUGH else 1.2)
            for lender in _BORROWED.get(label, ()):
                self._shelve(
                    label, own.get(lender, [])[::3], 0.2 if label in own and label not in (PRIME, r"\cdot") else 1
                )
            for lender in _SLIPS.get(label, ()):
                self._shelve(label, own.get(lender, [])[::3], _SLIP_SHARE)
        chooser, dots = Random(seed), [shape for shape in own["."] if len(shape) == 1]
        pairs = [[0.2 * stroke + place for place in (0, 1) for stroke in chooser.choice(dots)] for _ in range(200)]
        self._shelve(r"\ddot", pairs, 1)
        waves = own[r"\sim"]
        self._shelve(r"\tilde", waves, 1)
        self._shelve(r"\tilde", [_half_wave(shape[0], chooser) for shape in waves if len(shape) == 1], 0.3)
        for word in JOINED_WORDS:
            self._shelve(word, [self._joined(word[1:], chooser) for _ in range(_WORDS_EACH)], 1)
        self.ink = Batch.of(map(ink_of, self._shapes))
        boxes = list(map(Box.of, self._shapes))
        self.aspects = [(box.width + 0.01 * box.size + 1e-9) / (box.height + 0.01 * box.size + 1e-9) for box in boxes]
        self.root_corners = {n: _corner(self._shapes[n]) for places, _ in self._shelves[ROOT] for n in places}
        del self._shapes

    def can_write(self, tree: Row) -> bool:
        """A few rare symbols take too many strokes."""
        return all(node.label in self._shelves or symbol(node.label).mode is None for node in walk(tree))

    def pick(self, label: str, random: Random, like: int | None = None) -> int:
        """The index of a sample. Its neighbours on the shelf are mostly by the same writer, or of the same form."""
        shelves = self._shelves[label]
        if like is not None:
            places = next(places for places, _ in shelves if like in places)
            near = like + random.randint(-2, 2) * (len(places) > _ENOUGH)
            return near if near in places else like
        return random.choice(random.choices([places for places, _ in shelves], [weight for _, weight in shelves])[0])

    def _shelve(self, label: str, shapes: list[Shape], weight: float) -> None:
        if shapes := [shape for shape in shapes if _is_usable(label, shape)]:
            start = len(self._shapes)
            self._shapes += shapes
            self._shelves.setdefault(label, []).append((range(start, len(self._shapes)), weight))

    def _joined(self, word: str, random: Random) -> Shape:
        """The pen stays down between some of the letters, and comes back for dots and crossbars."""
        ascender, gap, left = random.uniform(1.4, 2.4), random.uniform(-0.05, 0.35), 0.0
        joins = [random.random() < 0.65 for _ in word]
        joins[random.randrange(1, len(word))] = True
        strokes, afterwards = list[np.ndarray](), list[np.ndarray]()
        for letter, is_joined in zip(word, joins, strict=True):
            shape = self._shapes[self.pick(letter, random)]
            top = -(ascender if letter in _TALL or (not left and random.random() < 0.2) else 1) * random.gauss(1, 0.1)
            bottom = random.uniform(0.7, 1.3) * (letter in _DEEP) + random.gauss(0, 0.06)
            box = Box.of(shape)
            width = min((bottom - top) * box.width / (box.height or 1), 1.7 if letter == "m" else 1.2)
            shape = fitted(shape, Box(left, top, left + width, bottom), max_stretch=3)
            if letter in "it" and len(shape) > 1:
                shape.sort(key=lambda stroke: -np.ptp(stroke.imag))
                afterwards += shape[1:] if random.random() < 0.9 or letter == "t" else []
                shape = shape[:1]
            if strokes and is_joined:
                start, stop, along = strokes[-1][-1], shape[0][0], np.linspace(0, 1, 7)[1:-1]
                link = start + (stop - start) * (along + 1j * random.uniform(0, 0.6) * along * (1 - along))
                shape = [np.concatenate([strokes.pop(), link, shape[0]]), *shape[1:]]
            strokes += shape
            left += width + gap
        return strokes + afterwards


def _by_label(samples: Sequence[Sample]) -> dict[str, list[Shape]]:
    """Look-alikes, such as upright Greek, also count for the symbol that leads them."""
    shapes: dict[str, list[Shape]] = {}
    for sample in samples:
        label, shape = usual_name(str(sample.label)), boxed(shape_of(sample.ink))
        leader = symbol(label).leader if label.startswith(r"\up") else None
        for name in {label, leader or label}:
            shapes.setdefault(name, []).append(shape)
    return shapes


def _half_wave(tilde: np.ndarray, random: Random) -> Shape:
    """A quick tilde over a letter loses its last turn."""
    return [tilde[: max(round(len(tilde) * random.uniform(0.6, 0.85)), 2)]]


def _is_usable(label: str, shape: Shape) -> bool:
    box = Box.of(shape)
    if label == "-":
        return len(shape) == 1 and box.height < 0.25 * box.width
    if label in ("(", ")", "|", "/", PRIME, ",", r"\int", "."):
        return len(shape) == 1
    if label == ROOT:
        bar = np.concatenate([stroke[stroke.real > _corner(shape) * box.width + box.left] for stroke in shape])
        return 0.05 < _corner(shape) < 0.75 and bar.imag.max() < box.top + 0.35 * box.height and len(shape) <= 2
    if label == r"\times":
        return len(shape) == 2 and all(abs(stroke[-1] - stroke[0]) > 0.9 * box.size for stroke in shape)
    return len(shape) <= (4 if symbol(label).everyday else 9)


def _corner(root: Shape) -> float:
    """Where a root's bar begins, as a share of its width."""
    points, box = np.concatenate(root), Box.of(root)
    is_bar = (points.imag < box.top + 0.2 * box.height) & (points.real >= points.real[points.imag.argmax()] - 0.05)
    return float((points.real[is_bar].min(initial=box.right) - box.left) / (box.width or 1))
