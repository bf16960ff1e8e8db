"""Every reader, on the same text saved in other ways and on text that is damaged at random."""

import gzip
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import FileError
from strokeapp.formats import limits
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
    "spaces.txt": "label x y t p down\né 9 9 0 0 0\né 1 2 0 7 1\né 3 4 5 8 1\n",
    "units.csv": "sample,label,x,y,t,event\n,,mm,mm,ms,\n1,é,1,2,0,down\n1,é,3,4,5,move\n",
    "open.unp": '.COORD X Y T\n.SEGMENT WORD ? OK "é"\n.START_SET\n.PEN_DOWN\n1 -2 0\n3 -4 5\n',
    "objects.json": """{"label": "é", "canvas": {"width": 99, "height": 99}, "strokeGroups": [{"strokes": [
{"points": [{"x": 1, "y": 2, "t": 0, "p": 1, "id": 1}, {"x": 3, "y": 4, "t": 5, "p": 9, "id": 1}]}]}]}""",
    "columns.json": """{"rows": [{"char": "é", "doc": {"data": [
{"x": [1, 3], "y": [2, 4], "t": [0, 5], "down": [1, 1]}]}}]}""",
    "points.xml": """<character><utf8>é</utf8><stroke><point x="1" y="2" timestamp="0" pressure="1"/>
<point><x>3</x><y>4</y><t>5</t></point></stroke></character>""",
    "mapped.inkml": """<ink><context><timestamp id="s" time="9"/><canvasTransform><mapping type="affine">
<affine>1 0 0,0 -1 0</affine></mapping></canvasTransform><traceFormat><channel name="X"/><channel name="Y"/>
<intermittentChannels><channel name="T" respectTo="s"/><channel name="S" default="T"/></intermittentChannels>
</traceFormat></context><annotationXML><label>é</label></annotationXML><trace>1 -2 0,3 -4 5,9 9 6 F</trace></ink>""",
}
EXPECTED = dict.fromkeys(DOCUMENTS, ("é", [[(1, 2, 0), (3, 4, 5)]]))
UNLABELLED = {
    "a.svc": "2\n1 2 0 1 9 9 0.5\n3 4 5 1 9 9 1\n",
    "a.scgink": "SCG_INK\n1\n2\n1 2\n3 4\n",
    "a.xopp": '<xournal><page><layer><stroke tool="pen" width="2 1">1 2 3 4</stroke></layer></page></xournal>',
    "a.excalidraw": """{"type": "excalidraw", "elements": [
{"type": "freedraw", "x": 1, "y": 2, "angle": 0, "points": [[0, 0], [2, 2]], "pressures": [0, 1]}]}""",
    "a.rnote": """{"version": "0.13.0", "data": {"engine_snapshot": {"stroke_components": [{"value": {"brushstroke": {
"path": {"start": {"pos": [1, 2], "pressure": 0}, "segments": [{"lineto": {"end": {"pos": [3, 4], "pressure": 1}}}]},
"style": {"smooth": {"stroke_width": 2, "stroke_color": {"r": 0, "g": 0, "b": 0, "a": 1}}}}}}],
"chrono_components": [{"value": {"t": 1}}], "document": {"format": {"height": 9}, "layout": "fixed_size"}}}}""",
    "brushes.inkml": """<ink><brush id="a"><brushProperty name="width" value="2" units="mm"/></brush>
<brush id="b" brushRef="a"><brushProperty name="color" value="#fff"/><brushProperty name="transparency" value="0"/>
</brush><trace>9 9,9 8</trace><trace brushRef="#b">9 9,9 8</trace><trace brushRef="#a">1 2,3 4</trace></ink>""",
    "a.svg": """<svg viewBox="0 0 9 9" width="9" height="9"><style>.a{stroke:red;stroke-width:2}</style>
<defs><path id="p" d="m0 2l2 2"/></defs><use href="#p" class="a" transform="translate(1 0)"/>
<path fill="none" d="M0 0C1 1 2 2 3 0a2 1 0 0 1 4 4q1 1 2 0t1 1z"/><circle r="1" fill="none"/></svg>""",
}
DOCUMENTS |= UNLABELLED
EXPECTED |= dict.fromkeys(UNLABELLED, (None, [[(1, 2), (3, 4)]])) | {"a.svc": (None, [[(1, 2, 0), (3, 4, 5)]])}
SPLINTERS = [*"0-.,;:'\"*?#[]{}<>\n\0 ", "", "1e999", "9" * 400, "nan", "null", "1e-320", "١", "²", "\\ud800", "1e308"]


@pytest.mark.parametrize("name", DOCUMENTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(tmp_path, name, encoding, newline):
    found = read(tmp_path, ("\n" + DOCUMENTS[name]).replace("\n", newline).encode(encoding), "wrong-name.json")
    assert contents(found.samples) == [EXPECTED[name]]
    is_guessed = encoding == "cp1252" and name not in UNLABELLED
    assert ["Windows-1252" in warning.reason for warning in found.warnings] == [True] * is_guessed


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
@settings(max_examples=200)
@given(edits=st.lists(st.tuples(st.integers(0, 600), st.integers(0, 3), st.sampled_from(SPLINTERS)), max_size=3))
def test_any_damage(tmp_path, name, edits):
    text = DOCUMENTS[name]
    for place, cut, splinter in edits:
        place %= len(text)
        text = text[:place] + splinter + text[place + cut :]
    check_samples_or_our_error(tmp_path, text, name)


KEYS = ["x", "y", "t", "p", "id", "down", "stroke", "label", "points", "strokes", "data", "rows", "layers", "drawing"]
KEYS += ["pressures", "canvas", "elements", "type"]
json_values = st.recursive(
    st.sampled_from([None, True, 0, 1, 2.5, 1e300, "a", "[]", "freedraw", [1, 2], {"x": 1, "y": 2}]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=4),
    max_leaves=12,
)


@pytest.mark.parametrize("name", ["a.json", "a.excalidraw"])
@settings(max_examples=300)
@given(value=json_values)
def test_any_json(tmp_path, name, value):
    check_samples_or_our_error(tmp_path, json.dumps(value), name)


def leaves_and_branches(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from leaves_and_branches(item)


@pytest.mark.parametrize("name", ["a.rnote", "a.excalidraw"])
@settings(max_examples=300)
@given(place=st.integers(0, 99), value=json_values)
def test_any_value_in_any_place(tmp_path, name, place, value):
    document = json.loads(DOCUMENTS[name])
    places = list(leaves_and_branches(document))
    parent, key = places[place % len(places)]
    parent[key] = value
    check_samples_or_our_error(tmp_path, json.dumps(document), name)


@given(st.integers(0, 10_000), st.integers(1, 255))
def test_any_damage_to_gzip(tmp_path, place, change):
    content = bytearray(gzip.compress(DOCUMENTS["a.xopp"].encode(), mtime=0))
    content[place % len(content)] ^= change
    check_samples_or_our_error(tmp_path, content, "a.xopp")


@pytest.mark.parametrize("name", DOCUMENTS)
@pytest.mark.parametrize(("limit", "reason"), [("FILE_POINTS", "more than 0"), ("FILE_SAMPLES", "more than 0 samples")])
def test_every_reader_keeps_to_the_limits(tmp_path, monkeypatch, name, limit, reason):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(FileError, match=reason):
        read(tmp_path, DOCUMENTS[name], name)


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
