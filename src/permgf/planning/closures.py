"""The substitution closure of a class: its basis, and whether the class is closed already."""

from __future__ import annotations

from typing import NamedTuple

from permgf.engines.inflations.specification import specify
from permgf.engines.listing import growing as direct
from permgf.perms.basics import Perm
from permgf.perms.containment import minimal
from permgf.perms.decomposition import is_simple
from permgf.perms.patterns import classical_equivalent
from permgf.runtime.errors import OutsideMethod
from permgf.sets import bounds
from permgf.sets import expressions as ex
from permgf.sets.expressions import Expression
from permgf.simples.closure import closure_basis

_SEARCHED = 7


class Closed(NamedTuple):
    """`basis` is None if the class has infinitely many simples and no basis was found."""

    basis: tuple[Perm, ...] | None
    closed: bool


def _basis(expression: Expression) -> tuple[Perm, ...] | None:
    """The basis of a class that is given by one."""
    if isinstance(expression, ex.Avoid):
        return minimal(filter(None, map(classical_equivalent, expression.patterns)))
    return () if expression == ex.EVERYTHING else None


def closure(expression: Expression) -> Closed:
    """That of a class. Its basis is None if the class has infinitely many simples and is not
    closed.
    """
    if not bounds.is_class(expression):
        raise OutsideMethod(
            "a substitution closure is taken of a class, and this set is not known to be one; "
            "`permgf simples` gives the simples of its bounding class"
        )
    bounding = bounds.bounding_class(expression)
    finite = bounds.witness(bounding) is None
    given = _basis(expression)
    # A class is closed exactly if all its basis elements are simple (Proposition 2.4).
    if given is not None and all(map(is_simple, given)):
        return Closed(given, True)
    found = closure_basis(bounds.simples(bounding)) if finite else None
    if given is not None:
        return Closed(found, False)
    if all(
        isinstance(p, ex.ClosureOfClass | ex.ClosureOfSimples) for p in ex.conjuncts(expression)
    ):
        inner = _basis(expression.inner) if isinstance(expression, ex.ClosureOfClass) else None
        return Closed(inner if inner is not None and all(map(is_simple, inner)) else found, True)
    gained = ex.conjunction([ex.ClosureOfClass(expression), ex.negation(expression)])
    if finite:
        return Closed(found, not specify(gained).shares)
    for _, count in zip(range(_SEARCHED), direct.counts(gained), strict=False):
        if count:
            return Closed(None, False)
    raise OutsideMethod(
        f"the class has infinitely many simples and is not given by a basis; it agrees with its "
        f"closure up to length {_SEARCHED}, but whether it is closed is not decided"
    )
