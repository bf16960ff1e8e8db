"""Paper, typeset text, highlighters and hidden ink, and the ink that looks like them."""

import re

import numpy as np
import pytest
import typst

from strokeapp.errors import FileError
from tests.formats.drawings import assert_strokes, filled, page, path, path_data, strokes_in, wave
from tests.inks import read

WAVE, LOWER = wave(), wave(y=300)
BAR = np.array([95 + 120j, 145 + 120j])
GREY = 'stroke="#bbb" stroke-width="0.5" fill="none"'
ROWS, COLUMNS = range(20, 800, 40), range(20, 600, 40)
LATTICE = [(x, y) for x in COLUMNS for y in ROWS]


def lines(ends, attributes=GREY):
    return f'<path d="{"".join(map(path_data, ends))}" {attributes}/>'


RULED = lines([1j * y, 600 + 1j * y] for y in ROWS)
STAFF = [[50 + 1j * y, 550 + 1j * y] for y in range(100, 125, 5)]
PAPERS = {
    "ruled, with a margin": RULED + lines([[70, 70 + 800j]], 'stroke="red"'),
    "Cornell": RULED + lines([[150 + 60j, 150 + 600j], [20 + 600j, 580 + 600j]], 'stroke="#888" stroke-width="2"'),
    "grid of thin rectangles": "".join(f'<rect x="{x}" width="1" height="800" fill="#ccc"/>' for x in COLUMNS),
    "grid of squares": "".join(f'<rect x="{x}" y="{y}" width="40" height="40" {GREY}/>' for x, y in LATTICE),
    "stroked dots": lines([complex(*dot)] * 2 for dot in LATTICE),
    "filled dots": "".join(f'<circle cx="{x}" cy="{y}" r="1"/>' for x, y in LATTICE),
    "crosses": lines([complex(*dot) - arm, complex(*dot) + arm] for dot in LATTICE for arm in (2, 2j)),
    "isometric": lines([[x, 0.6j * x] for x in COLUMNS] + [[600 - x, 600 + 0.6j * x] for x in COLUMNS]),
    "one staff in the pen's colour": lines([*STAFF, [50 + 100j, 50 + 120j]], 'stroke="black" stroke-width="0.5"'),
    "a border": f'<rect x="5" y="5" width="590" height="790" {GREY}/>',
    "a pattern": f'<pattern id="p">{path(LOWER)}</pattern><rect width="600" height="800" fill="url(#p)"/>',
}


@pytest.mark.parametrize("paper", PAPERS)
def test_paper_goes_and_a_ruler_s_bar_and_a_dot_stay(tmp_path, paper):
    ink = [BAR, WAVE, np.array([153 + 107j] * 2)]
    assert_strokes(strokes_in(tmp_path, page(PAPERS[paper], *map(path, ink))), ink)


@pytest.mark.parametrize("paper", ["ruled, with a margin", "stroked dots", "isometric"])
def test_blank_paper_is_refused(tmp_path, paper):
    with pytest.raises(FileError, match="it has no handwriting"):
        read(tmp_path, page(PAPERS[paper]))


def test_equal_fraction_bars_down_a_cropped_page_stay(tmp_path):
    ink = [stroke + 50j * row for row in range(6) for stroke in (WAVE, BAR, WAVE + 60)]
    parts = (path(stroke, f'stroke="{"red" if len(stroke) == 2 else "black"}"') for stroke in ink)
    assert_strokes(strokes_in(tmp_path, page(*parts, size="")), ink)


@pytest.mark.parametrize("formula", [[WAVE, BAR, np.array([150 + 110j] * 2)], [BAR, BAR + 5j]])
def test_a_formula_that_is_pasted_all_over_the_page_stays(tmp_path, formula):
    ink = [stroke + complex(x, y) for x in range(0, 400, 70) for y in range(0, 600, 60) for stroke in formula]
    assert_strokes(strokes_in(tmp_path, page(*map(path, ink))), ink)


WHITE = 'stroke="white" stroke-width="30"'


@pytest.mark.parametrize(
    "other",
    [
        path(LOWER, 'stroke="#ffff004d" stroke-width="9"'),
        path(LOWER, 'stroke="rgb(255 255 0 / 30%)" stroke-width="9"'),
        path(LOWER, 'stroke="#0ff" stroke-width="9" style="mix-blend-mode: multiply"'),
        path(LOWER, 'stroke="yellow" stroke-width="9"'),
        path(WAVE, 'stroke="magenta" stroke-width="9"'),
        filled(LOWER, 6, 'fill="lime" fill-opacity="0.5"'),
        f'<mask id="m"><rect width="600" height="800" opacity="0.4"/></mask><g mask="url(#m)">{path(LOWER)}</g>',
        path(LOWER) + path([90 + 300j, 150 + 300j], WHITE),
        path(LOWER) + '<rect x="90" y="280" width="60" height="40" fill="pink"/>',
        f'<mask id="m"><rect width="600" height="800" fill="white"/>{path(LOWER)}</mask>'
        f'<g mask="url(#m)">{path(LOWER)}</g>',
        f'<clipPath id="c"><circle r="150"/></clipPath><g clip-path="url(#c)">{path(LOWER)}</g>',
        path(wave(x=700)),
    ],
    ids=range(12),
)
def test_highlighters_and_hidden_ink(tmp_path, other):
    assert_strokes(strokes_in(tmp_path, page(path(WAVE), other)), [WAVE])


