"""Read the text notation back into a tree. Brackets that pair become one `group` node."""

import re
from collections import deque

from strokeapp.notation.text.characters import COMBINING, LOWERED, RAISED
from strokeapp.notation.tree import (
    ACCENTS,
    BRACES,
    DECIMAL_COMMA,
    FRACTION,
    FUNCTIONS,
    LINES,
    QUAD,
    ROOT,
    TABLE,
    UNDERBRACE,
    WORDS,
    Node,
    Part,
)
from tests.notation.normal_form import ADDED, BRACKET_PAIRS, ROUND, group, is_letter, symbol_node

_UP, _DOWN, _MARKS = ("".join(characters.values()) for characters in (RAISED, LOWERED, COMBINING))
_ACCENT_OF_MARK = {mark: label for label, mark in COMBINING.items()}
_UNSHIFTED = str.maketrans(_UP + _DOWN, "".join([*RAISED, *LOWERED]))
_CALLS = "|".join(["root", "matrix", "cases", "overset", "underset", *(label[1:] for label in (*ACCENTS, *BRACES))])
_WORDS = "|".join(re.escape(word) for word in sorted(WORDS, key=len, reverse=True)).replace("\\ ", "[ ]")
_SCRIPT_TOKENS = ("prime", "shifted", "script")
_TOKEN = re.compile(
    rf"""(?P<quoted>"(?:[^"]|"")*")
    | (?P<gap>\ {{3}}) | (?<=[0-9])(?P<decimal_comma>,)(?=[0-9])
    | (?<![A-Za-z]) (?P<word>{_WORDS}) (?![A-Za-z{_MARKS}])
    | (?P<semicolon>\ ;) | (?P<line_end>;) | (?P<space>\ )
    | (?<![A-Za-z]) (?: (?P<call>{_CALLS})(?=\() | (?P<function>{"|".join(label[1:] for label in FUNCTIONS)})
                        (?![A-Za-z{_MARKS}]) )
    | (?P<radical>[{_UP}]*√|[∛∜])
    | (?P<shifted>[{_UP}]+|[{_DOWN}]+) | (?P<prime>′) | (?P<script>[_^][^(]?)
    | (?P<accented>(?:.\u0305)+|(?:.\u0332)+|.[{_MARKS}])
    | (?P<opening>[(\[{{⟨⌊⌈]) | (?P<closing>[)\]}}⟩⌋⌉])
    | (?P<symbol>.\u0338?)""",
    re.VERBOSE,
)


def read(text):
    tokens = _with_groups((found.lastgroup, found[0]) for found in _TOKEN.finditer(text))
    lines = _split(tokens, "line_end")
    if len(lines) == 1:
        return _row(tokens)
    braces = [index for index, token in enumerate(tokens) if token == ("opening", "{")]
    if braces:  # Cases at the end of the formula.
        return [*_row(tokens[: braces[-1]]), symbol_node("{"), _table(tokens[braces[-1] + 1 :])]
    return [Node(LINES, cells=[[_row(line)] for line in lines])]


def _with_groups(tokens):
    """Replace each pair of brackets and its content with ("group", (brackets, content))."""
    result, unclosed = [], []
    for kind, text in tokens:
        if kind == "closing" and unclosed and (brackets := result[unclosed[-1]][1] + text) in BRACKET_PAIRS:
            start = unclosed.pop()
            result[start:] = [("group", (brackets, result[start + 1 :]))]
        else:
            unclosed += [len(result)] * (kind == "opening")
            result.append((kind, text))
    return result


def _split(tokens, separator):
    pieces = [[]]
    for token in tokens:
        if separator in token and token[0] != "decimal_comma":
            pieces.append([])
        else:
            pieces[-1].append(token)
    return pieces


def _table(tokens):
    lines = [line for line in _split(tokens, "line_end") if line]
    return Node(TABLE, cells=[[_row(cell) for cell in _split(line, ",")] for line in lines])


def _row(tokens):
    row, tokens = [], deque(tokens)
    follows_space = True
    while tokens:
        kind, length = tokens[0][0], len(row)
        if kind == "space":
            tokens.popleft()
            row += _after_space(row, tokens)
        elif kind in _SCRIPT_TOKENS and follows_space:
            row += _with_left_scripts(tokens)
        elif kind in _SCRIPT_TOKENS:
            part, script = _script(tokens)
            row[-1].parts[part] = row[-1][part] + script
        else:
            row += _nodes(tokens)
        follows_space = kind == "gap" or (kind == "space" and len(row) == length)
    return row


