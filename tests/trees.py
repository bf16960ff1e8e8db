"""Random formula trees, and checks that each notation is well formed."""

import re
from xml.etree import ElementTree

import typst

from strokeapp.engine.ink import Link
from strokeapp.models.formula.context.vocabulary import allows
from strokeapp.notation.parsing import parse
from strokeapp.notation.phrases import PAIRS
from strokeapp.notation.symbols import table
from strokeapp.notation.tree import ACCENTS, FRACTION, FUNCTIONS, LINES, PRIME, ROOT, TABLE, Node, Part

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
    PRIME,
]
"""Labels that are markup in some notation, or that the writers treat specially."""
TAUGHT = ["smiley face", "a_b^{c", "50% & $5 #1", r"\input{x}", "</mi>", 'say "x"', "~", "}{", "x\\"]
_CHILD_COUNTS = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}


def random_formula(random, labels=None):
    labels = labels or list(table())

    def row(depth, least=0):
        return [node for _ in range(random.randint(least, 4 if depth < 2 else 2)) for node in nodes(depth + 1)]

    def nodes(depth):
        kind = random.random() if depth < 4 else 1
        if kind < 0.06:
            cells = [
                [row(depth + 1, 1) for _ in range(random.choice((1, 2, 3, 11)))] for _ in range(random.randint(1, 3))
            ]
            closing = [Node(random.choice(list(PAIRS.values())))] * (random.random() < 0.7)
            return [Node(random.choice(list(PAIRS))), Node(TABLE, cells=cells), *closing]
        if kind < 0.3:
            label = random.choice([FRACTION, FRACTION, ROOT, random.choice(ACCENTS)])
        else:
            label = random.choice(random.choices([SPECIAL_LABELS, labels, FUNCTIONS, TAUGHT], (10, 4, 1, 1))[0])
        chance = 0 if depth >= 4 else 0.2
        parts = {
            part: row(depth, 1)
            for part in Part
            if allows(label, Link[part.name])
            and not (part is Part.INSIDE and label in PAIRS)
            and random.random() < (chance if part in (Part.SUB, Part.SUP, Part.INDEX) else 4.5 * chance)
        }
        return [Node(label, parts)]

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
