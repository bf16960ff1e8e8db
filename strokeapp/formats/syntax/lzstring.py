"""Unpacking the Base64 form of lz-string, a kind of LZW. Its Python ports put no bound on what they unpack."""

import base64
import binascii

_NEW_BYTE, _NEW_WORD, _END = range(3)
"""The codes that stand for no entry. The first two are followed by a new character, of 8 or 16 bits."""
_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class _BitStream:
    def __init__(self, packed: str) -> None:
        digits = "".join(packed.split()).rstrip("=")
        try:
            content = base64.b64decode(digits + "A" * (-len(digits) % 4), validate=True)
        except (binascii.Error, ValueError) as error:
            raise ValueError("is not Base64") from error
        # Numbers are written lowest bit first, into bytes that fill from their highest bit.
        self._content, self._position, self._length = content.translate(_REVERSED_BITS), 0, 6 * len(digits)

    def read(self, bits: int) -> int:
        byte, shift = divmod(self._position, 8)
        self._position += bits
        if self._position > self._length:
            raise ValueError("is cut short")
        return int.from_bytes(self._content[byte : byte + 5], "little") >> shift & ((1 << bits) - 1)


def decompress(packed: str, most_characters: int) -> str:
    """One character per UTF-16 unit. Raises ValueError with the end of a sentence, such as "is cut short"."""
    stream = _BitStream(packed)
    entries = [""] * (_END + 1)
    pieces: list[str] = []
    length = 0
    # A code is wide enough for the entry that this step will add, and the first step adds none.
    while (code := stream.read((len(entries) if pieces else _END).bit_length())) != _END:
        if code in (_NEW_BYTE, _NEW_WORD):
            piece = chr(stream.read(8 if code == _NEW_BYTE else 16))
            entries.append(piece)
        elif code < len(entries):
            piece = entries[code]
        elif code == len(entries) and pieces:
            piece = pieces[-1] + pieces[-1][0]
        else:
            raise ValueError("is damaged")
        if pieces:
            entries.append(pieces[-1] + piece[0])
        pieces.append(piece)
        if (length := length + len(piece)) > most_characters:
            raise ValueError(f"unpacks to more than {most_characters:,} characters")
    return "".join(pieces)
