"""What the readers refuse, so that no file can exhaust time or memory. Points per sample: see `engine.ink`."""

MEGABYTE = 1 << 20

FILE_BYTES = 200 * MEGABYTE
VALUE_BYTES = 32 * MEGABYTE
"""One JSON document, line of JSON Lines or UNIPEN component: parsed, it takes some twenty times as much."""
JSON_CONTAINERS = 4_000_000
"""Lists and objects in one JSON value."""
ELEMENTS = 1_000_000
"""XML elements, or UNIPEN keywords."""
XML_ATTRIBUTES = 4_000_000
NESTING = 64
"""Of XML elements, references and includes."""
SVG_ELEMENTS = 200_000
"""Counted each time that one is used."""
PATH_CHARACTERS = 2_000_000
"""Of one SVG path: parsed, it takes some hundred times as much."""
PDF_PAGES = 100_000
PDF_OBJECTS = 200_000
"""Paths, texts, pictures, forms and annotations on one page, counted each time that one is used."""
DRAWING_SUBPATHS = 200_000
DRAWING_POINTS = 4_000_000
"""On one page of SVG or PDF, with the handles of its curves."""
OUTLINE_WIDTHS = 1_000_000
"""The length of one page's filled outlines, each in its own width. A full page of writing has a tenth of this."""
CLIP_POINTS = 5_000
"""A clip with more is taken as the box round it."""
INCLUDES = 1_000
FILE_POINTS = 10_000_000
"""Counted each time that a point is used, since references can multiply them."""
FILE_SAMPLES = 500_000
TABLE_ROWS = 4_000_000
TOTAL_POINTS = 50_000_000
LABEL_CHARACTERS = 2_000

ZIP_BYTES = 2_048 * MEGABYTE
ZIP_MEMBERS = 500_000
ZIP_RATIO = 200
"""Ink packs some 3 to 20 times. Applies to members and gzip files over `ZIP_RATIO_FROM_BYTES`."""
ZIP_RATIO_FROM_BYTES = 16 * MEGABYTE


def most_unpacked_bytes(packed_bytes: int) -> int:
    """For a gzip file, or a stream in a PDF."""
    return min(FILE_BYTES, max(ZIP_RATIO_FROM_BYTES, ZIP_RATIO * packed_bytes))
