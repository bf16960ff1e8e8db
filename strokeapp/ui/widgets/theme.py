"""Colours, and the application's look in light and dark."""

from dataclasses import asdict, dataclass
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from strokeapp.engine.parameters import Parameter

ASSETS = Path(__file__).parents[2] / "assets"
ICON = ASSETS / "icon.svg"


@dataclass(frozen=True)
class Theme:
    window: str
    surface: str
    border: str
    text: str
    muted: str
    ink: str
    accent: str
    on_accent: str
    tint: str
    warning: str
    time: str
    arc: str
    affine: str

    @property
    def centre(self) -> str:
        """For a centre's picture, which is often seen over grey ink and beside the blue series."""
        return self.time

    def colour_of(self, parameter: Parameter) -> str:
        return {Parameter.ARC: self.arc, Parameter.AFFINE: self.affine}.get(parameter, self.time)


# The three curve colours are Okabe and Ito's, which colour-blind readers can tell apart.
LIGHT = Theme(
    window="#f3f4f6",
    surface="#ffffff",
    border="#d5d9e0",
    text="#1b1f27",
    muted="#5d6675",
    ink="#8a93a1",
    accent="#0b66c3",
    on_accent="#ffffff",
    tint="#e3eefb",
    warning="#a8400a",
    time="#d55e00",
    arc="#0072b2",
    affine="#009e73",
)
DARK = Theme(
    window="#17191e",
    surface="#22252c",
    border="#3b404b",
    text="#e8eaee",
    muted="#9da5b4",
    ink="#7d8593",
    accent="#6cb2ff",
    on_accent="#0d1726",
    tint="#283950",
    warning="#ffb070",
    time="#e69f00",
    arc="#56b4e9",
    affine="#2fc79b",
)

_STYLE = """
QTabWidget::pane {{ border: none; }}
QTabBar::tab {{ padding: 8px 16px; color: {muted}; border: none; border-bottom: 2px solid transparent; }}
QTabBar::tab:hover {{ color: {text}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {tint}; }}
QPushButton {{ padding: 5px 12px; background: {surface}; border: 1px solid {border}; border-radius: 6px; }}
QPushButton:hover, QPushButton:pressed {{ background: {tint}; }}
QPushButton:focus, QLineEdit:focus {{ border-color: {accent}; }}
QPushButton:checked {{ background: {tint}; border-color: {accent}; }}
QPushButton[compact="true"] {{ padding: 5px 7px; min-width: 16px; }}
QPushButton[primary="true"] {{ background: {accent}; color: {on_accent}; border-color: {accent}; }}
QPushButton[primary="true"]:focus {{ border-color: {text}; }}
QPushButton:disabled {{ background: {window}; color: {muted}; border-color: {border}; }}
QLineEdit {{ padding: 5px 8px; background: {surface}; border: 1px solid {border}; border-radius: 6px; }}
QComboBox {{
    padding: 5px 8px; background: {surface}; border: 1px solid {border}; border-radius: 6px;
    combobox-popup: 0; /* A plain list. Fusion's menu-like popup ignores the colours of the highlight. */
}}
QComboBox QAbstractItemView {{
    background: {surface}; border: 1px solid {border}; outline: none;
    selection-background-color: {accent}; selection-color: {on_accent};
}}
QComboBox QAbstractItemView::item {{ padding: 4px 6px; }}
QComboBox QAbstractItemView::item:selected {{ background: {accent}; color: {on_accent}; }}
QComboBox:focus, QComboBox:hover {{ border-color: {accent}; }}
QComboBox::drop-down {{ border: none; width: 22px; }}
QComboBox::down-arrow {{ image: url("{assets}/chevron.svg"); width: 10px; height: 10px; }}
QAbstractSpinBox {{ min-height: 26px; }}
QAbstractSpinBox QLineEdit {{ padding: 0; border: none; }}
QListView[bare="true"] {{ background: transparent; border: none; outline: none; }}
QListView[panel="true"] {{ background: {surface}; border: 1px solid {border}; border-radius: 8px; padding: 4px; }}
QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {muted}; border-radius: 2px; background: {surface};
}}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="warning"] {{ color: {warning}; }}
QLabel[role="heading"] {{ font-weight: 600; }}
QScrollBar {{ background: {window}; border: none; }}
QScrollBar:vertical {{ width: 12px; }}
QScrollBar:horizontal {{ height: 12px; }}
QScrollBar::handle {{ background: {border}; border-radius: 4px; margin: 2px; min-width: 8px; min-height: 28px; }}
QScrollBar::handle:horizontal {{ min-width: 28px; min-height: 8px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QStatusBar::item {{ border: none; }}
"""

_current = LIGHT


def current() -> Theme:
    """Return the theme in use. Widgets call this at each paint, and a change of theme repaints them all."""
    return _current


def icon() -> QIcon:
    return QIcon(str(ICON))


def apply(choice: str) -> None:
    global _current
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    previous = _current
    _current = DARK if choice == "Dark" or (choice == "System" and system_is_dark) else LIGHT
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setPalette(_palette(_current))
    if _current is not previous or not app.styleSheet():  # Setting a style sheet restyles every widget, which is slow.
        app.setStyleSheet(_STYLE.format(**asdict(_current), assets=ASSETS.as_posix()))


def _palette(theme: Theme) -> QPalette:
    palette, role = QPalette(QColor(theme.surface), QColor(theme.window)), QPalette.ColorRole
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.surface, (role.Base, role.ToolTipBase)),
        (theme.window, (role.AlternateBase,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Accent, role.Link)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted))
    return palette
