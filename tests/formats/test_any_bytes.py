"""Every reader, on the same text saved in other ways and on text that is damaged at random."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import FileError
from strokeapp.formats.store import export
from tests import inks
from tests.inks import contents, read, read_samples

DOCUMENTS = {
    "a.inkml": """<?xml version="1.0"?>\n<ink><definitions><context id="c"><inkSource><traceFormat><channel name="X"/>
<channel name="Y"/><channel name="T"/><channel name="F" max="9"/></traceFormat>
<channelProperty channel="X" name="resolution" value="1"/></inkSource></context></definitions>
<trace id="t" contextRef="#c" timeOffset="0">1 2 0 1,'2'2'5'1</trace><traceGroup>
<annotation type="truth">é</annotation><traceView traceDataRef="t" from="1" to="2"/></traceGroup></ink>""",
    "a.xml": '<Gesture Name="é01">\n<Stroke><Point X="1" Y="2" T="0"/>\n<Point X="3" Y="4" T="5"/></Stroke></Gesture>',
    "a.dat": '.X_POINTS_PER_MM 2\n.COORD X Y T\n.SEGMENT CHARACTER 0:0-0:1 ? "é"\n.PEN_DOWN\n1 -2 0\n3 -4 5\n.PEN_UP\n',
    "a.jsonl": '{"label": "é", "strokes": [[[1, 2, 0], {"x": 3, "y": 4, "t": 5}]], "pressures": [[0, 1]]}\n',
    "a.ndjson": '{"word": "é", "drawing": [[[1, 3], [2, 4], [0, 5]]]}\n',
    "a.csv": 'label;stroke;x;y;t\n"é";1;1,0;2;0\né;1;3;4;5\n',
}
EXPECTED = [("é", [[(1, 2, 0), (3, 4, 5)]])]
SPLINTERS = [*"0-.,;:'\"*?#[]{}<>\n\0 ", "", "1e999", "9" * 400, "nan", "null", "1e-320", "١", "²", "\\ud800", "1e308"]


@pytest.mark.parametrize("name", DOCUMENTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(tmp_path, name, encoding, newline):
    found = read(tmp_path, ("\n" + DOCUMENTS[name]).replace("\n", newline).encode(encoding), "wrong-name.json")
    assert contents(found.samples) == EXPECTED
    assert ["Windows-1252" in warning.reason for warning in found.warnings] == [True] * (encoding == "cp1252")


def test_a_declared_encoding_is_believed(tmp_path):
    text = '<?xml version="1.0" encoding="ISO-8859-7"?><Gesture Name="α"><Point X="1" Y="2"/></Gesture>'
    assert read(tmp_path, text.encode("iso-8859-7")).samples[0].label == "α"
    assert read(tmp_path, text.encode("utf-8")).samples[0].label == "α"  # Saved again, with the declaration left stale.


def check_samples_or_our_error(folder, content, name):
    try:
        samples = read(folder, content, name).samples
    except FileError as error:
        assert name in str(error)  # noqa: PT017
    else:
        assert samples
        assert all(np.isfinite(sample.ink.points).all() for sample in samples)


@pytest.mark.parametrize("name", DOCUMENTS)
@given(content=st.binary(max_size=200))
def test_any_bytes(tmp_path, name, content):
    check_samples_or_our_error(tmp_path, content, name)


@pytest.mark.parametrize("name", DOCUMENTS)
@settings(max_examples=400)
@given(edits=st.lists(st.tuples(st.integers(0, 600), st.integers(0, 3), st.sampled_from(SPLINTERS)), max_size=3))
def test_any_damage(tmp_path, name, edits):
    text = DOCUMENTS[name]
    for place, cut, splinter in edits:
        place %= len(text)
        text = text[:place] + splinter + text[place + cut :]
    check_samples_or_our_error(tmp_path, text, name)


numbers = st.floats(-1e15, 1e15)
points = st.tuples(numbers, numbers, st.none() | numbers)
labels = (
    st.none()
    | st.sampled_from([r"\lt", "$x$", " a\r\n", "<b>&"])
    | st.text(st.characters(min_codepoint=33, max_codepoint=0x2FF), min_size=1).filter(str.strip)
)


@pytest.mark.parametrize("suffix", [".jsonl", ".inkml"])
@given(
    st.lists(
        st.tuples(labels, st.lists(st.lists(points, min_size=1, max_size=4), min_size=1, max_size=3)),
        min_size=1,
        max_size=3,
    )
)
def test_writing_and_reading_back_loses_nothing(tmp_path, suffix, written):
    samples = [Sample(Ink.from_strokes(strokes), label) for label, strokes in written]
    export(samples, path := tmp_path / f"out{suffix}")
    assert contents(read_samples([path]).samples) == contents(samples)


@pytest.mark.parametrize("suffix", [".jsonl", ".inkml"])
def test_pressures_are_kept(tmp_path, suffix):
    export([Sample(Ink.from_strokes([[(0, 0)], [(1, 1), (2, 2)]], np.array([0, 0.3, 1])))], tmp_path / f"p{suffix}")
    assert read_samples([tmp_path]).samples[0].ink.pressures.tolist() == [0, 0.3, 1]


def test_a_label_that_xml_cannot_hold_is_refused(tmp_path):
    with pytest.raises(FileError, match=r"write \.jsonl instead"):
        export([Sample(inks.ink("3"), "\x1b[0m")], tmp_path / "out.inkml")
    assert not list(tmp_path.iterdir())
