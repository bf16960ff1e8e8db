"""Write the structure of a formula as text: fractions, roots, scripts, accents and tables.

The text is as plain as it can be while it has only one meaning. docs/notations.md lists the rules.
"""

from dataclasses import dataclass, replace

from strokeapp.notation.phrases import (
    BARS,
    PAIRS,
    Braced,
    Fenced,
    Number,
    Phrase,
    Relation,
    first_node,
    label_of,
    last_node,
    phrases,
    role_of,
)
from strokeapp.notation.spacing import SIGNS, is_operand, spaces_before, typeset_spaces
from strokeapp.notation.symbols import symbol
from strokeapp.notation.text.characters import (
    COMBINING,
    LOWERED,
    RADICALS,
    RAISED,
    character,
    shifted,
    symbol_text,
    with_raised_symbols_as_scripts,
)
from strokeapp.notation.text.numbers import with_commas_in_numbers, with_mixed_numbers
from strokeapp.notation.text.spaces import Word, required_spaces
from strokeapp.notation.tree import (
    ACCENTS,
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
    Row,
    split_primes,
)

_SEPARATORS = (",", ";")
_BETWEEN_TERMS = ("relation", "gap", "word")
_WIDE_GAP = "   "
_LIMITS = (r"\lim", r"\limsup", r"\liminf")


@dataclass(frozen=True)
class _Context:
    """Where a row stands in the formula."""

    tight: bool = False
    """In a script, where operators have no spaces round them."""
    allows_unpaired: bool = False
    """A bracket with no partner needs no quotes. In any row but the outermost, it would pair with another."""
    has_bars: bool = False
    """The row has bars or stands between bars, so one more bar could pair with them."""

    def inner(self) -> "_Context":
        return _Context(self.tight)


_PLAIN, _SCRIPT = _Context(), _Context(tight=True)


def text(row: Row) -> str:
    # The brace of cases keeps the brackets round it from pairing, but `cases(…)` does not show that brace.
    has_inner_cases = any(isinstance(phrase, Fenced) and phrase.is_cases for phrase in phrases(row)[:-1])
    return _row(row, _Context(allows_unpaired=not has_inner_cases))


def _row(row: Row, context: _Context) -> str:
    items = with_mixed_numbers(_phrases(row))
    context = replace(context, has_bars=context.has_bars or _has_bars(row))
    words = [_word(items, index, context) for index in range(len(items))]
    spaces = required_spaces(words)
    if not context.tight:
        spaces |= {index for index, has_space in enumerate(spaces_before(items)) if has_space} | typeset_spaces(items)
    gaps = {index for index, phrase in enumerate(items) if label_of(phrase) == QUAD}
    spaces -= gaps | {index + 1 for index in gaps}
    return "".join(" " + word.text.lstrip() if index in spaces else word.text for index, word in enumerate(words))


def _phrases(row: Row) -> list[Phrase]:
    return phrases(with_commas_in_numbers(with_raised_symbols_as_scripts(row)))


def _has_bars(row: Row) -> bool:
    return any(node.label in BARS for node in row)


def _word(items: list[Phrase], index: int, context: _Context) -> Word:
    phrase = items[index]
    first, node = first_node(phrase), last_node(phrase)
    ends_formula = context.allows_unpaired and index == len(items) - 1 and not first.has_left_scripts
    if ends_formula and isinstance(phrase, Fenced) and phrase.table and phrase.is_cases:
        return Word(phrase, "{" + _table(phrase.table), has_added_brackets=False)
    has_slash = node.label == FRACTION or (isinstance(phrase, Number) and "/" in phrase.digits)
    if node.has_scripts or node.has_left_scripts:
        needs_brackets = node.label in (FRACTION, ROOT) and not node.has_labels
    else:
        needs_brackets = has_slash and not (_starts_term(items, index) and _ends_term(items, index))
    if node.has_labels:
        base = _labelled(node)
    elif needs_brackets:
        base = f"({_base(phrase, context.inner())})"
    else:
        # A lone bracket with left scripts is quoted, because it could not be told from one that has a partner.
        base = _base(phrase, replace(context, allows_unpaired=False) if first.has_left_scripts else context)
    return Word(phrase, _left_scripts(first) + base + _scripts(node), needs_brackets)


