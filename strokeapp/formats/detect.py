"""Choosing a file's reader by its content, and its writer by its name."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path, PurePath
from typing import TypeAlias

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError
from strokeapp.formats.readers import scgink, svc, unipen, xmlink, xournal
from strokeapp.formats.readers.excalidraw import obsidian
from strokeapp.formats.readers.excalidraw import scene as excalidraw
from strokeapp.formats.readers.inkml import reader as inkml
from strokeapp.formats.readers.jsonink import reader as jsonink
from strokeapp.formats.readers.rnote import reader as rnote
from strokeapp.formats.readers.table import reader as table
from strokeapp.formats.readers.table.header import find_header
from strokeapp.formats.source import Source
from strokeapp.formats.text import decode
from strokeapp.formats.writers import inkml as inkml_writer
from strokeapp.formats.writers import jsonlines
from strokeapp.storage import check_suffix

Reader: TypeAlias = Callable[[Source], Iterator[Sample]]
Writer: TypeAlias = Callable[[Iterable[Sample]], str]

HEAD_BYTES = 65536
COMPARISON_TITLE, CENTRE_SHEET_TITLE = "Approximations of one symbol", "Centres of a strokeapp model"

_XML_ROOT = re.compile(r"<(?![?!])(?:[\w.-]{1,40}:)?([\w.-]{1,40})")
_XML_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_XML_INK = re.compile(r"<(?:[\w.-]{1,40}:)?(ink|gesture|trace|strokes?)[\s>/]", re.IGNORECASE)
_JSON_INK = re.compile(
    r'\A(?:\[\s*+)++[-\d{]|"\s*+(?:strokes|drawing|data)\s*+"\s*+:|"(?:points|ink|traces|x)"\s*+:\s*+\[', re.IGNORECASE
)
_EXCALIDRAW = re.compile(r'"type"\s*+:\s*+"(?:excalidraw|freedraw)|"versionNonce"\s*+:')
_RNOTE = re.compile(r'"(?:engine_snapshot|store_snapshot|strokes_state|brushstroke|shapestroke)"\s*+:')
_UNIPEN = re.compile(r"^[ \t]*+\.(?:VERSION|PEN_DOWN|SEGMENT|COORD|INCLUDE|HIERARCHY)\b", re.MULTILINE | re.IGNORECASE)
_SVC = re.compile(
    r"\d{1,9}[ \t]*+\n\s*+(?:[-\d.,]++[ \t]++){3}[01](?:[.,]0++)?(?:(?:[ \t]++[-\d.,]++){3})?[ \t]*+(?:\n|\Z)"
)


def _read_svg(source: Source) -> Iterator[Sample]:
    from strokeapp.formats.readers.svg import reader  # svgelements is slow to import.

    return reader.read(source)


def _read_pdf(source: Source) -> Iterator[Sample]:
    from strokeapp.formats.readers.pdf import reader  # PDFium is a large library.

    return reader.read(source)


def _read_xml(source: Source) -> Iterator[Sample]:
    """For ink that starts further in than the head."""
    return (_xml_reader(source.text) or xmlink.read)(source)


def _read_markdown(reader: Reader, source: Source) -> Iterator[Sample]:
    """A note can start like ink, as one does with the link `[[2024-01-31]]`, and is then no damaged file."""
    try:
        yield from reader(source)
    except FileError as error:
        raise source.no_ink("it is Markdown without a drawing") from error


_READERS: dict[str, Reader] = {
    **dict.fromkeys((".inkml", ".xml"), _read_xml),
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), jsonink.read),
    **dict.fromkeys((".csv", ".tsv"), table.read),
    **dict.fromkeys((".dat", ".unipen", ".unp"), unipen.read),
    **dict.fromkeys((".xopp", ".xoj"), xournal.read),
    **dict.fromkeys((".svg", ".svgz"), _read_svg),
    ".pdf": _read_pdf,
    ".excalidraw": excalidraw.read,
    ".rnote": rnote.read,
    ".scgink": scgink.read,
    ".svc": svc.read,
}
_WRITERS: dict[str, Writer] = {".jsonl": jsonlines.write, ".inkml": inkml_writer.write}
DOCUMENT_SUFFIXES = (".pptx", ".docx", ".xlsx", ".xopp")
"""Of zips that are one document, and not a collection."""
INK_SUFFIXES = tuple(dict.fromkeys((*_READERS, *DOCUMENT_SUFFIXES, ".excalidraw.md")))


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_pdf(reader: Reader) -> bool:
    """PDF is the one binary format, and the one whose pages are read only as they are needed."""
    return reader is _read_pdf


def is_own_plot(head: bytes) -> bool:
    """`fit --plot` and `centres --plot` write SVG, often beside the ink that they show."""
    return any(f"<title>{title}</title>".encode() in head for title in (COMPARISON_TITLE, CENTRE_SHEET_TITLE))


def reader_for(head: bytes, path: PurePath, named: bool = False) -> Reader | None:
    """None for a file that neither looks like ink nor is named like it.

    A file that the user `named` is meant as ink, so the reader of its syntax gets to say what is wrong with it.
    """
    if head.startswith(b"%PDF-"):
        return _read_pdf
    if is_own_plot(head):
        return None
    text = decode(head, errors="replace").text.lstrip()
    if obsidian.is_drawing(text):
        return obsidian.read
    reader = _text_reader(text, path, named)
    return partial(_read_markdown, reader) if reader and path.suffix.lower() == ".md" and not named else reader


def _text_reader(text: str, path: PurePath, named: bool) -> Reader | None:
    if text.startswith("<") and (reader := _xml_reader(text)):
        return reader
    if text.startswith("{") and _RNOTE.search(text):
        return rnote.read
    if text.startswith(("[", "{")) and _EXCALIDRAW.search(text):
        return excalidraw.read
    if text.startswith(("[", "{")) and _JSON_INK.search(text):
        return jsonink.read
    if text[: len(scgink.MARK)].upper() == scgink.MARK:
        return scgink.read
    # Prose about ink often shows a few lines of it.
    if path.stem.lower() != "readme" and path.suffix.lower() != ".md" and "\0" not in text:
        if _UNIPEN.search(text):
            return unipen.read
        if find_header(text):
            return table.read
        if _SVC.match(text):
            return svc.read
    by_syntax: dict[str, Reader] = {"<": _read_xml, "{": jsonink.read, "[": jsonink.read} if named else {}
    return _READERS.get(path.suffix.lower()) or by_syntax.get(text[:1])


def _xml_reader(text: str) -> Reader | None:
    root = _XML_ROOT.search(_XML_COMMENT.sub("", text[:HEAD_BYTES]))
    name = root[1].lower() if root else ""
    if name in ("xournal", "mrwriter"):
        return xournal.read
    tags = set()
    for found in _XML_INK.finditer(text):
        tags.add(found[1].lower())
        if {"ink", "trace"} <= tags:
            return inkml.read
    if name == "svg":
        return _read_svg
    return xmlink.read if tags & {"gesture", "stroke", "strokes"} else inkml.read if "ink" in tags else None


def writer_for(path: Path) -> Writer:
    check_suffix(path, _WRITERS)
    return _WRITERS[path.suffix.lower()]
