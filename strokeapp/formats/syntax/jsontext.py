"""JSON, as one value or one per line, of bounded size."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from strokeapp.formats import limits
from strokeapp.formats.source import Source

_VALUE_START = re.compile(r"\S")
_JSON_LINES = re.compile(r'\{ *+"[^\n]*+(?:\n++\{|\s*+\Z)')
# In Shift-JIS, Big5 and GBK, the second byte of a character can be a backslash.
_SPLIT_CHARACTER = re.compile(r"[^\x00-\x7f]\\")
_COMMENT = re.compile("/[/*]")
_DECODER = json.JSONDecoder()
_BETWEEN_ITEMS = re.compile(r"\s*+,?\s*+")
_FIRST_WINDOW = 1 << 13
"""An item is parsed from a piece of this many characters, which doubles until the item fits."""


class Value(NamedTuple):
    content: Any
    line: int
    start: int
    """Its place in the text."""


def values(source: Source) -> Iterator[Value]:
    text, position, line = source.text, 0, 1
    # A small file is parsed in place. A large one must be JSON Lines, so that no value can fill the memory.
    if by_line := _is_too_large(text):
        source.limit(text.count("\n"), 2 * limits.FILE_SAMPLES, "lines")
    while found := _VALUE_START.search(text, position):
        start = found.start()
        line += text.count("\n", position, start)
        offset, piece = 0, text
        if by_line:
            end = text.find("\n", start)
            offset, piece = start, text[start : min(end if end >= 0 else len(text), start + limits.VALUE_BYTES + 1)]
            if _is_too_large(piece):
                size = f"{limits.VALUE_BYTES // limits.MEGABYTE} MB or {limits.JSON_CONTAINERS:,} lists"
                raise source.error(f"a JSON value is over {size}", line)
        try:
            content, length = _DECODER.raw_decode(piece, start - offset)
        except json.JSONDecodeError as error:
            # The parser notices a cut-off line of JSON Lines only further down.
            line += 0 if _JSON_LINES.match(text, start) else piece.count("\n", start - offset, error.pos)
            if source.encoding_guessed and _SPLIT_CHARACTER.search(piece, start - offset, error.pos + 2):
                reason = "the text is not UTF-8, but perhaps Shift-JIS, Big5 or GBK; save the file as UTF-8"
                raise source.error(reason, line) from error
            hint = " (a file of this size must have one sample per line)" if by_line else ""
            raise source.error(f"not valid JSON: {_syntax_error(error)}{hint}", line) from error
        except RecursionError as error:
            raise source.error("the JSON nests too deeply", line) from error
        except ValueError as error:
            raise source.error("the JSON has a number with too many digits", line) from error
        yield Value(content, line, start)
        position = offset + length
        line += text.count("\n", start, position)


def taking_items(source: Source, start: int, take: Callable[[Any], None]) -> str:
    """Pass on each object of the list that opens just before `start`, so that the list is never in memory whole.

    Return the text without them. From a flawed or oversized item on, they stay there, for `values` to refuse.
    """
    text, position, window = source.text, start, _FIRST_WINDOW
    while (gap := _BETWEEN_ITEMS.match(text, position)) and text.startswith("{", gap.end()):
        position = gap.end()
        piece = text[position : position + window]
        if _is_too_large(piece):
            break
        try:
            item, length = _DECODER.raw_decode(piece)
        except (ValueError, RecursionError):
            if len(piece) < window:
                break
            window *= 2
            continue
        take(item)
        position, window = position + length, max(_FIRST_WINDOW, window // 2)
    return text[:start] + "\n" * text.count("\n", start, position) + text[position:]


def without_strings(text: str, *keys: str) -> str:
    """The text with an empty string under each of these keys. Embedded pictures then count against no limit."""
    return re.sub(rf'("(?:{"|".join(keys)})"\s*+:\s*+)"(?:[^"\\\n]++|\\.)*+"', r'\1""', text)


def _syntax_error(error: json.JSONDecodeError) -> str:
    found = error.doc[error.pos : error.pos + 1]
    if not found or error.msg.startswith("Unterminated"):
        return "it is cut short"
    if _COMMENT.match(error.doc, error.pos):
        return "it has a comment"
    if found in "'‘’“”":
        return f'text must be in straight double quotes ("), not {found}'
    if found in "]}" and error.doc[: error.pos].rstrip().endswith(","):
        return f"a comma stands before {found}"
    if "escape" in error.msg:
        return r'a backslash must be doubled, as in "\\alpha"'
    return error.msg.removesuffix(" at")


def _is_too_large(text: str) -> bool:
    return len(text) > limits.VALUE_BYTES or text.count("[") + text.count("{") > limits.JSON_CONTAINERS


def plain_keys(value: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): item for key, item in value.items()}
