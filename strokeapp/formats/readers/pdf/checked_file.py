"""The file as PDFium reads it, with each packed stream checked on its way.

PDFium unpacks a stream of any size, and draws as much of a damaged one as it can without a word. It fetches a stream
in one read when it first needs it, so checking there costs nothing for the pages that are not opened.
"""

import ctypes
import io
import re
import zlib
from typing import IO, Any

import pypdfium2.raw as pdfium

from strokeapp.errors import InkError, cause
from strokeapp.formats import limits

_TAIL_BYTES = 65_536
_DICTIONARY_BYTES = 1_024
_FLATE_STREAM = re.compile(rb"/Filter\s*+\[?\s*+/FlateDecode.*>>\s*+stream\r?\n\Z", re.DOTALL)
_IMAGE = re.compile(rb"/Subtype\s*+/Image")


class CheckedFile:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._fault = ""
        self.checks_streams = False
        """To be set once the document is known not to be encrypted."""
        self._size = file.seek(0, io.SEEK_END)
        self.access = pdfium.FPDF_FILEACCESS(m_FileLen=self._size)
        self.access.m_GetBlock = type(self.access.m_GetBlock)(self._get_block)

    def is_cut_short(self) -> bool:
        tail = self._read(max(0, self._size - _TAIL_BYTES), _TAIL_BYTES)
        return tail.rfind(b"%%EOF") <= tail.rfind(b"endobj")

    def raise_fault(self) -> None:
        """Raise what went wrong since the last call. No exception can pass through PDFium itself."""
        fault, self._fault = self._fault, ""
        if fault:
            raise InkError(fault)

    def _read(self, position: int, size: int) -> bytes:
        try:
            self._file.seek(position)
            return self._file.read(size)
        except OSError as error:
            raise InkError(f"cannot be read: {cause(error)}") from error

    def _get_block(self, _user_data: Any, position: int, buffer: Any, size: int) -> bool:
        try:
            block = self._read(position, size)
            if self.checks_streams and self._starts_packed_stream(position):
                _check_unpacking(block)
        except InkError as error:
            self._fault, block = str(error), b""
        # Some versions of PDFium abort the process if a read fails, so they are given blanks instead.
        ctypes.memmove(buffer, block.ljust(size), size)
        return True

    def _starts_packed_stream(self, position: int) -> bool:
        """Images are left out: a blank one rightly packs a thousand times."""
        start = max(0, position - _DICTIONARY_BYTES)
        dictionary = self._read(start, position - start).rpartition(b"endobj")[2]
        return bool(_FLATE_STREAM.search(dictionary)) and not _IMAGE.search(dictionary)


def _check_unpacking(packed: bytes) -> None:
    most = limits.most_unpacked_bytes(len(packed))
    unpacker, size = zlib.decompressobj(), 0
    try:
        while packed and not unpacker.eof:
            size += len(unpacker.decompress(packed, limits.MEGABYTE))
            packed = unpacker.unconsumed_tail
            if size > most:
                raise InkError(f"its content unpacks to more than {most // limits.MEGABYTE} MB")
    except zlib.error as error:
        raise InkError("the PDF is damaged: some of its content cannot be unpacked") from error
