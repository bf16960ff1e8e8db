"""Seeing the centres: over the ink and in the Why panel of Draw, and on the pages of Train."""

import shutil

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from strokeapp import Recognizer
from strokeapp.engine.ink import Sample
from strokeapp.formats.store import export
from strokeapp.models import modelfile
from strokeapp.models.space import SpaceKind
from strokeapp.models.training.fitting import train
from strokeapp.ui.state.training import record
from strokeapp.ui.widgets import theme
from tests import inks
from tests.ui.driver import LEFT, Stylus, pixels_of, scribble


def centre_pixels(widget):
    return pixels_of(widget, theme.current().centre)


def show_page(window, page):
    window.views.setCurrentWidget(window.train)
    window.train.pages.setCurrentWidget(page.parentWidget())
    return page


def test_pointing_at_a_card_or_focusing_it_lays_its_centre_over_the_ink(window, write):
    write("3")
    canvas, cards = window.draw.canvas, window.draw.matches.cards
    QTest.mouseMove(cards.viewport(), QPoint(80, 20))
    overlay, ink = centre_pixels(canvas), inks.ink("3").points[:, ::-1]
    assert (len(overlay) > 300, window.draw.figures.text().startswith("Centre of 3 · distance")) == (True, True)
    assert overlay.mean(axis=0) == pytest.approx(ink.mean(axis=0), abs=0.15 * inks.ink("3").size)
    QApplication.sendEvent(cards.viewport(), QEvent(QEvent.Type.Leave))
    assert (len(centre_pixels(canvas)), "RMS error" in window.draw.figures.text()) == (0, True)

    cards.setFocus()
    QTest.keyClick(cards, Qt.Key.Key_Down)
    assert f"Centre of {cards.items[1].label} " in window.draw.figures.text()
    Stylus(canvas).press(10, 10)
    assert len(centre_pixels(canvas)) == 0


def test_why_shows_the_nearest_centres_and_the_limit(window, write, press, reading):
    why = window.draw.matches.why_panel
    write("3")
    press("W")
    [(centre, distance)] = Recognizer.load().nearest(inks.strokes("3"), top=1)
    first = why.centres.items[0]
    assert (first.label, first.distance) == (centre.label, pytest.approx(distance, abs=0.01))
    assert ("3" in [item.label for item in why.centres.items], len(why.centres.items)) == (True, 6)
    assert f"at {first.distance:.2f}. Past {why.centres.limit:.2f}" in why.summary.text()
    assert (len(centre_pixels(why.centres)) > 1000, why.chart.isVisible()) == (True, False)
    window.workspace.sketch.clear()
    Stylus(window.draw.canvas).write(scribble())
    reading()
    assert "That is past the limit" in why.summary.text()
    press("W")
    assert (why.isVisible(), window.draw.matches.cards.isVisible()) == (False, True)


def test_in_the_series_space_the_coefficients_shown_make_the_distance(window, write, press, tmp_path):
    modelfile.save(train(inks.samples(2), SpaceKind.SERIES)[0], tmp_path / "series.model")
    window.workspace.model_store.use(tmp_path / "series.model")
    write("pi")
    press("W")
    why = window.draw.matches.why_panel
    drawing, centre = why.chart.coefficients
    assert np.linalg.norm(drawing - centre) == pytest.approx(why.centres.items[0].distance, abs=1e-4)
    assert min(len(pixels_of(why.chart, colour)) for colour in (theme.current().accent, theme.current().centre)) > 150


def test_the_model_in_use_can_be_searched_whether_bundled_or_released(window):
    page = show_page(window, window.train.centres)
    assert len(page.grid.items) > 2000
    page.search.setText("α")
    assert (page.detail.title.text().startswith(r"\alpha · "), len(centre_pixels(page.detail.picture)) > 300) == (
        True,
        True,
    )
    page.search.clear()
    window.workspace.model_store.use(inks.FIXTURES / "version1" / "learned.model")
    assert (len(page.grid.items), "Train it again" in page.notice.text(), len(centre_pixels(page))) == (10, True, 0)


def test_a_mislabelled_sample_is_found_after_a_restart_and_left_out(window, open_window, qtbot, tmp_path):
    def wait_for(condition):
        qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)

    folder = shutil.copytree(inks.SAMPLES, tmp_path / "set")
    export([Sample(inks.ink("3", 77))], folder / "7" / "wrong.jsonl")
    files = {path: path.read_bytes() for path in folder.rglob("*.jsonl")}
    window.views.setCurrentWidget(window.train)
    window.workspace.trainer.choose(folder)
    wait_for(window.train.train.isEnabled)
    window.train.train.trigger()
    wait_for(window.train.use.isEnabled)
    confusions = window.train.confusions
    QTest.mouseClick(confusions.matrix, LEFT, pos=confusions.matrix.middle_of("+", "+").toPoint())
    assert (confusions.detail.title.text(), len(confusions.detail.picture.sample)) == ("+ taken for + · 1 sample", 2)
    window.train.use.trigger()
    window.close()

    window = open_window()
    view, trainer = window.train, window.workspace.trainer
    window.views.setCurrentWidget(view)
    wait_for(lambda: trainer.summary)
    assert (trainer.path, view.result_label.text().startswith("Last time: Top-1")) == (folder, True)
    page = show_page(window, view.centres)
    page.search.setText("7")
    wait_for(lambda: page.detail.grid.items)
    assert (page.detail.title.text(), len(page.detail.grid.items)) == ("7 · 11 samples", 11)

    page, analysis = show_page(window, view.map), view.inspector.samples
    wrong = analysis.samples.sources.index(str(folder / "7" / "wrong.jsonl"))
    assert len(pixels_of(page.plot, "#009e73")) > 50
    page.plot.tap(page.plot.pixel_of(complex(analysis.positions[wrong])))
    assert (page.detail.title.text(), "wrong.jsonl" in page.detail.source.text()) == ("A sample labelled 7", True)

    rows = show_page(window, view.suspects).rows
    assert [rows.describe(row).startswith("Labelled 7, but nearer to 3") for row in rows.items] == [True]
    QTest.mouseClick(rows.viewport(), LEFT, pos=QPoint(200, 30))
    view.train.trigger()
    wait_for(lambda: trainer.is_result_new and view.inspector.samples)
    assert (view.inspector.table.model.pictures.members.sum(), view.inspector.samples.suspects) == (100, [])
    assert [rows.describe(row).startswith("Left out. Labelled 7") for row in rows.items] == [True]
    QTest.keyClick(rows, Qt.Key.Key_Down)
    QTest.keyClick(rows, Qt.Key.Key_Space)
    assert (record.load().left_out, {path: path.read_bytes() for path in folder.rglob("*.jsonl")}) == (set(), files)


def test_a_damaged_record_is_reported_and_kept_and_two_windows_lose_nothing(window, open_window, home):
    (home / "training.json").write_text("{")
    window.views.setCurrentWidget(window.train)
    assert "training.json: cannot be read" in window.status.message.text()
    second = open_window().workspace.trainer
    second.resume()
    window.workspace.trainer.toggle_left_out("a")
    second.toggle_left_out("b")
    assert (record.load().left_out, (home / "training.unreadable").read_text()) == ({"a", "b"}, "{")
