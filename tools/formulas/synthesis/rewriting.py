"""Write a real formula again in another hand. Its spacing and sizes stay, and most of its symbols get other ink."""

from collections.abc import Sequence
from random import Random

import numpy as np

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import LOOKS_LIKE
from strokeapp.notation.tree import PRIME, ROOT
from tools.formulas.annotated_formula import AnnotatedFormula
from tools.formulas.synthesis.blocks import Slot
from tools.formulas.synthesis.symbol_bank import SymbolBank
from tools.formulas.synthesis.synthesiser import filled_slots
from tools.symbol_synthesis.shapes import Shape, box_of

_KEPT = (ROOT, ".", r"\cdot", ",", PRIME, ":", ";", r"\ldots", r"\cdots", *LOOKS_LIKE)
"""Their ink is stretched to fit, or is too small to have a form."""
_SAME_HEIGHT = (
    (*"acemnorsuvwxz", *[r"\alpha", r"\epsilon", r"\varepsilon", r"\nu", r"\omega", r"\sigma", r"\tau", r"\pi"]),
    (*"bdhk", r"\lambda", r"\delta", r"\theta"),
    (*"gpqy", *[r"\mu", r"\rho", r"\gamma", r"\eta", r"\varphi"]),
    (*"ABCDEFGHKLMNPQRSTUVWXYZ", *[r"\Delta", r"\Gamma", r"\Omega", r"\Phi"]),
    (*"23456789",),
)
"""A label is only renamed to one that fits the same box."""
_HEIGHT_CLASS = {label: labels for labels in _SAME_HEIGHT for label in labels}
_REPLACED_SHARE, _RENAMED_FORMULA_SHARE, _RENAMED_SHARE = 0.85, 0.5, 0.5
_MAX_STRETCH, _TRIES = 1.9, 3
"""A sample is used only if the box stretches it by less than this."""
_MARGIN = 0.12
"""As a share of the longer side. It is added to both sides when proportions are compared."""
_MAX_SPEED = 0.8


def rewritten(formulas: Sequence[AnnotatedFormula], bank: SymbolBank, random: Random) -> list[AnnotatedFormula]:
    slots_by_symbol = [_new_slots(formula, bank, random) for formula in formulas]
    slots = [slot for own in slots_by_symbol for slot in own.values()]
    speeds = np.repeat([_MAX_SPEED * random.random() ** 2 for _ in formulas], list(map(len, slots_by_symbol)))
    shapes = iter(filled_slots(slots, speeds, bank, random) if slots else ())
    return [
        _with_symbols(formula, {symbol: (slot.label, next(shapes)) for symbol, slot in own.items()})
        for formula, own in zip(formulas, slots_by_symbol, strict=True)
    ]


def _new_slots(formula: AnnotatedFormula, bank: SymbolBank, random: Random) -> dict[int, Slot]:
    names, hand, slots = _new_names(formula, random), bank.hand(random), {}
    for symbol, (old, shape) in enumerate(zip(formula.labels, formula.shapes(), strict=True)):
        label, box = names.get(old, old), box_of(shape)
        can_replace = label not in _KEPT and bank.has(label) and box.size > 0
        if not can_replace or (label == old and random.random() > _REPLACED_SHARE):
            continue
        for _ in range(_TRIES):
            sample = hand.sample(label)
            stretch = _padded_aspect(box.width, box.height) / _padded_aspect(bank.aspects[sample], 1)
            if 1 / _MAX_STRETCH < stretch < _MAX_STRETCH:
                slots[symbol] = Slot(label, sample, *box)
                break
    return slots


def _padded_aspect(width: float, height: float) -> float:
    margin = _MARGIN * max(width, height)
    return (width + margin) / (height + margin)


def _new_names(formula: AnnotatedFormula, random: Random) -> dict[str, str]:
    if random.random() > _RENAMED_FORMULA_SHARE:
        return {}
    # Letters in a row keep their names, since they may be a word or a dx.
    pairs = zip(formula.labels, formula.parents, formula.links, strict=True)
    in_words = {
        name
        for label, parent, link in pairs
        if link is Link.RIGHT and parent >= 0 and label.islower() and (label + formula.labels[parent]).isalpha()
        for name in (label, formula.labels[parent])
    }
    renamable = sorted(_HEIGHT_CLASS.keys() & set(formula.labels) - in_words)
    return {label: random.choice(_HEIGHT_CLASS[label]) for label in renamable if random.random() < _RENAMED_SHARE}


def _with_symbols(formula: AnnotatedFormula, new: dict[int, tuple[str, Shape]]) -> AnnotatedFormula:
    """A new symbol's strokes are all written when the old one's first was."""
    strokes, owners = [], []
    for stroke, owner in zip(formula.strokes, formula.owners, strict=True):
        own = [stroke] if owner not in new else [] if owner in owners else new[owner][1]
        strokes += own
        owners += [owner] * len(own)
    labels = [new[symbol][0] if symbol in new else label for symbol, label in enumerate(formula.labels)]
    return AnnotatedFormula(strokes, owners, labels, formula.parents, formula.links)
