"""The parser by which formulas are scored. It knows scripts, fractions, roots, accents and tables."""

import re
from collections import deque
from collections.abc import Container

from strokeapp.notation.parsing.tokens import NEXT_LINE, TABLE_END, tokens
from strokeapp.notation.tree import ACCENTS, FRACTION, PRIME, ROOT, TABLE, Node, Part, Row

SCRIPTS = {"_": Part.SUB, "^": Part.SUP}
_SIZE = re.compile(r"\\(?:left|middle|right|[Bb]igg?[lmr]?)")
_STYLE = re.compile(r"\\(?:[mh]box|text(?:rm)?|math(?:rm|it|bf|op)|boldsymbol)")
_ALPHABET = re.compile(r"\\math(?:bb|cal|frak|scr)")


class Parser:
    def __init__(self, latex: str, kept_spaces: Container[str] = ()) -> None:
        self._tokens = deque(tokens(latex, kept_spaces))

    def row(self, until: str = "") -> Row:
        row: Row = []
        while (token := self._next) != until:
            if not token:
                raise ValueError(f"a {until} is missing")
            if token == "'" or (token == PRIME and row and row[-1].label != PRIME):
                self._tokens.popleft()
                attach_script(row, Part.SUP, [Node(PRIME)])
            elif token in SCRIPTS:
                attach_script(row, SCRIPTS[self._tokens.popleft()], self._argument(token))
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
        if self._next in ("", "}", *SCRIPTS):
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


def attach_script(row: Row, part: Part, script: Row) -> None:
    """A script with nothing before it gets an empty base."""
    if not row:
        row.append(Node(""))
    if script:
        row[-1].parts[part] = row[-1][part] + script
