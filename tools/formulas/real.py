"""Real formulas to learn from: InkML documents with a group for each symbol, and MathML that refers to the groups."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from random import Random
from xml.etree.ElementTree import Element, ParseError
from zipfile import ZipFile

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Ink
from strokeapp.engine.thinning import thinned
from strokeapp.formats.text import decode
from strokeapp.models.formula.vocabulary import Link, usual_name
from strokeapp.notation.tree import FRACTION, ROOT
from tools.formulas.writing import NO_PARENT, Written
from tools.made.shapes import Shape, Stroke

_LARGEST = 90
_LABELS = {r"\lt": "<", r"\gt": ">", r"\sqrt": ROOT}
_SCRIPTS = {
    **dict.fromkeys(("msub", "munder"), (Link.SUB,)),
    **dict.fromkeys(("msup", "mover"), (Link.SUP,)),
    **dict.fromkeys(("msubsup", "munderover"), (Link.SUB, Link.SUP)),
}
_HOLDERS = {"mfrac": (Link.ABOVE, Link.BELOW), "mroot": (Link.INSIDE, Link.INDEX)}


def real_formulas(paths: Sequence[Path]) -> tuple[list[Written], list[str]]:
    """The formulas in files, folders and zips, and the reason why each of the other documents was left out."""
    formulas, complaints = [], []
    for name, content in _documents(paths):
        try:
            formulas.append(_Document(ElementTree.fromstring(decode(content).text.strip())).written())
        except (ValueError, ParseError, DefusedXmlException) as error:
            complaints.append(f"{name}: {error}")
    return formulas, complaints


def redrawn(formula: Written, random: Random) -> Written:
    """A little stretched, slanted and turned, as a whole and symbol by symbol."""

    def bent(stroke: Stroke, about: complex, linear: complex, conjugate: complex) -> Stroke:
        return about + (stroke - about) * (1 + linear) + (stroke - about).conj() * conjugate

    def noise(real: float, imaginary: float) -> complex:
        return complex(random.gauss(0, real), random.gauss(0, imaginary))

    shapes: list[Shape] = [[] for _ in formula.labels]
    for stroke, owner in zip(formula.strokes, formula.owners, strict=True):
        shapes[owner].append(stroke)
    bends = [
        (np.concatenate(shape).mean(), *(noise(0.06, 0.05) * (label not in (FRACTION, ROOT)) for _ in range(2)))
        for shape, label in zip(shapes, formula.labels, strict=True)
    ]
    slant = random.gauss(0, 0.06)
    whole = (0j, 1j * (slant + random.gauss(0, 0.02)), complex(random.gauss(0, 0.07), -slant))
    strokes = [bent(bent(s, *bends[owner]), *whole) for s, owner in zip(formula.strokes, formula.owners, strict=True)]
    return Written(strokes, formula.owners, formula.labels, formula.parents, formula.links)


def _documents(paths: Sequence[Path]) -> Iterator[tuple[str, bytes]]:
    for path in paths:
        if path.suffix.lower() == ".zip":
            with ZipFile(path) as archive:
                names = [name for name in archive.namelist() if name.lower().endswith(".inkml")]
                yield from ((f"{path}/{name}", archive.read(name)) for name in names)
        else:
            yield from (
                (str(file), file.read_bytes()) for file in (sorted(path.rglob("*.inkml")) if path.is_dir() else [path])
            )


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _id(element: Element) -> str:
    return next((value for name, value in element.attrib.items() if name.rpartition("}")[2] == "id"), "")


def _all(element: Element, tag: str) -> list[Element]:
    return [child for child in element if _tag(child) == tag]


class _Document:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._groups = [group for group in root.iter() if _tag(group) == "traceGroup" and _all(group, "traceView")]
        self._symbols = {
            note.get("href", "").removeprefix("#"): number
            for number, group in enumerate(self._groups)
            for note in _all(group, "annotationXML")
        }
        truths = ((note.text or "").strip() for group in self._groups for note in _all(group, "annotation")[:1])
        self._labels = [usual_name(_LABELS.get(truth, truth)) for truth in truths]
        self._links: dict[int, tuple[int, Link]] = {}

    def written(self) -> Written:
        maths = [element for element in self._root.iter() if _tag(element) == "math"]
        if not maths or not self._groups or len(self._labels) < len(self._groups):
            raise ValueError("it needs MathML, and a labelled group for each symbol")
        self._links[self._row(list(maths[0]))[0]] = (NO_PARENT, Link.RIGHT)
        if len(self._links) != len(self._groups):
            raise ValueError("its MathML leaves out a symbol")
        owners = {
            view.get("traceDataRef", "").removeprefix("#"): number
            for number, group in enumerate(self._groups)
            for view in _all(group, "traceView")
        }
        traces = [trace for trace in _all(self._root, "trace") if _id(trace) in owners]
        order = list(dict.fromkeys(owners[_id(trace)] for trace in traces))
        if len(order) != len(self._groups) or len(traces) > _LARGEST:
            raise ValueError(f"a symbol has no ink, or there are more than {_LARGEST} strokes")
        ink = Ink.from_strokes(
            [point.split()[:2] for point in (t.text or "").split(",") if point.strip()] for t in traces
        )
        if len(ink.stroke_sizes) < len(traces):
            raise ValueError("a trace is empty")
        parents, links = zip(*(self._links[symbol] for symbol in order), strict=True)
        return Written(
            strokes=[_thinned(stroke - ink.points[0]) / (ink.size or 1) for stroke in ink.strokes],
            owners=[order.index(owners[_id(trace)]) for trace in traces],
            labels=[self._labels[symbol] for symbol in order],
            parents=[NO_PARENT if parent == NO_PARENT else order.index(parent) for parent in parents],
            links=list(links),
        )

    def _row(self, elements: list[Element]) -> tuple[int, int]:
        """Links the elements from left to right, and gives the first and last symbols on their baseline."""
        if not elements:
            raise ValueError("its MathML has an empty row")
        ends = list(map(self._element, elements))
        for (_, before), (after, _) in pairwise(ends):
            self._links[after] = (before, Link.RIGHT)
        return ends[0][0], ends[-1][1]

    def _element(self, element: Element) -> tuple[int, int]:
        tag, children = _tag(element), list(element)
        if tag in _SCRIPTS:
            first, last = self._row(children[:1])
            self._hang(children[1:], last, _SCRIPTS[tag])
            return first, last
        if children and tag not in (*_HOLDERS, "msqrt"):
            return self._row(children)
        if (own := self._symbols.get(_id(element))) is None:
            raise ValueError(f"no group refers to its <{tag}> {_id(element)}")
        if tag == "msqrt":
            self._links[self._row(children)[0]] = (own, Link.INSIDE)
        elif children:
            self._hang(children, own, _HOLDERS[tag])
            self._labels[own] = FRACTION if tag == "mfrac" else ROOT
        return own, own

    def _hang(self, elements: list[Element], parent: int, links: Sequence[Link]) -> None:
        if len(elements) != len(links):
            raise ValueError("a script, fraction or root has the wrong number of parts")
        for element, link in zip(elements, links, strict=True):
            self._links[self._element(element)[0]] = (parent, link)


def _thinned(stroke: Floats) -> Stroke:
    """By its own size, as a formula's strokes are."""
    return np.array(thinned([stroke])[0]) + complex(*stroke[0])
