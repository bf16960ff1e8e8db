"""Finding and reading the samples in files, folders and zips."""

import os
from bisect import bisect_right
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePath

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, StrokeappError, cause
from strokeapp.formats import detect, documents, limits, unsupported
from strokeapp.formats.file_trees import Archive, Disk, FileTree, StandardInput
from strokeapp.formats.readers.jsonink.labels import DETEXIFY_TABLE
from strokeapp.formats.source import NotInkError, PageError, Source
from strokeapp.formats.text import composed, counted, quoted
from strokeapp.progress import Progress, silent

STANDARD_INPUT = Path("-")

_WARNINGS_PER_FILE = 20
_TEXT_CHECKED = 32
_EXPORT_SUFFIXES = {".svg", ".svgz", ".pdf"}


@dataclass
class Collection:
    samples: list[Sample] = field(default_factory=list)
    skipped: list[FileError] = field(default_factory=list)
    """Files that should have held ink and could not be read. None of their samples is kept.
    A `PageError` stands for one page of a file whose other pages were read."""
    warnings: list[FileError] = field(default_factory=list)
    """Flaws in files that were read."""

    @property
    def labelled(self) -> list[Sample]:
        return [sample for sample in self.samples if sample.label is not None]


def read_samples(
    paths: Iterable[Path],
    *,
    strict: bool = False,
    folder_label: Callable[[str], str] = str,
    label_named_files: bool = False,
    whole_documents: bool = False,
    pages: Container[int] | None = None,
    progress: Progress = silent,
) -> Collection:
    """Read every sample, in the order of the paths. `-` is standard input.

    A bad file inside a folder or zip is skipped unless `strict`. A bad path, or one with no ink, is always an error.
    A sample with no label that is found inside a folder gets `folder_label` of that folder's name;
    one in a file that is itself among the paths does only with `label_named_files`.

    `whole_documents` reads formulas: an InkML document is one sample whatever groups it has, unless `convert`
    wrote it, and no folder's name is a label.

    `pages` keeps only the pages with these numbers, from 1. A file that has no pages counts as page 1.
    """
    stream = SampleStream(
        paths,
        strict=strict,
        folder_label=folder_label,
        label_named_files=label_named_files,
        whole_documents=whole_documents,
        pages=pages,
        progress=progress,
    )
    return Collection(list(within_total_points(stream)), stream.skipped, stream.warnings)


def within_total_points(samples: Iterable[Sample]) -> Iterator[Sample]:
    """For a caller that keeps every sample. Raises FileError at the one that passes the limit."""
    points = 0
    for sample in samples:
        points += len(sample.ink.points)
        if points > limits.TOTAL_POINTS:
            raise FileError(sample.origin, f"the samples have more than {limits.TOTAL_POINTS:,} points in all")
        yield sample