def test_a_wide_pale_pen_is_ink_where_it_is_the_only_one(tmp_path):
    assert_strokes(strokes_in(tmp_path, page(path(WAVE, 'stroke="yellow" stroke-width="9"'))), [WAVE])


def test_straight_outlines_on_thinly_ruled_paper(tmp_path):
    ink = [BAR, BAR + 8j]
    assert_strokes(strokes_in(tmp_path, page(RULED, *(filled(bar, 3) for bar in ink))), ink, within=2)


def test_whiteout_hides_only_what_was_painted_before_it(tmp_path):
    assert_strokes(strokes_in(tmp_path, page(path(WAVE + 1), path(WAVE, WHITE), path(WAVE))), [WAVE])


def test_a_clip_cuts_a_stroke(tmp_path):
    clip = '<clipPath id="c"><rect width="120" height="800"/></clipPath>'
    [stroke] = strokes_in(tmp_path, page(clip, f'<g clip-path="url(#c)">{path(WAVE)}</g>'))
    assert (stroke.real.min(), stroke.real.max()) == pytest.approx((100, 120), abs=1)


@pytest.mark.parametrize(
    "backdrop",
    [
        "",
        '<rect width="600" height="800" fill="#111"/>' + path(WAVE + 200, 'stroke="#111"'),
        '<rect width="600" height="800" fill="white"/><rect x="50" y="50" width="200" height="300" fill="navy"/>',
    ],
)
def test_white_ink_on_a_dark_page(tmp_path, backdrop):
    ink = path(WAVE, 'stroke="white"') + filled(LOWER, attributes='fill="white"')
    assert_strokes(strokes_in(tmp_path, page(backdrop, ink)), [WAVE, LOWER], within=1)


def test_a_stroke_that_cairo_blends_through_a_mask_and_two_filters(tmp_path):
    body = f"""<defs><filter id="blend"><feImage href="#new"/><feImage href="#earlier"/><feBlend/></filter>
        <filter id="add"><feImage href="#blended"/><feImage href="#earlier"/><feComposite/></filter>
        <mask id="m">{path(LOWER, 'stroke="white"')}</mask><g id="earlier">{path(WAVE)}</g>
        <g id="new" mask="url(#m)"><rect width="600" height="800" fill="blue"/></g>
        <g id="blended" filter="url(#blend)"><rect width="600" height="800"/></g></defs>
        <g filter="url(#add)"><rect width="600" height="800"/></g>"""
    assert_strokes(strokes_in(tmp_path, page(body)), [WAVE, LOWER])


def test_ink_that_is_mostly_outside_a_wrong_size_is_kept(tmp_path):
    assert_strokes(strokes_in(tmp_path, page(path(WAVE), path(LOWER), size='width="9" height="9"')), [WAVE, LOWER])


@pytest.fixture(scope="module", params=["as a font", "as plain paths"])
def typeset(request):
    source = b"#set page(width: 600pt, height: 800pt)\nShow that _the series_ tends to $ (a + b) / sqrt(x - 1) $"
    text = typst.compile(source, format="svg", ignore_system_fonts=True).decode()
    if request.param == "as plain paths":
        text = re.sub(r"(<symbol[^>]*>\s*<path)", r'\1 fill="#000000"', text)
    return text


def test_typeset_letters_and_bars_go_and_outlined_handwriting_stays(tmp_path, typeset):
    ink = filled(LOWER) + path(BAR + 200j)
    strokes = strokes_in(tmp_path, typeset.replace("</svg>", f"{ink}</svg>"))
    assert_strokes([stroke * 100 / strokes[0][0].real for stroke in strokes], [LOWER, BAR + 200j], within=2)


def test_a_slide_s_icons_and_rules_are_not_ink(tmp_path):
    slide = '<text x="20" y="30">Chapter three: series and sums</text>' + lines([[500 + 700j, 505 + 705j, 500 + 710j]])
    assert_strokes(strokes_in(tmp_path, page(slide, path(LOWER), path(BAR + 200j, GREY))), [LOWER, BAR + 200j])
    with pytest.raises(FileError, match="it has typeset text, and no handwriting"):
        read(tmp_path, page(slide))


def test_a_typeset_page_is_refused(tmp_path, typeset):
    with pytest.raises(FileError, match="it has typeset text, and no handwriting"):
        read(tmp_path, typeset)


@pytest.mark.parametrize(
    ("pictures", "reason"),
    [
        ('<image width="600" height="700"/>', "it is a scan or a picture, with only 1 stroke on top"),
        ('<image width="20" height="20"/>' * 30, "most of it is stored as 30 pictures"),
    ],
)
def test_handwriting_in_pictures_is_refused(tmp_path, pictures, reason):
    with pytest.raises(FileError, match=reason):
        read(tmp_path, page(pictures, path(WAVE)))


def test_notes_over_a_picture_are_read_with_a_warning(tmp_path):
    found = read(tmp_path, page('<image width="600" height="700"/>', *(path(wave(y=10 * n)) for n in range(1, 70))))
    assert [warning.reason for warning in found.warnings] == [
        "pictures are not ink, so any writing in them is left out"
    ]


def test_a_column_of_svg_elements_is_a_notebook(tmp_path):
    pages = [
        page(RULED, ink, size=f'y="{810 * n}" width="600" height="800"') for n, ink in enumerate(["", path(WAVE)] * 2)
    ]
    found = read(tmp_path, page('<rect width="100%" height="100%" fill="grey"/>', *pages, size=""))
    assert [(sample.page, len(sample.ink.strokes)) for sample in found.samples] == [(2, 1), (4, 1)]
