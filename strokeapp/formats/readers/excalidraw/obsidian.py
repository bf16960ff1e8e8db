"""The notes of Obsidian's Excalidraw plugin: Markdown with the scene in a block of code, plain or compressed."""

import re
from collections.abc import Iterator
from dataclasses import replace

from strokeapp.engine.ink import Sample
from strokeapp.formats import limits
from strokeapp.formats.readers.excalidraw import scene
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import lzstring

_PLUGIN_PROPERTY = re.compile(r"---[ \t]*+\n(?:(?!---)[^\n]*+\n)*?[\"']?excalidraw-plugin[\"']?[ \t]*+:")
_BLOCK_START = re.compile(r"^#{1,2} Drawing[ \t]*+\n[^`#]{0,200}+```(?P<compressed>compressed-)?json[ \t]*+\n", re.M)
_BLOCK_END = re.compile(r"```[ \t]*+(?:%%)?[ \t]*+$", re.M)


def is_drawing(start: str) -> bool:
    """From the start of a note. Some exports drop its properties."""
    return bool(_PLUGIN_PROPERTY.match(start) or any(block["compressed"] for block in _BLOCK_START.finditer(start)))


def read(source: Source) -> Iterator[Sample]:
    # The plugin writes the drawing last, below any text of the user's that may look like it.
    blocks = list(_BLOCK_START.finditer(source.text))
    if not blocks:
        raise source.no_ink("the Obsidian note has no drawing")
    start = blocks[-1].end()
    line = source.text.count("\n", 0, start) + 1
    if not (end := _BLOCK_END.search(source.text, start)):
        raise source.error("the drawing is cut short", line)
    text = source.text[start : end.start()]
    if blocks[-1]["compressed"]:
        try:
            text = lzstring.decompress(text, limits.VALUE_BYTES).replace("\n", " ")
        except ValueError as error:
            raise source.error(f"the compressed drawing {error}", line) from error
    if not text.strip():
        raise source.no_ink("the Obsidian note's drawing is empty")
    yield from scene.read(replace(source, text="\n" * (line - 1) + text))  # Errors then name the note's own lines.