def _labelled(node: Node) -> str:
    own_rows = {part: node[part] for part in (Part.INSIDE, Part.INDEX) if node[part]}
    written = _cell([replace(node, parts=own_rows)])
    for name, part in (("underset", Part.BELOW), ("overset", Part.ABOVE)):
        if node[part]:
            written = f"{name}({_cell(node[part])}, {written})"
    return written


def _braced(braced: Braced) -> str:
    label = f", {_cell(braced.label)}" if braced.label else ""
    return f"{braced.last.label[1:]}({_cell(braced.term)}{label})"


def _starts_term(items: list[Phrase], index: int) -> bool:
    """Whether nothing to the left could be read as part of a numerator here, as the 6 of 6 ÷ 2/3 could."""
    start = index
    while start > 0 and label_of(items[start - 1]) in SIGNS:
        start -= 1
    if start == 0:
        return True
    before = items[start - 1]
    is_added = start < index and is_operand(role_of(before)) and character(label_of(before)) != "/"
    return is_added or role_of(before) in (*_BETWEEN_TERMS, "operator") or label_of(before) in (*_SEPARATORS, *_LIMITS)


def _ends_term(items: list[Phrase], index: int) -> bool:
    if index == len(items) - 1:
        return True
    after = items[index + 1]
    return role_of(after) in _BETWEEN_TERMS or label_of(after) in (*SIGNS, *_SEPARATORS)


def _base(phrase: Phrase, context: _Context) -> str:
    """The phrase without its scripts and labels."""
    if isinstance(phrase, Braced):
        return _braced(phrase)
    if isinstance(phrase, Number):
        return phrase.digits
    if isinstance(phrase, Relation):
        return phrase.characters
    if isinstance(phrase, Fenced):
        return _fenced(phrase, context)
    label = phrase.label
    if label == FRACTION:
        return f"{_operand(phrase[Part.ABOVE], context)}/{_operand(phrase[Part.BELOW], context)}"
    if label == ROOT:
        return _root(phrase, context)
    if label in ACCENTS:
        return _accented(phrase, context)
    if label == TABLE:
        return f"matrix({_table(phrase.cells)})"
    if label == LINES:
        return "; ".join(_row(line[0], _PLAIN) for line in phrase.cells)
    return _symbol(label, context)


def _symbol(label: str, context: _Context) -> str:
    if label in FUNCTIONS:
        return label[1:]
    if label in WORDS:
        return label
    if label == QUAD:
        return _WIDE_GAP
    if label == DECIMAL_COMMA:
        return '","'  # Outside a number, only the quotes tell it from a plain comma.
    if label == ";":
        return " ;"  # Without the space it ends a line of a table.
    if label in BARS or (context.allows_unpaired and label in (*PAIRS, *PAIRS.values())):
        return character(label)
    return symbol_text(label)


def _fenced(fenced: Fenced, context: _Context) -> str:
    opening, closing = map(character, fenced.brackets)
    is_bars, table = fenced.opening in BARS, fenced.table
    if not table:
        # With no space, the 2 of | ²x| would be a script of the bar.
        space = " " if is_bars and fenced.body and fenced.body[0].has_left_scripts else ""
        return opening + space + _row(fenced.body, _Context(context.tight, has_bars=is_bars)) + closing
    if fenced.is_binomial:
        return f"C({_row(table[0][0], _PLAIN)}, {_row(table[1][0], _PLAIN)})"
    if fenced.is_cases:
        return f"cases({_table(table)})"
    if not closing:
        return f"{_symbol(fenced.opening, context)}matrix({_table(table)})"
    # Bars alone would not show where the table starts and ends.
    return f"{opening}[{_table(table)}]{closing}" if is_bars else opening + _table(table) + closing


