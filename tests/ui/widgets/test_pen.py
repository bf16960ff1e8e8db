import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QFocusEvent, QMouseEvent, QPointingDevice
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from strokeapp.ui.state.ink.sketch import Sketch
from strokeapp.ui.widgets import theme
from strokeapp.ui.widgets.canvas import Canvas
from tests.ui.driver import LEFT, NONE, Stylus, pixels_of

RIGHT, MIDDLE = Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton


@pytest.fixture
def canvas(qtbot):
    made = Canvas(Sketch(), "")
    qtbot.addWidget(made)
    made.resize(400, 300)
    with qtbot.waitExposed(made):
        made.show()
    return made


@pytest.fixture
def pen(canvas):
    return Stylus(canvas)


@pytest.fixture(scope="module")
def screen(qapp):
    return QTest.createTouchDevice()


def drawn(canvas):
    return [[point[:2] for point in stroke.points] for stroke in canvas.sketch.strokes]


def touch(canvas, screen, action, x, y, finger=0):
    sequence = QTest.touchEvent(canvas, screen, False)
    getattr(sequence, action)(finger, QPoint(x, y), canvas)
    sequence.commit()


def test_every_event_is_kept_with_its_fractions_and_time(canvas, pen):
    points = [(10.25 + n / 2, 20.5) for n in range(200)]
    pen.write([points], pressure=0.75)
    ink = canvas.sketch.ink()
    assert (drawn(canvas), ink.times.tolist(), set(ink.pressures)) == ([points], [8 * n for n in range(200)], {0.75})


def test_timestamps_that_wrap_repeat_or_step_back(canvas, pen):
    pen.clock = 2**32 - 12
    pen.press(0, 0)
    for n, step in enumerate((8, 0, -3, 5), 1):
        pen.move(10 * n, 0, step=step)
    pen.release()
    assert canvas.sketch.ink().times.tolist() == [0, 8, 8, 8, 13]


def test_a_shaky_tap_is_a_dot(canvas, pen):
    pen.write([[(50, 50), (50.5, 51), (49.5, 50)]])
    assert drawn(canvas) == [[(50, 50)]]
    assert len(pixels_of(canvas, theme.current().ink)) > 8


def test_pressure_sets_the_width(canvas, pen):
    pen.write([[(20, 50), (200, 50)]], pressure=0.1)
    pen.write([[(20, 200), (200, 200)]], pressure=1)
    rows = pixels_of(canvas, theme.current().ink)[:, 0]
    assert np.sum(rows > 100) > 2.5 * np.sum(rows < 100) > 0


def test_the_mouse_draws_and_its_right_button_erases(canvas):
    QTest.mousePress(canvas, LEFT, pos=QPoint(10, 10))
    QTest.mouseMove(canvas, QPoint(90, 10))
    QTest.mouseRelease(canvas, LEFT, pos=QPoint(90, 10))
    assert drawn(canvas) == [[(10, 10), (90, 10)]]
    QTest.mouseClick(canvas, RIGHT, pos=QPoint(50, 14))
    assert drawn(canvas) == []


def test_the_mouse_events_that_a_pen_also_makes_are_ignored(canvas, pen):
    for kind, buttons in ((QEvent.Type.MouseButtonPress, LEFT), (QEvent.Type.MouseButtonRelease, NONE)):
        place = QPointF(5, 5)
        QApplication.sendEvent(
            canvas, QMouseEvent(kind, place, place, LEFT, buttons, Qt.KeyboardModifier.NoModifier, pen.device)
        )
    assert drawn(canvas) == []


def test_a_finger_draws_unless_the_pen_is_near(canvas, pen, screen):
    def swipe(y):
        for action, x in (("press", 10), ("move", 80), ("release", 80)):
            touch(canvas, screen, action, x, y)

    pen.approach(True)
    swipe(20)
    pen.approach(False)
    swipe(40)
    assert drawn(canvas) == [[(10, 40), (80, 40)]]


def test_a_palm_that_lands_before_the_pen_is_taken_back(canvas, pen, screen):
    touch(canvas, screen, "press", 200, 200)
    touch(canvas, screen, "move", 230, 200)
    pen.write([[(10, 10), (50, 10)]])
    touch(canvas, screen, "release", 230, 200)
    assert drawn(canvas) == [[(10, 10), (50, 10)]]


@pytest.mark.parametrize("ending", ["proximity", "focus", "hover", "press"])
def test_a_lost_release_still_ends_the_stroke(canvas, pen, ending):
    pen.press(10, 10)
    pen.move(60, 10)
    {
        "proximity": lambda: pen.approach(False),
        "focus": lambda: QApplication.sendEvent(canvas, QFocusEvent(QEvent.Type.FocusOut)),
        "hover": lambda: pen.move(99, 99, pressure=0, buttons=NONE),
        "press": lambda: pen.press(99, 99),
    }[ending]()
    assert drawn(canvas) == [[(10, 10), (60, 10)]]


def test_the_eraser_takes_one_stroke_and_never_draws(canvas, pen):
    pen.write([[(10, 10), (200, 10)], [(10, 90), (200, 90)]])
    Stylus(canvas, QPointingDevice.PointerType.Eraser).write([[(100, 50), (100, 85)]])
    assert drawn(canvas) == [[(10, 10), (200, 10)]]
    canvas.sketch.history.undo()
    assert len(drawn(canvas)) == 2


def test_the_barrel_button_in_place_of_the_left_one_draws_only_on_contact(canvas, pen):
    pen.send(QEvent.Type.TabletPress, 5, 5, pressure=0, button=RIGHT, buttons=RIGHT)
    pen.move(10, 10, buttons=RIGHT)
    pen.move(60, 10, buttons=RIGHT)
    pen.release()
    assert drawn(canvas) == [[(10, 10), (60, 10)]]


@pytest.mark.parametrize(
    "states",
    [
        (LEFT, RIGHT, RIGHT, LEFT, LEFT),
        (RIGHT, LEFT, RIGHT, LEFT, RIGHT),
        (LEFT, LEFT | RIGHT, LEFT | RIGHT, LEFT, LEFT),
        (RIGHT, RIGHT, LEFT | RIGHT, LEFT | RIGHT, LEFT),
        (LEFT, LEFT | MIDDLE, MIDDLE, RIGHT, LEFT),
    ],
    ids=["Windows", "Windows, held first", "X11", "X11, held first", "two buttons"],
)
def test_the_barrel_button_in_mid_stroke_leaves_one_stroke(canvas, pen, states):
    before = NONE
    for n, buttons in enumerate(states, 1):
        # As Qt does it: a greater mask is a press, and the button is the lowest bit that changed.
        kind = QEvent.Type.TabletPress if buttons.value > before.value else QEvent.Type.TabletRelease
        changed = buttons.value ^ before.value
        button = Qt.MouseButton(changed & -changed)
        pen.send(kind if changed else QEvent.Type.TabletMove, 20 * n, 10, button=button, buttons=buttons)
        before = buttons
    pen.release()
    assert drawn(canvas) == [[(20 * n, 10) for n in range(1, 6)]]


def test_a_hovering_pen_shows_a_dot(canvas, pen):
    pen.move(120, 80, pressure=0, buttons=NONE)
    assert pixels_of(canvas, theme.current().accent).mean(axis=0) == pytest.approx((80, 120), abs=1)
    pen.approach(False)
    assert len(pixels_of(canvas, theme.current().accent)) == 0
