"""Centres' pictures, distances to them, and sizes."""

import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from strokeapp import Recognizer, SizeWarning, StrokeappError
from strokeapp.engine.batch import Batch
from strokeapp.engine.ink import Ink, Sample
from strokeapp.models import modelfile
from strokeapp.models.centres.explanation import CentreTable
from strokeapp.models.centres.pictures import mean_pictures, strokes_of
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.fitting import train
from tests import inks

SPACES = [SpaceKind.BUNDLED, SpaceKind.SERIES]
ARC = [np.column_stack([np.cos(angles := np.linspace(0.8, 5.5, 30)), -np.sin(angles)])]


@pytest.fixture(scope="module", params=SPACES)
def trained(request):
    return train(inks.samples(6), request.param)[0]


def letter_c(size, seed=0):
    noise = np.random.default_rng(seed).normal(0, 0.01, ARC[0].shape)
    return Ink.from_strokes([(ARC[0] + noise) * size / 2 * (1 + 0.03 * (seed % 3))])


@pytest.fixture(scope="module", params=SPACES)
def sized(request):
    samples = [Sample(letter_c(size, seed), label) for label, size in (("c", 40), ("C", 75)) for seed in range(3)]
    threes = [Sample(inks.moved(ink := inks.ink("3", seed), 70 / ink.size), "3") for seed in range(3)]
    return train(samples + threes, request.param, with_sizes=True)[0]


def picture_of(*symbols):
    ink = Batch.of(map(Ink.from_strokes, symbols))
    return strokes_of(mean_pictures(ink, [np.arange(len(ink))], min_averaged=len(ink))[0])


def test_strokes_are_matched_in_any_order_and_direction_before_they_are_averaged():
    top, bottom = [(0, 0), (10, 0)], [(0, 4), (10, 4)]
    upper, lower = sorted(picture_of([top, bottom], [bottom[::-1], top], [top[::-1], [(10, 7), (0, 7)]]), key=np.sum)
    assert (np.ptp(upper, axis=0), np.ptp(lower, axis=0)) == (pytest.approx((1, 0), abs=1e-3),) * 2
    assert lower[0, 1] - upper[0, 1] == pytest.approx(0.5, abs=1e-3)


def test_a_picture_has_the_commonest_number_of_strokes_and_keeps_dots():
    i = [[(0, 4), (0, 10)], [(0, 0)]]
    assert [len(stroke) > 1 for stroke in picture_of([[(0, 0), (0, 10)]], i, i)] == [True, False]


def test_every_centre_has_a_picture_of_its_own_label_and_counts_its_members(trained, tmp_path):
    modelfile.save(trained, tmp_path / "mine.model")
    recognizer = Recognizer.load(tmp_path / "mine.model")
    for label in recognizer.labels:
        centres = recognizer.centres(label)
        assert (sum(centre.members for centre in centres), min(centre.members for centre in centres) > 0) == (6, True)
        assert {recognizer.nearest(centre.strokes, top=1)[0][0].label for centre in centres} == {label}
    assert {len(centre.strokes) for label in "+=" for centre in recognizer.centres(label)} == {2}


def test_nearest_gives_euclidean_distances_in_order(trained):
    ink = inks.ink("7", 99)
    found = Recognizer(trained).nearest(ink.strokes, top=4)
    point = trained.space.embed(Batch.of([ink]).features())
    expected = np.sort(np.linalg.norm(trained.centres.points - point, axis=1))[:4]
    assert ([distance for _, distance in found], found[0][0].label) == (pytest.approx(expected, abs=2e-3), "7")
    assert (Recognizer(trained).nearest([]), len(Recognizer(trained).nearest(ink.strokes))) == ([], 5)
    with pytest.raises(StrokeappError, match="no label 'q'"):
        Recognizer(trained).centres("q")


def test_the_limit_is_passed_exactly_when_there_is_no_good_match(trained):
    table, verdicts = CentreTable(trained), set()
    for ink in [
        inks.house(0),
        letter_c(50),
        *(inks.ink(name, 50) for name in inks.SHAPES),
        Ink.from_strokes([[(0, 9), (1, 0)]]),
    ]:
        vector = Batch.of([ink]).features()
        explanation = table.explain(vector, ink.size)
        verdicts.add(verdict := trained.rank(vector, 1).no_good_match)
        assert (explanation.distances.min() > explanation.limit) == verdict
    assert verdicts == {True, False}


def test_the_bundled_pictures_are_small_and_load_when_first_asked_for():
    model = replace(modelfile.bundled())
    recognizer = Recognizer(model)
    recognizer.recognize(inks.strokes("3"))
    assert ("pictures" not in vars(model), modelfile.BUNDLED_PICTURES.stat().st_size <= 1e6) == (True, True)
    assert min(count for count in model.pictures.members if count) >= 5
    for label in ("3", "+", r"\alpha", r"\boxplus"):
        [centre] = recognizer.centres(label)
        assert recognizer.recognize(centre.strokes)[0].label == label


