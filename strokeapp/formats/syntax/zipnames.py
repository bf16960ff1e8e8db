"""The names of a zip's members, whose encoding the zip often does not state."""

import struct
import zipfile
import zlib
from typing import NamedTuple

_UTF8_FLAG = 0x800
_UNICODE_PATH_FIELD = 0x7075
"""Info-ZIP's extra field: version 1, the CRC-32 of the stored name, and the name in UTF-8."""


class MemberName(NamedTuple):
    text: str
    is_guessed: bool = False
    """It is in some code page, and the zip does not say which."""


def member_name(member: zipfile.ZipInfo) -> MemberName:
    """With `/` between folders."""
    text, is_guessed = _decoded(member)
    return MemberName(text if "/" in text else text.replace("\\", "/"), is_guessed)


def _decoded(member: zipfile.ZipInfo) -> MemberName:
    if member.flag_bits & _UTF8_FLAG:
        return MemberName(member.filename)
    stored = member.orig_filename.encode("cp437")  # zipfile's own decoding, undone.
    for candidate in (_unicode_path(member.extra, stored), stored):  # macOS and Info-ZIP write UTF-8 without the flag.
        try:
            if candidate:
                return MemberName(candidate.decode("utf-8").partition("\0")[0])
        except UnicodeDecodeError:
            pass
    try:
        # Windows writes its own OEM code page. The codec exists only there.
        return MemberName(stored.decode("oem").partition("\0")[0], is_guessed=True)
    except (LookupError, UnicodeDecodeError):
        return MemberName(member.filename, is_guessed=True)


def _unicode_path(extra: bytes, stored_name: bytes) -> bytes:
    """Empty if there is no such field, or if a program renamed the member and left the field out of date."""
    header = struct.pack("<BI", 1, zlib.crc32(stored_name))
    position = 0
    while position + 4 <= len(extra):
        kind, size = struct.unpack_from("<HH", extra, position)
        data = extra[position + 4 : position + 4 + size]
        if kind == _UNICODE_PATH_FIELD and data.startswith(header):
            return data[len(header) :]
        position += 4 + size
    return b""
