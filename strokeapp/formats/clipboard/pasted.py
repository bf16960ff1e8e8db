"""Choosing the ink among the formats that the clipboard offers."""

from collections.abc import Mapping
from pathlib import PurePath

from strokeapp.engine.ink import Sample
from strokeapp.errors import StrokeappError
from strokeapp.formats import detect
from strokeapp.formats.file_trees import InMemory
from strokeapp.formats.source import Source

CLIPBOARD = "the clipboard"
_TEXT_FORMATS = ("application/inkml+xml", "image/svg+xml", "text/plain")


def read_pasted(offers: Mapping[str, bytes]) -> Sample:
    """The ink in the best of the formats on offer, in its program's own units and position.

    `offers` has the data of each format, by Qt's name for it. Raises StrokeappError with a message for the user.
    """
    problems: list[StrokeappError] = []
    for name in _TEXT_FORMATS:
        content = offers.get(name, b"")
        if reader := detect.reader_for(content[: detect.HEAD_BYTES], PurePath()):
            source = Source.open(InMemory(CLIPBOARD, content), PurePath(), lambda _warning: None)
            source.whole_documents = True
            try:
                for sample in reader(source):
                    return sample
            except StrokeappError as error:
                problems.append(error)
    if problems:
        raise problems[0]
    if any(name.startswith("image/") for name in offers):
        raise StrokeappError("the clipboard holds a picture, and strokeapp needs the pen's strokes")
    raise StrokeappError("there is no ink on the clipboard")
