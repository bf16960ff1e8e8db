import csv

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QGraphicsTextItem

from strokeapp.engine.curve import Method, Projection
from strokeapp.engine.ink import Ink, Sample
from strokeapp.engine.integrators import Integrator
from strokeapp.formats.store import export
from strokeapp.ui.widgets import theme
from tests import inks
from tests.ui.driver import Stylus, pixels_of


@pytest.fixture
def redraw(qapp):
    """Lets the view's deferred redraw, the layout and the painting all happen."""

    def redraw():
        for _ in range(4):
            qapp.processEvents()

    return redraw


@pytest.fixture
def plots(window, write, press, redraw):
    write("3")
    press("Ctrl+2")
    redraw()
    return window.compare.plots


@pytest.fixture
def change(window, redraw):
    def change(**values):
        for name, value in values.items():
            getattr(window.workspace.preferences, name).set(value)
        redraw()

    return change


def picture_of(plots, panel):
    return plots.grab(plots.mapFromScene(panel.view.sceneBoundingRect()).boundingRect()).toImage()


@pytest.mark.parametrize("theme_name", ["Light", "Dark"])
def test_every_curve_reaches_pixels(plots, change, theme_name):
    change(theme=theme_name, affine=True)
    colours = [theme.current().colour_of(panel.parameter) for panel in plots.inks]
    assert len(set(colours)) == 3
    for panel, colour in zip(plots.inks, colours, strict=True):
        assert len(pixels_of(picture_of(plots, panel), colour)) > 100
        assert panel.view.viewPixelSize()[0] == pytest.approx(panel.view.viewPixelSize()[1], rel=0.01)
    for panel in (*plots.coordinates, plots.errors, plots.decay):
        assert all(len(pixels_of(picture_of(plots, panel), colour, 45)) > 15 for colour in colours)


def test_one_slider_moves_both_series_and_keeps_the_plot_items(plots, change):
    items = [panel.series for panel in plots.inks]
    change(degree=1)
    assert [panel.series for panel in plots.inks] == items
    for item in items:
        assert np.diff(item.getData()[1], 2) == pytest.approx(0, abs=1e-6)


def test_markers_crowd_where_the_pen_slowed(plots):
    by_time, by_arc = (np.hypot(*np.diff(panel.markers.getData())) for panel in plots.inks)
    assert by_time.min() < 0.3 * np.median(by_time)
    assert np.sort(by_arc)[1] > 0.8 * np.median(by_arc)


def test_the_error_plot_shows_the_papers_arithmetic_breaking_up(plots, change):
    def errors():
        return 10 ** plots.errors.lines[1].getData()[1]

    assert errors()[39] < errors()[19] < 0.02
    change(integrator=Integrator.MEAN_VALUE, degree=40)
    assert errors()[15] < 0.03 < 1 < errors()[27]


@pytest.mark.parametrize("strokes", [[[(5, 5)]], [[(0, 0), (9, 0)]], [[(0, 0)], [(0, 9)]]])
def test_dots_and_lines_without_times_say_so_under_every_method(window, plots, change, reading, strokes):
    window.workspace.sketch.load(Ink.from_strokes(strokes))
    reading()
    for projection, integrator in zip(Projection, [*Integrator] * 2, strict=False):
        change(projection=projection, integrator=integrator, affine=True)
        assert "No usable times: by point index" in plots.inks[0].heading.text.toPlainText()
        assert "straight" in plots.inks[2].heading.text.toPlainText()


def test_pointing_at_one_plot_marks_the_same_spot_in_the_others(plots):
    x, y = plots.curves[0].ink.points[20]
    plots.point_at(plots.inks[0].view.mapViewToScene(QPointF(x, y)))
    assert np.ravel(plots.inks[1].spots.getData()).tolist() == [x, y]
    taus, values = plots.coordinates[1].spots.getData()
    assert (taus.tolist(), values.tolist()) == ([curve.tau[20] for curve in plots.curves], [y, y])
    plots.point_at(plots.errors.view.mapViewToScene(QPointF(7.2, -2)))
    assert (plots.decay.spots.getData()[0].tolist(), len(plots.inks[1].spots.data)) == ([7, 7], 0)


def test_it_can_be_drawn_on_and_holds_still_between_strokes(window, plots, press, reading, redraw):
    press("Esc")
    redraw()
    view, pen = plots.inks[1].view, Stylus(plots.viewport())
    middle, before = view.sceneBoundingRect().center(), view.viewRange()
    for x, y in ((50, 0), (0, 50)):
        pen.write([[(middle.x() - x, middle.y() - y), (middle.x() + x, middle.y() + y)]])
        reading()
        redraw()
    assert reading().ranking[0].label == "+"
    assert np.array(view.viewRange()) == pytest.approx(np.array(before), abs=5)


def test_stepping_through_a_file_and_exporting(window, plots, press, choose, reading, tmp_path):
    export([Sample(inks.ink("7"), "7"), Sample(inks.ink("+"), "=cmd()")], tmp_path / "two.jsonl")
    window.ink_actions.open_path(tmp_path / "two.jsonl")
    press("Ctrl+Right")
    curve = reading().curves["arc"]
    path = choose(tmp_path / "c.csv")
    window.compare.export_coefficients.trigger()
    rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
    assert {row["label"] for row in rows} == {"'=cmd()"}
    exported = [float(row["x_coefficient"]) for row in rows if row["parameter"] == "arc"]
    assert exported == curve.fit(12, Method()).coefficients[:, 0].tolist()


@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_exported_pictures_show_the_curves(window, plots, press, choose, tmp_path, suffix):
    path = choose(tmp_path / f"p{suffix}")
    press("Ctrl+E")
    image = QImage(str(path))
    if suffix == ".svg":
        image = QImage(1100, 720, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            QSvgRenderer(str(path)).render(painter)
    assert all(len(pixels_of(image, colour)) > 500 for colour in (theme.current().time, theme.current().arc))


def is_all_in_sight(plots):
    points = plots.curves[0].ink.points
    ranges = [np.transpose(panel.view.viewRange()) for panel in plots.inks]
    return all(((low <= points) & (points <= high)).all() for low, high in ranges)


def test_ink_that_strays_outside_its_panel_is_brought_into_view(window, plots, press, reading, redraw):
    press("Esc")
    redraw()
    box = plots.inks[0].view.sceneBoundingRect()
    Stylus(plots.viewport()).write([[box.center().toTuple(), (box.right() + 80, box.bottom() + 60)]])
    reading()
    redraw()
    assert is_all_in_sight(plots)


def test_a_narrower_window_cuts_no_ink_off(window, plots, press, reading, redraw):
    window.resize(1400, 560)
    press("Esc")
    redraw()
    box = plots.inks[0].view.sceneBoundingRect()
    Stylus(plots.viewport()).write([[(box.left() + 5, box.center().y()), (box.right() - 5, box.center().y())]])
    reading()
    redraw()
    window.resize(800, 700)
    redraw()
    assert is_all_in_sight(plots)


def test_each_series_is_dashed_as_the_legend_shows_and_the_errors_are_explained(plots, change):
    change(affine=True)
    legend = {label.text: sample.item for sample, label in plots.ci.getItem(2, 0).items}
    assert [panel.series.opts["pen"] for panel in plots.inks] == [
        legend[panel.parameter.description].opts["pen"] for panel in plots.inks
    ]
    texts = [item for item in plots.scene().items() if isinstance(item, QGraphicsTextItem)]
    [explanation] = [item for item in texts if all(word in item.toPlainText() for word in ("Sobolev", "slope", "μ"))]
    assert plots.sceneRect().contains(explanation.sceneBoundingRect())
