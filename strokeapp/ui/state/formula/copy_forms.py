"""The forms in which a formula is copied, and what each puts on the clipboard."""

import re
from enum import StrEnum

from PySide6.QtCore import QBuffer, QByteArray, Qt
from PySide6.QtGui import QImage, QPainter

from strokeapp.models.formula.formula import Formula
from strokeapp.notation import latex
from strokeapp.notation.symbols import Notation
from strokeapp.ui.desktop.clipboard import PNG, TEXT, ClipboardContents

_MATHML_FORMATS = ("application/mathml+xml", "application/mathml-presentation+xml", "MathML", "MathML Presentation")
"""The first is for LibreOffice, and the last two are those that Microsoft documents for Office on Windows."""
_PNG_SCALE, _PNG_LONGEST_SIDE = 4, 8000
_PNG_DOTS_PER_METRE = 22_677
"""576 dots per inch, at which the formula is 12 points high."""


class Form(StrEnum):
    LATEX = "LaTeX"
    INLINE = "LaTeX in $…$"
    DISPLAY = r"LaTeX in \[…\]"
    TYPST = "Typst"
    MATHML = "MathML"
    TEXT = "Text"
    SVG = "SVG"
    PNG = "PNG"

    @property
    def is_picture(self) -> bool:
        return self in (Form.SVG, Form.PNG)

    @property
    def notation(self) -> Notation:
        """The notation of its source. That of a picture is LaTeX."""
        return next((notation for notation in Notation if notation.key == self.name.lower()), Notation.LATEX)


_LATEX_FORMS = (Form.LATEX, Form.INLINE, Form.DISPLAY)
_DELIMITERS = {Form.INLINE: ("$", "$"), Form.DISPLAY: (r"\[ ", r" \]")}
_DELIMITED = re.compile(r"\$\$(.+)\$\$|\$(.+)\$|\\\[(.+)\\\]|\\\((.+)\\\)", re.DOTALL)


def source(formula: Formula, form: Form) -> str:
    """Return the formula's text in this form. For a picture, return the LaTeX."""
    if form.notation is not Notation.LATEX:
        return str(getattr(formula, form.notation.key))
    return delimited(formula.latex, form) if formula.tree else ""


def delimited(text: str, form: Form) -> str:
    """Return LaTeX with the form's delimiters, if it has any, in place of those that the user typed."""
    if form not in _DELIMITERS:
        return text
    opening, closing = _DELIMITERS[form]
    return opening + undelimited(text, form) + closing


def undelimited(text: str, form: Form) -> str:
    """The reverse of `delimited`."""
    match = _DELIMITED.fullmatch(text) if form in _DELIMITERS else None
    return match[match.lastindex or 0].strip() if match else text


def needs(formula: Formula, form: Form) -> str:
    """Return what a LaTeX document must load for this formula, or an empty string."""
    if form not in _LATEX_FORMS:
        return ""
    preamble = " ".join(latex.preamble(formula.tree))
    return f"{preamble} and XeLaTeX or LuaLaTeX" if latex.needs_unicode_engine(formula.tree) else preamble


def web_warning(formula: Formula, form: Form) -> str:
    """Return which of the LaTeX's commands KaTeX or MathJax refuses, or an empty string."""
    commands = latex.fails_on_web(formula.tree) if form in _LATEX_FORMS else []
    return f"{', '.join(commands)} will not work on the web" if commands else ""


def text_contents(text: str, form: Form) -> ClipboardContents:
    # Use ASCII, because programs disagree on the encoding of these formats.
    markup = dict.fromkeys(_MATHML_FORMATS, text.encode("ascii", "xmlcharrefreplace")) if form is Form.MATHML else {}
    return {TEXT: text.encode(errors="replace"), **markup}


def picture_contents(svg: bytes, form: Form) -> ClipboardContents:
    return {"image/svg+xml": svg, TEXT: svg} if form is Form.SVG else {PNG: _png(svg)}


def _png(svg: bytes) -> bytes:
    """Render on white, because many programs paste transparency as black."""
    from PySide6.QtSvg import QSvgRenderer

    renderer = QSvgRenderer(QByteArray(svg))
    size = renderer.viewBoxF().size()
    size *= min(_PNG_SCALE, _PNG_LONGEST_SIDE / max(size.width(), size.height()))
    image = QImage(size.toSize(), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        renderer.render(painter)
    image.setDotsPerMeterX(_PNG_DOTS_PER_METRE)
    image.setDotsPerMeterY(_PNG_DOTS_PER_METRE)
    file = QBuffer()
    image.save(file, "PNG")  # type: ignore[call-overload]
    return bytes(file.data().data())