def _with_left_scripts(tokens):
    scripts = {}
    while tokens[0][0] in _SCRIPT_TOKENS:
        part, script = _script(tokens)
        scripts[Part.LEFT_SUB if part is Part.SUB else Part.LEFT_SUP] = script
    nodes = _nodes(tokens)
    nodes[0].parts |= scripts
    return nodes


def _after_space(row, tokens):
    """A space has a meaning in `f (1/2)`, which is a product, and in the mixed number `2 3/7`."""
    if not row or not tokens:
        return []
    if tokens[0][0] == "group" and tokens[0][1][0] == "()" and is_letter(row[-1]):
        [node] = _nodes(tokens)
        return [Node(ADDED, node.parts)]
    if row[-1].label.isdecimal() and not row[-1].parts and (above := _digits(tokens)):
        assert tokens.popleft() == ("symbol", "/")
        return [Node(FRACTION, {Part.ABOVE: above, Part.BELOW: _digits(tokens)})]
    return []


def _digits(tokens):
    digits = []
    while tokens and tokens[0][0] == "symbol" and tokens[0][1] in "0123456789":
        digits.append(Node(tokens.popleft()[1]))
    return digits


def _script(tokens):
    kind, text = tokens.popleft()
    if kind == "prime":
        return Part.SUP, [symbol_node("′")]
    part = Part.SUB if text[0] in _DOWN + "_" else Part.SUP
    if kind == "shifted":
        return part, read(text.translate(_UNSHIFTED))
    return part, read(text[1]) if text[1:] else _row(_content(tokens))


def _content(tokens):
    kind, (brackets, content) = tokens.popleft()
    assert (kind, brackets) == ("group", "()")
    return content


def _nodes(tokens):
    kind, value = tokens.popleft()
    if kind == "group":
        brackets, content = value
        return [group(brackets, [_table(content)] if ("line_end", ";") in content else _row(content))]
    if kind == "radical":
        index = {"∛": "3", "∜": "4"}.get(value, value[:-1].translate(_UNSHIFTED))
        return [Node(ROOT, {Part.INDEX: read(index), Part.INSIDE: _radicand(tokens)})]
    if kind == "call":
        return _call(value, _content(tokens))
    if kind == "accented":
        return [Node(_ACCENT_OF_MARK[value[1]], {Part.INSIDE: [symbol_node(each) for each in value[::2]]})]
    if kind == "function":
        return [Node("\\" + value)]
    if kind in ("word", "gap"):
        return [Node(value if kind == "word" else QUAD)]
    if kind == "decimal_comma" or value == '","':
        return [Node(DECIMAL_COMMA)]
    if kind == "quoted":
        return [symbol_node(value[1:-1].replace('""', '"'), can_pair=False)]
    assert kind in ("symbol", "semicolon", "opening", "closing"), (kind, value)
    return [symbol_node(value.strip())]


def _call(name, content):
    if name == "root":
        index, inside = map(_row, _split(content, ","))
        return [Node(ROOT, {Part.INDEX: index, Part.INSIDE: inside})]
    if name in ("overset", "underset"):
        label, [base] = map(_row, _split(content, ","))
        if base.label == ROUND:  # As round a comma.
            [base] = base[Part.INSIDE]
        base.parts[Part.ABOVE if name == "overset" else Part.BELOW] = label
        return [base]
    if "\\" + name in BRACES:
        parts = (Part.INSIDE, Part.SUB if name == UNDERBRACE[1:] else Part.SUP)
        return [Node("\\" + name, dict(zip(parts, map(_row, _split(content, ",")), strict=False)))]
    if name in ("matrix", "cases"):
        return [symbol_node("{")] * (name == "cases") + [_table(content)]
    return [Node("\\" + name, {Part.INSIDE: _row(content)})]


def _radicand(tokens):
    """One number, one thing between bars, or one symbol or group."""
    if number := _digits(tokens):
        while tokens and tokens[0] in (("symbol", "."), ("decimal_comma", ",")):
            number += _nodes(tokens) + _digits(tokens)
        return number
    if tokens[0] in (("symbol", "|"), ("symbol", "‖")):
        return _row([tokens.popleft() for _ in range(tokens.index(tokens[0], 1) + 1)])
    return _nodes(tokens)
