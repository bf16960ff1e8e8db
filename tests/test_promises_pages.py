"""Pages with corrected regions, as first stored. Never regenerate the fixtures."""

import shutil

import pytest

from strokeapp.engine.ink import Correction
from strokeapp.formats.collection import read_samples
from strokeapp.formats.saved_page import region_corrections
from strokeapp.ui.state.unfinished.autosave import Autosave
from strokeapp.ui.state.workspace import Workspace
from tests import inks

PAGES_1 = inks.FIXTURES / "pages1"
SYMBOLS = (Correction(frozenset({1}), "q"),)
REGIONS = (({0, 1}, "formula"), ({2}, "text"), ({3}, "mark"), ({4}, "drawing"))


def summary(samples):
    return [(each.page, len(each.ink.stroke_sizes), each.corrections, region_corrections(each)) for each in samples]


@pytest.mark.parametrize("name", ["page.jsonl", "page.inkml"])
def test_a_saved_page_opens_whole(name):
    found = read_samples([PAGES_1 / name], whole_documents=True)
    assert (summary(found.samples), found.warnings) == ([(3, 5, SYMBOLS, REGIONS)], [])


def test_version_3_unfinished_work_opens_whole(home, qapp):
    shutil.copytree(PAGES_1 / "unfinished", home / "unfinished")
    Autosave(workspace := Workspace()).close()
    workspace.close()
    opened, page, chosen = workspace.formula.opened, workspace.formula.sketch.snapshot, workspace.page.choice.chosen_ink
    assert summary(opened.samples) == [(3, 5, SYMBOLS, REGIONS), (4, 5, None, ()), (7, 5, SYMBOLS, REGIONS[:2])]
    assert (opened.name, opened.page_number, page.regions) == ("notes.pdf", 7, REGIONS[:2])
    assert (page.indices_of(chosen.strokes), chosen.is_loop) == ([1, 2], True)
