"""Standardisation, inflation, intervals and notation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

Perm = tuple[int, ...]


def standardise(values: Sequence[int]) -> Perm:
    """The permutation in the same relative order as `values`.

    >>> standardise([9, 1, 6, 7, 2])
    (5, 1, 3, 4, 2)
    """
    rank = {value: i for i, value in enumerate(sorted(values), 1)}
    return tuple([rank[value] for value in values])


def inverse(perm: Perm) -> Perm:
    result = [0] * len(perm)
    for position, value in enumerate(perm, 1):
        result[value - 1] = position
    return tuple(result)


def insert(perm: Perm, column: int, row: int) -> Perm:
    """Add an entry with `column` entries to its left and `row` entries below it."""
    raised = [value + (value > row) for value in perm]
    raised.insert(column, row + 1)
    return tuple(raised)


def delete(perm: Perm, position: int) -> Perm:
    gone = perm[position]
    return tuple([value - (value > gone) for value in perm if value != gone])


@cache
def shifting(above: int, step: int) -> bytes:
    """For a permutation that is held as bytes: the table that moves the values above this one."""
    return bytes((value + step * (value > above)) % 256 for value in range(256))


def block_floors(skeleton: Perm, sizes: Sequence[int]) -> list[int]:
    """For each block of an inflation, the number of entries below it."""
    floors = [0] * len(skeleton)
    below = 0
    for position in inverse(skeleton):
        floors[position - 1] = below
        below += sizes[position - 1]
    return floors


def inflate(skeleton: Perm, blocks: Sequence[Perm]) -> Perm:
    """The inflation skeleton[blocks] (section 2 of the paper).

    >>> inflate((2, 4, 1, 3), [(1,), (1, 3, 2), (3, 2, 1), (1, 2)])
    (4, 7, 9, 8, 3, 2, 1, 5, 6)
    """
    floors = block_floors(skeleton, [len(block) for block in blocks])
    return tuple([f + value for f, block in zip(floors, blocks, strict=True) for value in block])


def intervals(perm: Perm) -> Iterator[tuple[int, int]]:
    """Each (start, stop) for which perm[start:stop] is a nonempty run of consecutive values."""
    for start, first in enumerate(perm):
        low = high = first
        for last in range(start, len(perm)):
            low, high = min(low, perm[last]), max(high, perm[last])
            if high - low == last - start:
                yield start, last + 1


def is_even(perm: Perm) -> bool:
    """Whether the number of inversions is even, by counting the swaps that sort `perm`."""
    values, swaps = list(perm), 0
    for i in range(len(values)):
        while (j := values[i] - 1) != i:
            values[i], values[j] = values[j], values[i]
            swaps += 1
    return swaps % 2 == 0


def by_length(perm: Perm) -> tuple[int, Perm]:
    """The sort key of every listing: short ones first."""
    return len(perm), perm


def notation(perm: Sequence[int]) -> str:
    """One-line notation, as the set language reads it.

    >>> notation((2, 1)), notation(range(1, 11))
    ('21', '[1,2,3,4,5,6,7,8,9,10]')
    """
    if 0 < len(perm) < 10:
        return "".join(map(str, perm))
    return "[" + ",".join(map(str, perm)) + "]"
