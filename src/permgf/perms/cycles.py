"""A permutation as an element of the symmetric group: its cycles, its powers and its order."""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm

from permgf.perms.basics import Perm


def cycles(perm: Perm) -> list[list[int]]:
    """Each from its least entry, and in the order of those.

    >>> cycles((3, 2, 4, 1))
    [[1, 3, 4], [2]]
    """
    found, is_seen = [], [False] * (len(perm) + 1)
    for start in range(1, len(perm) + 1):
        cycle, at = [], start
        while not is_seen[at]:
            is_seen[at] = True
            cycle.append(at)
            at = perm[at - 1]
        if cycle:
            found.append(cycle)
    return found


def order(perm: Perm) -> int:
    """The least positive power that is the identity."""
    return lcm(*map(len, cycles(perm)))


def power(perm: Perm, exponent: int) -> Perm:
    """The exponent may be any integer.

    >>> power((2, 3, 4, 1), 2), power((2, 3, 4, 1), -1)
    ((3, 4, 1, 2), (4, 1, 2, 3))
    """
    found = [0] * len(perm)
    for cycle in cycles(perm):
        for index, entry in enumerate(cycle, exponent):
            found[entry - 1] = cycle[index % len(cycle)]
    return tuple(found)


def powers(perm: Perm) -> Iterator[Perm]:
    """Each once: the permutation first, and the identity last."""
    current = perm
    for _ in range(order(perm)):
        yield current
        current = tuple([perm[value - 1] for value in current])


def cycle_form(perm: Perm) -> Perm:
    """The cycles without their brackets: each from its least entry, and by decreasing least entry.

    >>> cycle_form((3, 2, 4, 1))
    (2, 1, 3, 4)
    """
    return tuple([entry for cycle in reversed(cycles(perm)) for entry in cycle])


def from_cycle_form(word: Perm) -> Perm:
    """The permutation with this cycle form. Each left-to-right minimum begins a cycle."""
    found, least = [0] * len(word), len(word) + 1
    for entry, following in zip(word, (*word[1:], 0), strict=False):
        least = min(least, entry)
        found[entry - 1] = following if following > least else least
    return tuple(found)
