"""Offering copied data under the type names that macOS programs look for.

Qt publishes a MIME type that it has no converter for as `com.trolltech.anymime.image--svg+xml` and the like. PySide6
does not wrap `QUtiMimeConverter`, so the standard names are added to Qt's item with Apple's Pasteboard Manager.
"""

import ctypes
from collections.abc import Mapping
from contextlib import ExitStack
from ctypes import POINTER, c_char_p, c_int32, c_long, c_uint32, c_void_p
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
    "CFDataCreate": (c_void_p, c_void_p, c_char_p, c_long),
    "CFRelease": (None, c_void_p),
    "PasteboardCreate": (c_int32, c_void_p, POINTER(c_void_p)),
    "PasteboardSynchronize": (c_uint32, c_void_p),
    "PasteboardGetItemIdentifier": (c_int32, c_void_p, c_long, POINTER(c_void_p)),
    "PasteboardPutItemFlavor": (c_int32, c_void_p, c_void_p, c_void_p, c_void_p, c_uint32),
}
"""Each function's result type, then its argument types. The CF functions are found in a library that it links."""
_CLIPBOARD = "com.apple.pasteboard.clipboard"
_UTF8 = 0x08000100
_FIRST_ITEM = 1
_NO_FLAGS = 0


def add_standard_types(contents: Mapping[str, bytes]) -> None:
    """Call this just after Qt has copied `contents`, while this process owns the pasteboard. Raises OSError."""
    library = _library()
    with ExitStack() as releases:

        def owned(reference: int | None) -> int:
            if not reference:  # Releasing a null reference would crash.
                raise OSError("macOS could not allocate the data")
            releases.callback(library.CFRelease, reference)
            return reference

        def string(text: str) -> int:
            return owned(library.CFStringCreateWithCString(None, text.encode(), _UTF8))

        created, item = c_void_p(), c_void_p()
        _check(library.PasteboardCreate(string(_CLIPBOARD), ctypes.byref(created)))
        pasteboard = owned(created.value)
        library.PasteboardSynchronize(pasteboard)
        _check(library.PasteboardGetItemIdentifier(pasteboard, _FIRST_ITEM, ctypes.byref(item)))
        for mime_type, identifier in TYPE_IDENTIFIERS.items():
            if content := contents.get(mime_type):
                data = owned(library.CFDataCreate(None, content, len(content)))
                _check(library.PasteboardPutItemFlavor(pasteboard, item, string(identifier), data, _NO_FLAGS))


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
