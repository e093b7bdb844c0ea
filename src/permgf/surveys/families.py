"""All bases of a given shape, up to symmetry."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations, product
from math import comb, factorial

from permgf.language.parser import parse_set
from permgf.language.statistics import parse_statistic
from permgf.perms.basics import Perm
from permgf.perms.containment import contains
from permgf.perms.patterns import Mesh
from permgf.perms.symmetries import SQUARE, Symmetry, image
from permgf.runtime.errors import BadInput
from permgf.runtime.limits import progress, require
from permgf.sets import expressions as ex
from permgf.sets.expressions import Expression
from permgf.sets.images import keeping, set_image
from permgf.sets.words import combined, require_permutations
from permgf.words.patterns import minimal, of_length

_LARGEST_POP = 6  # there are 130,023 posets on six positions, and over six million on seven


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
        require("states", factorial(length), f"the number of patterns of length {length}, which is")
        free = [
            p for p in permutations(range(1, length + 1)) if not any(contains(p, b) for b in basis)
        ]
        require("states", comb(len(free), count), "the number of bases to go through, which is")
        images = {g: {perm: image(g, perm) for perm in free} for g in fixing}
        for chosen in combinations(free, count):
            progress("generating the family")
            turned = {g: tuple(sorted(images[g][perm] for perm in chosen)) for g in fixing}
            if all(chosen <= other for other in turned.values()):
                yield from extended(
                    basis + chosen, level + 1, [g for g in fixing if turned[g] == chosen]
                )

    return extended((), 0, group)


def word_family(lengths: Sequence[int], condition: ex.Words) -> Iterator[Expression]:
    """The same for words, whose patterns may repeat letters. No symmetry is used.

    >>> [str(found) for found in word_family([2], parse_set("set-partitions"))]
    ['set-partitions & Av(00)', 'set-partitions & Av(01)', 'set-partitions & Av(10)']
    """
    choices, bases = [], 1
    for length, count in sorted(Counter(lengths).items()):
        require("states", length**length, f"the number of words of length {length}, which is")
        patterns = list(of_length(length))
        require(
            "states",
            bases := bases * comb(len(patterns), count),
            "the number of bases to go through, which is",
        )
        choices.append(combinations(patterns, count))
    for chosen in product(*choices):
        progress("generating the family")
        basis = [pattern for group in chosen for pattern in group]
        if len(minimal(basis)) == len(basis):
            yield combined([ex.avoid_in_words(basis), condition], ex.conjunction)


def _posets(size: int) -> list[frozenset[tuple[int, int]]]:
    """The partial orders on so many positions, each as its pairs of a lower and a higher one."""
    found = [frozenset[tuple[int, int]]()]
    for new in range(size):
        larger = []
        for order, sides in product(found, product((-1, 0, 1), repeat=new)):
            progress("generating the family")
            pairs = order | {(old, new)[::side] for old, side in enumerate(sides) if side}
            if all((a, d) in pairs for a, b in pairs for c, d in pairs if b == c):
                larger.append(frozenset((a, b) for a, b in pairs))
        found = larger
    return found


def pop_family(
    size: int, condition: Expression = ex.EVERYTHING, symmetries: Iterable[Symmetry] = SQUARE
) -> Iterator[Expression]:
    """The classes of one partially ordered pattern; otherwise as `family`.

    >>> len(list(pop_family(3)))
    7
    """
    group = [g for g in symmetries if g and set_image(g, condition) == condition]
    perms, seen = list(permutations(range(1, size + 1))), set()
    bases = (
        tuple(perm for perm in perms if all(perm[low] < perm[high] for low, high in order))
        for order in _posets(size)
    )
    for basis in sorted(bases, key=lambda basis: (len(basis), basis)):
        if basis not in seen:
            seen |= {tuple(sorted(image(g, perm) for perm in basis)) for g in group}
            yield ex.conjunction([ex.avoid(map(Mesh, basis)), condition])


def read_family(
    shape: str, condition: str | None, every: bool, by: Sequence[str] = ()
) -> Iterator[str]:
    """From what the user typed. Unless `every` set is wanted, symmetric copies are left out."""
    extra = parse_set(condition.strip().removeprefix("&")) if condition else ex.EVERYTHING
    symmetries = [] if every else keeping(list(map(parse_statistic, by)))
    if pop := re.fullmatch(r"pop\s*([1-9][0-9]{0,2})", shape.strip().lower()):
        require_permutations(extra, "a partially ordered pattern")
        if int(pop[1]) > _LARGEST_POP:
            raise BadInput(
                f"there are too many posets of size {pop[1]}; pop{_LARGEST_POP} is the last"
            )
        return map(str, pop_family(int(pop[1]), extra, symmetries))
    words = re.split(r"[\s,]+", shape.strip())
    parts = [re.fullmatch(r"(?:([1-9][0-9]{0,2})x)?([1-9][0-9]{0,2})", word) for word in words]
    if not all(parts):
        raise BadInput(
            "a shape lists the lengths of the patterns, as in 4,4,5 or 3x4 (three of length 4); "
            "or it is pop5, for the partially ordered patterns of size 5"
        )
    lengths = [int(part[2]) for part in parts if part for _ in range(int(part[1] or 1))]
    require("pattern_length", max(lengths), "the pattern's length")
    if isinstance(extra, ex.Words):
        return map(str, word_family(lengths, extra))
    return map(str, family(lengths, extra, symmetries))
