"""Write a formula as one line of Unicode text."""

from strokeapp.notation.text.writer import text

__all__ = ["text"]
