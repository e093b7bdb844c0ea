"""Whether two sets have the same counts."""

from __future__ import annotations

from typing import Any, NamedTuple

from permgf.api.building import parse
from permgf.api.statistics import to_statistic
from permgf.runtime.errors import OutsideMethod
from permgf.sets.images import canonical

_FIRST = 30


class Comparison(NamedTuple):
    """`equal` is True if proved, False if the `counts` differ at `length`, and else None.

    Then they agree up to `length`, and `reason` says why no more is known. With a statistic, the
    counts are two rows.
    """

    equal: bool | None
    length: int | None
    counts: tuple[Any, Any] | None
    reason: str


def compare(first: Any, second: Any, n: int = 9, by: Any = None) -> Comparison:
    """Prove two sets Wilf-equivalent (Theorem 1.1), or find the first length where they differ.

    With `by`, a statistic must be equidistributed too. A set without a system is counted up to
    length n.

    >>> compare("Av(2413, 3142, 2143)", "Av(2413, 3142)")
    Comparison(equal=False, length=4, counts=(21, 22), reason='the terms differ')
    >>> compare("Av(132)", "Av(123)").equal, compare("Av(132)", "Av(231)", by="descents").equal
    (True, True)
    """
    from permgf.algebra.generating_function import difference_vanishes, same_series

    sets = parse(first), parse(second)
    statistics = [] if by is None else [to_statistic(by)]
    if len({canonical(found._expression, statistics) for found in sets}) == 1:
        return Comparison(True, None, None, "one set is a symmetry of the other")
    claims = [*sets[0].assumptions, *sets[1].assumptions, *(s.claim for s in statistics if s.claim)]
    condition = f"if {'; and if '.join(claims)}"

    def difference(longest: int) -> Comparison | None:
        each = (
            s.iter_distribution(by, longest) if statistics else s.iter_terms(longest) for s in sets
        )
        for length, (one, other) in enumerate(zip(*each, strict=True), 1):
            if one != other:
                reason = (
                    f"the {'rows' if statistics else 'terms'} differ"
                    + f", {condition}" * bool(claims)
                )
                return Comparison(False, length, (one, other), reason)
        return None

    if found := difference(n):
        return found
    length = n
    try:
        if not statistics and "direct" in (found.method for found in sets):
            raise OutsideMethod("one of the sets has no system")
        if not statistics and (found := difference(length := max(n, _FIRST))):
            return found
        a, b = (found.generating_function(by=by) for found in sets)
    except OutsideMethod as error:
        return Comparison(None, length, None, str(error))
    unknown = None in (a.degree, b.degree)
    if same_series(a, b) or (unknown and difference_vanishes(a, b)):
        if claims:
            return Comparison(None, length, None, f"they are equal {condition}")
        return Comparison(True, None, None, "they have the same generating function")
    if unknown:
        return Comparison(None, length, None, "a minimal polynomial is too large to find")
    while not (found := difference(length := 2 * length + 1)):
        pass
    return found
