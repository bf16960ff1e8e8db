"""Real formulas for fine-tuning: InkML documents with one group per symbol, and MathML that refers to the groups."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import pairwise
from pathlib import Path, PurePath

import numpy as np

from strokeapp.engine.ink import Ink, Link
from strokeapp.errors import FileError
from strokeapp.formats.file_trees import Disk, FileTree
from strokeapp.formats.readers.inkml.labels import label
from strokeapp.formats.readers.inkml.references import References
from strokeapp.formats.readers.inkml.traces import decoded
from strokeapp.formats.source import Source
from strokeapp.formats.syntax import xmltree
from strokeapp.formats.syntax.xmltree import Element
from strokeapp.models.formula.context.vocabulary import usual_name
from strokeapp.notation.tree import FRACTION, ROOT
from tools.formulas.annotated_formula import MAX_STROKES, NO_PARENT, AnnotatedFormula, thinned_strokes

_SCRIPT_LINKS = {
    **dict.fromkeys(("msub", "munder"), (Link.SUB,)),
    **dict.fromkeys(("msup", "mover"), (Link.SUP,)),
    **dict.fromkeys(("msubsup", "munderover"), (Link.SUB, Link.SUP)),
}
_CONTAINER_LINKS = {"mfrac": (Link.ABOVE, Link.BELOW), "mroot": (Link.INSIDE, Link.INDEX)}


def read_real_formulas(paths: Sequence[Path]) -> tuple[list[AnnotatedFormula], list[str]]:
    """Return the formulas in files, folders and zips, and the reason why each other document was left out."""
    formulas, problems = list[AnnotatedFormula](), list[FileError]()
    for tree, path in _documents(paths, problems):
        try:
            formulas.append(_CrohmeDocument(Source.open(tree, path, lambda _warning: None)).formula())
        except FileError as error:
            problems.append(error)
    return formulas, list(map(str, problems))


def _documents(paths: Sequence[Path], problems: list[FileError]) -> Iterator[tuple[FileTree, PurePath]]:
    disk = Disk()
    for path in paths:
        if path.suffix.lower() == ".zip":
            with closing(disk.archive(path)) as archive:
                yield from ((archive, file) for file in archive.files() if file.suffix.lower() == ".inkml")
        elif path.is_dir():
            yield from ((disk, file) for file in disk.files(path, problems.append) if file.suffix.lower() == ".inkml")
        else:
            yield disk, path


class _CrohmeDocument:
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

    def formula(self) -> AnnotatedFormula:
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
        if len(order) != len(self._groups) or len(traces) > MAX_STROKES:
            raise self._error(f"a symbol has no ink, or there are more than {MAX_STROKES} strokes")
        ink = Ink(np.concatenate([trace.table[:, :2] for trace in traces]), tuple(len(trace.table) for trace in traces))
        parents, links = zip(*(self._links[symbol] for symbol in order), strict=True)
        return AnnotatedFormula(
            strokes=thinned_strokes(ink),
            owners=[order.index(owners[trace.element]) for trace in traces],
            labels=[self._labels[symbol] for symbol in order],
            parents=[NO_PARENT if parent == NO_PARENT else order.index(parent) for parent in parents],
            links=list(links),
        )

    def _row(self, elements: list[Element]) -> tuple[int, int]:
        """Link the elements from left to right, and return the first and last symbols on their baseline."""
        if not elements:
            raise self._error("its MathML has an empty row")
        ends = list(map(self._element, elements))
        for (_, before), (after, _) in pairwise(ends):
            self._links[after] = (before, Link.RIGHT)
        return ends[0][0], ends[-1][1]

    def _element(self, element: Element) -> tuple[int, int]:
        tag, children = element.tag, element.children
        if tag in _SCRIPT_LINKS:
            first, last = self._row(children[:1])
            self._link_children(children[1:], last, _SCRIPT_LINKS[tag])
            return first, last
        if children and tag not in (*_CONTAINER_LINKS, "msqrt"):
            return self._row(children)
        if (own := self._symbols.get(element.get("id"))) is None:
            raise self._error(f"no group refers to its <{tag}> {element.get('id')}", element.line)
        if tag == "msqrt":
            self._links[self._row(children)[0]] = (own, Link.INSIDE)
        elif children:
            self._link_children(children, own, _CONTAINER_LINKS[tag])
            self._labels[own] = FRACTION if tag == "mfrac" else ROOT
        return own, own

    def _link_children(self, elements: list[Element], parent: int, links: Sequence[Link]) -> None:
        if len(elements) != len(links):
            raise self._error("a script, fraction or root has the wrong number of parts")
        for element, link in zip(elements, links, strict=True):
            self._links[self._element(element)[0]] = (parent, link)
