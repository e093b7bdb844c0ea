"""The grammars of a set, from which its equations and its members both follow."""

from __future__ import annotations

from typing import NamedTuple

from permgf.algebra.systems.equations import Equation, Equations, add_term
from permgf.engines.inflations.automata import automaton
from permgf.engines.inflations.builder import build
from permgf.engines.inflations.symbols import Grammar, equations
from permgf.perms.basics import notation
from permgf.perms.symmetries import Group
from permgf.properties.numbered import Numbered
from permgf.runtime.errors import OutsideMethod
from permgf.sets import bounds
from permgf.sets.expressions import Expression
from permgf.sets.strata import Stratum, strata

Key = tuple[Expression, Group]  # the permutations that obey a condition and that a group fixes


class Specification(NamedTuple):
    """The symbols of each grammar are the unknowns from its offset on. The last is the root."""

    strata: list[Stratum]
    grammars: dict[Key, Grammar]
    offsets: dict[Key, int]
    system: Equations


def require_finite(expression: Expression) -> None:
    bounding = bounds.bounding_class(expression)
    if (witness := bounds.witness(bounding)) is None:
        return
    family = f"{witness.family} such as {notation(witness.members[1])}"
    if bounds.is_class(expression):
        raise OutsideMethod(f"the class has infinitely many simples: it holds {family}")
    if bounds.Clause() in bounding:
        raise OutsideMethod("no class with finitely many simples is known to contain this set")
    raise OutsideMethod(
        f"the bounding class {bounds.as_expression(bounding)} has infinitely many simples: "
        f"it holds {family}. The set itself may have finitely many"
    )


def specify(expression: Expression) -> Specification:
    """Raises `OutsideMethod` if the set has no system."""
    found = strata(expression)
    automata = {s.condition: Numbered(automaton(s.condition)) for s in found}
    require_finite(expression)
    grammars: dict[Key, Grammar] = {}
    offsets: dict[Key, int] = {}
    sides: list[Equation] = []
    root: Equation = {}
    for stratum in found:
        for group, weight in stratum.groups:
            key = stratum.condition, group
            if key not in grammars:
                simples = bounds.simples(bounds.bound(*key))
                grammars[key] = build(automata[stratum.condition], simples, group)
                offsets[key] = len(sides)
                sides += equations(grammars[key], len(sides))
            for symbols in grammars[key].accepting.values():
                for symbol in symbols:
                    add_term(root, (offsets[key] + symbol,), weight)
    return Specification(found, grammars, offsets, Equations([*sides, root], len(sides)))
