"""Reading samples one at a time, and choosing pages."""

import pytest

from strokeapp.errors import FileError
from strokeapp.formats.collection import SampleStream, read_samples

INKED = '<page><layer><stroke tool="pen" width="1">1 2 3 4</stroke></layer></page>'


@pytest.fixture
def notebook(tmp_path):
    (path := tmp_path / "a.xopp").write_text(f"<xournal>{INKED}<page/>{INKED}{INKED}<page/></xournal>")
    return path


def test_blank_pages_count(notebook):
    stream = SampleStream([notebook])
    assert [(sample.page, stream.page_count) for sample in stream] == [(1, 5), (3, 5), (4, 5)]


def test_only_the_pages_asked_for_are_given_and_counted_as_progress(notebook):
    steps = []
    found = read_samples([notebook], pages=range(2, 5), progress=lambda _, *step: steps.append(step))
    assert [sample.page for sample in found.samples] == [3, 4]
    assert steps == [(2, 3), (3, 3)]


@pytest.mark.parametrize("page", [2, 6])
def test_pages_with_no_ink_are_an_error(notebook, page):
    with pytest.raises(FileError, match="it has 5 pages, and no ink on those asked for"):
        read_samples([notebook], pages={page})


def test_a_file_is_not_opened_until_it_is_reached(notebook, tmp_path):
    samples = iter(SampleStream([notebook, tmp_path / "absent.xopp"]))
    assert next(samples).page == 1
    with pytest.raises(FileError, match="absent"):
        list(samples)
