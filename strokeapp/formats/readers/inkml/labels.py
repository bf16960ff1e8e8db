"""The labels in an InkML document's annotations."""

import json
import re

from strokeapp.formats import corrections
from strokeapp.formats.syntax.xmltree import Element

_IN_DOLLARS = re.compile(r"(\$\$?)(.+?)(?:(?<!\\)\1)?", re.DOTALL)  # CROHME does not always close them.
_CROHME_LABELS = {r"\lt": "<", r"\gt": ">", r"\sqrt": r"\sqrt{}", "Segmentation": ""}
_TRUTHS = ("truth", "groundtruth", "transcription")
_GUESS = re.compile("recog|result|guess|hypothes")


def is_ours(group: Element) -> bool:
    """Whether `convert` wrote this group, which is then a sample whose label is exact."""
    first = group.children[0] if group.children else group
    return first.tag == "annotation" and first.get("type") == "sample"


def label(element: Element) -> str | None:
    if not element.children:
        return None
    notes = {_kind(note): note.text for note in element.all("annotation")}
    if is_ours(element):
        return notes.get("truth")
    for kind in ("normalizedlabel", "label"):
        if given := notes.get(kind, "").strip():
            return given
    truth = next(filter(None, (notes.get(kind, "").strip() for kind in _TRUTHS)), None) or _in_xml(element)
    if formula := _IN_DOLLARS.fullmatch(truth):
        truth = formula[2].strip()
    return _CROHME_LABELS.get(truth, truth) or None


def stored_corrections(group: Element) -> object:
    """The JSON that this program keeps with a formula, or None."""
    notes = group.all("annotation") if is_ours(group) else []
    texts = [note.text for note in notes if note.get("type") == corrections.KEY]
    try:
        return json.loads(texts[0]) if texts else None
    except (ValueError, RecursionError):
        return {"version": corrections.VERSION, "symbols": None}  # Flawed, so that it is reported.


def _kind(note: Element) -> str:
    return note.get("type").lower().replace(" ", "").replace("_", "").replace("-", "")


def _in_xml(element: Element) -> str:
    """A recogniser's guess, such as Office keeps in EMMA, is no label."""
    for note in element.all("annotationxml"):
        if _GUESS.search(_kind(note)) or note.first("emma"):
            continue
        named = [part for part in note.walk() if part.tag in ("label", *_TRUTHS)]
        for part in named + [note] * (_kind(note) in ("label", *_TRUTHS)):
            if text := part.text.strip():
                return text
    return ""
