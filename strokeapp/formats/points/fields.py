"""The usual names of a point's values, as headings of tables, keys of JSON and attributes of XML."""

import re
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache


class Field(StrEnum):
    X = "x"
    Y = "y"
    TIME = "t"
    PRESSURE = "pressure"
    PEN_DOWN = "pen down"
    PEN_UP = "pen up"
    EVENT = "event"
    STROKE = "stroke"
    SAMPLE = "sample"
    LABEL = "label"


MILLISECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1000.0),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds"), 1.0),
    **dict.fromkeys(("us", "µs", "μs", "usec", "microseconds"), 1e-3),
    **dict.fromkeys(("ns", "nanoseconds"), 1e-6),
}
"""Milliseconds in each unit of time."""
LENGTHS = ("px", "pixel", "pixels", "mm", "cm", "m", "in", "inch", "inches", "pt", "dots", "points", "units")

_PLACE = "(pos|position|coord|coordinate)s?"
_LENGTH = f"( ({'|'.join(LENGTHS)}))?"
# `ts` and `times` are not in seconds, so a bare `s` needs its space.
_TIME_UNIT = f"( ?(?P<unit>{'|'.join(unit for unit in MILLISECONDS if unit != 's')})| (?P<seconds>s))?"
_NUMBER = "( ?(id|no|nr|num|number|index|idx))?"
_PATTERNS = {
    Field.X: ("x", f"x{_LENGTH}", f"(xs|x ?{_PLACE}|({_PLACE}|pen|point) ?x){_LENGTH}"),
    Field.Y: ("y", f"y{_LENGTH}", f"(ys|y ?{_PLACE}|({_PLACE}|pen|point) ?y){_LENGTH}"),
    Field.TIME: ("t", f"(t|time){_TIME_UNIT}", f"(time ?stamps?|times|ts){_TIME_UNIT}"),
    Field.PRESSURE: ("((pen|tip|normal) ?)?pressures?( (raw|levels?|norm|normali[sz]ed))?", "p|force|press", "f"),
    Field.PEN_DOWN: (
        "(is ?)?(pen ?)?down|(is ?)?(writing|touching|pressed)|is ?drawing|on ?surface",
        "(pen|button) ?(status|state)|(in ?|pen ?)?contact|tip( ?switch)?|touch|pen",
    ),
    Field.PEN_UP: ("(is ?)?(pen ?up|hover(ing)?|in ?air)|pen ?lift(ed)?|eos|end ?of ?stroke",),
    Field.EVENT: ("event( ?type)?|action|phase|state|status",),
    Field.STROKE: ("stroke", f"stroke{_NUMBER}"),
    Field.SAMPLE: ("sample", f"sample{_NUMBER}"),
    Field.LABEL: ("label", "class|symbol"),
}
"""For each field, its names, the least ambiguous first."""
_NAMES = [
    (rank, field, re.compile(pattern)) for field, patterns in _PATTERNS.items() for rank, pattern in enumerate(patterns)
]


def words(name: str) -> str:
    """`Time (ms)` and `time_ms` are both `time ms`."""
    return " ".join(re.findall(r"[^\W_]+", name.lower()))


def _meanings(names: Iterable[str]) -> list[tuple[int, int, Field]]:
    """Rank, place and field of each name that is known."""
    plain = enumerate(map(words, names))
    return [(rank, place, field) for place, name in plain for rank, field, known in _NAMES if known.fullmatch(name)]


@lru_cache(maxsize=256)
def named(names: tuple[str, ...]) -> dict[Field, str]:
    """The name that holds each field. Of several, the least ambiguous is taken: `t` before `time`."""
    return {field: names[place] for _, place, field in sorted(_meanings(names), reverse=True)}


def milliseconds(time_name: str) -> float | None:
    """Milliseconds per unit of a time with this name. None if the name gives no unit."""
    for _, field, known in _NAMES:
        if field is Field.TIME and (match := known.fullmatch(words(time_name))):
            return MILLISECONDS.get(match["unit"] or match["seconds"]) if match.groupdict() else None
    return None
