"""Where a person who types LaTeX or plain text puts spaces between the phrases of a row."""

from strokeapp.notation.phrases import Fenced, Phrase, label_of, role_of

SIGNS = ("+", "-", r"\pm", r"\mp")
_INFIX = "infix"


def spaces_before(row: list[Phrase]) -> list[bool]:
    """For each phrase, whether a space comes before it."""
    roles = _roles_in_context(row)
    return [index > 0 and _has_space(roles[index - 1], row[index], roles[index]) for index in range(len(row))]


def is_operand(role_name: str) -> bool:
    """Whether an operator can follow a phrase with this role."""
    return role_name in ("ordinary", "close")


def _roles_in_context(row: list[Phrase]) -> list[str]:
    """Each phrase's role, with "infix" for all that stand between two operands. The − of −1 stays "binary"."""
    roles: list[str] = []
    for phrase in row:
        is_prefix_sign = label_of(phrase) in SIGNS and not (roles and is_operand(roles[-1]))
        is_infix = role_of(phrase) in ("relation", "fence", "binary") and not is_prefix_sign
        roles.append(_INFIX if is_infix else role_of(phrase))
    return roles


def _has_space(left_role: str, right: Phrase, right_role: str) -> bool:
    if right_role == "punctuation":
        return False
    if left_role == "function" and isinstance(right, Fenced):
        return False
    if right_role == _INFIX or left_role in (_INFIX, "punctuation", "function", "operator"):
        return True
    return right_role in ("function", "operator") and is_operand(left_role)
