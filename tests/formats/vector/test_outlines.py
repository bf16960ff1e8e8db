"""Strokes that are painted as filled outlines, or in pieces."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from strokeapp.errors import FileError
from tests.formats.drawings import assert_strokes, distance, filled, outline, page, path, path_data, strokes_in, wave
from tests.inks import read

WAVE, LOWER = wave(), wave(y=300)
TURNS = np.linspace(-2.2, 2.2, 80)
LOOP = 100 + 100j + 12 * (TURNS - 2 * np.sin(TURNS)) + 15j * np.cos(TURNS)


def capsules(points):
    return [path_data(outline(np.array(pair))) + "Z" for pair in pairwise(points)]


@settings(max_examples=40)
@given(
    curvatures=st.lists(st.floats(-0.15, 0.15), min_size=2, max_size=6),
    heading=st.floats(0, 6.28),
    width=st.floats(0.8, 3),
    scale=st.sampled_from([0.1, 1, 1000]),
)
def test_the_middle_line_of_any_smooth_stroke(tmp_path, curvatures, heading, width, scale):
    points = np.cumsum(np.exp(1j * (heading + np.cumsum(np.repeat(curvatures, 20)))))
    [stroke] = strokes_in(tmp_path, page(filled(scale * points, scale * width), size=""))
    assert distance(stroke / scale, points) < 1.5 * width


@pytest.mark.parametrize("points", [LOOP, LOOP[::-1]])
def test_a_stroke_that_crosses_itself_keeps_its_path_and_direction(tmp_path, points):
    assert_strokes(strokes_in(tmp_path, page(filled(points))), [points], within=1)


def test_outlines_that_all_start_at_the_stroke_s_end_are_turned(tmp_path):
    waves = [wave(y=y) for y in (100, 200, 300)]
    assert_strokes(strokes_in(tmp_path, page(*(filled(one[::-1]) for one in waves))), waves, within=1)


@pytest.mark.parametrize("step", [1, 8])
@pytest.mark.parametrize("joint", ["", '"/><path d="'])
def test_filled_pieces_are_one_stroke_in_one_path_or_in_many(tmp_path, step, joint):
    strokes = [LOOP[::step], LOOP[::step] + 200]
    data = joint.join(capsule for stroke in strokes for capsule in capsules(stroke))
    assert_strokes(strokes_in(tmp_path, page(f'<path d="{data}"/>')), strokes, within=3)


def test_stroked_pieces_are_one_stroke_whatever_their_widths_and_shades(tmp_path):
    pieces = [path(WAVE[n : n + 6], f'stroke="#{n // 5}00" stroke-width="{1 + n / 20}"') for n in range(0, 29, 5)]
    assert_strokes(strokes_in(tmp_path, page(*pieces, path(LOWER))), [WAVE, LOWER])


def test_a_line_that_is_sketched_twice_is_one_but_an_equals_sign_is_two(tmp_path):
    twice = '<path d="M100 99C130 99 160 101 199 99M101 100C130 101 160 99 200 100" stroke="red" stroke-width="2"/>'
    equals = '<path d="M100 200C105 200 110 201 120 200M100 205C105 205 110 206 120 205" stroke="red"/>'
    assert len(strokes_in(tmp_path, page(twice, equals))) == 3


def test_an_outline_used_as_a_clip(tmp_path):
    body = f'<clipPath id="C">{filled(WAVE)}</clipPath><rect width="300" height="300" clip-path="url(#C)"/>'
    assert_strokes(strokes_in(tmp_path, page(body)), [WAVE], within=1)


def test_a_merged_outline_gives_strokes_that_cross_and_a_warning(tmp_path):
    arm = np.array([1 - 1j, 20 - 1j, 20 + 1j]) * np.exp(0.3j)
    cross = 100 + 100j + np.concatenate([arm * 1j**quarter for quarter in range(4)])
    text = page(path(cross, "", "Z"))
    strokes = sorted(strokes_in(tmp_path, text), key=lambda stroke: stroke[0].real)
    assert_strokes(strokes, [100 + 100j + np.array([-19, 19]) * np.exp(0.3j) * turn for turn in (1, 1j)], within=1.5)
    assert ["2 strokes had to be guessed" in warning.reason for warning in read(tmp_path, text).warnings] == [True]


@pytest.mark.parametrize(("direction", "rule"), [(-1, "nonzero"), (1, "evenodd")])
def test_an_outline_with_a_hole_is_a_loop(tmp_path, direction, rule):
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 40))
    data = path_data(100 + 100j + 11 * circle) + path_data(100 + 100j + 9 * circle[::direction])
    [stroke] = strokes_in(tmp_path, page(f'<path d="{data}" fill-rule="{rule}"/>'))
    assert np.abs(stroke - (100 + 100j)) == pytest.approx(10, abs=0.6)
    assert np.abs(np.diff(stroke)).sum() == pytest.approx(20 * np.pi, rel=0.05)


def test_filled_bars_and_dots_are_ink_and_a_thick_shape_is_not(tmp_path):
    others = '<rect x="90" y="120" width="60" height="2"/><circle cx="160" cy="121" r="1.5"/><circle cx="300" r="30"/>'
    expected = [WAVE, [90 + 121j, 150 + 121j], [160 + 121j]]
    assert_strokes(strokes_in(tmp_path, page(filled(WAVE), others)), expected, within=1)


def spray(points):
    specks = points.repeat(3) + np.random.default_rng(0).normal(0, 0.5, (3 * len(points), 2)) @ [1, 1j]
    return "".join(f'<circle cx="{speck.real}" cy="{speck.imag}" r="0.3"/>' for speck in specks)


def test_where_most_ink_is_lost_the_rest_is_not_given_as_the_page(tmp_path):
    with pytest.raises(FileError, match="most of its ink is filled shapes or texture"):
        read(tmp_path, page(path(WAVE), spray(LOWER), spray(LOWER + 100j)))
    found = read(tmp_path, page(path(WAVE), path(WAVE + 100), spray(LOWER)))
    assert len(found.samples[0].ink.strokes) == 2
    assert [warning.reason for warning in found.warnings] == ["no pen's strokes could be recovered from 1 filled shape"]


coordinates = st.sampled_from([0, 1, 2, 3, 7, 50, 50.5, 400, 1e-170, 1e-9, 1e18])
contours = st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=9)
paints = st.sampled_from(['fill="red"', 'fill="white"', 'fill-rule="evenodd"', 'stroke="red"', 'clip-path="url(#c)"'])


@settings(max_examples=60)
@given(st.lists(st.tuples(st.lists(contours, min_size=1, max_size=3), paints, st.sampled_from("LT")), max_size=4))
def test_any_shapes_give_ink_or_our_error(tmp_path, shapes):
    def data(contour, command):
        return "M" + command.join(f"{x} {y}" for x, y in contour) + "Z"

    paths = [f'<path d="{"".join(data(one, command) for one in own)}" {paint}/>' for own, paint, command in shapes]
    try:
        strokes = strokes_in(tmp_path, page(f'<clipPath id="c">{"".join(paths[:1])}</clipPath>', *paths, size=""))
    except FileError as error:
        assert "ink.txt" in str(error)  # noqa: PT017
    else:
        assert all(np.abs(stroke).max() < 1e19 for stroke in strokes)
