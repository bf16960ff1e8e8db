import json
import subprocess
import sys

import pytest
from PIL import Image

from strokeapp.engine.ink import Sample
from strokeapp.formats.store import export
from tests import inks


@pytest.fixture
def model(run):
    assert run("train", inks.SAMPLES, "-o", "mine.model")[0] == 0
    return "--model", "mine.model"


def test_centres_are_listed_with_their_members(run, model):
    assert run("centres", "alpha", "3", *model)[1] == "\\alpha  10 samples\n3       10 samples\n2 centres of 2 labels\n"
    lines = [json.loads(line) for line in run("centres", "--json", *model)[1].splitlines()]
    assert (len(lines), lines[0]["label"], lines[0]["members"], len(lines[0]["strokes"])) == (10, "+", 10, 2)
    assert run("centres", "q", *model) == (1, "", "strokeapp: mine.model has no label 'q'\n")
    assert run("centres", "α")[1].startswith("\\alpha  ")


def test_a_released_model_says_that_training_again_gives_the_rest(run):
    status, out, err = run("centres", "3", "--model", inks.FIXTURES / "version1" / "learned.model")
    assert (status, "not counted" in out, "Train it again" in err) == (0, True, True)


def test_the_sheet_shows_the_pictures_and_is_not_taken_for_ink(run, model, tmp_path):
    (tmp_path / "ink").mkdir()
    for name in ("sheet.png", "ink/sheet.svg"):
        subprocess.run([sys.executable, "-m", "strokeapp", "centres", "3", "=", *model, "--plot", name], check=True)
    colours = Image.open(tmp_path / "sheet.png").convert("RGB").getcolors(1 << 16)
    assert {colour: count for count, colour in colours}[0xD5, 0x5E, 0x00] > 500
    assert "no ink samples found" in run("recognize", "ink")[2]


@pytest.mark.parametrize("command", ["recognize", "evaluate"])
def test_sizes_count_and_another_unit_gets_one_warning(run, tmp_path, command):
    def export_threes(name, scale):
        sizes = (("small", 0.5 * scale), ("large", scale))
        export(
            [Sample(inks.moved(inks.ink("3", n), size), label) for label, size in sizes for n in range(3)],
            tmp_path / name,
        )

    export_threes("own.jsonl", 1)
    export_threes("other.jsonl", 100)
    run("train", "own.jsonl", "--sizes", "-o", "m")
    _, out, err = run("evaluate", "own.jsonl", "--model", "m", "--json")
    assert (json.loads(out)["top1"], err) == (100, "")
    [warning] = run(command, "other.jsonl", "--model", "m")[2].splitlines()
    assert ("other.jsonl" in warning, "6 samples read by shape alone" in warning) == (True, True)
