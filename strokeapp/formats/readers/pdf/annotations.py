"""Handwriting in a PDF page's annotations. The document is changed in memory only, and is never saved."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from ctypes import c_float

import pypdfium2.raw as pdfium

from strokeapp.engine import polylines
from strokeapp.errors import InkError
from strokeapp.formats import limits
from strokeapp.formats.points.colours import BLACK
from strokeapp.formats.readers.pdf import content, objects, rendering
from strokeapp.formats.readers.pdf.objects import Handle
from strokeapp.formats.vector.drawing import Area, Budget, Matrix, Paint, Shape, Subpath

_DRAWN = (pdfium.FPDF_ANNOT_INK, pdfium.FPDF_ANNOT_STAMP, pdfium.FPDF_ANNOT_LINE, pdfium.FPDF_ANNOT_POLYLINE)
"""Apple's Markup saves handwriting as stamps, and a ruler's fraction bar can be a line."""
_UNSEEN = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW


def take_ink(page: Handle, matrix: Matrix, budget: Budget) -> list[Shape]:
    """The strokes of the annotations that list the pen's points. Only other drawn annotations are left showing.

    The page's objects must have been made inactive.
    """
    with _annotations(page) as every:
        drawn = [
            annotation
            for annotation in every
            if pdfium.FPDFAnnot_GetSubtype(annotation) in _DRAWN and not pdfium.FPDFAnnot_GetFlags(annotation) & _UNSEEN
        ]
        for annotation in every:
            _show(annotation, False)
        _give_appearances(page, drawn)
        shapes = []
        for annotation in drawn:
            if strokes := _ink_list(annotation, matrix, budget):
                paint, width = _pen(annotation, budget)
                shapes += [Shape(Area([stroke]), None, paint, width) for stroke in strokes]
            else:
                _show(annotation, True)
        return shapes


def merge_stamps(page: Handle) -> bool:
    """If any annotations show, make them one form, which is the page's last object once it is loaded again."""
    with _annotations(page) as every:
        if all(pdfium.FPDFAnnot_GetFlags(annotation) & _UNSEEN for annotation in every):
            return False
    # Flattening clips to the page's own boxes, and overlooks those that it inherits.
    crop = objects.crop_box(page)
    pdfium.FPDFPage_SetMediaBox(page, *crop)
    pdfium.FPDFPage_SetCropBox(page, *crop)
    return bool(pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY) == pdfium.FLATTEN_SUCCESS)


@contextmanager
def _annotations(page: Handle) -> Iterator[list[Handle]]:
    count = pdfium.FPDFPage_GetAnnotCount(page)
    if count > limits.PDF_OBJECTS:
        raise InkError(f"the page has more than {limits.PDF_OBJECTS:,} annotations")
    handles = [handle for index in range(count) if (handle := pdfium.FPDFPage_GetAnnot(page, index))]
    try:
        yield handles
    finally:
        for handle in handles:
            pdfium.FPDFPage_CloseAnnot(handle)


def _show(annotation: Handle, is_shown: bool) -> None:
    pdfium.FPDFAnnot_SetFlags(annotation, 0 if is_shown else pdfium.FPDF_ANNOT_FLAG_HIDDEN)


def _give_appearances(page: Handle, annotations: Sequence[Handle]) -> None:
    """PDFium makes an appearance for each annotation that lacks one when it renders it. Only that tells its width."""
    if bare := [annotation for annotation in annotations if not pdfium.FPDFAnnot_HasKey(annotation, b"AP")]:
        for annotation in bare:
            _show(annotation, True)
        rendering.paints_anything(page, [], pdfium.FPDF_ANNOT)
        for annotation in bare:
            _show(annotation, False)


def _ink_list(annotation: Handle, matrix: Matrix, budget: Budget) -> list[Subpath]:
    strokes = []
    for index in range(pdfium.FPDFAnnot_GetInkListCount(annotation)):
        if count := pdfium.FPDFAnnot_GetInkListPath(annotation, index, None, 0):
            budget.spend(1, count)
            points = (pdfium.FS_POINTF * count)()
            pdfium.FPDFAnnot_GetInkListPath(annotation, index, points, count)
            strokes.append(Subpath.placed([complex(point.x, point.y) for point in points], [], matrix))
    return strokes


def _pen(annotation: Handle, budget: Budget) -> tuple[Paint, float]:
    """The paint and the width of the first path in the annotation's appearance."""
    opacity = c_float(1)
    pdfium.FPDFAnnot_GetNumberValue(annotation, b"CA", opacity)
    parts = [pdfium.FPDFAnnot_GetObject(annotation, n) for n in range(pdfium.FPDFAnnot_GetObjectCount(annotation))]
    for shape in content.shapes_of(parts, budget):
        if paint := shape.stroke or shape.fill:
            width = shape.width if shape.stroke else polylines.thickness(shape.area.contours[0]) or 1
            return paint._replace(opacity=min(paint.opacity, opacity.value)), width
    return Paint(BLACK, opacity.value), 1
