"""Each page of an SVG document that has handwriting is one sample. Most documents have one page."""

from collections.abc import Iterator

from strokeapp.engine.ink import Sample
from strokeapp.formats.readers.svg.document import SvgDocument
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import xmltree
from strokeapp.formats.vector.pages import read_pages


def read(source: Source) -> Iterator[Sample]:
    document = SvgDocument(source, xmltree.parse(source))
    source.page_count = document.page_count
    return read_pages(source, document.drawing)
