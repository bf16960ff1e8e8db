"""Parse LaTeX into a formula tree. Different spellings of one layout give the same tree."""

from strokeapp.notation.parsing.layouts import STRETCHED_ARROWS, LayoutParser
from strokeapp.notation.parsing.plain import Parser
from strokeapp.notation.parsing.tokens import NEXT_CELL, NEXT_LINE, TABLE_END
from strokeapp.notation.tree import Row

__all__ = ["NEXT_CELL", "NEXT_LINE", "STRETCHED_ARROWS", "TABLE_END", "parse"]


def parse(latex: str, with_layouts: bool = False) -> Row:
    """Raises ValueError if a brace or an argument is missing.

    Scoring knows no wide gaps, decimal commas, labels, braces or left scripts. `with_layouts` reads those too.
    """
    try:
        return (LayoutParser(latex) if with_layouts else Parser(latex)).row()
    except RecursionError as error:
        raise ValueError("it nests too deeply") from error