def _table(cells: list[list[Row]]) -> str:
    lines = [", ".join(_cell(_without_final_comma(cell)) for cell in line) for line in cells]
    return "; ".join(lines) if len(lines) > 1 else lines[0] + ";"  # [a, b;] is a matrix, and [a, b] an interval.


def _without_final_comma(cell: Row) -> Row:
    """Cases are often written as `1, x > 0`, where the comma only separates the cells."""
    return cell[:-1] if len(cell) > 1 and cell[-1] == Node(",") else cell


def _cell(row: Row) -> str:
    written = _row(row, _PLAIN)
    return f"({written})" if not row or _has_separator(row) else written


def _has_separator(row: Row) -> bool:
    """Whether there is a comma or semicolon that no brackets enclose. Bars do not count as brackets."""
    return any(
        phrase.opening in BARS and _has_separator(phrase.body)
        if isinstance(phrase, Fenced)
        else character(label_of(phrase)) in _SEPARATORS
        for phrase in _phrases(row)
    )


def _operand(row: Row, context: _Context) -> str:
    """A numerator or denominator, in brackets unless it is a single thing."""
    items, written = _phrases(row), _row(row, context.inner())
    return written if len(items) == 1 and _is_single(items[0], context) else f"({written})"


def _is_single(phrase: Phrase, context: _Context) -> bool:
    if first_node(phrase).has_left_scripts:
        return False
    if isinstance(phrase, Fenced):
        could_pair_wrongly = phrase.opening in BARS and (context.has_bars or _has_bars(phrase.body))
        return bool(phrase.last.label) and not could_pair_wrongly
    label = label_of(phrase)
    return role_of(phrase) == "ordinary" and label not in (FRACTION, "/", "!", ".") and symbol(label).mode != "text"


def _root(node: Node, context: _Context) -> str:
    inside, index = node[Part.INSIDE], _row(node[Part.INDEX], _SCRIPT)
    if index not in RADICALS and not shifted(index, RAISED):
        return f"root({_cell(node[Part.INDEX])}, {_cell(inside)})"
    radical = RADICALS.get(index) or shifted(index, RAISED) + RADICALS[""]
    items = _phrases(inside)
    if len(items) == 1 and _has_unclear_end(items[0]):
        return f"{radical}({_row(inside, context.inner())})"
    return radical + _operand(inside, context)


def _has_unclear_end(radicand: Phrase) -> bool:
    """In √x² and √C(n, k), the root could end after the first letter."""
    is_binomial = isinstance(radicand, Fenced) and radicand.is_binomial
    return last_node(radicand).has_scripts or label_of(radicand) == ROOT or is_binomial


def _accented(node: Node, context: _Context) -> str:
    """Combining marks where they are exact, and otherwise the accent's name, as in vec(AB)."""
    inside, mark = node[Part.INSIDE], COMBINING[node.label]
    symbols = [symbol_text(inner.label) for inner in inside]
    are_plain = all(len(each) == 1 and each.isalnum() for each in symbols) and not any(each.parts for each in inside)
    is_line = node.label in (r"\bar", r"\underline")
    if are_plain and (len(inside) == 1 or (is_line and inside and not node.has_scripts)):
        return "".join(each + mark for each in symbols)
    return f"{node.label[1:]}({_row(inside, context.inner())})"


def _scripts(node: Node) -> str:
    primes, sup = split_primes(node)
    return "′" * primes + _script("_", node[Part.SUB], LOWERED) + _script("^", sup, RAISED)


def _left_scripts(node: Node) -> str:
    written = ""
    for mark, part, characters in (("^", Part.LEFT_SUP, RAISED), ("_", Part.LEFT_SUB, LOWERED)):
        if body := _row(node[part], _SCRIPT):
            written += shifted(body, characters) or f"{mark}({body})"
    return written


def _script(mark: str, row: Row, characters: dict[str, str]) -> str:
    if not row:
        return ""
    body = _row(row, _SCRIPT)
    return shifted(body, characters) or (mark + body if len(body) == 1 else f"{mark}({body})")
