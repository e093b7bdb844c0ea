"""All bases of a given shape, up to symmetry."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from permgf.perms.basics import Perm
from permgf.perms.containment import contains
from permgf.perms.patterns import Mesh
from permgf.perms.symmetries import SQUARE, image
from permgf.runtime.limits import progress
from permgf.sets import expressions as ex
from permgf.sets.expressions import Expression
from permgf.sets.images import set_image


def family(
    lengths: Sequence[int], condition: Expression = ex.EVERYTHING, symmetric_copies: bool = False
) -> Iterator[Expression]:
    """Av(B) & condition, for each antichain B with patterns of these lengths.

    Of bases that a symmetry of the condition exchanges, only the least is given.

    >>> [str(found) for found in family([3])]
    ['Av(123)', 'Av(132)']
    """
    group = (
        []
        if symmetric_copies
        else [g for g in SQUARE if g and set_image(g, condition) == condition]
    )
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
