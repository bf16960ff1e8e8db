"""When two trees have the same meaning. They do if these rules, and no others, make them equal:

1. Labels with one character are one symbol. ½ is a fraction, and ° or ′ after a symbol is its superscript.
2. `a/b` is a fraction when it is a whole term: it stands between signs, relations, commas, words or wide gaps, or
   after ∑ or lim.
3. Round brackets mean nothing round a whole numerator, denominator, radicand, index, cell, label or braced term.
4. Nor do they round one fraction, root or mixed number, except in f(1/2) and 2(1/2).
5. `C(n, k)` is the binomial, and bars round a table are bars round a matrix.
6. A comma at the end of a cell only separates it from the next.
7. The comma of 1,000 or 0,05 is part of the number, whichever label it has.
"""

import re
from functools import cache
from unicodedata import decomposition, normalize

from strokeapp.notation.phrases import BARS, Braced, Fenced, Number, closers, label_of, last_node, phrases, role_of
from strokeapp.notation.symbols import table
from strokeapp.notation.text.characters import character, with_raised_symbols_as_scripts
from strokeapp.notation.text.numbers import with_commas_in_numbers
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
    WORDS,
    Node,
    Part,
    role,
)

BRACKET_PAIRS = ("()", "[]", "{}", "⟨⟩", "⌊⌋", "⌈⌉", "(]", "[)")
ROUND, ADDED, MIXED, BINOMIAL = "group ()", "group after a space", "mixed number", "binomial"
_STRUCTURES = (FRACTION, ROOT, TABLE, LINES, QUAD, DECIMAL_COMMA, *ACCENTS, *BRACES, *FUNCTIONS, *WORDS)
_SCRIPTS = (Part.SUB, Part.SUP, Part.LEFT_SUB, Part.LEFT_SUP)


def group(brackets, inside, scripts=None):
    return Node(f"group {brackets}", {Part.INSIDE: inside} | (scripts or {}))


def symbol_node(text, can_pair=True):
    """The node for a character, by rule 1. A bracket that comes here has no partner, and gets a label that has none."""
    if len(text) == 1 and decomposition(text).startswith("<fraction>"):
        above, below = normalize("NFKC", text).split("\N{FRACTION SLASH}")
        return Node(FRACTION, {Part.ABOVE: list(map(Node, above)), Part.BELOW: list(map(Node, below))})
    if text in set("()[]{}⟨⟩⌊⌋⌈⌉") or (text in ("|", "‖") and not can_pair):
        return Node(f"single {text}")
    return Node(_labels_by_character().get(text, f"text {text}" if len(text) > 1 else text))


@cache
def _labels_by_character():
    def preference(label):
        return label not in (*BARS, "."), role(label) not in ("relation", "operator"), len(label)

    labels = sorted((label for label in table() if label != ROOT), key=preference, reverse=True)
    return {character(label): label for label in labels}


def is_letter(node):
    return len(character(node.label)) == 1 and character(node.label).isalpha()


def with_groups(row):
    """The tree as the text reader gives one: with rule 1 applied, and each pair of brackets as one node."""
    row = with_commas_in_numbers(with_raised_symbols_as_scripts(row))
    partners, result, index = closers(row), [], 0
    while index < len(row):
        end = partners.get(index, index)
        [phrase] = phrases(row[index : end + 1])
        result += _grouped(phrase) if isinstance(phrase, Fenced) else [_converted(row[index])]
        index = end + 1
    return result


def _converted(node):
    is_structure = node.label in _STRUCTURES
    result = Node(node.label) if is_structure else symbol_node(character(node.label), can_pair=node.label in BARS)
    result.parts |= {part: with_groups(inner) for part, inner in node.parts.items()}
    result.cells = [[with_groups(cell) for cell in line] for line in node.cells]
    if node.label == TABLE:  # Rule 6.
        for cell, original in zip(result.rows, node.rows, strict=True):
            if len(original) > 1 and original[-1] == Node(","):
                cell.pop()
    return result


def _grouped(fenced):
    opening, body, closing = _converted(fenced.first), with_groups(fenced.body), _converted(fenced.last)
    if fenced.is_binomial:  # Rule 5.
        top, bottom = body[0].rows
        return [Node("C", opening.parts), group("()", [*top, Node(","), *bottom], closing.parts)]
    if fenced.opening in BARS:
        return [opening, *([group("[]", body)] if fenced.table else body), closing]
    return [group("".join(map(character, fenced.brackets)), body, opening.parts | closing.parts)]


def normal_form(row):
    """Apply rules 2 to 5 to a tree that has its groups."""
    row = [_with_normal_rows(node) for node in row]
    return _without_needless_brackets(_with_fractions(_with_compounds(row)))


