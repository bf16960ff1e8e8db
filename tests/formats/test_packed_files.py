"""Ink inside Office documents and gzip files, and files that are something else."""

import gzip

import pytest

from strokeapp.errors import FileError
from strokeapp.formats import limits
from tests.formats.test_collection import STROKES, zipped
from tests.inks import contents, read, read_samples

TYPED = {"[Content_Types].xml": "<Types/>", "word/document.xml": "<document/>", "word/media/a.json": STROKES}
INKED = TYPED | {
    "word/ink/ink1.xml": "<i:ink xmlns:i='i'><i:trace>1 2</i:trace></i:ink>",
    "word/ink/ink2.xml": "<ink></ink>",
}


@pytest.mark.parametrize("name", ["a.docx", "a.pptx", "renamed.zip"])
def test_only_a_document_s_ink_is_read_and_its_folders_are_not_labels(tmp_path, name):
    found = read_samples([zipped(tmp_path / name, INKED)], strict=True)
    assert (contents(found.samples), found.warnings) == ([(None, [[(1, 2)]])], [])


@pytest.mark.parametrize("as_zip", [False, True])
def test_documents_in_a_collection_take_its_labels(tmp_path, as_zip):
    (folder := tmp_path / "set" / "x").mkdir(parents=True)
    paths = [zipped(folder / "inked.docx", INKED), zipped(folder / "typed.docx", TYPED)]
    whole = zipped(tmp_path / "a.zip", {f"x/{path.name}": path.read_bytes() for path in paths}) if as_zip else folder
    assert contents(read_samples([whole], strict=True).samples) == [("x", [[(1, 2)]])]


def test_a_spreadsheet_is_told_to_become_csv(tmp_path):
    with pytest.raises(FileError, match=r"a\.xlsx: the document has no pen ink; save a sheet of points as CSV"):
        read_samples([zipped(tmp_path / "a.xlsx", TYPED | {"xl/workbook.xml": "<workbook/>"})])


def test_any_format_can_be_gzip(tmp_path):
    assert contents(read(tmp_path, gzip.compress(STROKES.encode()), "a.gz").samples) == [(None, [[(1, 2), (3, 4)]])]


def test_gzip_has_an_unpacked_limit(tmp_path, monkeypatch):
    with pytest.raises(FileError, match="200 times its packed size"):
        read(tmp_path, gzip.compress(b"<xournal>" + b" " * (20 << 20)), "a.xopp")
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MEGABYTE)
    with pytest.raises(FileError, match="unpacks to more than 1 MB"):
        read(tmp_path, gzip.compress(b"<xournal>" + b" " * (2 << 20)), "a.xopp")


@pytest.mark.parametrize("in_document", [False, True])
def test_what_a_zip_s_members_unpack_to_counts_towards_its_limit(tmp_path, monkeypatch, in_document):
    packed = gzip.compress(b"<xournal><page><stroke>1 2</stroke></page></xournal>" + b" " * 50_000)
    if in_document:
        packed = zipped(tmp_path / "inner", {"mimetype": "", "content.xml": packed}).read_bytes()
    path = zipped(tmp_path / "a.zip", {f"{n}.xopp": packed for n in range(3)})
    monkeypatch.setattr(limits, "ZIP_BYTES", 120_000)
    found = read_samples([path])
    assert (len(found.samples), ["the zip unpacks to more" in error.reason for error in found.skipped]) == (2, [True])


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"version https://git-lfs.example/spec/v1\noid sha256:0", "git lfs pull"),
        (b"<!DOCTYPE html><html><svg></svg><br>", "a web page"),
        (gzip.compress(bytes(257) + b"ustar\0"), "a tar archive"),
        (b"", "the file is empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("name", ["a.json", "a.inkml", "a.bin"])
def test_a_file_that_is_something_else_is_called_that(tmp_path, content, reason, name):
    with pytest.raises(FileError, match=reason):
        read(tmp_path, content, name)


def test_binary_data_is_not_blamed_for_its_syntax(tmp_path):
    with pytest.raises(FileError, match="binary data"):
        read(tmp_path, bytes([7, 0, 0, 0, 9]), "a.dat")
