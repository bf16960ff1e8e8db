"""Whether the pen touched at each point. Tablets also record it hovering."""

import re
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from strokeapp.formats.points.fields import Field, words

_FLAG = re.compile("(?P<set>1( 0+)?|true|t|yes|y|on)|0( 0+)?|false|f|no|n|off")
_EVENT = re.compile(
    "(?:(?:pen|pointer|mouse|touch|action) ?)?"
    "(?:(?P<DOWN>down|start|begin|began|press(?:ed)?)|(?P<UP>up|end|ended|released?|cancel|hover(?:ing| ?move)?)"
    "|(?P<MOVE>moved?|drag))"
)


class _State(Enum):
    DOWN = auto()
    UP = auto()
    MOVE = auto()
    BLANK = auto()


class Contact(NamedTuple):
    field: Field
    """The field that the contact was read from."""
    down: list[bool]
    ends: frozenset[int] = frozenset()
    """Points after which the pen lifts, though the next one may be down."""


def contact(columns: Mapping[Field, Iterable[object]]) -> Contact | None:
    """What the first column that holds only flags or events says. None if there is none."""
    for field in (Field.PEN_DOWN, Field.PEN_UP, Field.EVENT):
        try:
            states = [_state("" if value is None else str(value), field) for value in columns.get(field, ())]
        except ValueError:
            continue
        if _State.DOWN in states or (_State.UP in states and field is not Field.EVENT):
            return _contact(states, field)
    return None


def _contact(states: list[_State], field: Field) -> Contact:
    down, current = [], field is Field.PEN_UP
    for state in states:
        current = state is _State.DOWN or (current and state is not _State.UP)
        down.append(current)
    # Among moves, an `up` is an event at a stroke's last point. So is a flag that ends the ink and is never set twice.
    are_events = _State.MOVE in states
    if not are_events and not (field is Field.PEN_UP and not down[-1] and all(map(any, pairwise(down)))):
        return Contact(field, down)
    lasts = {n for n in range(1, len(down)) if down[n - 1] and not down[n]}
    unlifted = {n - 1 for n in range(1, len(down)) if are_events and states[n] is _State.DOWN}
    return Contact(field, [touches or n in lasts for n, touches in enumerate(down)], frozenset(lasts | unlifted))


@lru_cache(maxsize=64)
def _state(value: str, field: Field) -> _State:
    text = words(value)
    if not text:
        return _State.BLANK
    if field is not Field.EVENT and (flag := _FLAG.fullmatch(text)):
        is_set = bool(flag["set"]) and not value.startswith("-")
        return _State.DOWN if is_set == (field is Field.PEN_DOWN) else _State.UP
    if event := _EVENT.fullmatch(text):
        return _State[str(event.lastgroup)]
    raise ValueError(value)
