"""The JSON format of unfinished work."""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import InkError
from strokeapp.formats import corrections, saved_page
from strokeapp.ui.state.formula.typed_latex import TypedLatex
from strokeapp.ui.state.ink.opened_file import FileSnapshot, label_after
from strokeapp.ui.state.ink.sketch import SketchSnapshot, Stroke, ink_of, snapshot_of
from strokeapp.ui.state.page.choice import ChosenInk

VERSION = 3
"""Version 2 added "files", "formula_line" and "typed". Version 3 added "chosen", and the "page" of an ink."""
_READABLE_VERSIONS = (1, 2, 3)

CopyReader: TypeAlias = Callable[[str, str | None], tuple[Sample, ...]]
"""From an opened file's name and its copy's name to its samples. There are none if the copy cannot be had."""


class UnfinishedWork(NamedTuple):
    drawing: SketchSnapshot
    formula: SketchSnapshot
    line: tuple[str, ...]
    """The commands in Draw's output line."""
    view: str
    files: Mapping[str, FileSnapshot]
    """The opened files, under "drawing" and "formula"."""
    formula_line: int | None
    """The line that Formula shows."""
    typed: Sequence[TypedLatex] = ()
    """The LaTeX that was typed for `formula`."""
    chosen: ChosenInk | None = None
    """What the user chose, if `formula` is a page."""

    @property
    def is_empty(self) -> bool:
        return not (self.drawing.strokes or self.formula.strokes or self.line or self.files)


def encoded(work: UnfinishedWork, copy_names: Mapping[str, str | None]) -> bytes:
    """`copy_names` identifies the copy of each opened file's samples, or holds None if there is no copy."""
    plain: dict[str, object] = {
        "version": VERSION,
        "view": work.view,
        "line": work.line,
        "formula_line": work.formula_line,
    }
    if work.typed:
        plain["typed"] = [_typed_json(typed, work.formula) for typed in work.typed]
    if work.chosen:
        plain["chosen"] = {"strokes": work.formula.indices_of(work.chosen.strokes), "is_loop": work.chosen.is_loop}
    inks = {"drawing": _snapshot_json(work.drawing), "formula": _snapshot_json(work.formula)}
    files = _object({key: _file_json(file, copy_names[key]) for key, file in work.files.items()})
    return _object(_each_as_json(plain) | inks | {"files": files}).encode()


def decoded(file: bytes, read_copy: CopyReader) -> UnfinishedWork | None:
    """Return None if the file is from a later release. Raise ValueError if it is damaged."""
    try:
        content = json.loads(file)
        if content["version"] not in _READABLE_VERSIONS:
            return None
        drawing, formula = _snapshot_from_json(content["drawing"]), _snapshot_from_json(content["formula"])
        line = tuple(filter(str.strip, content["line"]))
        files = {key: _file_from_json(record, read_copy) for key, record in content.get("files", {}).items()}
        reopened = {key: file for key, file in files.items() if file}
        formula_line = None if content.get("formula_line") is None else _index(content["formula_line"])
        typed = [_typed_from_json(record, formula) for record in content.get("typed", ())]
        chosen = _chosen_from_json(content["chosen"], formula) if "chosen" in content else None
        return UnfinishedWork(drawing, formula, line, str(content["view"]), reopened, formula_line, typed, chosen)
    except (InkError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(str(error)) from error


def _typed_json(typed: TypedLatex, formula: SketchSnapshot) -> dict[str, object]:
    return {"latex": typed.text, "strokes": formula.indices_of(typed.ink.strokes), "problem": typed.problem}


def _typed_from_json(record: Any, formula: SketchSnapshot) -> TypedLatex:
    ink = formula.subset(list(map(_index, record["strokes"])))
    return TypedLatex(str(record["latex"]), ink, str(record["problem"]))


def _chosen_from_json(record: Any, page: SketchSnapshot) -> ChosenInk:
    return ChosenInk(tuple(page.strokes[_index(index)] for index in record["strokes"]), bool(record["is_loop"]))


def _file_json(file: FileSnapshot, copy_name: str | None) -> str:
    """An edit is stored as whole ink, so that it survives without the copy."""
    edits = []
    for index, edit in sorted(file.edits.items()):
        original = file.originals[index]
        details = {"index": index, "label": label_after(original, edit), "is_page": edit.is_page, "page": original.page}
        edits.append(_object(_each_as_json(details) | {"ink": _snapshot_json(edit)}))
    plain = {
        "name": file.name,
        "copy": copy_name,
        "index": file.position,
        "is_in_sketch": file.is_in_sketch,
        "unsaved": sorted(file.unsaved),
    }
    return _object(_each_as_json(plain) | {"edits": f"[{','.join(edits)}]"})


def _file_from_json(record: Any, read_copy: CopyReader) -> FileSnapshot | None:
    name, position = str(record["name"]), _index(record["index"])
    edits = {_index(entry["index"]): _edit_from_json(entry) for entry in record["edits"]}
    if not all(edit.strokes for edit in edits.values()):
        raise ValueError("an edited sample has no ink")
    unsaved = frozenset(map(_index, record["unsaved"]))
    originals = read_copy(name, record["copy"])
    if max([position, *edits]) < len(originals):
        return FileSnapshot(name, originals, edits, unsaved, position, bool(record["is_in_sketch"]))
    return _edited_samples_alone(record, edits) if edits else None


def _edit_from_json(entry: Any) -> SketchSnapshot:
    """Before version 3, only "is_page" said that an edit is a page."""
    edit = _snapshot_from_json(entry["ink"])
    return edit._replace(regions=edit.regions or ()) if entry["is_page"] else edit


def _edited_samples_alone(record: Any, edits: Mapping[int, SketchSnapshot]) -> FileSnapshot:
    """Without the copy, make a shorter file of the samples that were edited."""
    samples = []
    for entry in record["edits"]:
        ink = ink_of(edits[entry["index"]].strokes)
        assert ink is not None
        number = None if entry.get("page") is None else _index(entry["page"])
        samples.append(Sample(ink, entry["label"], is_page=bool(entry["is_page"]), page=number))
    new_index = {old: new for new, old in enumerate(edits)}
    return FileSnapshot(
        name=str(record["name"]),
        originals=tuple(samples),
        edits={new_index[old]: edit for old, edit in edits.items()},
        unsaved=frozenset(new_index[old] for old in record["unsaved"] if old in new_index),
        position=new_index.get(record["index"], 0),
        is_in_sketch=bool(record["is_in_sketch"]) and record["index"] in new_index,
    )


def _index(value: object) -> int:
    if not isinstance(value, int) or value < 0:
        raise ValueError(f"{value!r} is not an index")
    return value


def _each_as_json(members: Mapping[str, object]) -> dict[str, str]:
    return {name: json.dumps(value) for name, value in members.items()}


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
    if snapshot.regions is not None:
        members[saved_page.KEY] = json.dumps(saved_page.to_json(snapshot.regions))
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
    snapshot = snapshot_of(ink, corrections.from_json(record[corrections.KEY], len(ink.stroke_sizes)))
    if saved_page.KEY not in record:
        return snapshot
    regions, _number = saved_page.from_json(record[saved_page.KEY], len(ink.stroke_sizes))
    return snapshot._replace(regions=regions)
