"""Random formulas of kinds that are common by hand but rare in textbooks: short sums, matrices, limits and sets."""

import re
from functools import cache
from pathlib import Path
from random import Random

GRAMMAR = Path(__file__).parents[3] / "data" / "formula-grammar.txt"
_RULE_REFERENCE = re.compile(r"<([a-z]+)>")
_MAX_DEPTH = 9
_RECURSIVE_RULES = ("expr", "term", "factor", "small", "sub", "script", "anyterm")
"""Beyond the maximum depth, each of these becomes a letter."""
_REUSED_LETTER_SHARE = 0.3
"""A formula tends to use the same few letters again."""


@cache
def _rules() -> dict[str, tuple[list[str], list[float]]]:
    """Return each rule's choices and their weights."""
    rules: dict[str, tuple[list[str], list[float]]] = {}
    for line in GRAMMAR.read_text(encoding="utf-8").splitlines():
        if not line.startswith(";;"):
            name, _, choices = line.partition(" ")
            bodies, weights = rules.setdefault(name, ([], []))
            for weight, body in (choice.split(" ", 1) for choice in choices.split(" | ")):
                bodies.append(body)
                weights.append(float(weight))
    return rules


def random_latex(random: Random, rule: str = "formula") -> str:
    letters: list[str] = []

    def expanded(name: str, depth: int) -> str:
        if depth > _MAX_DEPTH and name in _RECURSIVE_RULES:
            name = "letter"
        if name == "letter" and letters and random.random() < _REUSED_LETTER_SHARE:
            return random.choice(letters)
        [body] = random.choices(*_rules()[name])
        text = _RULE_REFERENCE.sub(lambda inner: expanded(inner[1], depth + 1), body)
        if name == "letter":
            letters.append(text)
        return text

    return expanded(rule, 0)
