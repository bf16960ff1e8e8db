import gzip
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strokeapp.errors import FileError
from strokeapp.formats import limits
from strokeapp.formats.collection import SampleStream
from strokeapp.formats.readers.pdf.document import PdfDocument
from tests.formats.drawings import assert_strokes, operators, outline, pdf, stream, strokes_in, strokes_of, wave
from tests.inks import read, read_samples

WAVE, LOWER = wave(), wave(y=300)
INK, OTHER = operators(WAVE), operators(LOWER)
FONT = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
TITLE = "BT /F 12 Tf 100 400 Td (Lecture notes on the calculus of variations) Tj ET "
FORM = "/Subtype /Form /BBox [0 0 600 800]"
LAYERS = "/OCProperties << /OCGs [3 0 R 4 0 R] /D << /OFF [3 0 R] >> >>"
OFF_AND_ON = ["<< /Type /OCG /Name (a) >>"] * 2
WHOLE_PAGE_IMAGE = "q 600 0 0 800 0 0 cm /I Do Q "


def image(pixels):
    entries = f"/Subtype /Image /Width {len(pixels)} /Height {len(pixels)} /ColorSpace /DeviceGray /BitsPerComponent 8"
    return {"resources": f"{FONT} /XObject << /I 3 0 R >>", "others": [stream(pixels.tobytes(), entries)]}


def scanned():
    pixels = np.full((200, 200), 240, np.uint8)
    pixels[WAVE.imag.astype(int), WAVE.real.astype(int)] = 20
    return image(pixels)


def ink_annotation(points, entries=""):
    listed = " ".join(f"{point.real:.3f} {800 - point.imag:.3f}" for point in points)
    return f"<< /Subtype /Ink /Rect [0 0 600 800] /InkList [[{listed}]] {entries} >>"


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("", WAVE),
        ("/Rotate 90", 800 + 1j * WAVE),
        ("/Rotate 180", 600 + 800j - WAVE),
        ("/Rotate -90", 600j - 1j * WAVE),
        ("/CropBox [50 0 600 750]", WAVE - (50 + 50j)),
    ],
)
def test_ink_is_placed_as_the_page_is_shown(tmp_path, entries, expected):
    assert_strokes(strokes_in(tmp_path, pdf(INK, entries=entries)), [expected])


def test_curves_and_closed_paths(tmp_path):
    [stroke] = strokes_in(tmp_path, pdf("110 700 m 110 705.52 105.52 710 100 710 c 94.48 710 90 705.52 90 700 c s"))
    assert np.abs(stroke - (100 + 100j)) == pytest.approx(10, abs=0.01)
    assert (len(stroke) > 30, stroke[0]) == (True, stroke[-1])


def test_forms_nest_with_their_transforms(tmp_path):
    forms = [
        stream("1 0 0 1 5 0 cm /B Do", f"{FORM} /Matrix [1 0 0 1 0 -20] /Resources << /XObject << /B 4 0 R >> >>"),
        stream(INK, f"{FORM} /Matrix [2 0 0 1 0 0]"),
    ]
    content = pdf("/A Do 1 0 0 1 100 0 cm /A Do", resources="/XObject << /A 3 0 R >>", others=forms)
    once = WAVE + WAVE.real + 5 + 20j
    assert_strokes(strokes_in(tmp_path, content), [once, once + 100])


@pytest.mark.parametrize(
    "other",
    [
        f"q 0 0 50 50 re W n {OTHER} Q",
        f"q 0 0 m 600 0 l 600 800 l W n {OTHER} Q",
        "/Small Do",
        operators(wave(x=700)),
        f"/OC /Off BDC {OTHER} EMC",
        "/Layered Do",
        "q /Faint gs /Plain Do Q",
        f"q /Multiply gs 1 0 1 RG 9 w {OTHER} Q",
        "q /Multiply gs 1 1 0 rg 80 680 80 40 re f Q",
        f"{OTHER} 1 g 80 480 80 40 re f",
        TITLE + "0.4 w 100 395 m 300 395 l S",
    ],
    ids=lambda other: other[:24],
)
def test_what_is_not_ink(tmp_path, other):
    others = [
        *OFF_AND_ON,
        stream(OTHER, "/Subtype /Form /BBox [0 0 50 50]"),
        stream(OTHER, f"{FORM} /OC 3 0 R"),
        stream(OTHER, f"{FORM} /Group << /S /Transparency >>"),
    ]
    resources = f"""{FONT} /Properties << /Off 3 0 R /On 4 0 R >>
        /XObject << /Small 5 0 R /Layered 6 0 R /Plain 7 0 R >>
        /ExtGState << /Faint << /ca 0.4 /CA 0.4 >> /Multiply << /BM /Multiply >> >>"""
    content = pdf(f"/OC /On BDC {INK} EMC {other}", resources=resources, others=others, catalog=LAYERS)
    assert_strokes(strokes_in(tmp_path, content), [WAVE])


