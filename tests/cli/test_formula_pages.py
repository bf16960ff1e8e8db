import json

import pytest

from strokeapp.cli import formula_pages
from strokeapp.models.formula.page.regions import region_of
from tests.formulas import FRACTION, SQUARE, SUM
from tests.pages import THREE_LINES, box_round, notebook

THREE_FORMULAS = "2 + 3\n\\frac{2}{3}\nx^2 + 7\n"


@pytest.fixture
def notes(tmp_path):
    (tmp_path / "notes.xopp").write_text(notebook(SUM, [], [box_round(SQUARE), *SQUARE], FRACTION))
    return "notes.xopp"


def test_a_line_for_each_formula_and_a_note_of_the_rest(run, notes):
    note = "strokeapp: notes.xopp: found 3 formulas, and left out 1 of 14 strokes (1 mark)\n"
    assert run("formula", notes) == (0, "2 + 3\nx^2 + 7\n\\frac{2}{3}\n", note)


def test_json_says_where_each_formula_is(run, notes):
    _, second, _ = map(json.loads, run("formula", notes, "--json")[1].splitlines())
    assert list(second) == ["label", "latex", "typst", "mathml", "text", "symbols", "file", "page", "box"]
    assert (second["file"], second["page"], second["box"]) == (notes, 3, pytest.approx([0, -12, 196, 60]))
    assert [symbol["strokes"] for symbol in second["symbols"]] == [[1, 2], [3], [4, 5], [6]]


@pytest.mark.parametrize(
    ("text", "pages"), [("3", [3]), ("2-5", [3, 4]), ("4, 1", [1, 4]), ("3-", [3, 4]), ("-2", [1])]
)
def test_only_some_pages(run, notes, text, pages):
    output = run("formula", notes, "--json", "--pages", text)[1]
    assert [json.loads(line)["page"] for line in output.splitlines()] == pages


@pytest.mark.parametrize("text", ["", "-", "0", "5-2", "two", "1,,2", "1 2", "1-2-3", "9" * 30])
def test_bad_pages_are_bad_usage(run, notes, text):
    status, output, error = run("formula", notes, "--pages", text)
    assert (status, output, "--pages" in error) == (2, "", True)


def test_pages_that_the_file_lacks_are_an_error(run, notes):
    status, _, error = run("formula", notes, "--pages", "7-9")
    assert (status, "notes.xopp: it has 4 pages" in error) == (1, True)


@pytest.mark.parametrize("name", ["ink.json", "ink.xopp"])
def test_any_ink_can_be_a_page_or_lines_or_one_formula(run, tmp_path, name):
    (tmp_path / "ink.json").write_text(json.dumps(THREE_LINES))
    (tmp_path / "ink.xopp").write_text(notebook(THREE_LINES))
    assert run("formula", name, "--as", "page") == run("formula", name, "--as", "lines") == (0, THREE_FORMULAS, "")
    assert run("formula", name, "--as", "formula")[1].count("\n") == 1


def test_as_lines_leaves_nothing_out(run, notes):
    _, output, error = run("formula", notes, "--as", "lines", "--pages", "3", "--json")
    read = [index for line in output.splitlines() for each in json.loads(line)["symbols"] for index in each["strokes"]]
    assert (sorted(read), error) == (list(range(7)), "")


def test_a_page_with_no_formula_says_what_to_try(run, notes, monkeypatch):
    monkeypatch.setattr(formula_pages, "segment_page", lambda strokes: [region_of("text", range(4), strokes)])
    status, output, error = run("formula", notes, "--pages", "1")
    assert (status, output) == (0, "")
    assert "found no formula, and left out 4 of 4 strokes (1 text region); --as lines" in error


def test_the_corrections_of_a_saved_page_hold(run, tmp_path):
    page = {"version": 1, "number": 2, "regions": [{"strokes": [4, 5, 6], "kind": "drawing"}]}
    corrections = {"version": 1, "symbols": [{"strokes": [12], "label": "y"}], "page": page}
    (tmp_path / "page.jsonl").write_text(json.dumps({"strokes": THREE_LINES, "corrections": corrections}))
    assert run("formula", "page.jsonl")[1] == "2 + 3\nx^2 + y\n"
