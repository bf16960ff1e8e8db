import json

import pytest

from strokeapp.errors import FileError
from tests.inks import contents, read, read_samples

PLAIN, TIMED = [[(1, 2), (3, 4)]], [[(1, 2, 5), (3, 4, 6)]]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ({"label": "a", "strokes": TIMED}, [("a", TIMED)]),
        ({"label": 7, "strokes": [[], [[1, 2, None], [3, 4]]]}, [("7", PLAIN)]),
        (PLAIN, [(None, PLAIN)]),
        ({"label": "e\u0301", "strokes": PLAIN}, [("é", PLAIN)]),
        ([[{"x": 1, "y": 2, "time": 5}, {"Y": 4, "X": 3, "t": 6}]], [(None, TIMED)]),
        ({"word": "cat", "drawing": [[[1, 3], [2, 4], [5, 6]]]}, [("cat", TIMED)]),
        ({"word": "cat", "drawing": [[[1, 3], [2, 4]]]}, [("cat", PLAIN)]),
        ([{"label": "a", "strokes": PLAIN}, {"strokes": PLAIN}], [("a", PLAIN), (None, PLAIN)]),
        ({"key": "latex2e-OT1-_alpha", "strokes": json.dumps(TIMED)}, [(r"\alpha", TIMED)]),
    ],
)
@pytest.mark.parametrize("indent", [None, 2])
def test_json_layouts(tmp_path, value, expected, indent):
    assert contents(read(tmp_path, json.dumps(value, indent=indent)).samples) == expected


