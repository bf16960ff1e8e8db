from random import Random
from xml.etree import ElementTree

import pytest

from strokeapp.notation.mathml import mathml
from strokeapp.notation.starmath import starmath
from strokeapp.notation.tree import Node
from tests import trees
from tools.formulas.synthesis.typed_trees import tree_of

SCRIPT_TAGS = {"msub", "msup", "msubsup", "munder", "mover", "munderover"}


def parsed(tree):
    root = ElementTree.fromstring(mathml(tree))
    for element in root.iter():
        element.tag = element.tag.removeprefix("{http://www.w3.org/1998/Math/MathML}")
    return root


@pytest.mark.parametrize(
    ("source", "body", "annotation"),
    [
        ("x^2 - 10", "<msup><mi>x</mi><mn>2</mn></msup><mo>−</mo><mn>10</mn>", "x^{2} - 10"),
        (r"\frac{a}{b c}", "<mfrac><mi>a</mi><mrow><mi>b</mi><mi>c</mi></mrow></mfrac>", "{{a} over {b c}}"),
        (
            r"\sum_i a < 1",
            "<munder><mo>∑</mo><mi>i</mi></munder><mi>a</mi><mo>&lt;</mo><mn>1</mn>",
            "sum from {i} a &lt; 1",
        ),
        (
            r"\int_a \sin x",
            "<msub><mo>∫</mo><mi>a</mi></msub><mi>sin</mi><mo>&#x2061;</mo><mi>x</mi>",
            "int_{a} func sin x",
        ),
        ("x := 1", "<mi>x</mi><mo>:=</mo><mn>1</mn>", 'x ":=" 1'),
        (
            "- x = - 3 - y",
            '<mo>−</mo><mi>x</mi><mo>=</mo><mo form="prefix">−</mo><mn>3</mn><mo>−</mo><mi>y</mi>',
            "- x = - 3 - y",
        ),
        ("= x +", "<mo>=</mo><mi>x</mi><mo>+</mo>", "{} = x + {}"),
    ],
)
def test_markup(source, body, annotation):
    assert mathml(tree_of(source)) == (
        '<math xmlns="http://www.w3.org/1998/Math/MathML" display="block"><semantics>'
        f'<mrow>{body}</mrow><annotation encoding="StarMath 5.0">{annotation}</annotation></semantics></math>'
    )


@pytest.mark.parametrize("source", ["n ! - 1", "| x | - 1", "F |_0 - 1", r"a + \cdots + z"])
def test_a_sign_after_an_operand_is_no_prefix(source):
    assert [mo for mo in parsed(tree_of(source)).iter("mo") if mo.text in "+−" and mo.get("form")] == []


def test_there_is_one_outer_mrow_and_no_script_directly_in_a_script():
    random = Random(0)
    for tree in (trees.random_formula(random) for _ in range(100)):
        [[formula, annotation]] = parsed(tree)
        assert (formula.tag, annotation.text) == ("mrow", starmath(tree))
        for element in formula.iter():
            assert element.tag not in SCRIPT_TAGS or not SCRIPT_TAGS & {child.tag for child in element}


def test_characters_that_xml_forbids_are_left_out_of_the_annotation_too():
    assert "".join(parsed([Node("a\x01b\ud800")]).itertext()) == 'a b "a b "'


@pytest.mark.parametrize(
    ("source", "character", "side"), [(r"\overline{a+b}", "‾", "top"), (r"\underline{a+b}", "_", "bottom")]
)
def test_a_line_is_a_stretchy_accent_and_for_browsers_a_border(source, character, side):
    [[base, line]] = parsed(tree_of(source)).find("semantics/mrow")
    assert (line.text, line.get("stretchy")) == (character, "true")
    assert f"border-{side}:" in base.get("style")
