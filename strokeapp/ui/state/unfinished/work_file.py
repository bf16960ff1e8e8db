"""The JSON format of unfinished work."""

import json
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from strokeapp.engine.ink import Ink
from strokeapp.errors import InkError
from strokeapp.formats import corrections
from strokeapp.ui.state.ink.sketch import SketchSnapshot, Stroke, snapshot_of

VERSION = 1


class UnfinishedWork(NamedTuple):
    drawing: SketchSnapshot
    formula: SketchSnapshot
    line: tuple[str, ...]
    view: str

    @property
    def is_empty(self) -> bool:
        return not (self.drawing.strokes or self.formula.strokes or self.line)


def encoded(work: UnfinishedWork) -> bytes:
    plain = {"version": VERSION, "view": work.view, "line": work.line}
    inks = {"drawing": _snapshot_json(work.drawing), "formula": _snapshot_json(work.formula)}
    return _object({name: json.dumps(value) for name, value in plain.items()} | inks).encode()


def decoded(file: bytes) -> UnfinishedWork | None:
    """None if it is of another version. Raises ValueError if it is damaged."""
    try:
        content = json.loads(file)
        if content["version"] != VERSION:
            return None
        drawing, formula = _snapshot_from_json(content["drawing"]), _snapshot_from_json(content["formula"])
        return UnfinishedWork(drawing, formula, tuple(filter(str.strip, content["line"])), str(content["view"]))
    except (InkError, LookupError, TypeError, RecursionError) as error:
        raise ValueError(str(error)) from error


def _object(members: dict[str, str]) -> str:
    """Return a JSON object from values that are already JSON text."""
    return "{" + ",".join(f'"{name}":{value}' for name, value in members.items()) + "}"


def _snapshot_json(snapshot: SketchSnapshot) -> str:
    if not snapshot.strokes:
        return "null"
    points, pressures = (
        "[" + ",".join(texts) + "]" for texts in zip(*map(_stroke_json, snapshot.strokes), strict=True)
    )
    members = {"strokes": points, corrections.KEY: json.dumps(corrections.to_json(snapshot.corrections))}
    return _object(members | ({"pressures": pressures} if all(stroke.pressures for stroke in snapshot.strokes) else {}))


@lru_cache(maxsize=10_000)
def _stroke_json(stroke: Stroke) -> tuple[str, str]:
    """Cached, because encoding a whole page after every stroke would delay pen events."""
    return json.dumps(stroke.points, separators=(",", ":")), json.dumps(stroke.pressures, separators=(",", ":"))


def _snapshot_from_json(record: Any) -> SketchSnapshot:
    if record is None:
        return SketchSnapshot()
    pressures = np.concatenate(record["pressures"], dtype=float) if "pressures" in record else None
    ink = Ink.from_strokes(record["strokes"], pressures)
    return snapshot_of(ink, corrections.from_json(record[corrections.KEY], len(ink.stroke_sizes)))
