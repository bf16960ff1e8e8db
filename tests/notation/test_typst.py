"""What the Typst compiler makes of the Typst writer's output."""

import json
from itertools import product
from random import Random

import pytest
import typst as compiler

from strokeapp.notation.text.characters import character
from strokeapp.notation.tree import FRACTION, FUNCTIONS, ROOT, Node, Part
from strokeapp.notation.typst import typst
from tools.formulas.synthesis.typed_trees import tree_of

PIECES = [
    *map(tree_of, [*"f2!-=,;.:/()|", r"\alpha", r"\sin", r"\sum_i", "n_1", "x^2", "f'", "(a)", "[a]", "(a)^n", "!^2"]),
    *map(tree_of, [r"\frac12", r"\frac{(a)}{b_1}", r"\frac{n!}{f(x)}", r"\sqrt{x}", "x^{n!}", "x_{a_b}"]),
]
PLACES = [
    lambda row: row,
    lambda row: [Node("e", {Part.SUP: row})],
    lambda row: [Node(FRACTION, {Part.ABOVE: row, Part.BELOW: row})],
    lambda row: [Node(ROOT, {Part.INSIDE: row})],
]


def evaluate(expressions):
    source = f"#context [#metadata(({', '.join(expressions)},)) <values>]"
    return json.loads(compiler.query(source.encode(), "<values>", field="value", one=True, ignore_system_fonts=True))


def widths(*formulas):
    return evaluate(f"measure($ {formula} $).width.pt()" for formula in formulas)


def layout_of_tree(row):
    """The characters, with braces round each script, numerator, denominator and radicand."""
    layout = ""
    for node in row:
        sub, sup, above, below, inside = (
            layout_of_tree(node[part]) for part in (Part.SUB, Part.SUP, Part.ABOVE, Part.BELOW, Part.INSIDE)
        )
        structures = {FRACTION: f"{{{above}}}over{{{below}}}", ROOT: f"root{{{inside}}}"}
        layout += structures.get(node.label) or (node.label[1:] if node.label in FUNCTIONS else character(node.label))
        layout += scripts(sub, sup)
    return layout


def scripts(sub, sup):
    return (f"_{{{sub}}}" if sub else "") + (f"^{{{sup}}}" if sup else "")


def layout_of_content(content):
    """The same, for what the compiler parsed."""
    if not content or isinstance(content, str):
        return content or ""

    def field(name):
        return layout_of_content(content.get(name))

    match content["func"]:
        case "sequence":
            return "".join(map(layout_of_content, content["children"]))
        case "attach":
            return field("base") + scripts(field("b"), field("tr") + field("t"))
        case "primes":
            return "′" * content["count"]
        case "frac":
            return f"{{{field('num')}}}over{{{field('denom')}}}"
        case "root":
            return f"root{{{field('radicand')}}}"
    return (field("text") + field("body")).replace("≔", ":=").replace("≕", "=:").replace("⩴", "::=").replace("…", "...")


def test_typst_puts_every_symbol_where_the_tree_has_it():
    random = Random(0)
    rows = [left + right for left, right in product(PIECES, PIECES)]
    rows += [[node for piece in random.choices(PIECES, k=4) for node in piece] for _ in range(300)]
    formulas = [place(row) for row, place in product(rows, PLACES)]
    contents = evaluate(f"$ {typst(tree)} $" for tree in formulas)
    for tree, content in zip(formulas, contents, strict=True):
        assert layout_of_content(content) == layout_of_tree(tree), typst(tree)


@pytest.mark.parametrize(
    ("source", "reference"),
    [
        ("n_1!", "attach(n, b: 1)!"),
        ("x^2!", "attach(x, t: 2)!"),
        (r"\frac{1}{2}!", "frac(1, 2)!"),
        ("x := 1", "x colon.eq 1"),
        (r"\sqrt{x := 1}", "sqrt(x colon.eq 1)"),
    ],
)
def test_typst_typesets_it_as_wide_as_an_explicit_spelling(source, reference):
    written, expected = widths(typst(tree_of(source)), reference)
    assert written == pytest.approx(expected)


def test_the_cells_of_cases_are_an_em_apart():
    cases = typst(tree_of(r"\begin{cases} 10 & 1 < x \end{cases}"))
    written, without_gap, em = widths(cases, "cases(10 1 < x)", "#h(1em)")
    assert written - without_gap == pytest.approx(em, rel=0.1)
