"""Where spaces go between the phrases of a row: those that a person types, and those that must be typeset."""

from strokeapp.notation.phrases import Fenced, Phrase, first_node, label_of, last_node, role_of
from strokeapp.notation.tree import WORDS, is_word

SIGNS = ("+", "-", r"\pm", r"\mp")
_INFIX = "infix"


def spaces_before(row: list[Phrase]) -> list[bool]:
    """For each phrase, whether a space comes before it."""
    roles = _roles_in_context(row)
    return [index > 0 and _has_space(roles[index - 1], row[index], roles[index]) for index in range(len(row))]


def typeset_spaces(row: list[Phrase]) -> set[int]:
    """The indices of the phrases that need a word's space before them. Relations bring their own space.

    It goes round words, and before left scripts, which would otherwise look like scripts of the phrase before.
    """
    spaces: set[int] = set()
    for index in range(1, len(row)):
        left, right = row[index - 1], row[index]
        if _starts_with_word(right) and _needs_space_before_word(left):
            spaces.add(index)
        if first_node(right).has_left_scripts and is_operand(role_of(left)):
            spaces.add(index)
        # Unless it follows an operand, the user's own word may be a name, as in 1 + erf(x).
        is_in_prose = index - 1 in spaces and role_of(row[index - 2]) != "punctuation"
        if is_word(label_of(left)) and _needs_space_after_word(left, right, is_in_prose):
            spaces.add(index)
    return spaces


def prefix_signs(row: list[Phrase]) -> set[int]:
    """The indices of the signs that follow something other than an operand, as in x = −1.

    A lone bar may end an operand, as in F|₀ − 1.
    """
    return {index for index in range(1, len(row)) if _is_prefix_sign(row, index) and role_of(row[index - 1]) != "fence"}


def _is_prefix_sign(row: list[Phrase], index: int) -> bool:
    return label_of(row[index]) in SIGNS and not (index > 0 and is_operand(role_of(row[index - 1])))


def _starts_with_word(phrase: Phrase) -> bool:
    """Also true of the brackets of (mod n)."""
    if isinstance(phrase, Fenced):
        return bool(phrase.body) and phrase.body[0].label in WORDS
    return is_word(label_of(phrase))


def _needs_space_before_word(left: Phrase) -> bool:
    return role_of(left) in ("ordinary", "word", "close", "fence", "punctuation") and label_of(left) != "/"


def _needs_space_after_word(word: Phrase, right: Phrase, is_in_prose: bool) -> bool:
    if role_of(right) in ("close", "punctuation", "relation", "gap") or label_of(right) in ("/", ".", "!"):
        return False
    if isinstance(right, Fenced) or role_of(right) in ("open", "binary"):
        return role_of(word) == "word" or (is_in_prose and not last_node(word).has_scripts)
    return True


def is_operand(role_name: str) -> bool:
    """Whether an operator can follow a phrase with this role."""
    return role_name in ("ordinary", "close")


def _roles_in_context(row: list[Phrase]) -> list[str]:
    """Each phrase's role, with "infix" for all that stand between two operands. The − of −1 stays "binary"."""
    roles: list[str] = []
    for index, phrase in enumerate(row):
        is_infix = role_of(phrase) in ("relation", "fence", "binary") and not _is_prefix_sign(row, index)
        roles.append(_INFIX if is_infix else role_of(phrase))
    return roles


def _has_space(left_role: str, right: Phrase, right_role: str) -> bool:
    if right_role == "punctuation":
        return False
    if {left_role, right_role} & {"gap", "word"}:
        return left_role != "open" and right_role != "close"
    if left_role == "function" and isinstance(right, Fenced):
        return False
    if right_role == _INFIX or left_role in (_INFIX, "punctuation", "function", "operator"):
        return True
    return right_role in ("function", "operator") and is_operand(left_role)