def test_detexify_ids_resolve_through_the_symbol_table(tmp_path):
    row = json.dumps({"id": "s1", "symbolId": "latex:x:wp", "strokes": [[{"x": 1, "y": 2}]]})
    alone = read(tmp_path, row, "samples/latex/wp.jsonl")
    assert alone.samples[0].label == "latex:x:wp"
    assert "symbols.json" in alone.warnings[0].reason
    (tmp_path / "symbols.json").write_text(json.dumps({"symbols": [{"id": "latex:x:wp", "command": r"\wp"}]}))
    assert contents(read_samples([tmp_path], strict=True).samples) == [(r"\wp", [[(1, 2)]])]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ('{"strokes": [[[1, NaN]]]}', "must be finite"),
        ('{"strokes": [[[1, 2, Infinity]]]}', "must be finite"),
        ('{"strokes": [[[1, 2, NaN]]]}', "must be finite"),
        ('{"strokes": [[[1, true]]]}', "is not a point"),
        ('{"strokes": [[[1, null]]]}', "two or three numbers"),
        ('{"strokes": [[1, 2]]}', "is not a point"),
        ('[{"x": 1, "y": 2, "label": "a"}]', "save it as CSV"),
        ('{"strokes": []}', "no points"),
        ('{"label": ["a"], "strokes": [[[1, 2]]]}', "must be text"),
        ('{"drawing": [[[1, 2], [3]]]}', "all of one length"),
        ('{"strokes": [[[1, 2]]], "pressures": [[1, 1]]}', "one pressure per point"),
        ('{"strokes": [[[1, 2', "not valid JSON"),
        ('{"strokes": [[[1, 2],', "not valid JSON"),
        ("[" * 100_000, "nests too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_line_is_named(tmp_path, line, reason):
    good = '{"strokes": [[[1, 2]]]}'
    with pytest.raises(FileError, match=f"line 3: .*{reason}"):
        read(tmp_path, f"{good}\n\n{line}\n{good}\n")


def test_a_large_file_is_read_a_line_at_a_time(tmp_path, monkeypatch):
    monkeypatch.setattr("strokeapp.formats.limits.VALUE_BYTES", 100)
    assert len(read(tmp_path, '{"strokes": [[[1, 2]]]}\n' * 30).samples) == 30
    with pytest.raises(FileError, match="a JSON value is over"):
        read(tmp_path, json.dumps([[[1, 2]] * 100]))


def points(*rows, names="xyt"):
    return [dict(zip(names, row, strict=True)) for row in rows]


TWO = [*TIMED, [(7, 8, 9)]]
OBJECTS = [{"points": points(*stroke)} for stroke in TWO]
COLUMNS = [dict(zip("xyt", zip(*stroke, strict=True), strict=True)) for stroke in TWO]
ROWS = [(1, 2, 5, 1), (3, 4, 6, 1), (7, 8, 9, 2)]
HOVERING = [(1, 2, 5, 1), (3, 4, 6, 1), (5, 5, 7, 0), (7, 8, 9, 1)]


@pytest.mark.parametrize(
    "value",
    [
        OBJECTS,
        COLUMNS,
        {"strokes": OBJECTS, "canvas": {"width": 800, "height": 200}},
        {"ink": {"strokes": COLUMNS}},
        {"data": {"strokes": TWO}},
        {"lines": [{"Points": stroke, "color": "red", "x": 0, "y": 0} for stroke in TWO]},
        {"strokeGroups": [{"strokes": COLUMNS[:1]}, {"strokes": COLUMNS[1:]}]},
        [{"pointers": points(*stroke, names=("X", "Y", "timeStamp"))} for stroke in TWO],
        [*OBJECTS, {"compositeOperation": "destination-out", "points": PLAIN[0]}, {"deleted": True, "pts": PLAIN[0]}],
        {"strokes": [*COLUMNS, {"pointerType": "ERASER", "x": [0], "y": [0]}]},
        points(*ROWS, names=("x", "y", "t", "stroke_id")),
        {"name": "template 1", "points": points(*ROWS, names=("X", "Y", "T", "ID"))},
        points(*HOVERING, names=("x", "y", "t", "penDown")),
        {"points": points(*HOVERING, names=("x", "y", "t", "pressure"))},
        {"data": dict(zip(("x", "y", "time", "pen_status"), zip(*HOVERING, strict=True), strict=True))},
        [{"points": [{"x": x, "y": y, "time": t / 1000} for x, y, t in stroke]} for stroke in TWO],
        [[{"x": x, "y": y, "time_s": t / 1000} for x, y, t in stroke] for stroke in TWO],
    ],
)
def test_strokes_that_are_objects_and_recordings_that_are_flat(tmp_path, value):
    assert contents(read(tmp_path, json.dumps(value)).samples) == [(None, TWO)]


@pytest.mark.parametrize(
    "value",
    [
        [{"label": "a", "points": TIMED[0]}, {"label": "b", **COLUMNS[0]}],
        {"version": 1, "data": [{"char": "a", "strokes": OBJECTS[:1]}, {"label": " b\t", "strokes": TIMED}]},
        {"label": "a", "samples": [{"strokes": TIMED}, {"label": "b", "strokes": TIMED}]},
        {"rows": [{"key": f"latex2e-OT1-{name}", "doc": {"id": "1", "data": TIMED}} for name in "ab"]},
    ],
)
def test_several_samples_in_one_value(tmp_path, value):
    assert contents(read(tmp_path, json.dumps(value)).samples) == [("a", TIMED), ("b", TIMED)]


@pytest.mark.parametrize(
    ("keys", "label"),
    [
        ({"key": "amssymb-_square"}, r"\square"),
        ({"key": "latex2e-_--"}, r"\--"),
        ({"key": "latex2e-["}, "["),
        ({"id": "latex2e-OT1-__"}, r"\_"),
        ({"key": "sample-12"}, None),
        ({"id": "w3-AB-7"}, None),
        ({"label": None, "class": "noise"}, None),
    ],
)
def test_keys_are_labels_only_when_they_name_commands(tmp_path, keys, label):
    assert read(tmp_path, json.dumps([keys | {"strokes": PLAIN}])).samples[0].label == label


def test_a_label_that_this_program_stored_keeps_its_spaces(tmp_path):
    found = read(tmp_path, '{"label":" a ","strokes":[[[1.0,2.0]]]}\n{"label": " a ", "strokes": [[[1, 2]]]}')
    assert ([sample.label for sample in found.samples], [warning.line for warning in found.warnings]) == (
        [" a ", "a"],
        [1],
    )


def test_long_columns_need_no_key(tmp_path):
    [sample] = read(tmp_path, json.dumps({"ink": [[[1, 2], [3, 4]], [[5] * 6, [6] * 6]]})).samples
    assert contents([sample]) == [(None, [[(1, 3), (2, 4)], [(5, 6)] * 6])]


@pytest.mark.parametrize(("given", "pressures"), [((0, 0), None), ((0, 0.5), [0, 0.5]), ((341, 1023), [1 / 3, 1])])
def test_no_pressure_inside_a_stroke_is_still_ink(tmp_path, given, pressures):
    [sample] = read(tmp_path, json.dumps([{"points": points((1, 2, given[0]), (3, 4, given[1]), names="xyp")}])).samples
    assert contents([sample]) == [(None, PLAIN)]
    assert pressures == (None if sample.ink.pressures is None else sample.ink.pressures.tolist())


def test_fractions_of_a_canvas_keep_their_shape(tmp_path):
    value = {"canvas": {"width": 800, "height": 200}, "strokes": [{"points": [[0, 0], [0.25, 1]]}]}
    assert contents(read(tmp_path, json.dumps(value)).samples) == [(None, [[(0, 0), (200, 200)]])]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ('{"label": "表", "strokes": [[[1, 2]]]}'.encode("shift_jis"), "not UTF-8, but perhaps Shift-JIS"),
        ('{"label": "ソフト", "strokes": [[[1, 2]]]}'.encode("shift_jis"), "not UTF-8, but perhaps Shift-JIS"),
        ('{"label": "é", "strokes": [[[1, 2'.encode("cp1252"), "cut short"),
        (r'{"label": "\gamma", "strokes": [[[1, 2]]]}', "backslash must be doubled"),
        ("{'strokes': [[[1, 2]]]}", "straight double quotes"),
        ('{"strokes": [[[1, 2],]]}', "comma"),
        ('{"strokes": // pen\n[[[1, 2]]]}', "has a comment"),
        ('{"name": "a", "version": 2}', "no \"strokes\".* but 'name, version'"),
        ('[{"strokes": [[[1, 2]]]}, {"label": "b"}]', "no \"strokes\".* but 'label'"),
        ('[{"x": [1, 2], "y": [3]}]', "all of one length"),
        ('{"strokes": [{"colour": "red"}]}', "neither \"points\" nor lists .* but 'colour'"),
    ],
)
def test_a_refusal_names_the_real_cause(tmp_path, content, reason):
    with pytest.raises(FileError, match=reason):
        read(tmp_path, content)
