"""The Confusions page: the matrix of the held-out samples, and the ink of the chosen cell."""

from PySide6.QtWidgets import QWidget

from strokeapp.formats.text import counted
from strokeapp.ui.state.training.jobs import TrainingResult
from strokeapp.ui.state.training.trainer import TOO_FEW, Trainer
from strokeapp.ui.views.train.confusion_matrix import ConfusionMatrix
from strokeapp.ui.views.train.ink_detail import InkDetail
from strokeapp.ui.widgets import controls


class ConfusionsPage(QWidget):
    def __init__(self, trainer: Trainer) -> None:
        super().__init__()
        self._result: TrainingResult | None = None
        self.matrix, self.detail = ConfusionMatrix(), InkDetail(trainer)
        controls.fill(self, controls.row(self.matrix, self.detail, stretch=self.matrix), margin=0)
        self.matrix.chosen.connect(self._show_cell)
        self.show_result(None)

    def show_result(self, result: TrainingResult | None) -> None:
        self._result, held_out = result, result.held_out if result else None
        self.matrix.show_evaluation(held_out, TOO_FEW if result else "Train to see which labels get confused.")
        self.detail.show_hint("Tap a cell to see its ink.")
        self.detail.setVisible(held_out is not None)

    def _show_cell(self, truth: str, answer: str) -> None:
        if self._result and (held_out := self._result.held_out):
            pairs = enumerate(zip(held_out.truths, held_out.answers, strict=True))
            indices = [index for index, pair in pairs if pair == (truth, answer)]
            title = f"{truth} taken for {answer} · {counted(len(indices), 'sample')}"
            self.detail.show_ink(title, (), self._result.held_out_samples, indices)
