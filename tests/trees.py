"""Random formula trees, and checks that each notation is well formed."""

import re
from xml.etree import ElementTree

import typst

from strokeapp.notation.parsing import parse
from strokeapp.notation.phrases import PAIRS
from strokeapp.notation.symbols import symbol, table
from strokeapp.notation.tree import (
    ACCENTS,
    BRACES,
    DECIMAL_COMMA,
    FRACTION,
    FUNCTIONS,
    LINES,
    PRIME,
    QUAD,
    ROOT,
    TABLE,
    WORDS,
    Node,
    Part,
    has_limits,
    role,
)

SPECIAL_LABELS = [
    *"xy12.,;:!/|-+=<>*'\"@",
    *PAIRS,
    *PAIRS.values(),
    r"\ldots",
    r"\sum",
    r"\int",
    r"\alpha",
    r"\&",
    r"\#",
    r"\rightarrow",
    r"\leftarrow",
    PRIME,
    DECIMAL_COMMA,
]
"""Labels that are markup in some notation, or that the writers treat specially."""
TAUGHT = ["smiley face", "a_b^{c", "50% & $5 #1", r"\input{x}", "</mi>", 'say "x"', "~", "}{", "x\\"]
_CHILD_COUNTS = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}


def chances_of_parts(label):
    """For each part that this label can have, how often it has it."""
    chances = dict.fromkeys((Part.LEFT_SUB, Part.LEFT_SUP), 0.04)
    if label not in ("-", "=", ".", ",", DECIMAL_COMMA, PRIME) and role(label) != "open":
        chances |= dict.fromkeys((Part.SUB, Part.SUP), 0.4 if label in BRACES else 0.2)
    if label == FRACTION:
        return chances | dict.fromkeys((Part.ABOVE, Part.BELOW), 0.9)
    if label in (ROOT, *ACCENTS, *BRACES):
        chances[Part.INSIDE] = 0.9
    if label == ROOT:
        chances[Part.INDEX] = 0.2
    # Over and under these, a label is a script. ½ and its like are fractions to the text's reader.
    if not (has_limits(label) or label in BRACES or symbol(label).name.startswith("vulgar fraction")):
        chances |= dict.fromkeys((Part.ABOVE, Part.BELOW), 0.3 if role(label) == "relation" else 0.02)
    return chances


def random_formula(random, labels=None, special_labels=SPECIAL_LABELS, taught=TAUGHT):
    kinds_of_label = [special_labels, labels or list(table()), FUNCTIONS, taught, WORDS]

    def row(depth, least=0):
        result = []
        for _ in range(random.randint(least, 4 if depth < 2 else 2)):
            result += [Node(QUAD)] * (bool(result) and random.random() < 0.08) + nodes(depth + 1)
        return result

    def nodes(depth):
        kind = random.random() if depth < 4 else 1
        if kind < 0.06:
            cells = [
                [row(depth + 1, 1) for _ in range(random.choice((1, 2, 3, 11)))] for _ in range(random.randint(1, 3))
            ]
            closing = [Node(random.choice(list(PAIRS.values())))] * (random.random() < 0.7)
            return [Node(random.choice(list(PAIRS))), Node(TABLE, cells=cells), *closing]
        if kind < 0.09:
            return [Node("1"), Node(random.choice([DECIMAL_COMMA, ","])), Node(random.choice("05"))]
        if kind < 0.33:
            label = random.choice([FRACTION, FRACTION, ROOT, random.choice(ACCENTS), random.choice(BRACES)])
        else:
            label = random.choice(random.choices(kinds_of_label, (10, 4, 1, 1, 1))[0])
        chances = chances_of_parts(label) if depth < 4 else {}
        return [Node(label, {part: row(depth, 1) for part, chance in chances.items() if random.random() < chance})]

    if random.random() < 0.1:
        return [Node(LINES, cells=[[row(0, 1)] for _ in range(2)])]
    return row(0, 1)


def check_latex(text):
    parse(text)
    commands = re.findall(r"\\[A-Za-z]+|\\.", text)
    assert commands.count(r"\left") == commands.count(r"\right")
    assert sorted(re.findall(r"\\begin\{(\w+)", text)) == sorted(re.findall(r"\\end\{(\w+)", text))
    assert not set("$%#\n") & set(re.sub(r"\\.", "", text))


def check_mathml(text):
    for element in ElementTree.fromstring(text).iter():
        tag = element.tag.removeprefix("{http://www.w3.org/1998/Math/MathML}")
        assert len(element) == _CHILD_COUNTS.get(tag, len(element)), text
        assert tag != "mmultiscripts" or (len(element) in (4, 6) and element[-3].tag.endswith("mprescripts")), text


def typst_complaints(formulas):
    """A (formula, reason) pair for each error or warning of the compiler."""
    try:
        source = "\n".join(f"$ {formula} $" for formula in formulas).encode()
        _, warnings = typst.compile_with_warnings(source, format="pdf", ignore_system_fonts=True)
        reasons = [warning.message for warning in warnings]
    except typst.TypstError as error:
        reasons = [str(error)]
    if not reasons or len(formulas) == 1:
        return [(formulas[0], reason) for reason in reasons]
    return typst_complaints(formulas[: len(formulas) // 2]) + typst_complaints(formulas[len(formulas) // 2 :])
