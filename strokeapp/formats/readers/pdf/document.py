"""An open PDF, which gives any one of its pages as a drawing."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import pypdfium2.raw as pdfium

from strokeapp.errors import InkError
from strokeapp.formats.readers.pdf import annotations, content, objects
from strokeapp.formats.readers.pdf.checked_file import CheckedFile
from strokeapp.formats.readers.pdf.objects import Handle
from strokeapp.formats.vector.drawing import Budget, Drawing

_LOCK = threading.RLock()
"""PDFium must not be called from two threads at once, even for different documents."""
_PAGES_PER_OPENING = 16
"""PDFium keeps all that it has parsed until the document is closed."""


class PdfDocument:
    """Raises InkError for a file or a page that cannot be read."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = CheckedFile(file)
        self._handle: Handle = None
        self._pages_read = 0
        with _LOCK:
            self._open()
            self.page_count: int = pdfium.FPDF_GetPageCount(self._handle)
            if not self.page_count or self._file.is_cut_short():
                self.close()
                raise InkError("the PDF is damaged: it is cut short" if self.page_count else "the PDF has no pages")

    def close(self) -> None:
        with _LOCK:
            if self._handle:
                pdfium.FPDF_CloseDocument(self._handle)
            self._handle, self._pages_read = None, 0

    def drawing(self, number: int) -> Drawing:
        with _LOCK:
            if not self._handle or self._pages_read >= _PAGES_PER_OPENING:
                self.close()
                self._open()
            self._pages_read += 1
            try:
                return self._drawing(number)
            except InkError:
                self.close()  # A bad stream that other pages share must be read again, to fail there too.
                raise

    def _drawing(self, number: int) -> Drawing:
        budget = Budget()
        with self._page(number) as page:
            matrix, box = objects.page_frame(page)
            drawing = Drawing(box, is_cropped=True)
            content.add_to(drawing, page, objects.top_objects(page), matrix, budget)
            drawing.shapes += annotations.take_ink(page, matrix, budget)
            has_stamps = annotations.merge_stamps(page)
        if has_stamps:
            with self._page(number) as page:
                content.add_to(drawing, page, objects.top_objects(page)[-1:], matrix, budget)
        return drawing

    def _open(self) -> None:
        self._file.checks_streams = False
        self._handle = pdfium.FPDF_LoadCustomDocument(self._file.access, None)
        if not self._handle:
            self._file.raise_fault()
            if pdfium.FPDF_GetLastError() in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
                raise InkError("the PDF is encrypted; save a copy without a password, and give that")
            raise InkError("the PDF is damaged, or it is not a PDF")
        self._file.checks_streams = pdfium.FPDF_GetSecurityHandlerRevision(self._handle) < 0

    @contextmanager
    def _page(self, number: int) -> Iterator[Handle]:
        page = pdfium.FPDF_LoadPage(self._handle, number - 1)
        try:
            self._file.raise_fault()
            if not page:
                raise InkError("the PDF is damaged: the page cannot be loaded")
            yield page
            self._file.raise_fault()
        finally:
            if page:
                pdfium.FPDF_ClosePage(page)
