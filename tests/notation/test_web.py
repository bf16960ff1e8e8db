"""The LaTeX works where people paste it: in pdfLaTeX, KaTeX and MathJax."""

import shutil
import subprocess
from importlib.resources import files
from random import Random

import pytest

from strokeapp.notation.latex import fails_on_web, has_web_spelling, latex, needs_unicode_engine, preamble
from strokeapp.notation.symbols import symbol, table
from strokeapp.notation.tree import DECIMAL_COMMA, FRACTION, QUAD, ROOT, UNDERBRACE, Node, Part
from strokeapp.notation.typed_latex import read_latex
from tests import trees
from tools.symbols.web import marking, receivers

needs_node = pytest.mark.skipif(not receivers.are_installed(), reason=receivers.NOT_INSTALLED)
RESPELLED = [label for label, entry in table().items() if entry.web_spelling]


@pytest.mark.parametrize(
    ("labels", "written", "packages"),
    [
        ([r"\mathds{R}"], r"\mathbb{R}", ["amssymb"]),
        ([r"\ohm"], r"\Omega", []),
        ([r"\upmu", "m"], r"\mu m", []),
        ([r"\Alpha"], r"\mathrm{A}", []),
        (["a", r"\questeq", "b"], r"a \overset{?}{=} b", ["amsmath"]),
        (["9", r"\degree", "C"], r"9^\circ C", []),
        ([r"\degree", r"\degree"], r"{}^\circ {}^\circ", []),
        ([r"\jupiter"], r"\text{\jupiter}", ["amsmath", "wasysym"]),
    ],
)
def test_a_formula_uses_the_equivalent_and_needs_its_packages(labels, written, packages):
    tree = list(map(Node, labels))
    assert (latex(tree), preamble(tree)) == (written, [rf"\usepackage{{{name}}}" for name in packages])
    assert not needs_unicode_engine(tree)


def test_a_degree_sign_is_raised_once_and_makes_no_double_script():
    assert latex([Node("9", {Part.SUP: [Node(r"\degree")]})]) == r"9^\circ"
    assert latex([*read_latex("x^2"), Node(r"\degree")]) == r"x^2 {}^\circ"


@pytest.mark.parametrize("source", [r"\Psi @", r"\sqrt[{{}^{12}x^{34}}]{y}", r"{\underset{a}{x}}_b"])
def test_spellings_that_avoid_faults_of_katex_and_mathjax(source):
    assert latex(read_latex(source)) == source


def test_the_commands_that_remain_are_named_once():
    tree = [Node(r"\mathds{R}", {Part.SUP: [Node(r"\jupiter")]}), Node(r"\leftouterjoin"), Node(r"\jupiter")]
    assert (fails_on_web(tree), needs_unicode_engine(tree)) == ([r"\jupiter", r"\leftouterjoin"], True)
    assert (symbol(r"\mathds{R}").works_on_web, has_web_spelling(r"\mathds{R}")) == (False, True)


@pytest.mark.parametrize("label", [FRACTION, QUAD, DECIMAL_COMMA, UNDERBRACE, r"\sin", r"\hat", "if", "my own"])
def test_labels_outside_the_table_work(label):
    assert symbol(label).works_on_web


@pytest.fixture(scope="module")
def formulas():
    """Each web spelling in several places, and random trees."""
    random, labels = Random(0), [label for label, entry in table().items() if entry.everyday]
    scripted = ([Node("x"), Node(label), Node(label, {Part.SUP: [Node(label)]}), Node("y")] for label in RESPELLED)
    return [*scripted, *(trees.random_formula(random, labels, taught=["my word"]) for _ in range(150))]


@needs_node
def test_katex_and_mathjax_refuse_a_symbol_exactly_if_it_is_reported():
    rows = [[Node("x"), Node(label), Node("y")] for label in table() if label != ROOT]
    complaints = receivers.complaints(list(map(latex, rows)))
    assert [
        row[1].label for row, why in zip(rows, complaints, strict=True) if bool(why) != bool(fails_on_web(row))
    ] == []


@needs_node
def test_katex_and_mathjax_accept_formulas(formulas):
    sources = list(map(latex, formulas))
    assert [pair for pair in zip(receivers.complaints(sources), sources, strict=True) if pair[0]] == []


@needs_node
def test_the_table_is_what_the_tool_makes(tmp_path):
    stored = files("strokeapp").joinpath("assets/symbols.json").read_text(encoding="utf-8")
    (path := tmp_path / "symbols.json").write_text(stored, encoding="utf-8")
    marking.mark(path)
    assert path.read_text(encoding="utf-8").splitlines() == stored.splitlines()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex on PATH")
def test_pdflatex_accepts_formulas_with_their_own_preambles(formulas, tmp_path):
    by_preamble = {}
    for tree in formulas:
        by_preamble.setdefault("".join(sorted(preamble(tree))), []).append(rf"\setbox0\hbox{{${latex(tree)}$}}")
    for packages, boxes in by_preamble.items():
        lines = [
            rf"\documentclass{{article}}\tracinglostchars=3{packages}\begin{{document}}",
            *boxes,
            r"\end{document}",
        ]
        (tmp_path / "formulas.tex").write_text("\n".join(lines), encoding="utf-8")
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "formulas.tex"]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", check=False)
        if ".sty' not found" in result.stdout:
            pytest.skip(f"TeX lacks one of {packages}")
        assert result.returncode == 0, result.stdout[-800:]
