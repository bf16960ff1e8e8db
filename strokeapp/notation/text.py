"""A formula as one line of Unicode text."""

from strokeapp.notation.phrases import Fenced, Number, Phrase, last_node, phrases
from strokeapp.notation.spacing import spaces_before
from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import (
    ACCENTS,
    FRACTION,
    FUNCTIONS,
    LINES,
    ROOT,
    TABLE,
    Node,
    Part,
    Row,
    is_text,
    role,
    split_primes,
)

_RAISED = dict(
    zip("0123456789+−=()abcdefghijklmnoprstuvwxyzT∘", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀ°", strict=True)
)
_LOWERED = dict(zip("0123456789+−=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True))
_COMBINING = {
    r"\hat": "\N{COMBINING CIRCUMFLEX ACCENT}",
    r"\bar": "\N{COMBINING OVERLINE}",
    r"\vec": "\N{COMBINING RIGHT ARROW ABOVE}",
    r"\tilde": "\N{COMBINING TILDE}",
    r"\dot": "\N{COMBINING DOT ABOVE}",
    r"\ddot": "\N{COMBINING DIAERESIS}",
    r"\underline": "\N{COMBINING LOW LINE}",
}
_RADICALS = {"": "√", "3": "∛", "4": "∜"}
_CHARACTERS = {"-": "−", "'": "′"}


def text(row: Row, tight: bool = False) -> str:
    """`tight` leaves out the spaces round operators."""
    items = list(zip(spaces_before(phrases(row)), phrases(row), strict=True))
    written, ends_open = "", False
    for place, (has_space, phrase) in enumerate(items):
        node, word = last_node(phrase), _base(phrase, tight)
        stands_alone = (has_space or place == 0 or written[-1] in "−+") and (place + 1 == len(items) or items[place + 1][0])
        if node.label == FRACTION and (node.has_scripts or not stands_alone):
            word = f"({word})"
        scripts = _scripts(node)
        runs_on = ends_open and word[:1].isalnum()
        written += " " * ((has_space and not tight) or runs_on) + word + scripts
        is_name = node.label in (*FUNCTIONS, ROOT) or is_text(node.label)
        ends_open = (is_name or bool({"^", "_"} & set(scripts))) and written[-1] != ")"
    return written


def _base(phrase: Phrase, tight: bool) -> str:
    if isinstance(phrase, Number):
        return phrase.digits
    if isinstance(phrase, Fenced):
        table = phrase.table
        if table and phrase.is_binomial:
            return f"C({text(table[0][0])}, {text(table[1][0])})"
        return _character(phrase.opening) + text(phrase.body, tight) + _character(phrase.last.label)
    label, inside = phrase.label, phrase[Part.INSIDE]
    if label == FRACTION:
        return f"{_operand(phrase[Part.ABOVE], tight)}/{_operand(phrase[Part.BELOW], tight)}"
    if label == ROOT:
        index = text(phrase[Part.INDEX], tight=True)
        radical = _RADICALS.get(index) or f"{_shifted(index, _RAISED) or f'({index})'}√"
        root = radical + _operand(inside, tight)
        return f"({root})" if phrase.has_scripts else root
    if label in ACCENTS:
        body = text(inside, tight)
        is_line = label in (r"\bar", r"\underline") and body.isalnum()
        return "".join(c + _COMBINING[label] for c in body) if is_line or len(body) == 1 else f"{label[1:]}({body})"
    if label in (TABLE, LINES):
        return "; ".join(", ".join(map(text, line)) for line in phrase.cells)
    return label[1:] if label in FUNCTIONS else _character(label)


def _character(label: str) -> str:
    return _CHARACTERS.get(label) or symbol(label).character or " ".join(label.split())


def _scripts(node: Node) -> str:
    primes, sup = split_primes(node)
    written = "′" * primes
    for mark, row, characters in (("_", node[Part.SUB], _LOWERED), ("^", sup, _RAISED)):
        if body := text(row, tight=True):
            written += _shifted(body, characters) or (mark + body if len(body) == 1 else f"{mark}({body})")
    return written


def _shifted(body: str, characters: dict[str, str]) -> str:
    """Empty unless Unicode has every character at that height."""
    return "".join(map(characters.__getitem__, body)) if set(body) <= characters.keys() else ""


def _operand(row: Row, tight: bool) -> str:
    found = phrases(row)
    is_single = len(found) == 1 and last_node(found[0]).label != FRACTION
    return text(row, tight) if is_single and role(row[0].label) != "binary" else f"({text(row, tight)})"