@pytest.mark.parametrize("label", [r"\alpha", "X", "P", "M", "A"])
def test_a_common_symbol_is_pictured_by_the_mean_of_real_ink(label):
    assert all(centre.members >= 5 for centre in Recognizer(modelfile.bundled()).centres(label))


def test_taught_ink_has_centres_too():
    recognizer = Recognizer(modelfile.bundled().taught_with([Sample(inks.house(seed), "house") for seed in range(3)]))
    assert [centre.members for centre in recognizer.centres("house")] == [1, 1, 1, 3]
    assert recognizer.nearest(inks.house(7).strokes)[0][0].label == "house"


def test_a_released_model_shows_what_it_can():
    series, learned = (Recognizer.load(inks.FIXTURES / "version1" / f"{name}.model") for name in ("series", "learned"))
    assert {(centre.members, len(centre.strokes)) for centre in series.centres("3")} == {(None, 1)}
    assert series.recognize(series.centres("3")[0].strokes)[0].label == "3"
    assert {(centre.members, len(centre.strokes)) for centre in learned.centres("3")} == {(None, 0)}


def test_with_sizes_c_and_capital_c_are_told_apart(sized):
    recognizer = Recognizer(sized)
    for label, size in (("c", 43), ("C", 70)):
        drawing = recognizer.begin()
        for point in letter_c(size, 9).points:
            drawing.add(*point)
        assert (drawing.pen_up()[0].label, recognizer.nearest(letter_c(size, 9).strokes)[0][0].label) == (label, label)
        assert np.max(recognizer.centres(label)[0].strokes) == pytest.approx(size, rel=0.15)


@pytest.mark.parametrize("scale", [1e-3, 50])
def test_ink_in_another_unit_is_read_by_shape_alone_with_a_warning(sized, scale):
    strokes = inks.moved(inks.ink("3", 9), scale).strokes
    with pytest.warns(SizeWarning) as caught:
        ranking = Recognizer(sized).recognize(strokes)
    by_shape = Recognizer(replace(sized, centres=replace(sized.centres, sizes=None))).recognize(strokes)
    assert (ranking, ranking[0].label, ranking.size_ignored, caught[0].filename) == (by_shape, "3", True, __file__)


def test_one_wild_point_does_not_change_a_labels_size():
    wild = Ink.from_strokes([*letter_c(40).strokes, [(3000, 0)]])
    samples = [Sample(ink, "c") for ink in (letter_c(40), letter_c(40, 3), wild)]
    assert train(samples, SpaceKind.SERIES, with_sizes=True)[0].centres.sizes.span == pytest.approx((40, 40), rel=0.05)


def members_of(model):
    with zipfile.ZipFile(io.BytesIO(modelfile.to_bytes(model))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_only_a_model_with_sizes_needs_the_new_version(trained, sized):
    assert [json.loads(members_of(model)["model.json"])["version"] for model in (trained, sized)] == [1, 2]


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("picture_series", None),
        ("picture_series", lambda array: array[:-1]),
        ("picture_series", lambda array: array * np.nan),
        ("picture_series", lambda array: array * 1000),
        ("picture_series", lambda array: array[:, :5]),
        ("picture_strokes", lambda array: array * 0),
        ("picture_strokes", lambda array: array[1:]),
        ("members", lambda array: -array),
        ("sizes", None),
        ("sizes", lambda array: -array),
        ("sizes", lambda array: array[1:]),
    ],
)
def test_a_damaged_picture_or_size_is_refused_by_name(sized, tmp_path, name, damage):
    members = members_of(sized)
    original = members.pop(f"{name}.npy")
    with zipfile.ZipFile(tmp_path / "bad.model", "w") as archive:
        for member, content in members.items():
            archive.writestr(member, content)
        if damage:
            with archive.open(f"{name}.npy", "w") as file:
                np.save(file, damage(np.load(io.BytesIO(original))))
    with pytest.raises(StrokeappError, match=r"bad\.model: not a strokeapp model, or a damaged one"):
        Recognizer.load(tmp_path / "bad.model")


@pytest.mark.parametrize("kind", SPACES)
def test_a_small_model_is_seldom_sure_of_a_symbol_that_it_lacks(kind, corpus):
    digits = [sample for sample in inks.read_samples([corpus / "five-each.jsonl"]).samples if sample.label.isdigit()]
    others = [
        sample for sample in inks.read_samples([corpus / "five-each.jsonl"]).samples if not sample.label.isdigit()
    ]
    scores = train(digits, kind)[0].scores(Batch.of(sample.ink for sample in others).features())
    assert np.mean(scores.max(axis=1) > 0.9) < 0.08
    assert np.mean(scores.sum(axis=1) < 0.5) > (0.6 if kind is SpaceKind.BUNDLED else 0.25)
