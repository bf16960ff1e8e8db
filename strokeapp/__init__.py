"""Recognises handwritten symbols and formulas as they are drawn. The names below are public; all else is private."""

from strokeapp.errors import StrokeappError
from strokeapp.models.centres.explanation import Centre
from strokeapp.models.centres.sizes import SizeWarning
from strokeapp.models.formula.formula import Formula, FormulaSymbol
from strokeapp.models.formula.page.regions import Region
from strokeapp.models.formula.recognizer import FormulaRecognizer, Writing
from strokeapp.models.model import Candidate
from strokeapp.models.recognizer import Drawing, Recognizer

__all__ = [
    "Candidate",
    "Centre",
    "Drawing",
    "Formula",
    "FormulaRecognizer",
    "FormulaSymbol",
    "Recognizer",
    "Region",
    "SizeWarning",
    "StrokeappError",
    "Writing",
]
