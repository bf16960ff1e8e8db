"""Copying and pasting on macOS, against a simulation of the Pasteboard Manager's C functions."""

import ctypes
from ctypes import CFUNCTYPE, POINTER, c_bool, c_char_p, c_int32, c_long, c_uint32, c_void_p
from itertools import count
from types import SimpleNamespace

import pytest

from strokeapp.errors import StrokeappError
from strokeapp.ui.desktop import clipboard, mac_pasteboard, pasted_ink
from strokeapp.ui.state.formula import copy_forms
from strokeapp.ui.state.formula.copy_forms import Form
from tests.formats.clipboard.test_xournal_stream import Build
from tests.formats.rnote_documents import brush, copied
from tests.ui import driver

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0L9 9L0 9"/></svg>'
MATHML = "<math><mi>x</mi></math>"
QT_ITEM, NOT_OWNER_ERROR, NO_FLAVOR_ERROR = 1, -25135, -25133
TAGS = {
    ("dyn.gtk3", "com.apple.nspboard-type"): "application/xournal",
    ("dyn.gtk4", "public.mime-type"): "application/rnote-stroke-content",
    ("public.svg-image", "public.mime-type"): "image/svg+xml",
    ("public.png", "public.mime-type"): "image/png",
}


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
            PasteboardCopyItemFlavors=CFUNCTYPE(c_int32, pointer, pointer, out)(self._copy_flavors),
            PasteboardCopyItemFlavorData=CFUNCTYPE(c_int32, pointer, pointer, pointer, out)(self._copy_data),
            UTTypeCopyPreferredTagWithClass=CFUNCTYPE(pointer, pointer, pointer)(self._tag),
            CFStringGetCString=CFUNCTYPE(c_bool, pointer, pointer, c_long, c_uint32)(self._fill),
            CFArrayGetCount=CFUNCTYPE(c_long, pointer)(lambda array: len(self.unreleased[array])),
            CFArrayGetValueAtIndex=CFUNCTYPE(pointer, pointer, c_long)(lambda array, n: self.unreleased[array][n]),
            CFDataGetLength=CFUNCTYPE(c_long, pointer)(lambda data: len(self.unreleased[data])),
            CFDataGetBytePtr=CFUNCTYPE(pointer, pointer)(lambda data: ctypes.addressof(self.unreleased[data])),
        )

    def _allocate(self, value):
        self.unreleased[address := next(self._addresses)] = value
        return address

    def _string(self, _allocator, text, _encoding):
        return self._allocate(text.decode())

    def _data(self, _allocator, address, length):
        return self._allocate(ctypes.string_at(address, length))

    def _release(self, address):
        if isinstance(released := self.unreleased.pop(address), list):  # An array owns its items.
            for item in released:
                self._release(item)

    def _copy_flavors(self, _pasteboard, _item, out):
        out[0] = self._allocate([self._allocate(flavor) for flavor in self.flavors])
        return 0

    def _copy_data(self, _pasteboard, _item, flavor, out):
        if (content := self.flavors[self.unreleased[flavor]]) is None:
            return NO_FLAVOR_ERROR
        out[0] = self._allocate(ctypes.create_string_buffer(content, len(content)))
        return 0

    def _tag(self, flavor, tag_class):
        tag = TAGS.get((self.unreleased[flavor], self.unreleased[tag_class]))
        return tag and self._allocate(tag)

    def _fill(self, string, buffer, _size, _encoding):
        text = self.unreleased[string].encode() + b"\0"
        return bool(ctypes.memmove(buffer, text, len(text)))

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
    monkeypatch.setattr(clipboard, "is_mac", lambda: True)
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


@pytest.mark.parametrize(
    "flavors",
    [
        {"dyn.gtk3": Build((1, 3)).selection(Build((1, 3)).stroke([(1, 2), (3, 4)]))},
        {"dyn.gtk4": copied(brush((1, 2), (3, 4))).encode()},
        {"dyn.gtk3": None, "public.svg-image": b'<svg><path d="M1 2L3 4" stroke="black" fill="none"/></svg>'},
    ],
)
def test_types_that_qt_does_not_list_are_pasted(pasteboard, flavors):
    clipboard.put({clipboard.TEXT: b"Some text"})
    pasteboard.flavors = {"com.example.private": b"", "public.png": b"PNG"} | flavors
    assert pasted_ink.clipboard_ink().ink.points.tolist() == [[1, 2], [3, 4]]
    assert not pasteboard.unreleased


def test_what_qt_lists_is_still_seen_if_that_fails(pasteboard):
    del pasteboard.library.PasteboardCreate
    clipboard.put({clipboard.TEXT: b"Some text"})
    with pytest.raises(StrokeappError, match="holds text"):
        pasted_ink.clipboard_ink()
