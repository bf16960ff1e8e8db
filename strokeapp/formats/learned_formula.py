"""One formula that the writer's hand is learned from, and its JSON file: raw ink with labels."""

import json
from collections.abc import Collection
from typing import Any, NamedTuple

from strokeapp.engine.ink import Correction, Ink
from strokeapp.errors import FileError
from strokeapp.formats import corrections

VERSION = 1


class LearnedFormula(NamedTuple):
    ink: Ink
    symbols: tuple[Correction, ...]
    """Each has a label."""
    corrected: Collection[frozenset[int]]
    """The strokes of each symbol whose label the user gave. The others were only let pass."""


def to_bytes(formula: LearnedFormula) -> bytes:
    strokes = formula.ink.timed_strokes()
    content = {
        "version": VERSION,
        "strokes": [[point if point[2] is not None else point[:2] for point in stroke] for stroke in strokes],
        corrections.KEY: corrections.to_json(formula.symbols),
        "corrected": [number for number, symbol in enumerate(formula.symbols) if symbol.strokes in formula.corrected],
    }
    return json.dumps(content, separators=(",", ":")).encode()


def from_bytes(content: bytes, name: object) -> LearnedFormula:
    """Raises a FileError for the file `name`."""
    try:
        return _formula(json.loads(content))
    except json.JSONDecodeError as error:
        raise FileError(name, f"it is not JSON: {error.msg}", error.lineno) from error
    except KeyError as error:
        raise FileError(name, f'it has no "{error.args[0]}"') from error
    except ValueError as error:
        raise FileError(name, str(error)) from error
    except (TypeError, RecursionError) as error:
        raise FileError(name, "it is not a learned formula") from error


def _formula(record: Any) -> LearnedFormula:
    if record["version"] != VERSION:
        raise ValueError("it is in a format that needs a later strokeapp")
    ink = Ink.from_strokes(record["strokes"])
    if len(ink.stroke_sizes) != len(record["strokes"]):
        raise ValueError("a stroke has no points")
    symbols = corrections.from_json(record[corrections.KEY], len(ink.stroke_sizes))
    if not all(symbol.label for symbol in symbols):
        raise ValueError("a symbol has no label")
    if not all(type(number) is int and 0 <= number < len(symbols) for number in record["corrected"]):
        raise ValueError(f'"corrected" must list symbols, which are numbered from 0 to {len(symbols) - 1}')
    return LearnedFormula(ink, symbols, frozenset(symbols[number].strokes for number in record["corrected"]))
