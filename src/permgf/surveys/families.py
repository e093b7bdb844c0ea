"""All bases of a given shape, up to symmetry."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations

from permgf.language.parser import parse_set, parse_statistic
from permgf.perms.basics import Perm
from permgf.perms.containment import contains
from permgf.perms.patterns import Mesh
from permgf.perms.symmetries import SQUARE, Symmetry, image
from permgf.runtime.errors import BadInput
from permgf.runtime.limits import progress, require
from permgf.sets import expressions as ex
from permgf.sets.expressions import Expression
from permgf.sets.images import keeping, set_image


def family(
    lengths: Sequence[int],
    condition: Expression = ex.EVERYTHING,
    symmetries: Iterable[Symmetry] = SQUARE,
) -> Iterator[Expression]:
    """Av(B) & condition, for each antichain B with patterns of these lengths.

    Of bases that one of the `symmetries` exchanges, if it keeps the condition, only the least
    is given.

    >>> [str(found) for found in family([3])]
    ['Av(123)', 'Av(132)']
    """
    group = [g for g in symmetries if g and set_image(g, condition) == condition]
    shape = sorted(Counter(lengths).items())

    def extended(basis: tuple[Perm, ...], level: int, fixing: list[int]) -> Iterator[Expression]:
        """`fixing` are the symmetries that leave the basis so far as it is."""
        if level == len(shape):
            yield ex.conjunction([ex.avoid(map(Mesh, basis)), condition])
            return
        length, count = shape[level]
        free = [
            p for p in permutations(range(1, length + 1)) if not any(contains(p, b) for b in basis)
        ]
        images = {g: {perm: image(g, perm) for perm in free} for g in fixing}
        for chosen in combinations(free, count):
            progress("generating the family")
            turned = {g: tuple(sorted(images[g][perm] for perm in chosen)) for g in fixing}
            if all(chosen <= other for other in turned.values()):
                yield from extended(
                    basis + chosen, level + 1, [g for g in fixing if turned[g] == chosen]
                )

    return extended((), 0, group)


def read_family(
    shape: str, condition: str | None, every: bool, by: str | None = None
) -> Iterator[str]:
    """From what the user typed. Unless `every` set is wanted, symmetric copies are left out."""
    words = re.split(r"[\s,]+", shape.strip())
    parts = [re.fullmatch(r"(?:([1-9][0-9]{0,2})x)?([1-9][0-9]{0,2})", word) for word in words]
    if not all(parts):
        raise BadInput(
            "a shape lists the lengths of the patterns, as in 4,4,5 or 3x4 (three of length 4)"
        )
    lengths = [int(part[2]) for part in parts if part for _ in range(int(part[1] or 1))]
    require("pattern_length", max(lengths), "the pattern's length")
    extra = parse_set(condition.strip().removeprefix("&")) if condition else ex.EVERYTHING
    return map(
        str, family(lengths, extra, [] if every else keeping([parse_statistic(by)] if by else []))
    )