def _with_normal_rows(node):
    parts = {}
    for part, inner in node.parts.items():
        parts[part] = _unbracketed(normal_form(inner)) if _is_argument(node.label, part) else normal_form(inner)
    cells = [[_unbracketed(normal_form(cell)) for cell in line] for line in node.cells]
    return _node(node.label, parts, cells)


def _is_argument(label, part):
    if part is Part.INSIDE:
        return label in (ROOT, *BRACES)
    return part not in _SCRIPTS or (label, part) in zip(BRACES, (Part.SUB, Part.SUP), strict=True)


def _node(label, parts, cells=()):
    return Node(label, {part: row for part, row in parts.items() if row}, list(cells))


def _unbracketed(row):
    """Rule 3. A table's brackets are part of it."""
    while len(row) == 1 and row[0].label == ROUND and not row[0].has_scripts and not row[0].has_left_scripts:
        if [node.label for node in row[0][Part.INSIDE]] == [TABLE]:
            break
        row = row[0][Part.INSIDE]
    return row


def _with_compounds(row):
    """Make one node of each mixed number and of each C(n, k)."""
    result = []
    for node in row:
        is_pair = node.label == ROUND and [inner.label for inner in node[Part.INSIDE]].count(",") == 1
        if is_pair and result[-1:] == [Node("C")] and not node.has_left_scripts:
            result[-1] = Node(BINOMIAL, node.parts)
        elif _is_numeric_fraction(node) and (length := _length_of_final_integer(result)):
            result[-length:] = [Node(MIXED, {Part.INSIDE: [*result[-length:], node]})]
        else:
            result.append(node)
    return result


def _is_numeric_fraction(node):
    has_both_rows = node.label == FRACTION and node.parts.keys() == {Part.ABOVE, Part.BELOW}
    return has_both_rows and all(re.fullmatch("[0-9]", d.label) and not d.parts for row in node.rows for d in row)


def _length_of_final_integer(row):
    last = phrases(row)[-1] if row else None
    is_integer = isinstance(last, Number) and last.digits.isdecimal() and not last.last.parts
    return len(last.digits) if is_integer else 0


def _with_fractions(row):
    """Rule 2."""
    items = phrases(row)
    pieces = [_nodes_of(phrase) for phrase in items]
    kinds = "".join(map(_kind, items))
    for term in reversed(list(re.finditer(r"(?:^|(?<=[rL])|(?<=x)s)s*(x/x)(?=$|[rs])", kinds))):
        start, end = term.span(1)
        above, below = (_unbracketed(_without_needless_brackets(pieces[index])) for index in (start, end - 1))
        pieces[start:end] = [[_node(FRACTION, {Part.ABOVE: above, Part.BELOW: below})]]
    return [node for piece in pieces for node in piece]


def _nodes_of(phrase):
    if isinstance(phrase, Node):
        return [phrase]
    if isinstance(phrase, Braced):
        label_part = Part.SUB if phrase.is_under else Part.SUP
        return [_node(phrase.last.label, phrase.last.parts | {Part.INSIDE: phrase.term, label_part: phrase.label})]
    if isinstance(phrase, Fenced) and not phrase.last.label:
        return [phrase.first, *phrase.body]
    if isinstance(phrase, Fenced):
        return [phrase.first, *_with_fractions(phrase.body), phrase.last]
    characters = phrase.digits if isinstance(phrase, Number) else phrase.characters
    return [*(Node(DECIMAL_COMMA if each == "," else each) for each in characters[:-1]), phrase.last]


def _kind(phrase):
    """`r` separates terms, `L` is a large operator, `s` is a sign, `x` is an operand, and `-` is anything else."""
    label = label_of(phrase)
    if role_of(phrase) in ("relation", "word", "gap") or label in (",", ";"):
        return "r"
    if role_of(phrase) == "operator" or label.startswith(r"\lim"):
        return "L"
    if label in ("+", "-", r"\pm", r"\mp"):
        return "s"
    if label == "/":
        return "-" if last_node(phrase).parts else "/"
    return "x" if role_of(phrase) in ("ordinary", "close") else "-"


def _without_needless_brackets(row):
    """Rule 4."""
    result = []
    for node in row:
        inside = node[Part.INSIDE]
        if node.label in (ROUND, ADDED) and len(inside) == 1 and inside[0].label in (FRACTION, ROOT, MIXED):
            scripts = {part: node[part] for part in _SCRIPTS if node[part]}
            bare = Node(inside[0].label, inside[0].parts | scripts)
            is_argument = node.label == ROUND and not node.has_left_scripts and result and is_letter(result[-1])
            is_factor = _is_numeric_fraction(bare) and _length_of_final_integer(result)
            if not (is_argument or is_factor or (scripts and any(inside[0][part] for part in _SCRIPTS))):
                node = bare
        result.append(node)
    return result
