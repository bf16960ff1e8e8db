"""Recognising files that people take for ink but that cannot be read as ink, to say what they are."""

import re

UNKNOWN = (
    "not ink in a known format "
    "(InkML, UNIPEN, JSON, XML, a table, SVC, SCG_INK, Xournal++, Rnote, Excalidraw, SVG or PDF)"
)

_KINDS = {
    rb"\Z": "the file is empty",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP": "it is a picture, and has no pen strokes to read",
    rb"version https://git-lfs": "it is a Git LFS pointer; fetch the file with `git lfs pull`",
    rb"(?i:\s*+<(?:!doctype )?html)": "it is a web page; download the raw file",
    rb"\xd0\xcf\x11\xe0": "it is an old or encrypted Office file; save it as .pptx, .docx or CSV",
    rb"\xe4\x52\x5c\x7b": "it is a OneNote section; paste the ink into Word or PowerPoint, and give that file",
    rb"SQLite format 3\0": "it is an SQLite database; export its samples as JSON",
    rb"\x93NUMPY|\x80[\x02-\x05]": "it is NumPy or pickled data; save it as JSON or CSV",
    rb"7z\xbc\xaf|Rar!\x1a|BZh[1-9]1AY|\xfd7zXZ|\(\xb5/\xfd": "it is packed, but not as zip or gzip; unpack it first",
    rb".{257}ustar[\0 ]": "it is a tar archive; unpack it first",
}
_SIGNATURES = [(re.compile(start, re.DOTALL), reason) for start, reason in _KINDS.items()]


def other_kind(head: bytes) -> str | None:
    return next((reason for start, reason in _SIGNATURES if start.match(head)), None)
