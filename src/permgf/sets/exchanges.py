"""Classes with the same counts, by theorems on shape-Wilf-equivalence.

Two sets of patterns are shape-Wilf-equivalent if every Ferrers board has as many full rook
placements that avoid the one as the other. Then S ⊕ T and S' ⊕ T have the same counts, for any set
T of patterns (Babson and West; Backelin, West and Xin).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from permgf.perms.basics import Perm, inflate, standardise
from permgf.perms.containment import minimal
from permgf.perms.symmetries import SQUARE, image

Basis = tuple[Perm, ...]


def _sets(text: str) -> list[Basis]:
    return [tuple(tuple(map(int, p)) for p in group.split(",")) for group in text.split()]


def families(length: int) -> list[list[Basis]]:
    """Of sets of patterns of this length that are shape-Wilf-equivalent to each other."""
    rising = tuple(range(1, length + 1))
    found: list[list[Basis]] = [[(rising,), (rising[::-1],)]]  # Backelin, West and Xin
    if length == 3:
        found.append(_sets("231 312"))  # Stankova and West
        # Bloom and Elizalde, "Pattern avoidance in matchings and partitions", 2013
        found.append(
            _sets("123,213 132,213 132,231 132,312 213,231 213,312 231,312 231,321 312,321")
        )
    return found


def _exchanged(basis: Basis) -> Iterator[Basis]:
    for length in range(2, min(map(len, basis))):
        if all(max(perm[:length]) == length for perm in basis):
            heads = tuple(sorted({perm[:length] for perm in basis}))
            tails = {standardise(perm[length:]) for perm in basis}
            for family in families(length) if len(heads) * len(tails) == len(basis) else ():
                for others in family if heads in family else ():
                    yield minimal(inflate((1, 2), pair) for pair in product(others, tails))


def _images(basis: Basis) -> list[Basis]:
    return sorted({tuple(sorted(image(g, perm) for perm in basis)) for g in SQUARE})


def equivalents(basis: Basis) -> list[Basis]:
    """The other bases that exchanges lead to, up to symmetry, in order.

    >>> equivalents(((2, 1, 4, 3),))
    [((1, 2, 3, 4),), ((1, 2, 4, 3),), ((1, 4, 3, 2),)]
    """
    found = [_images(basis)[0]]
    for known in found:
        new = {_images(other)[0] for turned in _images(known) for other in _exchanged(turned)}
        found += sorted(new.difference(found))
    return sorted(found[1:])
