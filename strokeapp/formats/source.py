"""What a reader is given: one file's text or bytes, and the means to report on it."""

from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import IO, Self

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import FileError, InkError
from strokeapp.formats import limits
from strokeapp.formats.file_trees import FileTree
from strokeapp.formats.text import composed, decode


class NotInkError(FileError):
    """A sound file of a kind that need not hold ink, and does not. In a folder it is passed over."""


class PageError(FileError):
    """One page that cannot be read, in a file whose other pages can."""


@dataclass
class Source:
    tree: FileTree
    path: PurePath
    text: str
    """Empty for a binary format, whose reader calls `content` or `file`."""
    encoding_guessed: bool
    on_warning: Callable[[FileError], None]
    whole_documents: bool = False
    """Formulas are wanted, so a document is not divided into its symbols."""
    wanted_pages: Container[int] | None = None
    """None for all. Other pages are dropped later, so a reader need check only if that saves work."""
    page_count: int = 1
    """A reader of several pages sets this before it yields the first."""
    on_inkless_page: Callable[[int], None] | None = None
    """Keeps progress moving through pages that give no sample."""
    _points_used: int = 0
    _samples_made: int = 0

    @classmethod
    def open(cls, tree: FileTree, path: PurePath, on_warning: Callable[[FileError], None]) -> Self:
        try:
            return cls(tree, path, *decode(tree.read(path)), on_warning)
        except UnicodeError as error:
            raise FileError(tree.name(path), f"the text is damaged: {error}") from error

    @classmethod
    def binary(cls, tree: FileTree, path: PurePath, on_warning: Callable[[FileError], None]) -> Self:
        return cls(tree, path, "", False, on_warning)

    def content(self) -> bytes:
        return self.tree.read(self.path)

    def file(self) -> IO[bytes]:
        return self.tree.seekable(self.path)

    @property
    def name(self) -> str:
        return self.tree.name(self.path)

    def error(self, reason: str, line: int | None = None) -> FileError:
        return FileError(self.name, reason, line)

    def no_ink(self, reason: str) -> NotInkError:
        return NotInkError(self.name, reason)

    def warn(self, reason: str, line: int | None = None) -> None:
        self.on_warning(self.error(reason, line))

    @contextmanager
    def at(self, line: int | None) -> Iterator[None]:
        """Give this file's name and a line to any error in the ink."""
        try:
            yield
        except InkError as error:
            raise self.error(str(error), line) from error

    def limit(self, count: int, most: int, what: str, line: int | None = None) -> None:
        if count > most:
            raise self.error(f"the file has more than {most:,} {what}", line)

    def use_points(self, count: int) -> None:
        self._points_used += count
        self.limit(self._points_used, limits.FILE_POINTS, "points")

    def sample(self, ink: Ink, label: str | None, line: int | None = None, as_stored: bool = False) -> Sample:
        """Spaces round a label are dropped, unless it is `as_stored` by this program."""
        label = label if as_stored or not label else label.strip()
        self.use_points(len(ink.points))
        self._samples_made += 1
        self.limit(self._samples_made, limits.FILE_SAMPLES, "samples")
        if label and len(label) > limits.LABEL_CHARACTERS:
            raise self.error(f"a label has more than {limits.LABEL_CHARACTERS:,} characters", line)
        return Sample(ink, composed(label) if label and not label.isspace() else None, self.name)

    def page(self, ink: Ink, line: int | None = None, *, number: int = 1) -> Sample:
        return replace(self.sample(ink, None, line), is_page=True, page=number)

    def wants_page(self, number: int) -> bool:
        return self.wanted_pages is None or number in self.wanted_pages

    @cached_property
    def wanted_numbers(self) -> list[int]:
        """To be used once `page_count` is set."""
        return list(filter(self.wants_page, range(1, self.page_count + 1)))

    def skip_page(self, number: int, reason: str) -> None:
        self.on_warning(PageError(self.name, f"page {number}: {reason}"))
