"""Listing simples by the theorem of Schmerl and Trotter (Theorem 7.2).

A simple of length n is a one-point extension of a simple of length n - 1, or a parallel
alternation, which contains one of length n - 2.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import count

from permgf.perms.basics import Perm, by_length, delete, insert
from permgf.perms.containment import OccurrenceIndex
from permgf.perms.decomposition import simple_skeletons
from permgf.perms.symmetries import SQUARE, image
from permgf.runtime.limits import progress, require
from permgf.simples.families import parallel_alternation

Quota = tuple[Perm, int]  # at most this many copies of this pattern


def _seeds(length: int) -> set[Perm]:
    """The simples that need not extend a simple with one entry fewer."""
    if length <= 2:
        return {(1,)} if length == 1 else {(1, 2), (2, 1)}
    return set() if length % 2 else {image(g, parallel_alternation(length // 2)) for g in SQUARE}


@cache
def _gaps(pattern: Perm) -> list[tuple[Perm, int, int, int]]:
    """For each entry: the rest, its position, and where the rest has the values around it."""
    gaps = []
    for position, value in enumerate(pattern):
        rest = delete(pattern, position)
        below = rest.index(value - 1) if value > 1 else -1
        gaps.append((rest, position, below, rest.index(value) if value < len(pattern) else -1))
    return gaps


@cache
def _columns_before(side: int) -> list[int]:
    """Cells are bits, `side` to a column. Entry c has the lowest cell of each column before c."""
    return [sum(1 << side * column for column in range(c)) for c in range(side + 1)]


def _overfull(index: OccurrenceIndex, quota: Quota) -> int:
    """The cells in which a new entry would exceed the quota."""
    perm, (pattern, most) = index.perm, quota
    n = len(perm)
    before = _columns_before(n + 1)
    spare = most - len(index[pattern]) if most else 0
    more_than = [0] * (spare + 1)
    for rest, position, below, above in _gaps(pattern):
        for o in index[rest]:
            left = o[position - 1] + 1 if position else 0
            right = o[position] + 1 if position < len(rest) else n + 1
            rows = (1 << (perm[o[above]] if above >= 0 else n + 1)) - (
                1 << (perm[o[below]] if below >= 0 else 0)
            )
            cells = (before[right] - before[left]) * rows
            if spare:
                for k in range(spare, 0, -1):
                    more_than[k] |= more_than[k - 1] & cells
            more_than[0] |= cells
    return more_than[spare]


def _extensions(simple: Perm, quotas: Sequence[Quota]) -> Iterator[Perm]:
    """The simples with one more entry: it lies in no corner and touches no other entry."""
    n = len(simple)
    side = n + 1
    closed = (1 | 1 << n) * (1 | 1 << side * n)
    for position, value in enumerate(simple):
        closed |= (3 | 3 << side) << side * position + value - 1
    index = OccurrenceIndex(simple)
    for quota in quotas:
        closed |= _overfull(index, quota)
    free = ~closed & (1 << side * side) - 1
    while free:
        yield insert(simple, *divmod((free & -free).bit_length() - 1, side))
        free &= free - 1


def within(perm: Perm, quotas: Iterable[Quota]) -> bool:
    index = OccurrenceIndex(perm)
    return all(len(index[pattern]) <= most for pattern, most in quotas)


def candidates(shorter: Iterable[Perm], length: int, quotas: Sequence[Quota] = ()) -> set[Perm]:
    """The simples of this length within the quotas that extend `shorter`, or need not."""
    found = {seed for seed in _seeds(length) if within(seed, quotas)}
    for done, simple in enumerate(shorter if length > 4 else ()):
        found.update(_extensions(simple, quotas))
        if not done % 128:
            require("simples", len(found), "the number of simples")
            progress(f"finding simples: {len(found):,} of length {length}")
    return found


def simples_within(quotas: Sequence[Quota]) -> tuple[Perm, ...]:
    """All simples within the quotas, which must be finitely many.

    >>> simples_within([((1, 3, 2), 1)])
    ((1,), (1, 2), (2, 1), (2, 4, 1, 3), (3, 1, 4, 2), (4, 2, 5, 1, 3))
    """
    found: list[Perm] = []
    level: set[Perm] = set()
    for length in count(1):
        previous, level = level, candidates(level, length, quotas)
        if not previous and not level:
            break
        found += sorted(level)
        require("simples", len(found), "the number of simples")
    return tuple(found)


def contained_simples(simples: Iterable[Perm]) -> tuple[Perm, ...]:
    """These simples and all simples that they contain."""
    found = {(1,), *simples}
    pending = list(found)
    while pending:
        simple = pending.pop()
        for position in range(len(simple)):
            new = simple_skeletons(delete(simple, position)) - found
            found |= new
            pending += new
        require("simples", len(found), "the number of simples")
        progress(f"finding simples: {len(found):,}")
    return tuple(sorted(found, key=by_length))
