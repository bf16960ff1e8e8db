"""Zips that are one document, and not a collection: Office's, and Xournal++'s."""

import re
from pathlib import PurePath, PurePosixPath

from strokeapp.formats.detect import HEAD_BYTES
from strokeapp.formats.file_trees import Archive
from strokeapp.formats.source import NotInkError
from strokeapp.formats.text import decode

_TOP = PurePosixPath()
_OFFICE_MARK, _XOURNAL_PART = "[Content_Types].xml", "content.xml"
_INKML = re.compile(r"<(?:[\w.-]{1,40}:)?ink[\s>]")
_TRACE = re.compile(r"<(?:[\w.-]{1,40}:)?trace[\s>]")


def is_document(archive: Archive) -> bool:
    return archive.holds(_TOP, _OFFICE_MARK) or all(archive.holds(_TOP, name) for name in (_XOURNAL_PART, "mimetype"))


def ink_parts(archive: Archive) -> list[PurePath]:
    if archive.holds(_TOP, _XOURNAL_PART):
        parts: list[PurePath] = [_TOP / _XOURNAL_PART] if "<xournal" in _start(archive, _TOP / _XOURNAL_PART) else []
    else:
        parts = [part for part in archive.files() if part.suffix.lower() == ".xml" and _has_traces(archive, part)]
    if not parts:
        advice = "; save a sheet of points as CSV" if archive.holds(_TOP, "xl/workbook.xml") else ""
        raise NotInkError(archive.own_name, f"the document has no pen ink{advice}")
    return parts


def _start(archive: Archive, part: PurePath) -> str:
    return decode(archive.head(part, HEAD_BYTES), errors="replace").text


def _has_traces(archive: Archive, part: PurePath) -> bool:
    """A part whose ink was all erased can stay in the document."""
    start = _start(archive, part)
    return bool(_INKML.search(start)) and (len(start) > HEAD_BYTES // 2 or bool(_TRACE.search(start)))
