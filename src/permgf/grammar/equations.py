"""From a grammar to a proper polynomial system."""

from __future__ import annotations

from typing import TYPE_CHECKING

from permgf.algebra.systems.equations import Equations, T
from permgf.algebra.systems.sums import Summand, proper
from permgf.grammar.rules import Grammar, Rule

if TYPE_CHECKING:
    from permgf.algebra.systems.catalytic import Catalytic


def _summand(rule: Rule, t: int | None, factors: tuple[int, ...]) -> Summand:
    weight = rule.weights[0] if rule.weights else 0
    if t is None:
        return Summand(len(rule.ways), rule.size + weight * T, factors)
    return Summand(len(rule.ways) * t**weight, rule.size, factors)


def _catalytic(grammar: Grammar, t: int | None) -> Catalytic:
    """Series i is symbol i. A cut is a run of drops: each takes one entry out of the region."""
    from permgf.algebra.systems.catalytic import ONE, Catalytic, Term, Unsolved, Y

    if grammar.regions > 1:
        raise Unsolved(f"its system has {grammar.regions} catalytic variables")
    terms: list[list[Term]] = [[] for _ in grammar.symbols]
    dropped: dict[int, int] = {}
    runs: dict[tuple[int, int], int] = {}

    def drop(series: int, times: int) -> int:
        for _ in range(times):
            if series not in dropped:
                dropped[series] = len(terms)
                terms.append([])
            series = dropped[series]
        return series

    def run(series: int, period: int) -> int:
        """After any multiple of so many drops."""
        if (series, period) not in runs:
            runs[series, period] = own = len(terms)
            terms.append([Term(ONE, (series,))])
            terms[own].append(Term(ONE, (drop(own, period),)))
        return runs[series, period]

    for own, symbol in zip(terms[:], grammar.symbols, strict=True):
        for rule in symbol.rules:
            parts, rise, cut = rule.parts, (Y,) * sum(rule.gains), rule.cut
            powers = [sum(map(sum, feed)) for feed in rule.feeds]
            if cut is not None:
                if any(powers) or cut.length != (1,):
                    raise Unsolved("its system has a derivative in the catalytic variable")
                leaving = cut.residues[0 if any(cut.after) else 1]
                parts, powers = (
                    (drop(run(parts[0], cut.period), leaving),),
                    [sum(cut.before + cut.after)],
                )
            if max(powers, default=0) > 1:
                raise Unsolved("its system squares the catalytic variable")
            at_one, series = (
                tuple(p for p, k in zip(parts, powers, strict=True) if k == c) for c in (0, 1)
            )
            own.append(Term(_summand(rule, t, at_one), rise + series))
    return Catalytic(terms, {drop: series for series, drop in dropped.items()})


def is_solvable(grammar: Grammar) -> bool:
    """Whether the grammar has an ordinary system."""
    from permgf.algebra.systems.catalytic import Unsolved, require_solvable

    try:
        if grammar.regions:
            require_solvable(_catalytic(grammar, 1))
    except Unsolved:
        return False
    return True


def equations(grammar: Grammar, t: int | None = 1) -> Equations:
    """Without regions, unknown i counts the nonempty objects of symbol i.

    `t` is the value for the variable of the first statistic, or None to keep it. Raises
    `OutsideMethod` unless the grammar is solvable.
    """
    if grammar.regions:
        from permgf.algebra.systems.catalytic import ordinary

        sums = ordinary(_catalytic(grammar, t), grammar.counted)
    else:
        sums = [[_summand(rule, t, rule.parts) for rule in s.rules] for s in grammar.symbols]
    sums.append([Summand(c, 0, (symbol,)) for symbol, c in grammar.counted.items()])
    return proper(sums, len(sums) - 1)
