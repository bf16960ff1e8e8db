"""What a PDF page's content paints, with the forms that it uses."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from ctypes import addressof, c_ulong, c_ushort, sizeof
from typing import NamedTuple

import pypdfium2.raw as pdfium

from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.readers.pdf import objects, rendering
from strokeapp.formats.readers.pdf.objects import Handle
from strokeapp.formats.vector.drawing import Area, Budget, Drawing, Matrix, Paint, Picture, Shape, Text

_INVISIBLE_TEXT = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_LETTERS_PER_HEIGHT = 2
_MIN_PAPER_SHARE = 0.25
"""Of the page. A smaller picture is not examined for being paper."""


class _Placed(NamedTuple):
    """A page object, with what it takes from the forms round it."""

    handle: Handle
    matrix: Matrix
    forms: tuple[Handle, ...] = ()
    clips: tuple[Area, ...] = ()
    opacity: float = 1
    blends: bool = False


def add_to(drawing: Drawing, page: Handle, handles: Sequence[Handle], matrix: Matrix, budget: Budget) -> None:
    """Add what some of a page's own objects paint."""
    clips = _Clips(budget)
    everything = list(_placed_objects(handles, matrix, clips))
    rendering.set_active([*objects.top_objects(page), *(placed.handle for placed in everything)], False)
    by_kind = defaultdict(list)
    for placed in everything:
        by_kind[pdfium.FPDFPageObj_GetType(placed.handle)].append(placed)
    drawing.shapes += _shapes(_on_shown_layers(page, by_kind[pdfium.FPDF_PAGEOBJ_PATH]), clips, budget)
    drawing.pictures += _pictures(page, _on_shown_layers(page, by_kind[pdfium.FPDF_PAGEOBJ_IMAGE]))
    drawing.texts += [_text(placed) for placed in by_kind[pdfium.FPDF_PAGEOBJ_TEXT] if _is_visible_text(placed.handle)]


def shapes_of(handles: Sequence[Handle], budget: Budget) -> Iterator[Shape]:
    """The paths among some objects and in their forms, in the objects' own coordinates."""
    clips = _Clips(budget)
    placed = _placed_objects(handles, Matrix(), clips)
    paths = (one for one in placed if pdfium.FPDFPageObj_GetType(one.handle) == pdfium.FPDF_PAGEOBJ_PATH)
    return _shapes(paths, clips, budget)


def _shapes(paths: Iterable[_Placed], clips: "_Clips", budget: Budget) -> Iterator[Shape]:
    for placed in paths:
        shape = objects.shape_of(placed.handle, placed.matrix, budget)
        shape.fill, shape.stroke = _in_forms(shape.fill, placed), _in_forms(shape.stroke, placed)
        shape.clips = placed.clips + clips.of(placed.handle, placed.matrix)
        if shape.area.subpaths:
            yield shape


def _placed_objects(handles: Sequence[Handle], matrix: Matrix, clips: "_Clips") -> Iterator[_Placed]:
    """In the order painted."""
    waiting = [_Placed(handle, matrix) for handle in reversed(handles)]
    count = len(waiting)
    while waiting:
        if count > limits.PDF_OBJECTS:
            raise InkError(f"the page has more than {limits.PDF_OBJECTS:,} objects")
        yield (placed := waiting.pop())
        if pdfium.FPDFPageObj_GetType(placed.handle) == pdfium.FPDF_PAGEOBJ_FORM:
            group = objects.fill_of(placed.handle)
            inner = _Placed(
                None,
                placed.matrix.after(objects.matrix_of(placed.handle)),
                (*placed.forms, placed.handle),
                placed.clips + clips.of(placed.handle, placed.matrix),
                placed.opacity * group.opacity,
                placed.blends or group.blends,
            )
            children = objects.children(placed.handle)
            count += len(children)
            waiting += (inner._replace(handle=child) for child in reversed(children))


def _in_forms(paint: Paint | None, placed: _Placed) -> Paint | None:
    return paint and Paint(paint.colour, paint.opacity * placed.opacity, paint.blends or placed.blends)


class _Clips:
    """Many objects share one clip, which is converted once."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._areas: dict[tuple[int, Matrix], Area] = {}

    def of(self, page_object: Handle, matrix: Matrix) -> tuple[Area, ...]:
        clip = pdfium.FPDFPageObj_GetClipPath(page_object)
        areas = []
        for path in range(pdfium.FPDFClipPath_CountPaths(clip)):
            if (count := pdfium.FPDFClipPath_CountPathSegments(clip, path)) <= 0:
                continue
            key = addressof(pdfium.FPDFClipPath_GetPathSegment(clip, path, 0).contents), matrix
            if key not in self._areas:
                self._budget.spend(0, count)
                segments = (pdfium.FPDFClipPath_GetPathSegment(clip, path, index) for index in range(count))
                # PDFium does not tell the clip's rule. Where the two differ, a clip mostly means to cut a hole.
                self._areas[key] = Area(objects.subpaths(segments, matrix, self._budget), even_odd=True)
            areas.append(self._areas[key])
        return tuple(areas)


def _on_shown_layers(page: Handle, painted: Sequence[_Placed]) -> list[_Placed]:
    """PDFium does not tell whether a layer is on. So each form or marked part is rendered alone."""
    groups = defaultdict(list)
    for placed in painted:
        marks = (
            pdfium.FPDFPageObj_GetMark(placed.handle, n) for n in range(pdfium.FPDFPageObj_CountMarks(placed.handle))
        )
        layer_marks = [mark for mark in marks if _is_layer_mark(mark)]
        if key := tuple(addressof(handle.contents) for handle in (*placed.forms, *layer_marks)):
            groups[key].append(placed)
    hidden: set[int] = set()
    for group in list(groups.values())[: rendering.MAX_PROBES]:
        if not rendering.paints_anything(page, [*group[0].forms, *(placed.handle for placed in group)]):
            hidden.update(map(id, group))
    return [placed for placed in painted if id(placed) not in hidden]


def _is_layer_mark(mark: Handle) -> bool:
    name, size = (c_ushort * 3)(), c_ulong()
    pdfium.FPDFPageObjMark_GetName(mark, name, sizeof(name), size)
    return bytes(name) == "OC\0".encode("utf-16-le")


def _pictures(page: Handle, images: Sequence[_Placed]) -> list[Picture]:
    _, page_box = objects.page_frame(page)
    boxes = [objects.box_of(placed.handle, placed.matrix) for placed in images]
    is_large = sum(map(page_box.shared_area, boxes)) > _MIN_PAPER_SHARE * page_box.area
    handles = [handle for placed in images for handle in (*placed.forms, placed.handle)]
    is_plain = is_large and rendering.shows_only_paper(page, handles)
    return [Picture(box, is_plain) for box in boxes]


def _is_visible_text(text: Handle) -> bool:
    """Programs put the words that they recognised under handwriting and scans, to make them searchable."""
    return pdfium.FPDFTextObj_GetTextRenderMode(text) not in _INVISIBLE_TEXT and objects.fill_of(text).opacity > 0


def _text(placed: _Placed) -> Text:
    box = objects.box_of(placed.handle, placed.matrix)
    shorter = min(box.width, box.height)
    return Text(box, round(_LETTERS_PER_HEIGHT * box.size / shorter) if shorter else 0)
