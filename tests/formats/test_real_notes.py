"""Files and clipboards of programs for notes."""

import json
import zipfile

import pytest

from strokeapp.formats.clipboard.pasted import read_pasted
from tests.inks import read_samples


@pytest.mark.parametrize(
    ("name", "label", "strokes"),
    [
        ("whiteout.xopp", None, 4),
        ("highlighted.inkml", None, 6),
        ("lecture.rnote", None, 490 + 3),  # Three are ruled lines.
        ("obsidian.md", None, 808),
        ("cyrillic-names.zip", "ж", 6),
    ],
)
def test_labels_and_strokes(real_formats, name, label, strokes):
    [sample] = read_samples([real_formats / "pages" / name], strict=True).samples
    assert (sample.label, len(sample.ink.strokes)) == (label, strokes)


def test_xournal_s_clipboard(real_formats):
    stream = (real_formats / "pages" / "xournalpp-1.1.3-clipboard.bin").read_bytes()
    assert len(read_pasted({"image/svg+xml": b"<svg/>", "application/xournal": stream}).ink.strokes) == 16


def test_stroke_numbers_are_those_of_the_labels(corpus):
    path = corpus / "notebooks-labelled.zip"
    with zipfile.ZipFile(path) as archive:
        pages = json.loads(archive.read(next(name for name in archive.namelist() if name.endswith("regions.json"))))
    inks = {sample.origin.rpartition("/")[2]: sample.ink for sample in read_samples([path]).samples}
    for page in pages:
        numbers = inks[page["file"]].stroke_numbers
        written = {n for region in page["regions"] if region["kind"] in ("formula", "text") for n in region["strokes"]}
        assert numbers[-1] == page["strokes"] - 1
        assert written <= set(numbers)
