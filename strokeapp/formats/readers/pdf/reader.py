"""Each page of a PDF that has handwriting is one sample."""

from collections.abc import Iterator

from strokeapp.engine.ink import Sample
from strokeapp.formats.source import Source


def read(source: Source) -> Iterator[Sample]:
    raise source.no_ink("it is a PDF; give the file that it was exported from")
