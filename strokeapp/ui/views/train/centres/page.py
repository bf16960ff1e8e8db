"""What the pages that look into a model share."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from strokeapp.ui.state.training.inspector import ModelInspector
from strokeapp.ui.views.train.ink_detail import InkDetail


class InspectorPage(QWidget):
    """It follows the inspector only while it is shown. Subclasses implement `refresh`."""

    def __init__(self, inspector: ModelInspector) -> None:
        super().__init__()
        self.inspector = inspector
        inspector.changed.connect(self._refresh_if_shown)

    def refresh(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def show_centre(self, detail: InkDetail, index: int) -> None:
        table, analysis = self.inspector.table, self.inspector.samples
        title = f"{table.labels[index]} · {table.describe_members(index)}"
        detail.picture.hint = "This model has no pictures. Train it again to get them."
        if table.is_taught(index):
            detail.show_ink(title, table.picture(index), None, (), "Taught ink is listed in the Symbols view.")
        elif analysis:
            members = analysis.by_centre[index].tolist()
            detail.show_ink(
                title, table.picture(index), analysis.samples, members, "No chosen sample lies nearest to it."
            )
        else:
            detail.show_ink(title, table.picture(index), None, (), self.inspector.samples_hint)

    def _refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()
