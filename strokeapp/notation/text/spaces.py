"""The spaces without which a line of text would have another meaning. They are kept in scripts too."""

import re
from typing import NamedTuple

from strokeapp.notation.phrases import Phrase, label_of, last_node, role_of
from strokeapp.notation.text.characters import COMBINING, RADICALS, RAISED, character
from strokeapp.notation.tree import ACCENTS, FUNCTIONS, ROOT

_NAMES = {*(label[1:] for label in (*FUNCTIONS, *ACCENTS)), "root", "matrix", "cases"}
"""The words that have a meaning of their own in the text."""
_STARTS_WITH_NAME = re.compile(rf"({'|'.join(sorted(_NAMES))})(?![A-Za-z])|C\(")
_STARTS_WITH_ROOT = re.compile(f"(?P<index>[{''.join(RAISED.values())}]*)[{''.join(RADICALS.values())}]")
_ENDS_IN_BARE_SCRIPT = re.compile(r"[_^][^(]$")
_LINES = (COMBINING[r"\bar"], COMBINING[r"\underline"])


class Word(NamedTuple):
    """A phrase and its text."""

    phrase: Phrase
    text: str
    has_added_brackets: bool


def required_spaces(words: list[Word]) -> set[int]:
    """The indices of the words that need a space before them."""
    between_pairs = {index for index in range(1, len(words)) if _would_merge(words[index - 1], words[index])}
    return between_pairs | _letters_that_spell_names(words)


def _would_merge(left: Word, right: Word) -> bool:
    left_label, last, first = label_of(left.phrase), left.text[-1], right.text[0]
    if left_label == ";" or (last == '"' and (first == '"' or first.isalnum())):
        return True
    if first.isalnum() and (left_label in FUNCTIONS or _ENDS_IN_BARE_SCRIPT.search(left.text)):
        return True  # sin x, and x^α y
    if _STARTS_WITH_NAME.match(right.text) and (last.isalnum() or last in COMBINING.values()):
        return True  # x sin y
    if last in _LINES and right.text[1:2] == last:
        return True  # Two short bars are not one long bar.
    if right.has_added_brackets and len(character(left_label)) == 1 and character(left_label).isalpha():
        return True  # f (1/2) is a product, and f(1/2) is not.
    if left_label == ROOT and last != ")" and role_of(right.phrase) not in ("binary", "relation", "punctuation"):
        return first != "/"  # √2 x
    if root := _STARTS_WITH_ROOT.match(right.text):
        could_be_power = bool(root["index"]) and role_of(left.phrase) not in ("binary", "relation")
        return could_be_power or last_node(left.phrase).has_scripts  # 2 ⁵√32, and 2⁵ √32
    return False


def _letters_that_spell_names(words: list[Word]) -> set[int]:
    """Separate letters such as l and n, which together would be read as a function."""
    indices: set[int] = set()
    letters = ""
    for index, word in enumerate(words):
        letters = letters + word.text[0] if _starts_with_letter(word) else ""
        continues = len(word.text) == 1 and index + 1 < len(words) and _starts_with_letter(words[index + 1])
        if not continues:
            if letters in _NAMES:
                indices.update(range(index - len(letters) + 2, index + 1))
            letters = ""
    return indices


def _starts_with_letter(word: Word) -> bool:
    return re.fullmatch("[A-Za-z]", character(label_of(word.phrase))) is not None
