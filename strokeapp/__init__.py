"""Recognises handwritten symbols as they are drawn. The names below are public; all else is private."""

from strokeapp.errors import StrokeappError
from strokeapp.models.model import Candidate
from strokeapp.models.recognizer import Drawing, Recognizer

__all__ = ["Candidate", "Drawing", "Recognizer", "StrokeappError"]
