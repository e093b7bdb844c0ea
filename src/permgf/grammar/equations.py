"""From a grammar to a proper polynomial system."""

from __future__ import annotations

from typing import TYPE_CHECKING

from permgf.algebra.systems.equations import Equations, T
from permgf.algebra.systems.sums import Summand, proper
from permgf.grammar.rules import Grammar, Rule
from permgf.runtime.errors import OutsideMethod

if TYPE_CHECKING:
    from permgf.algebra.systems.nesting import Definition


def _summand(rule: Rule, t: int | None, factors: tuple[int, ...]) -> Summand:
    weight = rule.weights[0] if rule.weights else 0
    if t is None:
        return Summand(rule.sign * len(rule.ways), rule.size + weight * T, factors)
    return Summand(rule.sign * len(rule.ways) * t**weight, rule.size, factors)


def _with_variables(grammar: Grammar, t: int | None) -> tuple[list[Definition], dict[int, int]]:
    """A system with catalytic variables, and the coefficients of the series that count members."""
    if grammar.runs_backwards:
        from permgf.algebra.systems.improper import without_division
        from permgf.grammar.backwards import improper_system

        return without_division(improper_system(grammar)), grammar.counted
    from permgf.grammar.regions import nested

    system = nested(grammar, lambda rule, factors: _summand(rule, t, factors))
    return system, dict(enumerate(grammar.counted.values()))


def is_solvable(grammar: Grammar, with_one_difference: bool = False) -> bool:
    """Whether the grammar has an ordinary system.

    `with_one_difference` leaves out those that are slow to solve, and that no certificate can hold.
    """
    if not (grammar.runs_backwards or grammar.regions):
        return True
    from permgf.algebra.systems.nesting import require_removable

    try:
        require_removable(*_with_variables(grammar, 1), with_one_difference)
    except OutsideMethod:
        return False
    return True


def equations(grammar: Grammar, t: int | None = 1) -> Equations:
    """Without regions, unknown i counts the nonempty objects of symbol i.

    `t` is the value for the variable of the first statistic, or None to keep it. Raises
    `OutsideMethod` unless the grammar is solvable.
    """
    counted = grammar.counted
    if grammar.runs_backwards or grammar.regions:
        from permgf.algebra.systems.nesting import without_variables

        system, counted = _with_variables(grammar, t)
        sums = without_variables(system, counted)
    else:
        sums = [[_summand(rule, t, rule.parts) for rule in s.rules] for s in grammar.symbols]
    sums.append([Summand(c, 0, (symbol,)) for symbol, c in counted.items()])
    return proper(sums, len(sums) - 1)
