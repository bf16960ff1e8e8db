import struct
import zipfile
import zlib

import pytest

from strokeapp.formats.collection import read_samples


def zip_with_name(path, stored, unicode_path=None, checked_name=None):
    """zipfile writes only ASCII or flagged UTF-8, so the name's bytes are put in afterwards."""
    placeholders = [b"%" * (len(stored) - 1) + b"%d" % number for number in (1, 2)]
    with zipfile.ZipFile(path, "w") as archive:
        for number, placeholder in enumerate(placeholders):
            member = zipfile.ZipInfo(f"{placeholder.decode()}/{number}.json")
            if unicode_path:
                checksum = zlib.crc32((checked_name or stored) + b"/%d.json" % number)
                data = struct.pack("<BI", 1, checksum) + f"{unicode_path}/{number}.json".encode()
                member.extra = struct.pack("<HH", 0xCAFE, 0) + struct.pack("<HH", 0x7075, len(data)) + data
            archive.writestr(member, "[[[1, 2]]]")
    content = path.read_bytes()
    for placeholder in placeholders:
        content = content.replace(placeholder + b"/", stored + b"/")
    path.write_bytes(content)
    return read_samples([path])


@pytest.mark.parametrize(("label", "encoding"), [("жук", "cp866"), ("漢字", "cp932"), ("øre", "cp850")])
def test_a_name_in_a_code_page_is_taken_from_the_unicode_path_field(tmp_path, label, encoding):
    found = zip_with_name(tmp_path / "a.zip", label.encode(encoding), label)
    assert ([sample.label for sample in found.samples], found.warnings) == ([label] * 2, [])


def test_a_unicode_path_field_that_is_out_of_date_is_ignored(tmp_path):
    found = zip_with_name(tmp_path / "a.zip", b"new", "жук", checked_name="жук".encode("cp866"))
    assert [sample.label for sample in found.samples] == ["new"] * 2


def test_a_label_from_a_name_of_unknown_encoding_gets_one_warning(tmp_path):
    found = zip_with_name(tmp_path / "a.zip", "жук".encode("cp866"))
    [warning] = found.warnings
    assert (len(found.samples), "a.zip/" in warning.name, "how its names are encoded" in warning.reason) == (
        2,
        True,
        True,
    )


def test_real_cyrillic_names(real_formats):
    assert [sample.label for sample in read_samples([real_formats / "pages" / "cyrillic-names.zip"]).samples] == ["ж"]
