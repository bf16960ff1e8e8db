"""The spaces without which a line of text would have another meaning. They are kept in scripts too."""

import re
from typing import NamedTuple

from strokeapp.notation.phrases import Phrase, first_node, label_of, last_node, role_of
from strokeapp.notation.text.characters import COMBINING, RADICALS, RAISED, character
from strokeapp.notation.tree import ACCENTS, BRACES, FUNCTIONS, ROOT, WORDS

_NAMES = {
    *(label[1:] for label in (*FUNCTIONS, *ACCENTS, *BRACES)),
    *(name for words in WORDS for name in words.split() if name.isalpha()),
    *("root", "matrix", "cases", "overset", "underset"),
}
"""The words that have a meaning of their own in the text."""
_ABBREVIATIONS = [word for word in WORDS if "." in word]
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
    return between_pairs | _letters_that_spell_names(words) | _dots_of_abbreviations(words) | _listed_numbers(words)


def _would_merge(left: Word, right: Word) -> bool:
    left_label, last, first = label_of(left.phrase), left.text[-1], right.text[0]
    if first_node(right.phrase).has_left_scripts:
        return True  # x ²y
    if "word" in (role_of(left.phrase), role_of(right.phrase)):
        return not (left.text in ("(", "[") or right.text in (")", "]", ",", "."))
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
        letters = letters + _letter(word) if _letter(word) else ""
        following = words[index + 1] if index + 1 < len(words) else None
        joins_following = following and _letter(following) and not last_node(following.phrase).has_left_scripts
        continues = letters and joins_following and not last_node(word.phrase).has_scripts
        if not continues:
            if letters in _NAMES:
                indices.update(range(index - len(letters) + 2, index + 1))
            letters = ""
    return indices


def _letter(word: Word) -> str:
    """The word's Latin letter, if it is one, with or without scripts."""
    text = character(label_of(word.phrase))
    return text if re.fullmatch("[A-Za-z]", text) and not last_node(word.phrase).has_labels else ""


def _dots_of_abbreviations(words: list[Word]) -> set[int]:
    """Break up symbols that spell s.t., after the first dot."""
    symbols = [character(label_of(word.phrase)) for word in words]
    return {
        start + abbreviation.index(".") + 1
        for abbreviation in _ABBREVIATIONS
        for start in range(len(words))
        if symbols[start : start + len(abbreviation)] == list(abbreviation)
    }


def _listed_numbers(words: list[Word]) -> set[int]:
    """A comma between two digits is a decimal comma, unless a space follows it."""
    return {
        index
        for index in range(2, len(words))
        if words[index - 2].text[-1].isdecimal() and words[index - 1].text == "," and words[index].text[0].isdecimal()
    }
