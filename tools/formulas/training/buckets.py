"""Grouping examples of similar length, so that a padded batch wastes little."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


def buckets_by_length(
    examples: Sequence[T],
    length_of: Callable[[T], int],
    random: Random,
    *,
    jitter: float,
    max_tokens: int,
    max_examples: float = math.inf,
) -> list[list[T]]:
    """In random order. Lengths are varied by the share `jitter` for sorting, so that the buckets differ each time."""
    buckets: list[list[T]] = [[]]
    for example in sorted(examples, key=lambda example: length_of(example) * random.uniform(1 - jitter, 1 + jitter)):
        count = len(buckets[-1]) + 1
        if count * length_of(example) > max_tokens or count > max_examples:
            buckets.append([])
        buckets[-1].append(example)
    random.shuffle(buckets)
    return list(filter(None, buckets))
