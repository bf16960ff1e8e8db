import gzip

import numpy as np
import pytest

from strokeapp.errors import FileError
from strokeapp.formats import limits
from strokeapp.formats.syntax import jsontext
from tests.formats.rnote_documents import BLACK, WHITE, brush, copied, document, point
from tests.inks import contents, read

A, B = [(1, 2), (3, 4)], [(50, 60), (70, 80)]


def strokes(folder, text):
    [(_, found)] = contents(read(folder, gzip.compress(text.encode()), "a.rnote").samples)
    return found


@pytest.mark.parametrize("version", [(0, 5), (0, 9), (0, 13)])
def test_strokes_come_in_the_order_written_and_not_of_their_slots(tmp_path, version):
    text = document(brush(*A), None, brush(*B, kind="textured"), version=version, order=[{"t": 9}, {"t": 1}, {"t": 2}])
    assert strokes(tmp_path, text) == [B, A]


@pytest.mark.parametrize("version", [(0, 5), (0, 9), (0, 13)])
def test_the_paper_s_colour_whites_out(tmp_path, version):
    chalk = [brush(*places, stroke_color=WHITE) for places in (A, B)]
    assert strokes(tmp_path, document(*chalk, brush(*A), version=version, paper=BLACK)) == [B]


def test_the_first_versions_paths_and_erased_strokes(tmp_path):
    line, dot = {"line": {"start": point(1, 2), "end": point(3, 4)}}, {"dot": {"element": point(9, 9)}}
    old = brush(path=[line]), brush(*B), brush(path=[dot]), brush(path=[]), brush(path={})
    assert strokes(tmp_path, document(*old, version=(0, 5), trashed=[1])) == [A, [(9, 9)]]


def test_curves_and_pressures(tmp_path):
    curves = [{"quadbezto": {"cp": [4, 8], "end": point(8, 0, 1)}}]
    curves += [{"cubbezto": {"cp1": [8, 8], "cp2": [16, 8], "end": point(16, 0, 1)}}]
    [sample] = read(tmp_path, document(brush(path={"start": point(0, 0, 0), "segments": curves}))).samples
    np.testing.assert_allclose(sample.ink.points[::2], [(0, 0), (4, 4), (8, 0), (12, 6), (16, 0)])
    np.testing.assert_allclose(sample.ink.pressures[::2], [0, 0.5, 1, 1, 1])


def test_only_a_wide_marker_is_a_highlighter(tmp_path):
    order = [{"t": 1, "layer": "highlighter"}] * 2
    assert strokes(tmp_path, document(brush(*A), brush(*B, stroke_width=12), order=order)) == [A]
    marker = brush(*B, stroke_width=12, pressure_curve="const")
    assert strokes(tmp_path, copied(brush(*A), marker)) == [A]
    assert strokes(tmp_path, copied(marker)) == [B]


def test_a_ruled_fraction_bar_is_ink_and_other_shapes_are_named(tmp_path):
    lines = [{"shapestroke": {"shape": {"line": {"start": [0, 9], "end": end}}}} for end in ([20, 10], [20, 30])]
    found = read(tmp_path, document(brush(*A), *lines, {"textstroke": {"text": "x"}}))
    assert contents(found.samples) == [(None, [A, [(0, 9), (20, 10)]])]
    assert ["left out: 'line, textstroke'" in warning.reason for warning in found.warnings] == [True]


@pytest.mark.parametrize(
    "place", [{"transform": {"affine": [1, 0, 0, 0, 1, 0, 60, 70, 1]}}, {"affine": [1, 0, 0, 1, 60, 70]}]
)
@pytest.mark.parametrize(("fill", "expected"), [(WHITE, [A]), (BLACK, [A, B])])
def test_a_rectangle_in_the_paper_s_colour_hides_ink(tmp_path, place, fill, expected):
    shape = {"rect": {"cuboid": {"half_extents": [20, 20]}} | place}
    cover = {"shapestroke": {"shape": shape, "style": {"smooth": {"fill_color": fill}}}}
    assert strokes(tmp_path, document(brush(*A), brush(*B), cover)) == expected


@pytest.mark.parametrize(
    ("layout", "heights", "pages"),
    [
        ("fixed_size", [100, 2100, 2200], {1: 1, 3: 2}),
        ("continuous_vertical", [100, 970, 995, 1500], {1: 3, 2: 1}),
        ("infinite", [-500, 1500], {1: 2}),
        ("infinite", [-500, 3500], {1: 1, 5: 1}),
    ],
)
def test_pages_do_not_cut_through_writing(tmp_path, layout, heights, pages):
    text = document(*(brush((0, y), (0, y + 20)) for y in heights), layout=layout)
    assert {sample.page: len(sample.ink.strokes) for sample in read(tmp_path, text).samples} == pages


def test_the_limit_of_one_json_value_applies_to_a_stroke_and_not_to_pictures(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "VALUE_BYTES", 4000)
    monkeypatch.setattr(jsontext, "_FIRST_WINDOW", 64)
    picture = {"bitmapimage": {"image": {"data": "A" * 9000}}}
    assert len(strokes(tmp_path, document(*[brush(*A * 10)] * 20, picture))) == 20
    with pytest.raises(FileError, match="a JSON value is over"):
        strokes(tmp_path, document(brush(*A * 100)))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (document(), "it has no pen strokes"),
        (document(brush(*A))[:-150], "not valid JSON: it is cut short"),
        (document(brush(*A)).replace("[3, 4]", "[3]"), r"'\[3\]' is not a position"),
        (document(brush(*A)).replace("[3, 4]", "[3, NaN]"), "must be finite"),
        (document(brush(path=7)), 'must have a "start"'),
        (document(brush((0, 0)), brush((0, 1e15))), "spread over more than"),
        ('{"version": "0.4.0", "data": {"strokes_state": {}}}', "only files from 0.5 on"),
        ("{}", "no store of strokes"),
    ],
)
def test_faults_are_named(tmp_path, text, reason):
    with pytest.raises(FileError, match=reason):
        strokes(tmp_path, text)
