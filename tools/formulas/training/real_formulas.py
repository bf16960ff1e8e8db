"""Real formulas to learn from: InkML documents with a group for each symbol, and MathML that refers to the groups."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import pairwise
from pathlib import Path, PurePath
from random import Random

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import Ink
from strokeapp.engine.thinning import thinned
from strokeapp.errors import FileError
from strokeapp.formats.file_trees import Disk, FileTree
from strokeapp.formats.readers.inkml.labels import label
from strokeapp.formats.readers.inkml.references import References
from strokeapp.formats.readers.inkml.traces import decoded
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import xmltree
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.models.formula.context.vocabulary import Link, usual_name
from strokeapp.notation.tree import FRACTION, ROOT
from tools.formulas.synthesis.synthesiser import NO_PARENT, Written
from tools.symbol_synthesis.shapes import Shape, Stroke

_LARGEST = 90
_SCRIPTS = {
    **dict.fromkeys(("msub", "munder"), (Link.SUB,)),
    **dict.fromkeys(("msup", "mover"), (Link.SUP,)),
    **dict.fromkeys(("msubsup", "munderover"), (Link.SUB, Link.SUP)),
}
_HOLDERS = {"mfrac": (Link.ABOVE, Link.BELOW), "mroot": (Link.INSIDE, Link.INDEX)}


def real_formulas(paths: Sequence[Path]) -> tuple[list[Written], list[str]]:
    """The formulas in files, folders and zips, and the reason why each of the other documents was left out."""
    formulas, complaints = list[Written](), list[FileError]()
    for tree, path in _documents(paths, complaints):
        try:
            formulas.append(_Document(Source.open(tree, path, lambda _warning: None)).written())
        except FileError as error:
            complaints.append(error)
    return formulas, list(map(str, complaints))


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
        (np.concatenate(shape).mean(), *(noise(0.06, 0.05) * (name not in (FRACTION, ROOT)) for _ in range(2)))
        for shape, name in zip(shapes, formula.labels, strict=True)
    ]
    slant = random.gauss(0, 0.06)
    whole = (0j, 1j * (slant + random.gauss(0, 0.02)), complex(random.gauss(0, 0.07), -slant))
    strokes = [bent(bent(s, *bends[owner]), *whole) for s, owner in zip(formula.strokes, formula.owners, strict=True)]
    return Written(strokes, formula.owners, formula.labels, formula.parents, formula.links)


def _documents(paths: Sequence[Path], complaints: list[FileError]) -> Iterator[tuple[FileTree, PurePath]]:
    disk = Disk()
    for path in paths:
        if path.suffix.lower() == ".zip":
            with closing(disk.archive(path)) as archive:
                yield from ((archive, file) for file in archive.files() if file.suffix.lower() == ".inkml")
        elif path.is_dir():
            yield from ((disk, file) for file in disk.files(path, complaints.append) if file.suffix.lower() == ".inkml")
        else:
            yield disk, path


class _Document:
    def __init__(self, source: Source) -> None:
        self._error, self._root = source.error, xmltree.parse(source)
        self._references = References(source, self._root)
        self._traces = decoded(source, self._root, self._references)
        self._groups = [group for group in self._root.walk() if group.tag == "tracegroup" and group.all("traceview")]
        self._symbols = {
            note.get("href").removeprefix("#"): number
            for number, group in enumerate(self._groups)
            for note in group.all("annotationxml")
        }
        self._labels = [usual_name(name) for name in map(label, self._groups) if name]
        self._links: dict[int, tuple[int, Link]] = {}

    def written(self) -> Written:
        maths = [element for element in self._root.walk() if element.tag == "math"]
        if not maths or not self._groups or len(self._labels) < len(self._groups):
            raise self._error("it needs MathML, and a labelled group for each symbol")
        self._links[self._row(maths[0].children)[0]] = (NO_PARENT, Link.RIGHT)
        if len(self._links) != len(self._groups):
            raise self._error("its MathML leaves out a symbol")
        owners = {
            self._references.find(view.get("tracedataref"), "trace"): number
            for number, group in enumerate(self._groups)
            for view in group.all("traceview")
        }
        traces = [trace for element, trace in self._traces.items() if element in owners and trace.is_drawn]
        order = list(dict.fromkeys(owners[trace.element] for trace in traces))
        if len(order) != len(self._groups) or len(traces) > _LARGEST:
            raise self._error(f"a symbol has no ink, or there are more than {_LARGEST} strokes")
        ink = Ink(np.concatenate([trace.table[:, :2] for trace in traces]), tuple(len(trace.table) for trace in traces))
        parents, links = zip(*(self._links[symbol] for symbol in order), strict=True)
        return Written(
            strokes=[_thinned(stroke - ink.points[0]) / (ink.size or 1) for stroke in ink.strokes],
            owners=[order.index(owners[trace.element]) for trace in traces],
            labels=[self._labels[symbol] for symbol in order],
            parents=[NO_PARENT if parent == NO_PARENT else order.index(parent) for parent in parents],
            links=list(links),
        )

    def _row(self, elements: list[Element]) -> tuple[int, int]:
        """Links the elements from left to right, and gives the first and last symbols on their baseline."""
        if not elements:
            raise self._error("its MathML has an empty row")
        ends = list(map(self._element, elements))
        for (_, before), (after, _) in pairwise(ends):
            self._links[after] = (before, Link.RIGHT)
        return ends[0][0], ends[-1][1]

    def _element(self, element: Element) -> tuple[int, int]:
        tag, children = element.tag, element.children
        if tag in _SCRIPTS:
            first, last = self._row(children[:1])
            self._hang(children[1:], last, _SCRIPTS[tag])
            return first, last
        if children and tag not in (*_HOLDERS, "msqrt"):
            return self._row(children)
        if (own := self._symbols.get(element.get("id"))) is None:
            raise self._error(f"no group refers to its <{tag}> {element.get('id')}", element.line)
        if tag == "msqrt":
            self._links[self._row(children)[0]] = (own, Link.INSIDE)
        elif children:
            self._hang(children, own, _HOLDERS[tag])
            self._labels[own] = FRACTION if tag == "mfrac" else ROOT
        return own, own

    def _hang(self, elements: list[Element], parent: int, links: Sequence[Link]) -> None:
        if len(elements) != len(links):
            raise self._error("a script, fraction or root has the wrong number of parts")
        for element, link in zip(elements, links, strict=True):
            self._links[self._element(element)[0]] = (parent, link)


def _thinned(stroke: Floats) -> Stroke:
    """By its own size, as a formula's strokes are."""
    return np.array(thinned([stroke])[0]) + complex(*stroke[0])
