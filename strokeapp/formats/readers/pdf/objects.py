"""PDFium's pages and page objects as plain values."""

from collections.abc import Callable, Iterable
from ctypes import c_float, c_int, c_uint
from typing import Any, TypeAlias

import pypdfium2.raw as pdfium

from strokeapp.engine.box import Box
from strokeapp.errors import InkError
from strokeapp.formats.points.colours import Colour
from strokeapp.formats.vector.drawing import Area, Budget, Matrix, Paint, Shape, Subpath

Handle: TypeAlias = Any
"""A pointer into PDFium, which is valid while its page or document is open."""

_HAIRLINE = 0.25
"""In points. A width of 0 means the thinnest line that a device can draw."""


def crop_box(page: Handle) -> Box:
    """In the page's own coordinates, in which y points up."""
    crop = pdfium.FS_RECTF()
    if not pdfium.FPDF_GetPageBoundingBox(page, crop):
        raise InkError("the PDF is damaged: the page has no size")
    return Box(crop.left, crop.bottom, crop.right, crop.top)


def page_frame(page: Handle) -> tuple[Matrix, Box]:
    """The transform to points from the top left corner of the page as it is shown, and that page's box."""
    turn = (1, 1j, -1, -1j)[pdfium.FPDFPage_GetRotation(page) % 4]
    turned = Matrix(turn, -1j * turn)
    box = Area.of_box(crop_box(page), turned).box
    return turned._replace(origin=-complex(box.left, box.top)), Box(0, 0, box.width, box.height)


def matrix_of(page_object: Handle) -> Matrix:
    matrix = pdfium.FS_MATRIX(1, 0, 0, 1, 0, 0)
    pdfium.FPDFPageObj_GetMatrix(page_object, matrix)
    return Matrix.of(matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f)


def box_of(page_object: Handle, outer: Matrix) -> Box:
    sides = [c_float() for _ in range(4)]
    pdfium.FPDFPageObj_GetBounds(page_object, *sides)
    return Area.of_box(Box(*(side.value for side in sides)), outer).box


def children(form: Handle) -> list[Handle]:
    return [pdfium.FPDFFormObj_GetObject(form, index) for index in range(pdfium.FPDFFormObj_CountObjects(form))]


def top_objects(page: Handle) -> list[Handle]:
    return [pdfium.FPDFPage_GetObject(page, index) for index in range(pdfium.FPDFPage_CountObjects(page))]


def fill_of(page_object: Handle) -> Paint:
    return _paint(page_object, pdfium.FPDFPageObj_GetFillColor)


def _paint(page_object: Handle, get_colour: Callable[..., int]) -> Paint:
    red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint(255)
    has_colour = get_colour(page_object, red, green, blue, alpha)
    colour = Colour(red.value / 255, green.value / 255, blue.value / 255) if has_colour else None
    # PDFium does not tell the blend mode, but only whether there is any kind of transparency.
    blends = alpha.value == 255 and bool(pdfium.FPDFPageObj_HasTransparency(page_object))
    return Paint(colour, alpha.value / 255, blends)


def shape_of(path: Handle, outer: Matrix, budget: Budget) -> Shape:
    """Without its clips."""
    fill_mode, is_stroked, width = c_int(), c_int(), c_float(1)
    pdfium.FPDFPath_GetDrawMode(path, fill_mode, is_stroked)
    pdfium.FPDFPageObj_GetStrokeWidth(path, width)
    matrix, count = outer.after(matrix_of(path)), pdfium.FPDFPath_CountSegments(path)
    budget.spend(0, count)
    segments = (pdfium.FPDFPath_GetPathSegment(path, index) for index in range(count))
    return Shape(
        Area(subpaths(segments, matrix, budget), fill_mode.value == pdfium.FPDF_FILLMODE_ALTERNATE),
        fill_of(path) if fill_mode.value else None,
        _paint(path, pdfium.FPDFPageObj_GetStrokeColor) if is_stroked.value else None,
        abs(width.value) * matrix.scale or _HAIRLINE,
    )


def subpaths(segments: Iterable[Handle], matrix: Matrix, budget: Budget) -> list[Subpath]:
    """PDFium gives a curve as three segments, and closes a subpath by a segment back to its start."""
    found: list[tuple[list[complex], list[int]]] = []
    x, y = c_float(), c_float()
    for segment in segments:
        kind = pdfium.FPDFPathSegment_GetType(segment)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        if kind == pdfium.FPDF_SEGMENT_MOVETO or not found:
            budget.spend(1, 0)
            found.append(([], []))
        controls, curve_starts = found[-1]
        is_in_curve = curve_starts and len(controls) <= curve_starts[-1] + 3
        if kind == pdfium.FPDF_SEGMENT_BEZIERTO and controls and not is_in_curve:
            curve_starts.append(len(controls) - 1)
        controls.append(complex(x.value, y.value))
    return [
        Subpath.placed(controls, [start for start in curve_starts if start + 3 < len(controls)], matrix)
        for controls, curve_starts in found
        if len(controls) > 1
    ]
