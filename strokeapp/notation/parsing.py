"""Parse LaTeX into a formula tree. Different spellings of one layout give the same tree."""

import re
from collections import deque

from strokeapp.notation.tree import ACCENTS, FRACTION, PRIME, ROOT, TABLE, Node, Part, Row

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
_SIZE = re.compile(r"\\(?:left|middle|right|[Bb]igg?[lmr]?)")
_STYLE = re.compile(r"\\(?:[mh]box|text(?:rm)?|math(?:rm|it|bf|op)|boldsymbol)")
_ALPHABET = re.compile(r"\\math(?:bb|cal|frak|scr)")
_BRACKETED_TABLE = re.compile(r"\\(begin|end)\{([pbv]matrix|cases)\}")
_TABLE_BRACKETS = {"pmatrix": ("(", ")"), "bmatrix": ("[", "]"), "vmatrix": ("|", "|"), "cases": (r"\{", "")}
_TRAILING_LINE_BREAK = re.compile(r"\\\\\s*(?=\\end\{matrix\})")
_SCRIPTS = {"_": Part.SUB, "^": Part.SUP}


def parse(latex: str) -> Row:
    """Raises ValueError if a brace or an argument is missing."""

    def as_plain_matrix(match: re.Match[str]) -> str:
        opening, closing = _TABLE_BRACKETS[match[2]]
        return opening + TABLE if match[1] == "begin" else TABLE_END + closing

    latex = _BRACKETED_TABLE.sub(as_plain_matrix, latex)
    latex = _TRAILING_LINE_BREAK.sub("", latex)
    visible = (token for token in _TOKEN.findall(latex) if not _INVISIBLE.fullmatch(token))
    tokens = deque(_USUAL_NAMES.get(token, token) for token in visible)
    try:
        return _Parser(tokens).row()
    except RecursionError as error:
        raise ValueError("it nests too deeply") from error


class _Parser:
    def __init__(self, tokens: deque[str]) -> None:
        self._tokens = tokens

    def row(self, until: str = "") -> Row:
        row: Row = []
        while (token := self._next) != until:
            if not token:
                raise ValueError(f"a {until} is missing")
            if token == "'" or (token == PRIME and row and row[-1].label != PRIME):
                self._tokens.popleft()
                _attach_script(row, Part.SUP, [Node(PRIME)])
            elif token in _SCRIPTS:
                _attach_script(row, _SCRIPTS[self._tokens.popleft()], self._argument())
            else:
                row += self._argument()
        if until:
            self._tokens.popleft()
        return row

    @property
    def _next(self) -> str:
        return self._tokens[0] if self._tokens else ""

    def _argument(self) -> Row:
        if self._next in ("", "}", *_SCRIPTS):
            raise ValueError("a } has no {" if self._next == "}" else "an argument is missing")
        token = self._tokens.popleft()
        if token == "{":
            return self.row("}")
        if not token.startswith("\\"):
            return [Node(token)]
        if _STYLE.fullmatch(token):
            return self._argument()
        if _SIZE.fullmatch(token):
            return [bracket for bracket in self._argument() if bracket.label != "."]
        if _ALPHABET.fullmatch(token):
            return [Node(f"{token}{{{letter.label}}}", letter.parts) for letter in self._argument()]
        return self._command(token)

    def _command(self, command: str) -> Row:
        if command == FRACTION:
            return [Node(FRACTION, {Part.ABOVE: self._argument(), Part.BELOW: self._argument()})]
        if command == r"\sqrt":
            root = Node(ROOT)
            if self._next == "[":
                self._tokens.popleft()
                root.parts[Part.INDEX] = self.row("]")
            root.parts[Part.INSIDE] = self._argument()
            return [root]
        if command == r"\binom":
            top, bottom = self._argument(), self._argument()
            return [Node("("), Node(TABLE), *top, Node(NEXT_LINE), *bottom, Node(TABLE_END), Node(")")]
        if command == r"\operatorname":
            return [Node("\\" + "".join(letter.label for letter in self._argument()))]
        return [Node(command, {Part.INSIDE: self._argument()} if command in ACCENTS else {})]


def _attach_script(row: Row, part: Part, script: Row) -> None:
    """A script with nothing before it gets an empty base."""
    if not row:
        row.append(Node(""))
    if script:
        row[-1].parts[part] = row[-1][part] + script
