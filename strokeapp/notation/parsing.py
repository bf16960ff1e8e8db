"""Parse LaTeX into a formula tree. Different spellings of one layout give the same tree."""

import re
from collections import deque

from strokeapp.notation.tree import (
    ACCENTS,
    BRACES,
    DECIMAL_COMMA,
    FRACTION,
    PRIME,
    QUAD,
    ROOT,
    TABLE,
    Node,
    Part,
    Row,
    has_limits,
    role,
)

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
_LAYOUT_TOKEN = re.compile(rf"(?<=\d)\{{,\}}(?=\d)|{_TOKEN.pattern}")
_WIDE_GAPS = (QUAD, r"\qquad")
_INVISIBLE = re.compile(r"[~$]|\\(?:[,;:! ]|(?:no)?limits|(?:display|text|script)style|q?quad|rm|bf|it|nonumber)?")
_SIZE = re.compile(r"\\(?:left|middle|right|[Bb]igg?[lmr]?)")
_STYLE = re.compile(r"\\(?:[mh]box|text(?:rm)?|math(?:rm|it|bf|op)|boldsymbol)")
_ALPHABET = re.compile(r"\\math(?:bb|cal|frak|scr)")
_BRACKETED_TABLE = re.compile(r"\\(begin|end)\{([pbv]matrix|cases)\}")
_TABLE_BRACKETS = {"pmatrix": ("(", ")"), "bmatrix": ("[", "]"), "vmatrix": ("|", "|"), "cases": (r"\{", "")}
_TRAILING_LINE_BREAK = re.compile(r"\\\\\s*(?=\\end\{matrix\})")
_SCRIPTS = {"_": Part.SUB, "^": Part.SUP}
_LEFT_SCRIPTS = {Part.SUB: Part.LEFT_SUB, Part.SUP: Part.LEFT_SUP}
_STACKING = {r"\overset": Part.ABOVE, r"\stackrel": Part.ABOVE, r"\underset": Part.BELOW}
_STAGGERED_INDEX = re.compile(r"([_^]\s*(?:\w|\\[A-Za-z]+|\{[^{}]*\}))\{\}(?=[_^])")
"""As in R^a{}_b, where the empty group carries no left script."""
STRETCHED_ARROWS = {
    f"\\x{name}": f"\\{name}"
    for name in ("rightarrow", "leftarrow", "Rightarrow", "Leftarrow", "leftrightarrow", "Leftrightarrow", "mapsto")
}


def parse(latex: str, with_layouts: bool = False) -> Row:
    """Raises ValueError if a brace or an argument is missing.

    Scoring knows no wide gaps, decimal commas, labels, braces or left scripts. `with_layouts` reads those too.
    """

    def as_plain_matrix(match: re.Match[str]) -> str:
        opening, closing = _TABLE_BRACKETS[match[2]]
        return opening + TABLE if match[1] == "begin" else TABLE_END + closing

    latex = _BRACKETED_TABLE.sub(as_plain_matrix, latex)
    latex = _TRAILING_LINE_BREAK.sub("", latex)
    if with_layouts:
        found = _LAYOUT_TOKEN.findall(_STAGGERED_INDEX.sub(r"\1", latex))
        visible = (token for token in found if token in _WIDE_GAPS or not _INVISIBLE.fullmatch(token))
    else:
        visible = (token for token in _TOKEN.findall(latex) if not _INVISIBLE.fullmatch(token))
    tokens = deque(_USUAL_NAMES.get(token, token) for token in visible)
    try:
        return (_LayoutParser if with_layouts else _Parser)(tokens).row()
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
                _attach_script(row, _SCRIPTS[self._tokens.popleft()], self._argument(token))
            else:
                row += self._argument()
        if until:
            self._tokens.popleft()
        return row

    @property
    def _next(self) -> str:
        return self._tokens[0] if self._tokens else ""

    def _argument(self, of: str = "") -> Row:
        after = f" after {of}" if of else ""
        if self._next in ("", "}", *_SCRIPTS):
            raise ValueError(f"an argument is missing{after}" if after or self._next != "}" else "a } has no {")
        token = self._tokens.popleft()
        if token == "{":
            return self.row("}")
        if not token.startswith("\\"):
            return [Node(token)]
        if _STYLE.fullmatch(token):
            return self._argument(token)
        if _SIZE.fullmatch(token):
            return [bracket for bracket in self._argument(token) if bracket.label != "."]
        if _ALPHABET.fullmatch(token):
            return [Node(f"{token}{{{letter.label}}}", letter.parts) for letter in self._argument(token)]
        return self._command(token)

    def _command(self, command: str) -> Row:
        if command == FRACTION:
            return [Node(FRACTION, {Part.ABOVE: self._argument(command), Part.BELOW: self._argument(command)})]
        if command == r"\sqrt":
            root = Node(ROOT)
            if self._next == "[":
                self._tokens.popleft()
                root.parts[Part.INDEX] = self.row("]")
            root.parts[Part.INSIDE] = self._argument(command)
            return [root]
        if command == r"\binom":
            top, bottom = self._argument(command), self._argument(command)
            return [Node("("), Node(TABLE), *top, Node(NEXT_LINE), *bottom, Node(TABLE_END), Node(")")]
        if command == r"\operatorname":
            return [Node("\\" + "".join(letter.label for letter in self._argument(command)))]
        return [Node(command, {Part.INSIDE: self._argument(command)} if command in ACCENTS else {})]


