"""Standard widgets as this application sets them up: plain text, named for screen readers, bound to settings."""

import html
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSlider,
    QStyledItemDelegate,
    QVBoxLayout,
    QWidget,
)

from strokeapp.engine.curve import MAX_DEGREE, Projection
from strokeapp.formats.text import printable
from strokeapp.ui.state.preferences import Setting
from strokeapp.ui.widgets.keys import Keys, sequences

T = TypeVar("T", bound=str | float)
BoxLayout = TypeVar("BoxLayout", bound=QBoxLayout)

MARGIN, SPACING = 12, 8
_NARROWEST_CHOICE = 90
BASES = {
    "Legendre": Projection.LEGENDRE,
    "Sobolev": Projection.SOBOLEV,
    "Sobolev via M₂": Projection.SOBOLEV_VIA_LEGENDRE,
    "Sobolev via M": Projection.SOBOLEV_DIRECT,
    "Chebyshev": Projection.CHEBYSHEV,
}


def plain_tip(text: str) -> str:
    """Escape text for a tooltip, because Qt would interpret a label such as <b> as markup."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>"


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


class ElidedLabel(QLabel):
    """One line of plain text that shortens itself instead of widening the window."""

    def __init__(self, role: str = "muted") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)

    def set_role(self, role: str) -> None:
        if role != self.property("role"):
            self.setProperty("role", role)
            self.style().polish(self)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(printable(self.text()), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)


class VisibilityWatcher(QObject):
    """Calls `on_change` whenever a widget is shown or hidden."""

    def __init__(self, widget: QWidget, on_change: Callable[[], object]) -> None:
        super().__init__(widget)
        self._on_change = on_change
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide):
            self._on_change()
        return False


def button(text: str, on_click: Callable[[], object], name: str = "", primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setAccessibleName(name or text.rstrip("…"))
    widget.setToolTip(name)
    widget.setProperty("primary", primary)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: on_click())
    return widget


def action(parent: QWidget, text: str, keys: Keys, on_trigger: Callable[[], object]) -> QAction:
    made = QAction(text, parent)
    made.setShortcuts(sequences(keys))
    made.triggered.connect(lambda: on_trigger())
    return made


def toggle(parent: QWidget, text: str, keys: Keys, setting: Setting[T], on: T, off: T | None = None) -> QAction:
    """A menu item that is ticked while the setting is `on`. Without `off` it is one choice among several."""

    def choose() -> None:
        setting.set(off if off is not None and setting.value == on else on)
        made.setChecked(setting.value == on)

    made = action(parent, text, keys, choose)
    made.setCheckable(True)
    follow(setting, lambda value: made.setChecked(value == on))
    return made


def button_for(source: QAction, text: str = "", primary: bool = False) -> QPushButton:
    name = source.text().replace("&", "")
    widget = button(text or name, source.trigger, name.rstrip("…"), primary)

    def show_shortcut() -> None:
        keys = source.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        widget.setToolTip(f"{name.rstrip('…')} ({keys})")

    show_shortcut()
    source.changed.connect(show_shortcut)
    widget.setEnabled(source.isEnabled())
    source.enabledChanged.connect(widget.setEnabled)
    if source.isCheckable():
        widget.setCheckable(True)
        widget.setChecked(source.isChecked())
        source.toggled.connect(widget.setChecked)
        widget.clicked.connect(lambda: widget.setChecked(source.isChecked()))
    return widget


def compact(widget: QPushButton) -> QPushButton:
    """Make a button narrow, and stop it from taking the keyboard focus."""
    widget.setProperty("compact", True)
    widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return widget


def follow(setting: Setting[T], show: Callable[[T], object]) -> None:
    """Call `show` with the setting's value now, and after every change."""
    setting.changed.connect(lambda: show(setting.value))
    show(setting.value)


class DropDown(QComboBox):
    """A combo box whose list is wide enough for its items, even where the box itself has been squeezed."""

    def __init__(self, name: str, options: Iterable[str] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setItemDelegate(QStyledItemDelegate(self))  # The default one ignores the style sheet's padding.
        self.addItems(list(options))

    def showPopup(self) -> None:  # noqa: N802
        items = self.view()
        items.ensurePolished()
        items.setMinimumWidth(items.sizeHintForColumn(0) + 2 * SPACING)
        super().showPopup()


def choice(name: str, options: Mapping[str, T], setting: Setting[T]) -> QComboBox:
    """Return a drop-down list that is bound to a setting."""
    box, values = DropDown(name, options), list(options.values())
    box.setToolTip(name)
    box.setMinimumWidth(_NARROWEST_CHOICE)  # Otherwise its longest option, in a large font, would widen the window.
    follow(setting, lambda value: box.setCurrentIndex(values.index(value)))
    box.currentIndexChanged.connect(lambda index: setting.set(values[index]))
    return box


def degree_slider(setting: Setting[int]) -> QHBoxLayout:
    slider, figure = QSlider(Qt.Orientation.Horizontal), label()
    slider.setRange(1, MAX_DEGREE)
    slider.setPageStep(5)
    slider.setMinimumWidth(80)
    slider.setAccessibleName("Degree")
    figure.setFixedWidth(figure.fontMetrics().horizontalAdvance("Degree 400"))
    follow(setting, slider.setValue)
    follow(setting, lambda degree: figure.setText(f"Degree {degree}"))
    slider.valueChanged.connect(setting.set)
    return row(figure, slider, stretch=slider)


def row(*items: QWidget | QLayout | None, stretch: QWidget | QLayout | None = None) -> QHBoxLayout:
    """Lay out items from left to right. None stands for empty space that grows."""
    return _filled(QHBoxLayout(), items, stretch)


def column(*items: QWidget | QLayout | None, stretch: QWidget | QLayout | None = None) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, stretch)


def fill(widget: QWidget, layout: QLayout, margin: int = MARGIN) -> QWidget:
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


def _filled(
    layout: BoxLayout, items: Iterable[QWidget | QLayout | None], stretch: QWidget | QLayout | None
) -> BoxLayout:
    layout.setSpacing(SPACING)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, int(item is stretch))
        else:
            layout.addWidget(item, int(item is stretch))
    return layout


def tab_page(content: QWidget | QLayout) -> QWidget:
    """Wrap the content as a page of an inner tab bar, with a gap above it."""
    page = fill(QWidget(), column(content), margin=0)
    page.setContentsMargins(0, SPACING, 0, 0)
    return page
