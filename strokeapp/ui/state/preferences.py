"""Settings that are saved between runs. Each one signals its changes."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QSettings, Signal

from strokeapp.engine import parameters, sobolev
from strokeapp.engine.curve import MAX_DEGREE, Method, Projection
from strokeapp.engine.integrators import Integrator
from strokeapp.engine.parameters import Parameter
from strokeapp.notation.symbols import SYMBOL_NOTATIONS, Notation
from strokeapp.storage import data_folder
from strokeapp.ui.state.formula.copy_forms import Form

T = TypeVar("T", bound=str | float)

THEMES = ("System", "Light", "Dark")
PAUSES = {"Never": 0, "After ½ second": 500, "After 1 second": 1000, "After 2 seconds": 2000}


class Setting(QObject, Generic[T]):
    changed = Signal()

    def __init__(self, store: QSettings, key: str, default: T, allows: Callable[[T], bool] = lambda _: True) -> None:
        super().__init__()
        self._store, self._key = store, key
        self.value: T = default
        stored = store.value(key)
        kind: Any = type(default)
        try:
            value: Any = str(stored).lower() == "true" if kind is bool else kind(stored)
            if stored is not None and allows(value):
                self.value = value
        except (TypeError, ValueError):
            pass  # An invalid entry falls back to its default, and does not affect the others.

    def set(self, value: T) -> None:
        if value != self.value:
            self.value = value
            self._store.setValue(self._key, str(value))
            self.changed.emit()


class Preferences:
    def __init__(self) -> None:
        self._store = store = QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)
        self.theme = Setting(store, "theme", "System", THEMES.__contains__)
        self.notation = Setting(store, "notation", Notation.LATEX, SYMBOL_NOTATIONS.__contains__)
        self.form = Setting(store, "form", Form.LATEX)
        self.pause = Setting(store, "pause", 0, lambda pause: pause in PAUSES.values())
        self.overlay = Setting(store, "overlay", True)
        self.degree = Setting(store, "degree", 12, lambda degree: 1 <= degree <= MAX_DEGREE)
        self.projection = Setting(store, "basis", Projection.LEGENDRE)
        self.parameter = Setting(store, "parameter", Parameter.ARC, parameters.CHOICES.__contains__)
        self.mu = Setting(store, "mu", sobolev.DEFAULT_MU, lambda mu: 0 <= mu <= sobolev.MAX_MU)
        self.integrator = Setting(store, "integrator", Integrator.EXACT)
        self.subdivisions = Setting(store, "subdivisions", Method.subdivisions, lambda count: 1 <= count <= 200)
        self.affine = Setting(store, "affine", False)
        self.learns_hand = Setting(store, "learns_hand", True)
        self.knows_of_learning = Setting(store, "knows_of_learning", False)
        """The user has been told that copied formulas are learned."""
        self.hidden_packages = Setting(store, "hidden_packages", "")
        """Package names, separated by spaces."""
        self.model = Setting(store, "model", "")
        """A path, or empty for the bundled model."""
        self.folder = Setting(store, "folder", "")
        """The folder of the last file dialog."""
        self.geometry = Setting(store, "geometry", "", str.isascii)

    @property
    def method(self) -> Method:
        return Method(self.projection.value, self.mu.value, self.integrator.value, self.subdivisions.value)

    def save(self) -> None:
        self._store.sync()
