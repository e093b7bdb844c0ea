"""Reading a partially ordered pattern (Kitaev), such as pop(4: 1>2, 1>3, 4>2)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from permgf.language.tokens import Cursor
from permgf.perms.basics import Perm, inverse
from permgf.runtime.limits import require

_MOST = 5040


def _extensions(below: dict[int, set[int]], start: Perm = ()) -> Iterator[Perm]:
    """The orders of the positions from the lowest entry up."""
    if len(start) == len(below):
        yield start
    for position, lower in below.items():
        if position not in start and lower.issubset(start):
            yield from _extensions(below, (*start, position))


def read_pop(cursor: Cursor) -> tuple[list[Perm], str]:
    """The classical patterns that it stands for, and its text."""
    first, opening = cursor.take(), cursor.open("pop")
    require(
        "pattern_length",
        length := cursor.number("the length of the pattern"),
        "the pattern's length",
    )
    if not length:
        raise cursor.error("a pattern needs at least one entry", first)
    below: dict[int, set[int]] = {position: set() for position in range(1, length + 1)}

    def position() -> int:
        token = cursor.peek()
        if (found := cursor.number("a position")) not in below:
            raise cursor.error(f"the positions of this pattern run from 1 to {length}", token)
        return found

    while cursor.skip(",") and cursor.kinds("digits"):
        left = position()
        if cursor.peek().kind not in ("<", ">"):
            raise cursor.expected("< or > between two positions")
        while cursor.peek().kind in ("<", ">"):
            sign, right = cursor.take().kind, position()
            below[left if sign == ">" else right].add(right if sign == ">" else left)
            left = right
    cursor.close(opening)
    placed: set[int] = set()
    while ready := {p for p, lower in below.items() if lower <= placed} - placed:
        placed |= ready
    if len(placed) < length:
        raise cursor.error("these comparisons contradict each other", first)
    if len(perms := sorted(map(inverse, islice(_extensions(below), _MOST + 1)))) > _MOST:
        raise cursor.error(f"this stands for over {_MOST:,} patterns, which is too many", first)
    relations = ", ".join(f"{high}>{low}" for high, lower in below.items() for low in sorted(lower))
    return perms, f"pop({length}: {relations})" if relations else f"pop({length})"
