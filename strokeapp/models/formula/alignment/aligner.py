"""From ink and its LaTeX to the corrections under which the reader gives exactly that LaTeX."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from strokeapp.engine.arrays import Integers
from strokeapp.engine.ink import Correction, Parent, Place
from strokeapp.errors import LatexError
from strokeapp.models.formula.alignment.beam import best_assignment
from strokeapp.models.formula.alignment.costs import Costs
from strokeapp.models.formula.alignment.fit import check_fit
from strokeapp.models.formula.alignment.lattice import Lattice
from strokeapp.models.formula.alignment.targets import Target, targets_of
from strokeapp.models.formula.chunk_reader import ChunkReader
from strokeapp.models.formula.context.vocabulary import joined_label
from strokeapp.models.formula.strokes.encoding import EncodedStroke
from strokeapp.notation.tree import Node
from strokeapp.notation.typed_latex import read_latex

MAX_STROKES = 300
"""With the limit on symbols, it bounds the time that alignment takes."""
MAX_SYMBOLS = 400
_TOUCHING = 0.1
"""In units. A stroke that is left over belongs to a symbol this near: it was retraced, or is a hook."""
_DOT_OF_WORD = 0.7
_MAX_LETTER_COST, _JOINED_LETTER_ASPECT = 4.5, 0.4


def align(strokes: Sequence[EncodedStroke], latex: str, reader: ChunkReader) -> tuple[Correction, ...]:
    """One correction for each symbol, in reading order, and then one for each stray stroke. Raises LatexError."""
    tree = read_latex(latex)
    if not tree or not strokes:
        if tree or strokes:
            raise LatexError("there is no ink for the LaTeX" if tree else "the LaTeX is empty, and the ink is not")
        return ()
    targets = targets_of(tree, reader.model.symbols.labels)
    if len(strokes) > MAX_STROKES or len(targets) > MAX_SYMBOLS:
        raise LatexError(f"at most {MAX_STROKES} strokes and {MAX_SYMBOLS} symbols can be aligned at once")
    costs = Costs(Lattice.of(strokes, reader), targets, reader.model)
    assignment = best_assignment(costs)
    if assignment is None:
        raise LatexError(f"the LaTeX does not fit the ink: it has {len(targets)} symbols for {len(strokes)} strokes")
    spans = _symbol_spans(targets, assignment.groups)
    owners = _stroke_owners(costs.lattice, assignment.groups, spans)
    check_fit(costs, assignment.groups, is_stray=owners < 0)
    return _corrections(targets, spans, owners)


def split_word(strokes: Sequence[EncodedStroke], word: str, reader: ChunkReader) -> tuple[Correction, ...]:
    """The letters of one word, of which some may be joined. Empty if the strokes do not look like them."""
    letters = targets_of([Node(word)], reader.model.symbols.labels)
    if len(strokes) > MAX_STROKES or len(letters) > MAX_SYMBOLS:
        return ()
    costs = Costs(Lattice.of(strokes, reader), letters, reader.model)
    if (assignment := best_assignment(costs)) is None:
        return ()
    letters = [replace(letter, word="", continues_word=False) for letter in letters]
    spans = _symbol_spans(letters, assignment.groups)
    # A label of the user's own is text too, but its ink can be any drawing.
    if np.mean([_letters_cost(costs, span, assignment.groups[span.start]) for span in spans]) > _MAX_LETTER_COST:
        return ()
    return _corrections(letters, spans, _stroke_owners(costs.lattice, assignment.groups, spans))


def _letters_cost(costs: Costs, span: range, group: int) -> float:
    """Joined letters have no known shape, but they must be wide enough."""
    if len(span) == 1:
        return float(costs.of_label(costs.targets[span.start].label)[group])
    width, height = costs.lattice.boxes.extents[group]
    return 0 if width > _JOINED_LETTER_ASPECT * len(span) * height else np.inf


def _symbol_spans(targets: Sequence[Target], groups: Integers) -> list[range]:
    """The targets of each symbol of the result: a word's letters, or letters that share a group, or else one."""
    starts = [
        index
        for index, target in enumerate(targets)
        if not target.continues_word and not (target.can_join and groups[index] == groups[index - 1])
    ]
    return [range(start, stop) for start, stop in pairwise([*starts, len(targets)])]


def _stroke_owners(lattice: Lattice, groups: Integers, spans: Sequence[range]) -> Integers:
    """Each stroke's symbol, or −1 for a stray one."""
    owners, reaches = np.full(len(lattice.geometry), -1), np.zeros(len(lattice.geometry))
    for symbol, span in enumerate(spans):
        own = lattice.members[groups[span.start : span.stop]].any(axis=0)
        # Joined-up writing leaves its dots and crossbars for the end.
        owners[own], reaches[own] = symbol, _DOT_OF_WORD if len(span) > 1 else _TOUCHING
    distances = lattice.geometry.distances
    is_within_reach = (distances < reaches) | ((lattice.pair_logits > 0) & (owners >= 0))
    nearest = np.where(is_within_reach, distances, np.inf).argmin(axis=1)
    return np.where((owners < 0) & is_within_reach.any(axis=1), owners[nearest], owners)


def _corrections(targets: Sequence[Target], spans: Sequence[range], owners: Integers) -> tuple[Correction, ...]:
    strokes = [np.flatnonzero(owners == symbol).tolist() for symbol in range(len(spans))]
    symbol_of = {index: symbol for symbol, span in enumerate(spans) for index in span}
    corrections = []
    for span, own in zip(spans, strokes, strict=True):
        first, attachment = targets[span.start], targets[span.start].attachment
        label = first.word or (joined_label([targets[index].label for index in span]) if len(span) > 1 else first.label)
        parent = Parent(strokes[symbol_of[attachment.parent]][0], attachment.link) if attachment else None
        corrections.append(Correction(frozenset(own), label, Place.APART if first.is_apart else None, parent))
    strays = (Correction(frozenset({stroke}), is_stray=True) for stroke in np.flatnonzero(owners < 0).tolist())
    return (*corrections, *strays)
