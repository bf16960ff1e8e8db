from contextlib import closing
from random import Random

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from strokeapp.engine.ink import Ink
from strokeapp.models.formula import incremental_reader
from strokeapp.notation.latex import latex
from strokeapp.notation.symbols import table
from strokeapp.notation.tree import FRACTION, ROOT, Node, Part, walk
from strokeapp.ui.state.background.typesetter_process import TypesetterProcess
from strokeapp.ui.state.formula import stroke_shapes
from strokeapp.ui.state.formula.typeset_preview import fallback_outline
from strokeapp.ui.state.ink.sketch import Stroke
from strokeapp.ui.widgets import theme
from tests import inks, trees
from tests.ui import formulas
from tests.ui.driver import pixels_of


def test_each_pen_up_gives_source_a_picture_and_series(writer, window, press):
    assert writer.write(formulas.row("2+3")) == "2 + 3"
    first = writer.picture
    assert writer.write(formulas.row("+7", left=300)) == "2 + 3 + 7"
    assert writer.picture.count(b"<path") == first.count(b"<path") + 2
    for keys, colours in (("F8", theme.DARK), ("F7", theme.LIGHT)):
        press(keys)
        assert len(pixels_of(writer.view.typeset, colours.text)) > 150

    def miss():
        writer.wait(lambda: len(writer.state.overlay.curves) == 7)
        stroke = writer.state.sketch.strokes[3]
        return np.linalg.norm(writer.state.overlay.curves[stroke][:, None] - stroke.positions, axis=2).min(axis=0).max()

    assert miss() < 4
    assert len(pixels_of(writer.view.canvas, theme.LIGHT.accent, 60)) > 200
    window.workspace.preferences.degree.set(1)
    writer.wait(lambda: miss() > 10)
    press("Ctrl+K")
    writer.wait(lambda: not writer.state.overlay.curves)
    assert window.workspace.sketch.strokes == ()


def test_the_canvas_looks_the_same_painted_piecemeal_as_whole(writer):
    for count, stroke in enumerate(formulas.row("2+3"), 1):
        writer.write([stroke])
        writer.wait(lambda count=count: len(writer.state.overlay.curves) == count)
    piecemeal = pixels_of(writer.view.canvas, theme.current().accent, 60)
    writer.view.canvas.pan(QPointF())
    assert len(piecemeal) == pytest.approx(len(pixels_of(writer.view.canvas, theme.current().accent, 60)), rel=0.02)


def test_the_typesetter_comes_back_if_it_dies(writer, window):
    writer.write(formulas.row("2"))
    first = writer.picture
    window.workspace._typesetter._process.kill()
    writer.write(formulas.row("+3", left=140))
    assert writer.picture not in (None, first)


def test_every_label_typesets_as_something(qapp):
    own = ["my <b>&amp; :=", "&alpha;", "--", r"\mine", "x" * 2000]
    blank, drawn_from_outlines = [], []
    with closing(TypesetterProcess()) as typesetter:
        for label in [*table(), *own]:
            picture = (
                typesetter.svg([Node(label)], {label: outline} if (outline := fallback_outline(label)) else {}) or b""
            )
            blank += [label] * (b'd="M' not in picture)
            drawn_from_outlines += [label] * (b"transform=" in picture)
    assert blank == []
    assert {*own, *(label for label, entry in table().items() if not entry.character)} - set(
        drawn_from_outlines
    ) == set()
    assert r"\alpha" not in drawn_from_outlines


def test_any_tree_typesets_at_a_sane_size_even_half_written(qapp):
    random = Random(0)
    halves = [[Node(FRACTION, {Part.ABOVE: [Node("1")]})], [Node(ROOT)], [Node(r"\sin", {Part.SUP: [Node("2")]})]]
    with closing(TypesetterProcess()) as typesetter:
        for tree in [*halves, *(trees.random_formula(random) for _ in range(25))]:
            picture = typesetter.svg(
                tree, {node.label: outline for node in walk(tree) if (outline := fallback_outline(node.label))}
            )
            assert picture, latex(tree)
            size = QSvgRenderer(picture).viewBoxF()
            nodes = list(walk(tree))
            leaf_count = sum(not node.parts for node in nodes)
            assert picture.count(b"<path") >= leaf_count, latex(tree)
            # In pixels, with an em of 24. The widest single node is a function's name, of about three ems.
            assert 0 < size.width() < min(72 * len(nodes), 8000), latex(tree)
            assert 0 < size.height() < min(36 * (len(nodes) + 1), 8000), latex(tree)
            assert size.width() * size.height() > 100 * leaf_count, latex(tree)


def test_the_canvas_scrolls_and_zooms_and_writing_goes_on_where_the_pen_is(writer, press):
    canvas, no_button = writer.view.canvas, Qt.MouseButton.NoButton
    writer.write(formulas.row("2+"))
    before = canvas.box_of(writer.state.sketch.strokes)
    writer.view.scroll_area.across.setValue(40)
    assert canvas.box_of(writer.state.sketch.strokes) == before.translated(-40, 0)
    assert writer.write(formulas.row("3", left=180)) == "2 + 3"
    keys, phase = Qt.KeyboardModifier.ControlModifier, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(
        canvas, QWheelEvent(QPointF(), QPointF(), QPoint(), QPoint(0, 120), no_button, keys, phase, False)
    )
    press("PgUp")
    assert canvas.scale == pytest.approx(1.25**2)
    press("Home")
    assert (canvas.scale, canvas.box_of(writer.state.sketch.strokes).center().x()) == pytest.approx(
        (1, canvas.width() / 2)
    )


def test_scratching_out_erases_and_undo_brings_back(writer, press):
    writer.write(formulas.row("2+3"))
    assert writer.write([[(222 + 54 * (n % 2), 108 + 8 * n) for n in range(8)]]) == "2 +"
    press("Ctrl+Z")
    assert (writer.source, len(writer.state.sketch.strokes)) == ("2 + 3", 4)


def test_writing_is_not_taken_for_a_scratch():
    under = [Stroke([(x, y, None) for x, y, _ in stroke]) for stroke in inks.strokes("+")]
    assert [
        name for name in inks.SHAPES if stroke_shapes.scratched_out(np.array(inks.strokes(name)[0])[:, :2], under)
    ] == []
    beside = np.array([(260 + 12 * n, 100 + 80 * (n % 2)) for n in range(9)])
    assert stroke_shapes.scratched_out(beside, under) == []


def test_too_much_ink_is_explained_and_kept(writer, monkeypatch):
    monkeypatch.setattr(incremental_reader, "MAX_STROKES", 3)
    writer.state.sketch.load(Ink.from_strokes(formulas.row("2+3")))
    assert (writer.source, len(writer.state.sketch.strokes)) == ("", 4)
    assert "more than 3 strokes" in writer.state.reader.reading.problem
