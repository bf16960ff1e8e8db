"""What some ink says: its reading, or the LaTeX that the user typed for it."""

from typing import NamedTuple

from strokeapp.models.formula.formula import Formula
from strokeapp.notation.symbols import Notation
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from strokeapp.ui.state.formula.typed_latex import TypedLatex


class Transcription(NamedTuple):
    read: Formula
    typed: TypedLatex | None

    @property
    def result(self) -> Formula:
        """What is typeset and copied: the reading, unless the user typed something that does not align."""
        return self.typed.formula if self.typed and self.typed.problem else self.read

    def source(self, form: Form) -> str:
        """Typed LaTeX is given as typed. If it does not parse, it also stands in for the other notations."""
        if self.typed and (form.notation is Notation.LATEX or not self.result.tree):
            return copy_forms.delimited(self.typed.text, form)
        return copy_forms.source(self.result, form)
