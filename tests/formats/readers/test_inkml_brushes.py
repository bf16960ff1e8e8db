import pytest

from tests.inks import contents, read

PEN = [(0, 0), (100, 0)]
FORMAT = '<traceFormat><channel name="X" units="himetric"/><channel name="Y" units="himetric"/></traceFormat>'


def brush(name, base="", **properties):
    listed = "".join(f'<brushProperty name="{key}" value="{value}" units="cm"/>' for key, value in properties.items())
    return f'<brush xml:id="{name}" brushRef="{base}">{listed}</brush>'


def strokes(folder, definitions, ink):
    found = read(folder, f"<ink><definitions>{definitions}</definitions>{FORMAT}<trace>0 0,100 0</trace>{ink}</ink>")
    assert not found.warnings
    return contents(found.samples)[0][1]


@pytest.mark.parametrize(
    "properties", [{"rasterOp": "maskPen"}, {"transparency": 127}, {"color": "#FFFF004D"}, {"rasterOp": "noOperation"}]
)
def test_a_highlighter_is_not_ink(tmp_path, properties):
    assert strokes(tmp_path, brush("b", **properties), '<trace brushRef="#b">0 5,9 5</trace>') == [PEN]


@pytest.mark.parametrize(
    "ink",
    [
        '<traceGroup brushRef="#b"><trace>0 5,9 5</trace></traceGroup>',
        '<trace brushRef="#heir">0 5,9 5</trace>',
        '<context brushRef="#b"/><trace>0 5,9 5</trace>',
        f"<context>{brush('own', rasterOp='maskPen')}</context><trace>0 5,9 5</trace>",
        '<trace contextRef="#c">0 5,9 5</trace>',
    ],
)
def test_a_brush_is_inherited(tmp_path, ink):
    context = f'<context xml:id="c" brushRef="#b">{FORMAT}</context>'
    assert strokes(tmp_path, brush("b", rasterOp="maskPen") + brush("heir", "#b", width=1) + context, ink) == [PEN]


@pytest.mark.parametrize("reference", ["#pen", "#loop", "#absent"])
def test_a_trace_s_own_brush_overrides_its_group_s(tmp_path, reference):
    brushes = brush("b", rasterOp="maskPen") + brush("pen", "#b", rasterOp="copyPen") + brush("loop", "#loop")
    ink = f'<traceGroup brushRef="#b"><trace brushRef="{reference}">0 5,9 5</trace></traceGroup>'
    assert strokes(tmp_path, brushes, ink) == [PEN, [(0, 5), (9, 5)]]


@pytest.mark.parametrize(("centimetres", "count"), [(0.25, 1), (0.15, 2)])
def test_a_white_brush_hides_what_its_width_reaches(tmp_path, centimetres, count):
    ink = '<trace>0 900,100 900</trace><trace brushRef="#w">0 1000,100 1000</trace>'
    assert len(strokes(tmp_path, brush("w", color="#FFFFFF", width=centimetres), ink)) == count
