import threading

import pytest

from strokeapp.ui.state.page import paste, worker
from tests.ui import pages


@pytest.fixture(autouse=True)
def segmenter(monkeypatch):
    """Stands in for the learned segmenter. Clearing this event holds it up."""
    (may_answer := threading.Event()).set()

    def segment_page(strokes):
        may_answer.wait(60)
        return pages.segmented_by_row(strokes)

    for module in (worker, paste):
        monkeypatch.setattr(module, "segment_page", segment_page)
    yield may_answer
    may_answer.set()


@pytest.fixture
def reader(window, qtbot):
    return pages.PageDriver(window, qtbot)


@pytest.fixture
def page(reader):
    """A driver for a window that has read the usual page."""
    reader.open(pages.sample())
    reader.wait_for_page()
    return reader
