"""Copying on macOS, against a simulation of the Pasteboard Manager's C functions."""

import ctypes
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_int32, c_long, c_uint32, c_void_p
from itertools import count
from types import SimpleNamespace

import pytest

from strokeapp.ui.desktop import clipboard, mac_pasteboard
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from tests.ui import driver

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0L9 9L0 9"/></svg>'
MATHML = "<math><mi>x</mi></math>"
QT_ITEM, NOT_OWNER_ERROR = 1, -25135


class SimulatedPasteboard:
    def __init__(self):
        self.flavors, self.unreleased, self.is_owner = {}, {}, True
        self._addresses = count(2**40)  # A pointer that was passed as a C int would be cut short.
        pointer, out = c_void_p, POINTER(c_void_p)
        self.library = SimpleNamespace(
            CFStringCreateWithCString=CFUNCTYPE(pointer, pointer, c_char_p, c_uint32)(self._string),
            CFDataCreate=CFUNCTYPE(pointer, pointer, pointer, c_long)(self._data),
            CFRelease=CFUNCTYPE(None, pointer)(self._release),
            PasteboardCreate=CFUNCTYPE(c_int32, pointer, out)(self._create),
            PasteboardSynchronize=CFUNCTYPE(c_uint32, pointer)(lambda _pasteboard: 0),
            PasteboardGetItemIdentifier=CFUNCTYPE(c_int32, pointer, c_long, out)(self._item),
            PasteboardPutItemFlavor=CFUNCTYPE(c_int32, pointer, pointer, pointer, pointer, c_uint32)(self._put),
        )

    def _allocate(self, value):
        self.unreleased[address := next(self._addresses)] = value
        return address

    def _string(self, _allocator, text, _encoding):
        return self._allocate(text.decode())

    def _data(self, _allocator, address, length):
        return self._allocate(ctypes.string_at(address, length))

    def _release(self, address):
        del self.unreleased[address]

    def _create(self, name, out):
        out[0] = self._allocate(self.unreleased[name])
        return 0

    def _item(self, _pasteboard, index, out):
        out[0] = QT_ITEM if index == 1 else None
        return 0

    def _put(self, pasteboard, item, flavor, data, _flags):
        if not self.is_owner or (self.unreleased[pasteboard], item) != ("com.apple.pasteboard.clipboard", QT_ITEM):
            return NOT_OWNER_ERROR
        self.flavors[self.unreleased[flavor]] = self.unreleased[data]
        return 0


@pytest.fixture
def pasteboard(qapp, monkeypatch):
    simulated = SimulatedPasteboard()
    monkeypatch.setattr(clipboard, "_is_mac", lambda: True)
    monkeypatch.setattr(ctypes, "PyDLL", lambda _path: simulated.library)
    monkeypatch.setattr(mac_pasteboard, "_library", mac_pasteboard._library.__wrapped__)
    return simulated


def test_each_format_is_offered_under_its_standard_name(pasteboard):
    png = copy_forms.picture_contents(SVG, Form.PNG)
    for contents, expected in (
        (copy_forms.picture_contents(SVG, Form.SVG), {"public.svg-image": SVG}),
        (png, {"public.png": png["image/png"]}),
        (
            copy_forms.text_contents(MATHML, Form.MATHML),
            {"public.mathml": MATHML.encode(), "public.mathml.presentation": MATHML.encode()},
        ),
    ):
        pasteboard.flavors.clear()
        clipboard.put(contents)
        assert (pasteboard.flavors, pasteboard.unreleased) == (expected, {})


@pytest.mark.parametrize("fault", ["refused", "missing function"])
def test_the_text_is_still_copied_if_that_fails(pasteboard, fault):
    if fault == "refused":
        pasteboard.is_owner = False
    else:
        del pasteboard.library.PasteboardCreate
    clipboard.put(copy_forms.text_contents(MATHML, Form.MATHML))
    assert (driver.clipboard(), pasteboard.flavors, pasteboard.unreleased) == (MATHML, {}, {})
