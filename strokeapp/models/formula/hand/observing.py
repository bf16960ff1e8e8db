"""Running the networks on a formula whose symbols are known, to see where they go wrong."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from strokeapp.engine.ink import Correction, Parent
from strokeapp.models.formula.alignment.aligner import split_word
from strokeapp.models.formula.chunk_reader import ChunkReader, given_edges
from strokeapp.models.formula.context.network import softmax
from strokeapp.models.formula.context.passes import run_grouping
from strokeapp.models.formula.context.vocabulary import JUNK, usual_name
from strokeapp.models.formula.corrections import corrections_within, renumbered
from strokeapp.models.formula.hand.hand import Observations
from strokeapp.models.formula.hand.pairs import grouping_errors, link_errors
from strokeapp.models.formula.hand.symbols import READ_AS, LearnedSymbols
from strokeapp.models.formula.search.linking import FORBIDDEN
from strokeapp.models.formula.strokes.encoding import EncodedStroke, boxes_of, geometry_of
from strokeapp.models.formula.strokes.line_splitting import split_into_chunks
from strokeapp.models.space import unit_length


def observe(
    strokes: Sequence[EncodedStroke],
    symbols: Sequence[Correction],
    reader: ChunkReader,
    let_pass: Container[frozenset[int]] = (),
) -> list[Observations]:
    """One result per chunk. `let_pass` holds the strokes of each symbol whose label the user did not give.

    Strokes that are in no labelled symbol are left out.
    """
    passed = {index for symbol in symbols if symbol.strokes in let_pass for index in symbol.strokes}
    symbols = with_words_split(strokes, symbols, reader)
    kept = sorted(index for symbol in symbols for index in symbol.strokes)
    if not kept:
        return []
    together = [correction.strokes for correction in corrections_within(symbols, kept)]
    parts = []
    for line in split_into_chunks(boxes_of([strokes[index] for index in kept]), together):
        for indices in ([kept[place] for place in chunk] for chunk in line):
            own = corrections_within(symbols, indices)
            is_confirmed = [indices[min(symbol.strokes)] not in passed for symbol in own]
            parts.append(_observe_chunk([strokes[index] for index in indices], own, is_confirmed, reader))
    return parts


def with_words_split(
    strokes: Sequence[EncodedStroke], symbols: Sequence[Correction], reader: ChunkReader
) -> list[Correction]:
    """The labelled symbols, with each word replaced by its letters, since that is how the reader meets it."""
    symbols = [symbol for symbol in symbols if symbol.label]
    parts = [_letters(strokes, symbol, reader) or [symbol] for symbol in symbols]
    # What follows a word is linked to its last letter.
    last_stroke = {
        index: min(own[-1].strokes) for symbol, own in zip(symbols, parts, strict=True) for index in symbol.strokes
    }
    split = []
    for symbol, (first, *others) in zip(symbols, parts, strict=True):
        parent = symbol.parent
        parent = Parent(last_stroke[parent.stroke], parent.link) if parent and parent.stroke in last_stroke else None
        split += [replace(first, parent=parent), *others]
    return split


def _letters(strokes: Sequence[EncodedStroke], symbol: Correction, reader: ChunkReader) -> list[Correction]:
    """Empty unless the symbol is a word."""
    own, label = sorted(symbol.strokes), str(symbol.label)
    if reader.model.is_one_symbol(usual_name(label), len(own)):
        return []
    letters = split_word([strokes[index] for index in own], label, reader)
    return [letter for letter in renumbered(letters, dict(enumerate(own))) if letter.label]


def _observe_chunk(
    strokes: Sequence[EncodedStroke], symbols: Sequence[Correction], is_confirmed: Sequence[bool], reader: ChunkReader
) -> Observations:
    # The networks expect symbols in the order written.
    order = sorted(range(len(symbols)), key=lambda number: min(symbols[number].strokes))
    symbols, groups = (
        [symbols[number] for number in order],
        [tuple(sorted(symbols[number].strokes)) for number in order],
    )
    model, geometry = reader.model, geometry_of(strokes)
    reading = reader.run_reading(geometry, groups, reader.scorer.score_groups(strokes, groups))

    probabilities = softmax(reading.logits.labels + FORBIDDEN * np.equal(model.vocabulary, JUNK)).astype(np.float32)
    read_columns = np.argsort(-probabilities, axis=1)[:, :READ_AS]
    labels = [usual_name(str(symbol.label)) for symbol in symbols]
    learned = LearnedSymbols(
        np.array(labels),
        np.array(list(map(model.column_of, labels))),
        np.array(is_confirmed)[order],
        reading.points,
        reading.log_sizes,
        unit_length(reading.states),
        read_columns,
        np.take_along_axis(probabilities, read_columns, axis=1),
    )
    # The strokes of a word that could not be split say nothing of what is one symbol.
    is_one_symbol = np.array(
        [model.is_one_symbol(label, len(group)) for label, group in zip(labels, groups, strict=True)]
    )
    symbol_of = np.empty(len(strokes), dtype=int)
    for number, group in enumerate(groups):
        symbol_of[list(group)] = number if is_one_symbol[number] else -1
    edges = [
        edge for edge in given_edges(groups, dict(enumerate(symbols))) if is_one_symbol[[edge.child, edge.parent]].all()
    ]
    groupings = grouping_errors(run_grouping(model.grouping, geometry), symbol_of)
    return Observations(learned.take(is_one_symbol), groupings, link_errors(reading, edges))
