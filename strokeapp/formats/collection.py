"""Finding and reading the samples in files, folders and zips."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from strokeapp.engine.ink import Sample
from strokeapp.errors import FileError, StrokeappError, cause
from strokeapp.formats import detect, documents, limits, unsupported
from strokeapp.formats.file_trees import Archive, Disk, FileTree, StandardInput
from strokeapp.formats.readers.jsonink.labels import DETEXIFY_TABLE
from strokeapp.formats.source import NotInkError, Source
from strokeapp.formats.text import composed, quoted
from strokeapp.progress import Progress, silent

STANDARD_INPUT = Path("-")

_WARNINGS_PER_FILE = 20
_TEXT_CHECKED = 32


@dataclass
class Collection:
    samples: list[Sample] = field(default_factory=list)
    skipped: list[FileError] = field(default_factory=list)
    """Files that should have held ink and could not be read. None of their samples is kept."""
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
    progress: Progress = silent,
) -> Collection:
    """Read every sample, in the order of the paths. `-` is standard input.

    A bad file inside a folder or zip is skipped unless `strict`. A bad path, or one with no ink, is always an error.
    A sample with no label that is found inside a folder gets `folder_label` of that folder's name;
    one in a file that is itself among the paths does only with `label_named_files`.

    `whole_documents` reads formulas: an InkML document is one sample whatever groups it has, unless `convert`
    wrote it, and no folder's name is a label.
    """
    finder = _Finder(strict, folder_label, whole_documents, progress)
    paths = list(paths)
    if paths.count(STANDARD_INPUT) > 1:
        raise StrokeappError("standard input can be read only once, but - is given more than once")
    for path in paths:
        finder.read_path(path, label_named_files)
    return finder.found


class _Finder:
    def __init__(
        self, strict: bool, folder_label: Callable[[str], str], whole_documents: bool, progress: Progress
    ) -> None:
        self.found = Collection()
        self._strict, self._folder_label, self._progress = strict, folder_label, progress
        self._whole_documents = whole_documents
        self._disk = Disk()
        self._points = 0
        self._guessed_labels: set[str] = set()

    def read_path(self, path: Path, label_if_file: bool) -> None:
        samples_before, skipped_before = len(self.found.samples), len(self.found.skipped)
        tree: FileTree = StandardInput() if path == STANDARD_INPUT else self._disk
        if tree is not self._disk:
            self._read_named(tree, path, "")
        elif _is_folder(path):
            self._read_folder(path)
        else:
            self._read_named(tree, path, _folder_name(path) if label_if_file else "")
        if len(self.found.samples) == samples_before:
            skipped = self.found.skipped[skipped_before:]
            detail = f" ({len(skipped)} skipped, first {skipped[0]})" if skipped else ""
            raise FileError(tree.name(path), f"no ink samples found{detail}")

    def _read_named(self, tree: FileTree, path: Path, folder: str) -> None:
        head = tree.head(path, detect.HEAD_BYTES)
        if not detect.is_zip(head) and path.suffix.lower() != ".zip":
            self._read_file(tree, path, head, folder, named=True)
            return
        with closing(tree.archive(path)) as archive:
            if documents.is_document(archive):
                self._read_document(archive, folder)
            else:
                self._read_members(archive, "")

    def _read_folder(self, folder: Path) -> None:
        files = _without_previews(list(self._disk.files(folder, self._skip)))
        for done, path in enumerate(files, 1):
            self._read_found(self._disk, path, _folder_name(Path(path)))
            self._progress("Reading", done, len(files))

    def _read_members(self, archive: Archive, folder: str) -> None:
        members = _without_previews(archive.files())
        for done, member in enumerate(members, 1):
            self._read_found(archive, member, member.parent.name or folder)
            self._progress("Reading", done, len(members))

    def _read_found(self, tree: FileTree, path: PurePath, folder: str) -> None:
        """A file in a folder or zip, which need not be ink."""
        suffix = path.suffix.lower()
        try:
            if suffix == ".zip" and isinstance(tree, Archive):
                raise FileError(tree.name(path), "a zip inside a zip is not opened")
            head = tree.head(path, detect.HEAD_BYTES)
            if suffix == ".zip" or (suffix in detect.DOCUMENT_SUFFIXES and detect.is_zip(head)):
                with closing(tree.archive(path)) as archive:
                    if suffix == ".zip" and not documents.is_document(archive):
                        self._read_members(archive, folder)
                    else:
                        self._read_document(archive, folder)
            else:
                self._read_file(tree, path, head, folder)
        except NotInkError:
            pass
        except FileError as error:
            self._skip(error)

    def _read_document(self, archive: Archive, folder: str) -> None:
        """Only its ink parts are read, and its own folders' names are not labels."""
        for part in documents.ink_parts(archive):
            try:
                self._read_file(archive, part, archive.head(part, detect.HEAD_BYTES), folder)
            except NotInkError:
                raise
            except FileError as error:
                self._skip(error)

    def _read_file(self, tree: FileTree, path: PurePath, head: bytes, folder: str, named: bool = False) -> None:
        reader, other_kind = detect.reader_for(head, path, named), unsupported.other_kind(head)
        if path.name == DETEXIFY_TABLE and b'"symbols"' in head:
            raise NotInkError(tree.name(path), "it is Detexify's table of symbols; give the folder of samples")
        if reader is None:
            raise NotInkError(tree.name(path), other_kind or unsupported.UNKNOWN)
        if other_kind:
            raise FileError(tree.name(path), other_kind)
        warnings: list[FileError] = []
        source = Source.open(tree, path, warnings.append)
        source.whole_documents = self._whole_documents
        if not source.text or source.text.isspace():
            raise source.error("the file is empty")
        if "\0" in source.text[:_TEXT_CHECKED]:
            raise source.error("it is binary data, not text")
        samples = list(reader(source))
        if not samples and "include" not in path.parts[:-1]:
            raise warnings[0] if warnings else source.error("the file holds no ink")
        if source.encoding_guessed and (odd := [s.label for s in samples if s.label and not s.label.isascii()]):
            source.warn(f"not UTF-8, so read as Windows-1252; if {quoted(odd[0])} is wrong, save the file as UTF-8")
        self._points += sum(len(sample.ink.points) for sample in samples)
        if self._points > limits.TOTAL_POINTS:
            raise StrokeappError(f"{source.name}: the samples have more than {limits.TOTAL_POINTS:,} points in all")
        if folder and not self._whole_documents and any(sample.label is None for sample in samples):
            label = self._folder_label(composed(folder.strip() or folder))
            samples = [replace(sample, label=sample.label or label) for sample in samples]
            if tree.has_guessed_name(path) and not path.parent.name.isascii() and label not in self._guessed_labels:
                self._guessed_labels.add(label)
                reason = f"the zip does not say how its names are encoded; if the label {quoted(label)} is wrong"
                source.warn(f"{reason}, unpack the zip on the computer that made it, and give the folder")
        self.found.samples += samples
        self.found.warnings += warnings[:_WARNINGS_PER_FILE]
        if len(warnings) > _WARNINGS_PER_FILE:
            self.found.warnings.append(source.error(f"{len(warnings) - _WARNINGS_PER_FILE} more warnings"))

    def _skip(self, error: FileError) -> None:
        if self._strict:
            raise error
        self.found.skipped.append(error)


def _is_folder(path: Path) -> bool:
    try:
        path.stat()
    except (OSError, ValueError) as error:
        raise FileError(path, cause(error)) from error
    if not path.is_dir() and not path.is_file():
        raise FileError(path, "not a regular file or a folder; give - to read from a pipe")
    return path.is_dir()


def _without_previews(files: Sequence[PurePath]) -> list[PurePath]:
    """An SVG that is named after another ink file is a picture of it."""
    others = set(detect.INK_SUFFIXES) - {".svg"}
    inks = {(file.parent, file.stem) for file in files if file.suffix.lower() in others}
    return [file for file in files if file.suffix.lower() != ".svg" or (file.parent, file.stem) not in inks]


def _folder_name(file: Path) -> str:
    # Not resolved: a link named `alpha` labels what it leads to.
    return Path(os.path.normpath(file.absolute())).parent.name
