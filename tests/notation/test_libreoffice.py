"""What LibreOffice Math makes of the MathML. It saves what it understood as MathML of its own, which is compared."""

import html
import re
import shutil
import subprocess
from collections import Counter
from random import Random
from xml.etree import ElementTree

import pytest

from strokeapp.notation.mathml import mathml
from strokeapp.notation.symbols import table
from strokeapp.notation.tree import ACCENTS, FRACTION, LINES, ROOT, TABLE, Node, Part, walk
from strokeapp.notation.typed_latex import read_latex
from tests import trees
from tools.formulas.synthesis.typed_trees import tree_of

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed: no soffice on PATH")

NAMESPACE = "{http://www.w3.org/1998/Math/MathML}"
END = Node("end of formula")
"""LibreOffice drops all that follows some errors, so each formula is checked to reach this."""
SOURCES = [
    r"x^2 + y_{i_j} = -1",
    r"\binom{n}{k} + \frac{1}{2}",
    r"\hat{x}^2 \bar{y} \vec{v} \tilde{a} \dot{b} \ddot{c} \underline{d} \overline{a+b} \widehat{abc}",
    r"= (0, 1] \cup | x \sum + \int_0^1",
    r"f'(x) := \begin{cases} 1 & x > 0 \\ \sqrt[3]{x} \end{cases}",
]
LAYOUTS = r"{}^{14}_6 C \xrightarrow[b]{a} \underbrace{1{,}5 x}_n \quad \overset{?}{=} {}^a \sum_i \text{ if } -y"


def lines(rows):
    return [Node(LINES, cells=[[row] for row in rows])]


def could_be_markup(entry):
    """Other symbols are all quoted alike, and LibreOffice takes seconds to find fonts for them."""
    return entry.everyday or entry.role == "operator" or (entry.character or "").isascii()


@pytest.fixture(scope="module")
def formulas():
    random = Random(0)
    small = (tree for tree in iter(lambda: trees.random_formula(random), None) if len(list(walk(tree))) < 40)
    labels = [label for label, entry in table().items() if label != ROOT and could_be_markup(entry)]
    return [
        *map(tree_of, SOURCES),
        read_latex(LAYOUTS),
        [Node(label) for label in trees.TAUGHT],
        *(lines(next(small) for _ in range(10)) for _ in range(3)),
        lines([Node(label, {Part.SUB: [Node(label)]})] for label in labels),
    ]


@pytest.fixture(scope="module")
def convert(tmp_path_factory):
    folder = tmp_path_factory.mktemp("libreoffice")

    def convert(formulas, suffix):
        names = [f"{number}.mml" for number in range(len(formulas))]
        for name, tree in zip(names, formulas, strict=True):
            (folder / name).write_text(mathml([*tree, END]), encoding="utf-8")
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", suffix, *names]
        subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=120)
        return [(folder / suffix / name).with_suffix(f".{suffix}") for name in names]

    return convert


@pytest.fixture(scope="module")
def saved_markup(formulas, convert):
    paths = convert(formulas, "mml")
    if not any(path.exists() for path in paths):
        pytest.skip("soffice wrote no formula: LibreOffice is installed without Math")
    return paths


def structures_of_tree(tree):
    kinds = {FRACTION: "fraction", ROOT: "root", TABLE: "table", LINES: "table"} | dict.fromkeys(ACCENTS, "accent")
    return Counter(kinds[node.label] for node in walk(tree) if node.label in kinds)


def structures_of_markup(root):
    """A formula that is broken into lines has one table too many."""
    kinds = {"mfrac": "fraction", "msqrt": "root", "mroot": "root", "mtable": "table"}
    counts = Counter()
    for element in root.iter():
        is_accent = "true" in (element.get("accent"), element.get("accentunder"))
        if kind := "accent" if is_accent else kinds.get(element.tag.removeprefix(NAMESPACE)):
            counts[kind] += 1
    return counts


def read_markup(path):
    """LibreOffice writes HTML's entities, which an XML parser does not know."""
    markup = re.sub(r"&\w+;", lambda entity: html.escape(html.unescape(entity[0])), path.read_text(encoding="utf-8"))
    return ElementTree.fromstring(markup).find(f"{NAMESPACE}semantics")[0]


def test_no_accent_binomial_or_line_is_changed(formulas, saved_markup):
    for tree, path in zip(formulas, saved_markup, strict=True):
        understood = read_markup(path)
        assert structures_of_markup(understood) == structures_of_tree(tree), path
        assert "".join(understood.itertext()).strip().endswith(END.label), path


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="no pdftotext on PATH to read LibreOffice's pages")
@pytest.mark.usefixtures("saved_markup")
def test_no_error_mark_is_drawn(formulas, convert):
    for path in convert(formulas[:-1], "pdf"):  # The list of symbols does not fit on a page.
        page = subprocess.check_output(["pdftotext", "-enc", "UTF-8", path, "-"], encoding="utf-8")
        assert END.label in page, path
        assert "¿" not in page, path
