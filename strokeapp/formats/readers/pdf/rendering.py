"""Small renderings of chosen objects, for what PDFium knows and has no function to tell.

Every other object of the page must have been made inactive.
"""

from collections.abc import Sequence

import numpy as np
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from strokeapp.formats.readers.pdf.objects import Handle

MAX_PROBES = 2_000
"""On one page. Each costs time for all the page's objects, so any further ones are taken to show."""

_PROBE_PIXELS, _PICTURE_PIXELS = 256, 640
_MARK_CONTRAST = 60
"""Of 255. Pencil in a scan has more, and the grain of paper less."""
_MAX_MARKED_SHARE = 1e-4
"""Of the page: about one handwritten letter."""
_MAX_RULED_SHARE = 0.3
_MOST = 0.6


def paints_anything(page: Handle, handles: Sequence[Handle], flags: int = 0) -> bool:
    return bool(_rendered(page, handles, _PROBE_PIXELS, flags, background=0).any())


def shows_only_paper(page: Handle, handles: Sequence[Handle]) -> bool:
    """Paper is even, but for rulings, which fill most of their rows or columns, and for a lattice of dots."""
    grey = _rendered(page, handles, _PICTURE_PIXELS, 0, background=255)[..., :3].mean(axis=2)
    is_marked = np.abs(grey - np.median(grey)) > _MARK_CONTRAST
    is_ruled = (is_marked.mean(axis=1, keepdims=True) > _MOST) | (is_marked.mean(axis=0, keepdims=True) > _MOST)
    is_marked &= ~is_ruled
    is_lattice = is_marked.sum() > _MOST * is_marked.any(axis=0).sum() * is_marked.any(axis=1).sum()
    return bool(is_ruled.mean() < _MAX_RULED_SHARE and (is_lattice or is_marked.mean() < _MAX_MARKED_SHARE))


def _rendered(page: Handle, handles: Sequence[Handle], size: int, flags: int, background: int) -> NDArray[np.uint8]:
    """Shape (size, size, 4): blue, green, red and alpha."""
    pixels = np.full((size, size, 4), background, dtype=np.uint8)
    bitmap = pdfium.FPDFBitmap_CreateEx(size, size, pdfium.FPDFBitmap_BGRA, pixels.ctypes.data, 4 * size)
    set_active(handles, True)
    pdfium.FPDF_RenderPageBitmap(bitmap, page, 0, 0, size, size, 0, flags)
    set_active(handles, False)
    pdfium.FPDFBitmap_Destroy(bitmap)
    return pixels


def set_active(handles: Sequence[Handle], is_active: bool) -> None:
    for handle in handles:
        pdfium.FPDFPageObj_SetIsActive(handle, is_active)
