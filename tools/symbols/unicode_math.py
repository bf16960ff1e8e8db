"""unicode-math's table: a command's name, its character and its class."""

import re
from functools import cache
from typing import NamedTuple

from tools.symbols.sources import tex_source


class UnicodeMathSymbol(NamedTuple):
    character: str
    name: str
    kind: str
    """The class, without the "math" in front: ord, bin, rel and so on."""


@cache
def table() -> list[UnicodeMathSymbol]:
    pattern = r'\\UnicodeMathSymbol\{"(\w+)\}\{\\(\w+)\s*\}\{\\math(\w+)'
    found = re.findall(pattern, tex_source("unicode-math-table.tex"))
    return [UnicodeMathSymbol(chr(int(code, 16)), name, kind) for code, name, kind in found]


@cache
def characters() -> dict[str, str]:
    """Map each command's name, without the backslash, to its character."""
    return {row.name: row.character for row in table()}
