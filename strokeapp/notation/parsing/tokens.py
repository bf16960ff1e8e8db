"""Split LaTeX into tokens, each under its usual name."""

import re
from collections.abc import Container

from strokeapp.notation.tree import TABLE

TABLE_END, NEXT_CELL, NEXT_LINE = r"\end{matrix}", "&", "\\\\"
"""A table is parsed as a flat run of nodes, from `TABLE` to `TABLE_END`."""

_SYNONYMS = {
    "<": "lt",
    ">": "gt",
    "[": "lbrack",
    "]": "rbrack",
    "|": "vert lvert rvert mid",
    "*": "ast",
    ":": "colon",
    r"\{": "lbrace",
    r"\}": "rbrace",
    r"\|": "Vert lVert rVert parallel",
    r"\leq": "le leqslant",
    r"\geq": "ge geqslant",
    r"\neq": "ne",
    r"\rightarrow": "to",
    r"\leftarrow": "gets",
    r"\ldots": "dots dotsc",
    r"\cdots": "dotsb",
    r"\wedge": "land",
    r"\vee": "lor",
    r"\neg": "lnot",
    r"\backslash": "setminus",
    r"\frac": "dfrac tfrac cfrac",
    r"\hat": "widehat",
    r"\tilde": "widetilde",
    r"\bar": "overline",
    r"\vec": "overrightarrow",
    r"\mathbb": "mathds",
}
_USUAL_NAMES = {f"\\{name}": usual for usual, names in _SYNONYMS.items() for name in names.split()}
_TOKEN = re.compile(r"\\(?:begin|end)\{matrix\}|\\[A-Za-z]+|\\.|\S")
_INVISIBLE = re.compile(r"[~$]|\\(?:[,;:! ]|(?:no)?limits|(?:display|text|script)style|q?quad|rm|bf|it|nonumber)?")
_BRACKETED_TABLE = re.compile(r"\\(begin|end)\{([pbv]matrix|cases)\}")
_TABLE_BRACKETS = {"pmatrix": ("(", ")"), "bmatrix": ("[", "]"), "vmatrix": ("|", "|"), "cases": (r"\{", "")}
_TRAILING_LINE_BREAK = re.compile(r"\\\\\s*(?=\\end\{matrix\})")


def tokens(latex: str, kept_spaces: Container[str]) -> list[str]:
    """Commands that draw nothing are left out, apart from `kept_spaces`."""
    latex = _BRACKETED_TABLE.sub(_as_plain_matrix, latex)
    latex = _TRAILING_LINE_BREAK.sub("", latex)
    visible = (token for token in _TOKEN.findall(latex) if token in kept_spaces or not _INVISIBLE.fullmatch(token))
    return [_USUAL_NAMES.get(token, token) for token in visible]


def _as_plain_matrix(match: re.Match[str]) -> str:
    opening, closing = _TABLE_BRACKETS[match[2]]
    return opening + TABLE if match[1] == "begin" else TABLE_END + closing