class SampleStream:
    """The samples of `read_samples`, one at a time. None is kept, so memory does not grow with their number.

    A PDF's page is converted only when it is reached, and only if it is among `pages`. Any other file is read whole
    before its first sample is given. Errors are raised during the iteration.
    """

    def __init__(
        self,
        paths: Iterable[Path],
        *,
        strict: bool = False,
        folder_label: Callable[[str], str] = str,
        label_named_files: bool = False,
        whole_documents: bool = False,
        pages: Container[int] | None = None,
        progress: Progress = silent,
    ) -> None:
        self.skipped: list[FileError] = []
        self.warnings: list[FileError] = []
        self._paths = list(paths)
        if self._paths.count(STANDARD_INPUT) > 1:
            raise StrokeappError("standard input can be read only once, but - is given more than once")
        self._strict, self._folder_label, self._label_named_files = strict, folder_label, label_named_files
        self._whole_documents, self._pages, self._progress = whole_documents, pages, progress
        self._disk = Disk()
        self._source: Source | None = None
        self._guessed_labels: set[str] = set()

    @property
    def page_count(self) -> int:
        """Of the file being read, with its blank pages. It is known by the time of that file's first sample."""
        return self._source.page_count if self._source else 0

    def __iter__(self) -> Iterator[Sample]:
        for path in self._paths:
            skipped_before, has_ink = len(self.skipped), False
            tree: FileTree = StandardInput() if path == STANDARD_INPUT else self._disk
            for sample in self._read_path(tree, path):
                has_ink = True
                yield sample
            if not has_ink:
                skipped = self.skipped[skipped_before:]
                detail = f" ({len(skipped)} skipped, first {skipped[0]})" if skipped else ""
                raise FileError(tree.name(path), f"no ink samples found{detail}")

    def _read_path(self, tree: FileTree, path: Path) -> Iterator[Sample]:
        if tree is not self._disk:
            return self._read_named(tree, path, "")
        if _is_folder(path):
            return self._read_folder(path)
        return self._read_named(tree, path, _folder_name(path) if self._label_named_files else "")

    def _read_named(self, tree: FileTree, path: Path, folder: str) -> Iterator[Sample]:
        head = tree.head(path, detect.HEAD_BYTES)
        if not detect.is_zip(head) and path.suffix.lower() != ".zip":
            yield from self._read_file(tree, path, head, folder, named=True)
            return
        with closing(tree.archive(path)) as archive:
            if documents.is_document(archive):
                yield from self._read_document(archive, folder)
            else:
                yield from self._read_members(archive, "")

    def _read_folder(self, folder: Path) -> Iterator[Sample]:
        files = _without_exports(list(self._disk.files(folder, self._skip)))
        for done, path in enumerate(files, 1):
            yield from self._read_found(self._disk, path, _folder_name(Path(path)))
            self._progress("Reading", done, len(files))

    def _read_members(self, archive: Archive, folder: str) -> Iterator[Sample]:
        members = _without_exports(archive.files())
        for done, member in enumerate(members, 1):
            yield from self._read_found(archive, member, member.parent.name or folder)
            self._progress("Reading", done, len(members))

    def _read_found(self, tree: FileTree, path: PurePath, folder: str) -> Iterator[Sample]:
        """A file in a folder or zip, which need not be ink."""
        suffix = path.suffix.lower()
        try:
            if suffix == ".zip" and isinstance(tree, Archive):
                raise FileError(tree.name(path), "a zip inside a zip is not opened")
            head = tree.head(path, detect.HEAD_BYTES)
            if suffix == ".zip" or (suffix in detect.DOCUMENT_SUFFIXES and detect.is_zip(head)):
                with closing(tree.archive(path)) as archive:
                    if suffix == ".zip" and not documents.is_document(archive):
                        yield from self._read_members(archive, folder)
                    else:
                        yield from self._read_document(archive, folder)
            else:
                yield from self._read_file(tree, path, head, folder)
        except NotInkError:
            pass
        except FileError as error:
            self._skip(error)

    def _read_document(self, archive: Archive, folder: str) -> Iterator[Sample]:
        """Only its ink parts are read, and its own folders' names are not labels."""
        for part in documents.ink_parts(archive):
            try:
                yield from self._read_file(archive, part, archive.head(part, detect.HEAD_BYTES), folder)
            except NotInkError:
                raise
            except FileError as error:
                self._skip(error)

    def _read_file(
        self, tree: FileTree, path: PurePath, head: bytes, folder: str, named: bool = False
    ) -> Iterator[Sample]:
        reader = _reader_for(tree, path, head, named)
        flaws: list[FileError] = []
        source = self._source = (Source.binary if detect.is_pdf(reader) else Source.open)(tree, path, flaws.append)
        source.whole_documents, source.wanted_pages = self._whole_documents, self._pages
        samples: Iterable[Sample]
        if detect.is_pdf(reader):
            source.on_inkless_page = partial(self._report_page, source)
            # A PDF in a folder of samples is a paper about them, so it does not take the folder's label.
            samples = reader(source)
        else:
            samples = self._read_text(source, reader, folder, flaws)
        has_wanted_ink, warnings_before = False, len(self.warnings)
        for sample in samples:
            self._record(flaws)
            if source.wants_page(sample.page or 1):
                has_wanted_ink = True
                yield sample
                self._report_page(source, sample.page or 1)
        if self._pages is not None and not has_wanted_ink:
            raise source.no_ink(f"it has {counted(source.page_count, 'page')}, and no ink on those asked for")
        self._record(flaws)
        if (surplus := len(self.warnings) - warnings_before - _WARNINGS_PER_FILE) > 0:
            self.warnings[-surplus:] = [source.error(f"{surplus} more warnings")]

    def _read_text(self, source: Source, reader: detect.Reader, folder: str, flaws: list[FileError]) -> list[Sample]:
        if not source.text or source.text.isspace():
            raise source.error("the file is empty")
        if "\0" in source.text[:_TEXT_CHECKED]:
            raise source.error("it is binary data, not text")
        samples = list(reader(source))
        if not samples and self._pages is None and "include" not in source.path.parts[:-1]:
            raise flaws[0] if flaws else source.error("the file holds no ink")
        if source.encoding_guessed and (odd := [s.label for s in samples if s.label and not s.label.isascii()]):
            source.warn(f"not UTF-8, so read as Windows-1252; if {quoted(odd[0])} is wrong, save the file as UTF-8")
        if folder and not self._whole_documents and any(sample.label is None for sample in samples):
            label = self._label_for(source, folder)
            return [replace(sample, label=sample.label or label) for sample in samples]
        return samples

    def _label_for(self, source: Source, folder: str) -> str:
        label = self._folder_label(composed(folder.strip() or folder))
        is_guessed = source.tree.has_guessed_name(source.path) and not source.path.parent.name.isascii()
        if is_guessed and label not in self._guessed_labels:
            self._guessed_labels.add(label)
            reason = f"the zip does not say how its names are encoded; if the label {quoted(label)} is wrong"
            source.warn(f"{reason}, unpack the zip on the computer that made it, and give the folder")
        return label

    def _report_page(self, source: Source, number: int) -> None:
        if source.page_count > 1:
            self._progress("Reading pages", bisect_right(source.wanted_numbers, number), len(source.wanted_numbers))

    def _record(self, flaws: list[FileError]) -> None:
        """Move what a reader has reported to `skipped` and `warnings`."""
        for flaw in flaws:
            if isinstance(flaw, PageError):
                self._skip(flaw)
            else:
                self.warnings.append(flaw)
        flaws.clear()

    def _skip(self, error: FileError) -> None:
        if self._strict:
            raise error
        self.skipped.append(error)


