import json
import math

import numpy as np
import pytest

from strokeapp.errors import FileError
from strokeapp.formats import limits
from tests.inks import contents, read

STROKE = {"type": "freedraw", "x": 10, "y": 20, "angle": 0, "points": [[0, 0], [4, -2]], "pressures": [0, 0.5]}


def scene(*elements, kind="excalidraw"):
    return json.dumps({"type": kind, "version": 2, "elements": elements})


@pytest.mark.parametrize("kind", ["excalidraw", "excalidraw/clipboard"])
def test_only_freehand_strokes_that_show_are_ink(tmp_path, kind):
    hidden = [{"isDeleted": True}, {"opacity": 0}, {"customData": {"strokeOptions": {"highlighter": True}}}]
    others = [STROKE | change for change in (*hidden, {"type": "arrow"}, {"type": "text"})]
    found = read(tmp_path, scene(STROKE, *others, STROKE | {"x": 0}, kind=kind))
    assert contents(found.samples) == [(None, [[(10, 20), (14, 18)], [(0, 20), (4, 18)]])]
    assert found.samples[0].ink.pressures.tolist() == [0, 0.5, 0, 0.5]
    assert ["left out: 'arrow, text'" in warning.reason for warning in found.warnings] == [True]


@pytest.mark.parametrize(
    ("other", "count"),
    [
        ({"opacity": 30}, 2),
        ({"strokeColor": "#ffff004d"}, 2),
        ({"strokeColor": "#ffffff", "strokeWidth": 1}, 1),
        ({"type": "rectangle", "y": 15, "width": 9, "height": 9, "backgroundColor": "#fff", "fillStyle": "solid"}, 1),
        ({"type": "rectangle", "y": 15, "width": 9, "height": 9, "backgroundColor": "#fff", "fillStyle": "hachure"}, 2),
    ],
)
def test_highlighters_and_whiteout(tmp_path, other, count):
    [sample] = read(tmp_path, scene(STROKE, STROKE | {"x": 90}, STROKE | other)).samples
    assert len(sample.ink.strokes) == count


def test_a_picture_s_size_does_not_count(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "VALUE_BYTES", 500)
    text = json.dumps({"type": "excalidraw", "elements": [STROKE], "files": {"a": {"dataURL": "A" * 900}}}, indent=1)
    assert len(read(tmp_path, text).samples) == 1


def test_an_element_turns_clockwise_about_its_middle(tmp_path):
    [sample] = read(tmp_path, scene(STROKE | {"points": [[0, 0], [-4, 0]], "angle": math.pi / 2})).samples
    np.testing.assert_allclose(sample.ink.points, [(8, 22), (8, 18)])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (scene({"type": "text"}), "no freehand strokes"),
        (scene(STROKE | {"points": [1, 2]}), "must be a list of"),
        (scene(STROKE | {"x": math.nan}), "must be finite"),
        ('{"type": "excalidraw"}', 'must have a list of "elements"'),
    ],
)
def test_faults_are_named(tmp_path, text, reason):
    with pytest.raises(FileError, match=reason):
        read(tmp_path, text)
