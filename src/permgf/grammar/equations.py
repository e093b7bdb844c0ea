"""From a grammar to a proper polynomial system."""

from __future__ import annotations

from permgf.algebra.systems.equations import Equations, T
from permgf.algebra.systems.sums import Summand, proper
from permgf.grammar.rules import Grammar, Rule


def summand(rule: Rule, t: int | None, factors: tuple[int, ...]) -> Summand:
    """`t` is the value for the variable of the first statistic, or None to keep it."""
    weight = rule.weights[0] if rule.weights else 0
    if t is None:
        return Summand(len(rule.ways), rule.size + weight * T, factors)
    return Summand(len(rule.ways) * t**weight, rule.size, factors)


def equations(grammar: Grammar, t: int | None = 1) -> Equations:
    """Without regions, unknown i counts the nonempty objects of symbol i.

    With regions, this raises `OutsideMethod` unless there is an ordinary system for the members.
    """
    if grammar.regions:
        from permgf.grammar.passages import first_passages

        sums = first_passages(grammar, lambda rule, factors: summand(rule, t, factors))
    else:
        sums = [[summand(r, t, r.parts) for r in symbol.rules] for symbol in grammar.symbols]
    sums.append([Summand(c, 0, (symbol,)) for symbol, c in grammar.counted.items()])
    return proper(sums, len(sums) - 1)
