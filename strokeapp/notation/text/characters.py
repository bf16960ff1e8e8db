"""The characters that show a formula's structure in plain text, and how single symbols are kept distinct from them."""

import unicodedata
from dataclasses import replace

from strokeapp.notation.symbols import symbol
from strokeapp.notation.tree import BRACES, PRIME, QUAD, TABLE, Node, Part, Row, role

RAISED = dict(
    zip("0123456789+−=()abcdefghijklmnoprstuvwxyzT∘", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀ°", strict=True)
)
LOWERED = dict(zip("0123456789+−=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True))
COMBINING = {
    r"\hat": "\N{COMBINING CIRCUMFLEX ACCENT}",
    r"\bar": "\N{COMBINING OVERLINE}",
    r"\vec": "\N{COMBINING RIGHT ARROW ABOVE}",
    r"\tilde": "\N{COMBINING TILDE}",
    r"\dot": "\N{COMBINING DOT ABOVE}",
    r"\ddot": "\N{COMBINING DIAERESIS}",
    r"\underline": "\N{COMBINING LOW LINE}",
}
RADICALS = {"": "√", "3": "∛", "4": "∜"}
"""By the root's index."""
_RESERVED = {*RAISED.values(), *LOWERED.values(), *COMBINING.values(), *RADICALS.values(), *'′^_"()[]{}⟨⟩⌊⌋⌈⌉|‖'}
_REPLACEMENTS = {"-": "−", "'": "′"}
_LABELS_OF_RAISED_SYMBOLS = {"′": PRIME, "°": r"\circ", "¹": "1", "²": "2", "³": "3"}
_NEGATION = "\N{COMBINING LONG SOLIDUS OVERLAY}"


def character(label: str) -> str:
    """The label's Unicode form, or else the label itself on one line."""
    return _REPLACEMENTS.get(label) or symbol(label).character or " ".join(label.split())


def symbol_text(label: str) -> str:
    """The label's character. It is put in quotes if it could be read as structure, or as several symbols."""
    text = character(label)
    if len(text.removesuffix(_NEGATION)) == 1 and text not in _RESERVED and not unicodedata.combining(text[0]):
        return text
    return '"' + text.replace('"', '""') + '"'


def shifted(text: str, characters: dict[str, str]) -> str:
    """`text` in `RAISED` or `LOWERED` characters. Empty if one of them does not exist."""
    return "".join(characters[each] for each in text) if set(text) <= characters.keys() else ""


def with_raised_symbols_as_scripts(row: Row) -> Row:
    """Make a symbol such as ° or ′ the superscript of the node before it, since that is how the text will be read."""
    result: Row = []
    for node in row:
        label = _LABELS_OF_RAISED_SYMBOLS.get(character(node.label))
        if label and not node.parts and result and _can_take_script(result[-1]):
            base = result[-1]
            result[-1] = replace(base, parts=base.parts | {Part.SUP: [*base[Part.SUP], Node(label)]})
        else:
            result.append(node)
    return result


def _can_take_script(node: Node) -> bool:
    is_raised = character(node.label) in _LABELS_OF_RAISED_SYMBOLS
    is_operand = role(node.label) in ("ordinary", "close", "function")
    return is_operand and node.label not in (TABLE, QUAD, *BRACES) and not is_raised
