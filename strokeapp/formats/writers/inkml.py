"""Samples as one InkML document, with one group per sample."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from html import escape

import numpy as np

from strokeapp.engine.ink import Ink, Sample
from strokeapp.errors import FileError
from strokeapp.formats import corrections
from strokeapp.formats.text import quoted

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CHANNELS = {
    "X": '<channel name="X" type="decimal"/>',
    "Y": '<channel name="Y" type="decimal"/>',
    "T": '<channel name="T" type="decimal" units="ms"/>',
    "F": '<channel name="F" type="decimal" min="0" max="1"/>',
}


def write(samples: Iterable[Sample]) -> str:
    samples = list(samples)
    formats = sorted({_channels(sample.ink) for sample in samples})
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<ink xmlns="http://www.w3.org/2003/InkML">',
        "  <definitions>",
        *(_context(*channels) for channels in formats),
        "  </definitions>",
        *(line for number, sample in enumerate(samples, 1) for line in _group(number, sample)),
        "</ink>\n",
    ]
    return "\n".join(lines)


def _channels(ink: Ink) -> tuple[str, str]:
    """The regular ones and the intermittent ones. Only the latter may have a `?`, for a point with no time."""
    pressure = "" if ink.pressures is None else "F"
    if ink.times is None:
        return f"XY{pressure}", ""
    return (f"XY{pressure}", "T") if np.isnan(ink.times).any() else (f"XYT{pressure}", "")


def _name(regular: str, intermittent: str) -> str:
    return f"{regular}-{intermittent}" if intermittent else regular


def _context(regular: str, intermittent: str) -> str:
    channels = "".join(_CHANNELS[name] for name in regular)
    if intermittent:
        channels += f"<intermittentChannels>{_CHANNELS[intermittent]}</intermittentChannels>"
    return f'    <context xml:id="{_name(regular, intermittent)}"><traceFormat>{channels}</traceFormat></context>'


def _group(number: int, sample: Sample) -> Iterator[str]:
    ink = sample.ink
    columns = {"X": ink.points[:, 0], "Y": ink.points[:, 1], "T": ink.times, "F": ink.pressures}
    regular, intermittent = _channels(ink)
    rows = np.array([columns[name] for name in regular + intermittent]).T.tolist()
    yield f'  <traceGroup contextRef="#{_name(regular, intermittent)}">'
    yield f'    <annotation type="sample">{number}</annotation>'
    if sample.label is not None:
        if _NOT_XML.search(sample.label):
            reason = f"XML cannot hold the control character in the label {quoted(sample.label)}; write .jsonl instead"
            raise FileError(sample.origin, reason)
        label = escape(sample.label, quote=False).replace("\r", "&#13;")
        yield f'    <annotation type="truth">{label}</annotation>'
    if sample.corrections is not None:
        said = escape(json.dumps(corrections.of_sample(sample)), quote=False)
        yield f'    <annotation type="{corrections.KEY}">{said}</annotation>'
    for stroke in ink.stroke_slices:
        yield f"    <trace>{','.join(' '.join(map(_decimal, row)) for row in rows[stroke])}</trace>"
    yield "  </traceGroup>"


def _decimal(value: float) -> str:
    return "?" if math.isnan(value) else np.format_float_positional(value, trim="-")