class _LayoutParser(_Parser):
    def row(self, until: str = "") -> Row:
        return _with_left_scripts(super().row(until))

    def _argument(self, of: str = "") -> Row:
        if not of and len(self._tokens) > 2 and (self._tokens[0], self._tokens[1]) == ("{", "}"):
            if self._tokens[2] in _SCRIPTS:
                self._tokens.popleft()
                self._tokens.popleft()
                return [Node("")]
        return super()._argument(of)

    def _command(self, command: str) -> Row:
        if command in _WIDE_GAPS:
            return [Node(QUAD)]
        if command in BRACES:
            return [Node(command, {Part.INSIDE: self._argument(command)})]
        if command in _STACKING:
            return self._stacked(command)
        if command in STRETCHED_ARROWS:
            below = self.row(self._tokens.popleft() and "]") if self._next == "[" else []
            labels = {Part.ABOVE: self._argument(command), Part.BELOW: below}
            return [Node(STRETCHED_ARROWS[command], {part: label for part, label in labels.items() if label})]
        return super()._command(command)

    def _stacked(self, command: str) -> Row:
        part, label, base = _STACKING[command], self._argument(command), self._argument(command)
        if len(base) != 1 or base[0].label == FRACTION or part in base[0].parts:
            raise ValueError(f"{command} must stand on one symbol")
        [node] = base
        if has_limits(node.label) or node.label in BRACES:
            _attach_script(base, Part.SUP if part is Part.ABOVE else Part.SUB, label)
        elif label:
            node.parts[part] = label
        return base


def _with_left_scripts(row: Row) -> Row:
    """Scripts on an empty base belong to the letter after it, or else to the symbol before."""
    kept: Row = []
    for node, following in zip(row, [*row[1:], None], strict=False):
        if node.label or not node.parts:
            kept.append(node)
        elif following and _can_have_left_scripts(following):
            following.parts |= {_LEFT_SCRIPTS.get(part, part): script for part, script in node.parts.items()}
        else:
            for part, script in node.parts.items():
                _attach_script(kept, part, script)
    return kept


def _can_have_left_scripts(node: Node) -> bool:
    return role(node.label) == "ordinary" and node.label not in (
        "",
        QUAD,
        DECIMAL_COMMA,
        FRACTION,
        ROOT,
        TABLE,
        TABLE_END,
        NEXT_CELL,
        NEXT_LINE,
        *BRACES,
    )


def _attach_script(row: Row, part: Part, script: Row) -> None:
    """A script with nothing before it gets an empty base."""
    if not row:
        row.append(Node(""))
    if script:
        row[-1].parts[part] = row[-1][part] + script
