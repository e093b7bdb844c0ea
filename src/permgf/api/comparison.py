"""Whether two sets have the same counts."""

from __future__ import annotations

from typing import Any, NamedTuple

from permgf.api.building import parse
from permgf.api.sets import Set
from permgf.sets.images import canonical

_FIRST = 30


class Comparison(NamedTuple):
    """`equal` is True if proved, False if the `counts` differ at `length`, and else None.

    Then they agree up to `length`, and `reason` says why no more is known.
    """

    equal: bool | None
    length: int | None
    counts: tuple[int, int] | None
    reason: str


def _difference(first: Set, second: Set, n: int) -> Comparison | None:
    for length, counts in enumerate(zip(first.iter_terms(n), second.iter_terms(n), strict=True), 1):
        if counts[0] != counts[1]:
            claims = first.assumptions + second.assumptions
            condition = f", if {'; and if '.join(claims)}" if claims else ""
            return Comparison(False, length, counts, f"the terms differ{condition}")
    return None


def compare(first: Any, second: Any, n: int = 9) -> Comparison:
    """Prove two sets Wilf-equivalent (Theorem 1.1), or find the first length where they differ.

    A set without a system is enumerated up to length n.

    >>> compare("Av(2413, 3142, 2143)", "Av(2413, 3142)")
    Comparison(equal=False, length=4, counts=(21, 22), reason='the terms differ')
    >>> compare("Av(132, 123)", "Av(132, 231)").equal
    True
    """
    from permgf.algebra.generating_function import difference_vanishes, same_series

    one, other = parse(first), parse(second)
    if canonical(one._expression) == canonical(other._expression):
        return Comparison(True, None, None, "one set is a symmetry of the other")
    if "direct" in (one.method, other.method):
        return _difference(one, other, n) or Comparison(
            None, n, None, "one of the sets has no system"
        )
    length = max(n, _FIRST)
    if found := _difference(one, other, length):
        return found
    a, b = one.generating_function(), other.generating_function()
    if same_series(a, b) or (None in (a.degree, b.degree) and difference_vanishes(a, b)):
        if claims := one.assumptions + other.assumptions:
            return Comparison(None, length, None, f"they are equal if {'; and if '.join(claims)}")
        return Comparison(True, None, None, "they have the same generating function")
    if None in (a.degree, b.degree):
        return Comparison(None, length, None, "a minimal polynomial is too large to find")
    while not (found := _difference(one, other, length)):
        length *= 2
    return found
