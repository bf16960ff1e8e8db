"""Each page of a PDF that has handwriting is one sample."""

from collections.abc import Iterator
from contextlib import closing

from strokeapp.engine.ink import Sample
from strokeapp.formats import limits
from strokeapp.formats.readers.pdf.document import PdfDocument
from strokeapp.formats.source import Source
from strokeapp.formats.vector.pages import read_pages


def read(source: Source) -> Iterator[Sample]:
    with source.file() as file:
        with source.at(None):
            document = PdfDocument(file)
        with closing(document):
            source.limit(document.page_count, limits.PDF_PAGES, "pages")
            source.page_count = document.page_count
            yield from read_pages(source, document.drawing)
