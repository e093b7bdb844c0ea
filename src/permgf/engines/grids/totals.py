"""From a grammar whose first statistics are the marks of conditions, to the members alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import lcm
from operator import mul

from permgf.grammar.refinement import Step, refined
from permgf.grammar.rules import Grammar, Rule, trimmed, whole
from permgf.sets.counters import Conditions, PatternCount

# The value of each counter, and the residue of each region where a cut changes a count.
State = tuple[tuple[int, ...], tuple[int, ...]]


class _Totals:
    def __init__(
        self, grammar: Grammar, counters: Sequence[PatternCount], found: Conditions
    ) -> None:
        self._symbols, self._counters, self._most = grammar.symbols, counters, found.most
        cuts = [rule.cut for symbol in grammar.symbols for rule in symbol.rules if rule.cut]
        self._period = lcm(
            *(
                c.modulus
                for cut in cuts
                for c, slope in zip(counters, cut.slopes, strict=False)
                if slope
            )
        )

    def _state(self, values: Sequence[int], regions: Sequence[int]) -> State | None:
        pairs = list(zip(self._counters, values, strict=False))
        if any(value > self._most.get(key, value) for key, value in pairs):
            return None
        kept = (v % key.modulus if key.modulus else min(v, key.cap) for key, v in pairs)
        return tuple(kept), tuple(n % self._period for n in regions)

    def _results(self, rule: Rule, states: Sequence[State]) -> Iterator[tuple[State, Rule]]:
        count, period = len(self._counters), self._period
        values = [sum(own[k] for own, _ in states) + w for k, w in enumerate(rule.weights[:count])]
        regions = list(rule.gains)
        for (_, residues), feed in zip(states, rule.feeds, strict=True):
            for n, row in zip(residues, feed, strict=True):
                regions = [old + n * c for old, c in zip(regions, row, strict=True)]
        rule = rule._replace(weights=rule.weights[count:])
        options = [(values, regions, rule)]
        if (cut := rule.cut) is not None:
            length = sum(map(mul, cut.length, states[0][1]))
            options = [
                (
                    [v + second * slope for v, slope in zip(values, cut.slopes, strict=False)],
                    [
                        n + first * a + second * b
                        for n, a, b in zip(regions, *cut[2:4], strict=True)
                    ],
                    rule._replace(
                        ways=[cut._replace(slopes=(), period=period, residues=(first, second))]
                    ),
                )
                for first in range(period)
                for second in [(length - first) % period]
            ]
        for values, regions, new in options:
            if (state := self._state(values, regions)) is not None:
                yield state, new

    def plan(
        self, symbol: int, index: int, context: None
    ) -> tuple[Sequence[tuple[int, None]], Callable[[object], Step]]:
        rule = self._symbols[symbol].rules[index]
        return (), lambda _: Step(
            [None] * len(rule.parts), lambda states: self._results(rule, states)
        )

    def facts(self, symbol: int, context: None, state: State) -> list[str]:
        found = []
        for number, (key, value) in enumerate(zip(self._counters, state[0], strict=True), 1):
            sign = ">=" if value == key.cap and not key.modulus else "="
            found.append(
                f"mark {number} {sign} {value}" + f" mod {key.modulus}" * bool(key.modulus)
            )
        residues = enumerate(state[1], 1) if self._period > 1 else ()
        return found + [f"region {k} holds {n} mod {self._period}" for k, n in residues]


def accepted(grammar: Grammar, counters: Sequence[PatternCount], conditions: Conditions) -> Grammar:
    (root,) = grammar.shares[0].symbols
    symbols, (found,), _ = refined(
        grammar.symbols, [(root, None)], _Totals(grammar, counters, conditions)
    )
    share = whole(
        symbol
        for (values, _), symbol in found.items()
        if conditions.accepts(dict(zip(counters, values, strict=True)))
    )
    return trimmed(Grammar(symbols, [share], grammar.statistics - len(counters), grammar.steps))