def _reader_for(tree: FileTree, path: PurePath, head: bytes, named: bool) -> detect.Reader:
    reader, other_kind = detect.reader_for(head, path, named), unsupported.other_kind(head)
    if path.name == DETEXIFY_TABLE and b'"symbols"' in head:
        raise NotInkError(tree.name(path), "it is Detexify's table of symbols; give the folder of samples")
    if reader is None:
        raise NotInkError(tree.name(path), other_kind or unsupported.UNKNOWN)
    if other_kind:
        raise FileError(tree.name(path), other_kind)
    return reader


def _is_folder(path: Path) -> bool:
    try:
        path.stat()
    except (OSError, ValueError) as error:
        raise FileError(path, cause(error)) from error
    if not path.is_dir() and not path.is_file():
        raise FileError(path, "not a regular file or a folder; give - to read from a pipe")
    return path.is_dir()


def _without_exports(files: Sequence[PurePath]) -> list[PurePath]:
    """An SVG or PDF that is named after another ink file is a picture of it."""
    others = tuple(set(detect.INK_SUFFIXES) - _EXPORT_SUFFIXES)
    inks = {(file.parent, file.stem) for file in files if file.name.lower().endswith(others)}
    return [
        file for file in files if file.suffix.lower() not in _EXPORT_SUFFIXES or (file.parent, file.stem) not in inks
    ]


def _folder_name(file: Path) -> str:
    # Not resolved: a link named `alpha` labels what it leads to.
    return Path(os.path.normpath(file.absolute())).parent.name
