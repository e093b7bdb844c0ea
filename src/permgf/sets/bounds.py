"""The bounding class: a class whose simples are enough to build every member of a set."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import NamedTuple

from permgf.perms.basics import Perm, by_length
from permgf.perms.containment import contains, minimal
from permgf.perms.patterns import Mesh, classical_equivalent
from permgf.perms.symmetries import Group, Symmetry, image
from permgf.runtime.limits import progress
from permgf.sets import expressions as ex
from permgf.sets.expressions import Expression
from permgf.sets.strata import strata
from permgf.simples.enumeration import Quota, contained_simples, simples_within, within
from permgf.simples.finiteness import Witness, infinite_family


class Clause(NamedTuple):
    """The simples within all quotas and, unless it is None, among `allowed`."""

    quotas: tuple[Quota, ...] = ()
    allowed: frozenset[Perm] | None = None


Bound = frozenset[Clause]  # their union
UNBOUNDED: Bound = frozenset({Clause()})


def _clause(quotas: Iterable[Quota], allowed: frozenset[Perm] | None = None) -> Clause:
    least = dict(sorted(quotas, reverse=True))
    basis = minimal(perm for perm, most in least.items() if not most)
    kept = [p for p in least if p in basis or not any(contains(p, b) for b in basis)]
    return Clause(tuple((perm, least[perm]) for perm in sorted(kept, key=by_length)), allowed)


def _meet(first: Bound, second: Bound) -> Bound:
    clauses = set()
    for a in first:
        for b in second:
            progress("finding the bounding class")
            lists = [c.allowed for c in (a, b) if c.allowed is not None]
            allowed = frozenset.intersection(*lists) if lists else None
            clauses.add(_clause(a.quotas + b.quotas, allowed))
    return frozenset(clauses)


def _image(symmetry: Symmetry, clause: Clause) -> Clause:
    allowed = clause.allowed and frozenset(image(symmetry, perm) for perm in clause.allowed)
    return _clause(((image(symmetry, perm), most) for perm, most in clause.quotas), allowed)


@lru_cache(maxsize=64)
def simples_of_closure(closure: ex.ClosureOfSimples) -> frozenset[Perm]:
    return frozenset(contained_simples(closure.simples))


def _at_most(pattern: Mesh, most: int) -> Bound:
    perm = pattern.perm if not pattern.cells else None if most else classical_equivalent(pattern)
    return UNBOUNDED if perm is None else frozenset({_clause([(perm, most)])})


def _bound(expression: Expression, wanted: bool) -> Bound:
    match expression:
        case ex.Not(inner):
            return _bound(inner, not wanted)
        case ex.And(parts) | ex.Or(parts):
            bounds = [_bound(part, wanted) for part in parts]
            if isinstance(expression, ex.And) == wanted:
                return reduce(_meet, bounds, UNBOUNDED)
            union = frozenset[Clause]().union(*bounds)
            return UNBOUNDED if Clause() in union else union
        case ex.Avoid(patterns) if wanted:
            perms = filter(None, map(classical_equivalent, patterns))
            return frozenset({_clause((perm, 0) for perm in perms)})
        case ex.Copies(pattern, "=" | "<=", value, 0) if wanted:
            return _at_most(pattern, value)
        case ex.Copies(pattern, ">=", value, 0) if not wanted:
            return _at_most(pattern, value - 1)
        case ex.ClosureOfSimples() if wanted:
            return frozenset({Clause((), simples_of_closure(expression))})
        case ex.ClosureOfClass(inner) if wanted:
            return _bound(inner, True)
    return UNBOUNDED


def bound(expression: Expression, group: Group) -> Bound:
    """A bound for the members that `group` fixes: each lies in every image of the bound too."""
    plain = _bound(expression, True)
    return reduce(_meet, (frozenset(_image(g, clause) for clause in plain) for g in group))


def is_class(expression: Expression, wanted: bool = True) -> bool:
    """Whether the form of the expression shows it to be a class with just its bound's simples."""
    match expression:
        case ex.Not(inner):
            return is_class(inner, not wanted)
        case ex.And(parts) | ex.Or(parts):
            return all(is_class(part, wanted) for part in parts)
        case ex.Avoid(patterns):
            return wanted and all(map(classical_equivalent, patterns))
        case ex.Copies(pattern, relation, _, 0):
            return not pattern.cells and relation == ("<=" if wanted else ">=")
    return wanted and isinstance(expression, ex.ClosureOfSimples | ex.ClosureOfClass)


def witness(bounding: Bound) -> Witness | None:
    """Infinitely many simples within the bound, or None if they are finitely many.

    A quota has the verdict of avoidance, since a long simple holds many almost disjoint long
    simples (Brignall, Huczynska and Vatter, "Decomposing simple permutations").
    """
    for quotas in sorted(clause.quotas for clause in bounding if clause.allowed is None):
        if found := infinite_family(minimal(perm for perm, _ in quotas)):
            return found
    return None


@lru_cache(maxsize=16)
def _simples(clause: Clause) -> tuple[Perm, ...]:
    if clause.allowed is None:
        return simples_within(clause.quotas)
    return tuple(perm for perm in clause.allowed if within(perm, clause.quotas))


def simples(bounding: Bound) -> tuple[Perm, ...]:
    """The simples within a bound that has no witness."""
    return tuple(sorted({perm for clause in bounding for perm in _simples(clause)}, key=by_length))


def as_expression(bounding: Bound) -> Expression:
    """A class whose simples are those within the bound."""

    def spelled(clause: Clause) -> Expression:
        parts = [ex.copies(Mesh(perm), "<=", most) for perm, most in clause.quotas]
        if clause.allowed is not None:
            rest = clause.allowed
            maximal = [p for p in rest if not any(p != q and contains(q, p) for q in rest)]
            parts.append(ex.closure_of_simples(maximal))
        return ex.conjunction(parts)

    return ex.disjunction(map(spelled, bounding))


def bounding_class(expression: Expression) -> Bound:
    return frozenset[Clause]().union(*(bound(s.condition, s.group) for s in strata(expression)))
