"""The text of one `trace` element."""

import math
import re

import numpy as np

from strokeapp.engine.arrays import Floats
from strokeapp.engine.ink import check_point_count
from strokeapp.errors import InkError
from strokeapp.formats.readers.inkml.channels import Channels
from strokeapp.formats.text import quoted

_VALUE = re.compile(
    r"""\s*+([!'"]?)\s*+((?:[-+]\s*+)?(?:#[0-9A-Fa-f]{1,15}|(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?)|[TF*?])"""
)
_PLAIN = re.compile(r"[-\d.,\s]*", re.ASCII)
_ORDERS = {"!": 0, "'": 1, '"': 2}
_MAX_VALUES = 100


def decode(text: str, channels: Channels) -> Floats:
    """Shape (points, channels), with NaN where a value is not known."""
    check_point_count(text.count(","))
    table = _plain(text) if _PLAIN.fullmatch(text) else None
    if table is None:
        table = _difference_coded([point for point in text.split(",") if point and not point.isspace()], channels)
    width = len(channels.names)
    # With no format, columns after X and Y mean nothing that we can know.
    if table.shape[1] > width and channels.declared:
        raise InkError(f"a point has {table.shape[1]} values, but its traceFormat has {width} channels")
    if table.shape[1] > 5 and not channels.declared:
        raise InkError(f"a point has {table.shape[1]} values and no traceFormat; commas must separate points")
    if table.shape[1] == width:
        return table
    padded = np.full((len(table), width), np.nan)
    padded[:, width - len(channels.defaults) :] = channels.defaults
    padded[:, : table.shape[1]] = table[:, :width]
    return padded


def _plain(text: str) -> Floats | None:
    """The usual trace, of explicit values with spaces between, read fast."""
    text = text.strip().removesuffix(",")
    count, width = text.count(",") + 1, len(text.partition(",")[0].split(None, _MAX_VALUES))
    words = text.replace(",", " , ").split(None, count * (width + 1))
    if not width or len(words) != count * (width + 1) - 1:
        return None
    del words[width :: width + 1]  # A comma that stood anywhere else is then no number.
    try:
        return np.array(words, dtype=float).reshape(count, width)
    except ValueError:
        return None


class _Channel:
    """One channel's running value and differences. The order of difference persists from point to point."""

    def __init__(self) -> None:
        self.order = 0
        self.value, self.velocity, self.acceleration = math.nan, 0.0, 0.0

    def read(self, prefix: str, token: str) -> float:
        self.order = _ORDERS.get(prefix, self.order)
        if token == "?":
            return math.nan
        # The wildcard repeats whichever of the three the channel is reporting.
        number = (self.value, self.velocity, self.acceleration)[self.order] if token == "*" else _number(token)
        if math.isnan(self.value):
            if self.order:
                raise InkError("a trace must start with explicit values, not differences")
            self.value = number
            return number
        velocity = (number - self.value, number, self.velocity + number)[self.order]
        self.value = self.value + velocity if self.order else number
        self.velocity, self.acceleration = velocity, velocity - self.velocity
        return self.value


def _difference_coded(points: list[str], declared: Channels) -> Floats:
    channels: list[_Channel] = []
    rows = []
    for point in points:
        row: list[float] = []
        position, end = 0, len(point.rstrip())
        while position < end:
            match = _VALUE.match(point, position)
            if not match or len(row) == _MAX_VALUES:
                raise InkError(f"{quoted(point.strip())} is not a point")
            if len(row) == len(channels):
                channels.append(_Channel())
            row.append(channels[len(row)].read(match[1], match[2]))
            position = match.end()
        rows.append(row)
    table = np.full((len(rows), len(channels)), np.nan)
    # An intermittent channel that a point leaves out keeps its value.
    regular = len(declared.names) - len(declared.defaults)
    held = np.array([*[math.nan] * regular, *declared.defaults, *[math.nan] * len(channels)])[: len(channels)]
    for index, row in enumerate(rows):
        table[index] = held
        table[index, : len(row)] = row
        if declared.defaults:
            held[regular:] = np.where(np.isnan(table[index]), held, table[index])[regular:]
    return table


def _number(token: str) -> float:
    token = "".join(token.split())
    if token in ("T", "F"):
        return float(token == "T")
    return float(int(token.replace("#", ""), 16) if "#" in token else token)
