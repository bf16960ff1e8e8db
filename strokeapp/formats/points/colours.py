"""The colours of strokes and paper."""

import re
from typing import NamedTuple

_HEX = re.compile(r"#(?:[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})")
_NAMED = {"white": "#fff", "black": "#000", "transparent": "#0000"}
_SAME_CHANNEL = 0.04
"""Ten levels of 255. It takes in the off-whites of programs' palettes, such as Excalidraw's #f8f9fa."""
_DARK = 0.35
"""The most brightness of black, blue and red ink."""


class Colour(NamedTuple):
    """Each value is from 0 to 1."""

    red: float
    green: float
    blue: float
    alpha: float = 1.0

    @property
    def brightness(self) -> float:
        return 0.299 * self.red + 0.587 * self.green + 0.114 * self.blue  # The luma of ITU-R BT.601.

    @property
    def is_dark(self) -> bool:
        return self.brightness <= _DARK

    def looks_like(self, other: "Colour") -> bool:
        """Whatever their opacities."""
        return all(abs(own - theirs) <= _SAME_CHANNEL for own, theirs in zip(self[:3], other[:3], strict=True))


WHITE, BLACK = Colour(1, 1, 1), Colour(0, 0, 0)


def parse_colour(text: object) -> Colour | None:
    """From `#rgb`, `#rrggbb`, either with an alpha, `white`, `black` or `transparent`. None for anything else."""
    spelling = str(text).strip().lower()
    spelling = _NAMED.get(spelling, spelling)
    if not _HEX.fullmatch(spelling):
        return None
    digits = spelling[1:] if len(spelling) > len("#rgba") else "".join(2 * digit for digit in spelling[1:])
    return Colour(*(level / 255 for level in bytes.fromhex(digits)))