@pytest.mark.parametrize(
    "other",
    [
        ink_annotation(LOWER, "/F 2"),
        ink_annotation(LOWER, "/F 32"),
        ink_annotation(LOWER, "/CA 0.4"),
        ink_annotation(LOWER, "/AP << /N 3 0 R >>"),
        "<< /Subtype /Highlight /Rect [0 0 99 99] /C [1 1 0] /QuadPoints [0 0 99 0 0 99 99 99] >>",
        "<< /Subtype /Stamp /F 2 /Rect [0 0 600 800] /AP << /N 4 0 R >> >>",
        "null",
    ],
    ids=lambda other: other[-24:],
)
def test_ink_annotations_that_show(tmp_path, other):
    multiply = f"{FORM} /Resources << /ExtGState << /M << /BM /Multiply >> >> >>"
    others = [stream(f"/M gs 1 1 0 RG 12 w {OTHER}", multiply), stream(OTHER, FORM)]
    annotations = f"/Annots [{ink_annotation(WAVE, '/C [0 0 1]')} {other}]"
    content = pdf(TITLE, entries=annotations, resources=FONT, others=others)
    assert_strokes(strokes_in(tmp_path, content), [WAVE])


def test_a_stamp_s_outlines_are_fitted_to_its_rectangle(tmp_path):
    others = [stream(operators(outline(WAVE), "f"), "/Subtype /Form /BBox [90 680 150 720]"), stream(OTHER, FORM)]
    annotations = "/Annots [<< /Subtype /Stamp /Rect [190 770 250 810] /AP << /N 3 0 R >> >>]"
    content = pdf("/A Do", entries=annotations, resources="/XObject << /A 4 0 R >>", others=others)
    assert_strokes(strokes_in(tmp_path, content), [LOWER, WAVE + 100 - 90j], within=1)


def test_a_scan_is_refused_even_with_a_remark_on_it(tmp_path):
    with pytest.raises(FileError, match="it is a scan or a picture, with only 1 stroke on top"):
        read(tmp_path, pdf(WHOLE_PAGE_IMAGE + INK, **scanned()))


@pytest.mark.parametrize("marks", [np.s_[::10], np.s_[::10, ::10], np.s_[:0]])
def test_a_picture_of_paper_is_no_scan(tmp_path, marks):
    pixels = np.full((640, 640), 250, np.uint8)
    pixels[marks] = 100
    assert_strokes(strokes_in(tmp_path, pdf(WHOLE_PAGE_IMAGE + INK, **image(pixels))), [WAVE])


@pytest.fixture
def notebook(tmp_path):
    damaged = bytearray(stream(INK * 3))
    damaged[-40] ^= 0xFF
    (path := tmp_path / "a.pdf").write_bytes(pdf(TITLE, WHOLE_PAGE_IMAGE, INK, "", bytes(damaged), OTHER, **scanned()))
    return path


def test_a_bad_page_is_reported_and_a_page_without_handwriting_is_not(notebook):
    steps = []
    found = read_samples([notebook], progress=lambda _, done, _total: steps.append(done))
    assert steps == [1, 2, 3, 4, 5, 6]
    assert [sample.page for sample in found.samples] == [3, 6]
    assert [error.reason[:26] for error in found.skipped] == [
        "page 2: it is a scan or a ",
        "page 5: the PDF is damaged",
    ]
    with pytest.raises(FileError, match="page 2: it is a scan"):
        read_samples([notebook], strict=True)


@pytest.mark.parametrize(
    ("pages", "reason"),
    [({1}, "page 1: it has no paths"), ({1, 2, 4}, "no ink on 3 pages; page 2: it is a scan"), ({7}, "it has 6 pages")],
)
def test_pages_without_ink_are_an_error_when_they_are_all_that_is_asked_for(notebook, pages, reason):
    with pytest.raises(FileError, match=reason):
        read_samples([notebook], pages=pages)


def test_a_damaged_form_fails_every_page_that_uses_it(tmp_path):
    form = bytearray(stream(OTHER * 3, FORM))
    form[-40] ^= 0xFF
    content = pdf(f"{INK} /A Do", f"{INK} /A Do", INK, resources="/XObject << /A 3 0 R >>", others=[bytes(form)])
    found = read(tmp_path, content)
    assert ([sample.page for sample in found.samples], len(found.skipped)) == ([3], 2)


