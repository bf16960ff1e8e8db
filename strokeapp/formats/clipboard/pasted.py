"""Choosing the ink among the formats that the clipboard offers."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from pathlib import PurePath

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, StrokeappError
from strokeapp.formats import detect, documents, limits
from strokeapp.formats.clipboard import xournal_stream
from strokeapp.formats.clipboard.copied_file import copied_paths, read_copied_file
from strokeapp.formats.file_trees import InMemory
from strokeapp.formats.readers.rnote import reader as rnote
from strokeapp.formats.source import NotInkError, Source
from strokeapp.formats.text import decode

_NAME = "the clipboard"
_XOURNAL, _RNOTE, _OFFICE = "application/xournal", "application/rnote-stroke-content", "art::gvml clipformat"
_FILES, _TEXT = "text/uri-list", "text/plain"
_INK_FORMATS = (
    _XOURNAL,
    _RNOTE,
    "application/vnd.excalidraw.clipboard+json",
    "application/vnd.excalidraw+json",
    "application/inkml+xml",
    "inkml format",
    _OFFICE,
)
_DRAWING_FORMATS = ("image/svg+xml", "image/svg", "image/x-inkscape-svg", "application/pdf")
"""Programs offer these beside their own formats, and they hold the strokes less exactly, or not at all."""
_WINDOWS_INK = "ink serialized format"
_WINDOWS_NAME = re.compile(r'application/x-qt-windows-mime;value="([^"]*)"')
_MARKUP = re.compile(r'\s*+(?:<|\{\s*+")')
_ADVICE = "select handwriting in a program such as Xournal++, Rnote, Excalidraw or OneNote, and copy it"


def read_pasted(offers: Mapping[str, bytes]) -> Sample:
    """The ink in the best of the formats on offer, in its program's own units and position.

    `offers` has the data of each format, by Qt's name for it. Only the formats that are needed are looked up.
    Raises StrokeappError with a message for the user.
    """
    names = {_plain_name(name): name for name in reversed(list(offers))}
    problems: list[FileError] = []
    for kind in (*_INK_FORMATS, _FILES, _TEXT, *_DRAWING_FORMATS):
        if kind not in names or not (content := offers[names[kind]]):
            continue
        if kind == _FILES:
            if paths := copied_paths(content):
                return read_copied_file(paths)
            continue
        try:
            if sample := _only(_samples(kind, content)):
                return sample
        except FileError as error:
            if isinstance(error, NotInkError) and kind in (_XOURNAL, _RNOTE):
                raise  # The drawing beside it would show the same text or shapes.
            if not isinstance(error, NotInkError) or kind == _TEXT or not _has_picture(names):
                problems.append(error)
    raise problems[0] if problems else StrokeappError(_what_it_holds(names))


def _plain_name(name: str) -> str:
    """Qt wraps a Windows format whose name is no MIME type."""
    wrapped = _WINDOWS_NAME.match(name)
    return (wrapped[1] if wrapped else name.partition(";")[0]).strip().lower()


def _samples(kind: str, content: bytes) -> Iterator[Sample]:
    if len(content) > limits.FILE_BYTES:
        raise FileError(_NAME, f"it holds more than {limits.FILE_BYTES // limits.MEGABYTE} MB")
    source = Source.binary(InMemory(_NAME, content), PurePath(), lambda _warning: None)
    source.whole_documents = True
    if kind == _XOURNAL:
        yield from xournal_stream.read(source)
    elif kind == _OFFICE:
        with suppress(NotInkError), closing(source.tree.archive(source.path)) as archive:
            for part in documents.ink_parts(archive):
                yield from _samples(_TEXT, archive.read(part))
    elif reader := rnote.read if kind == _RNOTE else detect.reader_for(content[: detect.HEAD_BYTES], source.path):
        if not detect.is_pdf(reader):
            # Windows rounds the size of its blocks up, so anything can follow the zero that ends the text.
            source.text = decode(content, errors="replace").text.partition("\0")[0]
        try:
            yield from reader(source)
        except FileError:
            if kind != _TEXT or _MARKUP.match(source.text):  # Other text only happened to start like ink.
                raise


def _only(samples: Iterator[Sample]) -> Sample | None:
    first = next(samples, None)
    if next(samples, None):
        raise FileError(_NAME, "it holds several separate samples of ink; copy one at a time")
    return first


def _has_picture(kinds: Iterable[str]) -> bool:
    pictures = (kind for kind in kinds if kind.startswith(("image/", "application/x-qt-image")))
    return any(kind not in _DRAWING_FORMATS for kind in pictures)


def _what_it_holds(kinds: Mapping[str, str]) -> str:
    if _WINDOWS_INK in kinds:
        return (
            "the clipboard holds Windows' own ink (ISF), which cannot be read; paste it into OneNote and copy it there"
        )
    if _has_picture(kinds):
        return f"the clipboard holds a picture, and strokeapp needs the pen's strokes; {_ADVICE}"
    return f"the clipboard holds {'text, not ink' if _TEXT in kinds else 'no ink'}; {_ADVICE}"
