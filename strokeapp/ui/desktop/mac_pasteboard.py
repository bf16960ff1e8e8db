"""Copying and pasting under the type names that other macOS programs use.

Qt publishes a MIME type that it has no converter for as `com.trolltech.anymime.image--svg+xml` and the like, and
does not list another program's types of that kind. PySide6 does not wrap `QUtiMimeConverter`, so Apple's Pasteboard
Manager adds the standard names to Qt's item, and reads the other types.
"""

import ctypes
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from ctypes import POINTER, c_bool, c_char_p, c_int32, c_long, c_uint32, c_void_p
from functools import cache

TYPE_IDENTIFIERS = {
    "image/svg+xml": "public.svg-image",
    "image/png": "public.png",
    "application/mathml+xml": "public.mathml",
    "application/mathml-presentation+xml": "public.mathml.presentation",
}

_FRAMEWORK = "/System/Library/Frameworks/ApplicationServices.framework/ApplicationServices"
_SIGNATURES = {
    "CFStringCreateWithCString": (c_void_p, c_void_p, c_char_p, c_uint32),
    "CFStringGetCString": (c_bool, c_void_p, c_void_p, c_long, c_uint32),
    "CFArrayGetCount": (c_long, c_void_p),
    "CFArrayGetValueAtIndex": (c_void_p, c_void_p, c_long),
    "CFDataGetLength": (c_long, c_void_p),
    "CFDataGetBytePtr": (c_void_p, c_void_p),
    "CFDataCreate": (c_void_p, c_void_p, c_char_p, c_long),
    "CFRelease": (None, c_void_p),
    "PasteboardCreate": (c_int32, c_void_p, POINTER(c_void_p)),
    "PasteboardSynchronize": (c_uint32, c_void_p),
    "PasteboardGetItemIdentifier": (c_int32, c_void_p, c_long, POINTER(c_void_p)),
    "PasteboardPutItemFlavor": (c_int32, c_void_p, c_void_p, c_void_p, c_void_p, c_uint32),
    "PasteboardCopyItemFlavors": (c_int32, c_void_p, c_void_p, POINTER(c_void_p)),
    "PasteboardCopyItemFlavorData": (c_int32, c_void_p, c_void_p, c_void_p, POINTER(c_void_p)),
    "UTTypeCopyPreferredTagWithClass": (c_void_p, c_void_p, c_void_p),
}
"""Each function's result type, then its argument types. The CF and UT functions are in libraries that it links."""
_CLIPBOARD = "com.apple.pasteboard.clipboard"
_TAG_CLASSES = ("public.mime-type", "com.apple.nspboard-type")
"""For a type that macOS does not know, it makes up an identifier that holds the program's own name for it.

GTK 4 (Rnote) gives that name as a MIME type, and GTK 3 (Xournal++) as a pasteboard type.
"""
_NAME_BYTES = 1024
_UTF8 = 0x08000100
_FIRST_ITEM = 1
_NO_FLAGS = 0


def add_standard_types(contents: Mapping[str, bytes]) -> None:
    """Call this just after Qt has copied `contents`, while this process owns the pasteboard. Raises OSError."""
    with ExitStack() as releases:
        item = _FirstItem(releases)
        for mime_type, identifier in TYPE_IDENTIFIERS.items():
            if content := contents.get(mime_type):
                item.put(identifier, content)


def flavors() -> dict[str, str]:
    """The type identifier of each flavor on the pasteboard, by its MIME type where it has one. Raises OSError."""
    with ExitStack() as releases:
        return _FirstItem(releases).flavors()


def flavor_data(identifier: str) -> bytes:
    """Raises OSError."""
    with ExitStack() as releases:
        return _FirstItem(releases).data(identifier)


class _FirstItem:
    """The clipboard's first item. What it allocates lasts until `releases` closes."""

    def __init__(self, releases: ExitStack) -> None:
        self._library, self._releases = _library(), releases
        self._pasteboard = self._created(self._library.PasteboardCreate, self._string(_CLIPBOARD))
        self._library.PasteboardSynchronize(self._pasteboard)
        self._item = c_void_p()
        _check(self._library.PasteboardGetItemIdentifier(self._pasteboard, _FIRST_ITEM, ctypes.byref(self._item)))

    def put(self, identifier: str, content: bytes) -> None:
        flavor, data = self._string(identifier), self._owned(self._library.CFDataCreate(None, content, len(content)))
        _check(self._library.PasteboardPutItemFlavor(self._pasteboard, self._item, flavor, data, _NO_FLAGS))

    def flavors(self) -> dict[str, str]:
        library = self._library
        array = self._created(library.PasteboardCopyItemFlavors, self._pasteboard, self._item)
        listed = [library.CFArrayGetValueAtIndex(array, index) for index in range(library.CFArrayGetCount(array))]
        return {self._name_of(flavor): self._text(flavor) for flavor in reversed(listed)}

    def data(self, identifier: str) -> bytes:
        library = self._library
        data = self._created(
            library.PasteboardCopyItemFlavorData, self._pasteboard, self._item, self._string(identifier)
        )
        length = library.CFDataGetLength(data)
        return ctypes.string_at(library.CFDataGetBytePtr(data), length) if length else b""

    def _name_of(self, flavor: int) -> str:
        for tag_class in _TAG_CLASSES:
            if tag := self._library.UTTypeCopyPreferredTagWithClass(flavor, self._string(tag_class)):
                return self._text(self._owned(tag))
        return self._text(flavor)

    def _text(self, string: int) -> str:
        buffer = ctypes.create_string_buffer(_NAME_BYTES)
        fits = self._library.CFStringGetCString(string, buffer, _NAME_BYTES, _UTF8)
        return buffer.value.decode() if fits else ""

    def _string(self, text: str) -> int:
        return self._owned(self._library.CFStringCreateWithCString(None, text.encode(), _UTF8))

    def _created(self, function: Callable[..., int], *arguments: object) -> int:
        """Call a function that returns a status, and puts its result where its last argument points."""
        result = c_void_p()
        _check(function(*arguments, ctypes.byref(result)))
        return self._owned(result.value)

    def _owned(self, reference: int | None) -> int:
        if not reference:  # Releasing a null reference would crash.
            raise OSError("macOS could not allocate the data")
        self._releases.callback(self._library.CFRelease, reference)
        return reference


@cache
def _library() -> ctypes.PyDLL:
    # PyDLL keeps the interpreter's lock, as releasing the pasteboard can call back into Qt.
    library = ctypes.PyDLL(_FRAMEWORK)
    for name, (result, *arguments) in _SIGNATURES.items():
        try:
            function = getattr(library, name)
        except AttributeError as error:
            raise OSError(f"macOS has no {name}") from error
        function.restype, function.argtypes = result, arguments
    return library


def _check(status: int) -> None:
    if status:
        raise OSError(f"the pasteboard gave error {status}")