def test_a_page_is_converted_only_when_it_is_reached_and_wanted(tmp_path, monkeypatch):
    (path := tmp_path / "a.pdf").write_bytes(pdf(*(operators(wave(y=100 + n)) for n in range(40))))
    converted, drawing = [], PdfDocument.drawing
    monkeypatch.setattr(PdfDocument, "drawing", lambda self, number: converted.append(number) or drawing(self, number))
    samples = iter(pages := SampleStream([path], pages=range(20, 99)))
    assert (next(samples).page, pages.page_count, converted) == (20, 40, [20])
    assert_strokes([strokes_of(sample)[0] for sample in samples], [wave(y=100 + n) for n in range(20, 40)])


def test_threads_can_read_at_once(tmp_path):
    (path := tmp_path / "a.pdf").write_bytes(pdf(*[TITLE + INK] * 5, resources=FONT))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: len(read_samples([path]).samples), range(8))) == [5] * 8


def test_packed_and_misnamed_files(tmp_path):
    assert len(read(tmp_path, gzip.compress(pdf(INK)), "a.pdf.gz").samples) == 1
    assert len(read(tmp_path, b"junk\r\n" + pdf(INK) + bytes(2000), "ж.PDF").samples) == 1
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("alpha/paper.pdf", pdf(INK))
        archive.writestr("alpha/title.pdf", pdf(TITLE, resources=FONT))
    assert [sample.label for sample in read_samples([tmp_path / "a.zip"], strict=True).samples] == [None]


def test_nothing_outside_the_file_is_loaded(tmp_path):
    (tmp_path / "other.txt").write_text(OTHER)
    (tmp_path / "other.pdf").write_bytes(pdf(OTHER))
    forms = [
        stream("", f"{FORM} /F ({tmp_path.as_posix()}/other.txt)"),
        stream("", f"{FORM} /Ref << /F ({tmp_path.as_posix()}/other.pdf) /Page 0 >>"),
    ]
    content = pdf(f"{INK} /A Do /B Do", resources="/XObject << /A 3 0 R /B 4 0 R >>", others=forms)
    assert_strokes(strokes_in(tmp_path, content), [WAVE])


ENCRYPTION = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -1 /O <{'1' * 64}> /U <{'2' * 64}> >> /ID [<00> <00>]"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (pdf(INK, trailer=ENCRYPTION), "the PDF is encrypted"),
        (b"%PDF-1.7", "the PDF is damaged"),
        (pdf(INK, OTHER)[:-8], "the PDF is damaged"),
        (pdf(INK, OTHER)[:-500], "the PDF is damaged"),
        (pdf(stream(b" " * (17 << 20))), "unpacks to more than 16 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_are_named(tmp_path, content, reason):
    with pytest.raises(FileError, match=f"a.pdf: .*{reason}"):
        read(tmp_path, content, "a.pdf")


@pytest.mark.parametrize(
    "limit",
    [
        *("FILE_BYTES", "FILE_POINTS", "FILE_SAMPLES", "PDF_PAGES", "PDF_OBJECTS"),
        *("DRAWING_SUBPATHS", "DRAWING_POINTS", "OUTLINE_WIDTHS"),
    ],
)
def test_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 0)
    with pytest.raises(FileError, match=r"than 0|too many"):
        read(tmp_path, pdf(operators(outline(WAVE), "f")))


def check_ink_or_our_error(folder, content):
    try:
        samples = read(folder, content, "a.pdf").samples
    except FileError as error:
        assert "a.pdf" in str(error)  # noqa: PT017
    else:
        assert all(np.isfinite(sample.ink.points).all() for sample in samples)


@given(st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 3), st.binary(max_size=3)), max_size=3))
def test_any_damage(tmp_path, edits):
    content = pdf(INK + "/I Do", entries=f"/Annots [{ink_annotation(LOWER[:3])}]", **scanned())
    for place, cut, splinter in edits:
        place %= len(content)
        content = content[:place] + splinter + content[place + cut :]
    check_ink_or_our_error(tmp_path, content)


operands = st.lists(st.sampled_from(["0", "1", "-3", "40", "300.5", "0.00001", "9" * 30]), min_size=6, max_size=6)
names = st.sampled_from(["m", "l", "c", "v", "re", "h", "S", "f", "B*", "W n", "cm", "w", "q", "Q", "/I Do", "g"])


@given(st.lists(st.tuples(operands, names), max_size=12))
def test_any_content(tmp_path, steps):
    content = " ".join(f"{' '.join(numbers)} {name}" for numbers, name in steps)
    check_ink_or_our_error(tmp_path, pdf(f"9 9 m {content} b", **scanned()))


def test_pdfium_loads_only_for_pdf():
    program = "import sys, strokeapp.cli.inputs; sys.exit('pypdfium2' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
