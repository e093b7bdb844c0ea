"""An ordinary system for a grammar with one region, if it is linear in its catalytic unknowns.

Read from the leaves up, such a grammar is a walk with a counter: a new entry in the region adds 1,
and a cut takes away any number. The walk splits uniquely at its first passages, so the counter can
be dropped. docs/proofs.md has the argument.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import NamedTuple

from permgf.algebra.systems.sums import Summand
from permgf.grammar.rules import Cut, Grammar, Rule
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.graphs import components
from permgf.runtime.limits import progress, require

_ONE = Summand(1, 0, ())
Weight = Callable[[Rule, tuple[int, ...]], Summand]  # of a rule, with some of its parts
_START = -1  # the state in which each walk begins


class _Step(NamedTuple):
    source: int
    target: int
    change: int  # of the counter: -1, 0 or 1
    weight: Summand


class NotLinear(OutsideMethod):
    """The grammar is no walk with one counter."""


def _counting(rule: Rule) -> list[int]:
    """The parts whose region goes into that of the whole."""
    if any(feed not in ((), ((),), ((0,),), ((1,),)) for feed in rule.feeds):
        raise NotLinear("its system squares the catalytic variable")
    return [part for part, feed in zip(rule.parts, rule.feeds, strict=False) if feed == ((1,),)]


def _times(weight: Summand, *factors: int) -> Summand:
    return weight._replace(factors=(*weight.factors, *factors))


class _Walk:
    """States and unknowns are numbered alike, from the symbols on. A state's own unknown is the
    total weight of the walks that end there, which is its series at y = 1."""

    def __init__(self, size: int) -> None:
        self.sums: list[list[Summand]] = [[] for _ in range(size)]
        self.into: dict[int, list[_Step]] = {}
        self.out_of: dict[int, list[_Step]] = {}
        self._named: dict[Hashable, int] = {}
        self._pending: list[tuple[int, int]] = []
        self._before: dict[int, set[int]] = {}

    def fresh(self) -> int:
        require("states", len(self.sums), "the number of unknowns")
        self.sums.append([])
        return len(self.sums) - 1

    def step(self, source: int, target: int, change: int, weight: Summand = _ONE) -> None:
        while abs(change) > 1:
            unit = 1 if change > 0 else -1
            self.step(source, middle := self.fresh(), unit, weight)
            source, change, weight = middle, change - unit, _ONE
        step = _Step(source, target, change, weight)
        self.into.setdefault(target, []).append(step)
        self.out_of.setdefault(source, []).append(step)

    def before(self, state: int) -> set[int]:
        """The states from which this one can be reached. All steps into them must be there."""
        if state not in self._before:
            blocks = components([state], lambda i: [step.source for step in self.into.get(i, ())])
            self._before[state] = {i for block in blocks for i in block}
        return self._before[state]

    def passage(self, source: int, target: int) -> int:
        """The walks between two states that end as high as they begin, and are never lower."""
        if (source, target) not in self._named:
            self._named[source, target] = self.fresh()
            self._pending.append((source, target))
        return self._named[source, target]

    def arches(self, within: set[int]) -> list[tuple[_Step, _Step]]:
        """The pairs of a step up and a step down that may match."""
        steps = [step for state in sorted(within) for step in self.into.get(state, ())]
        ups, downs = ([step for step in steps if step.change == sign] for sign in (1, -1))
        return [(up, down) for down in downs for up in ups if up.target in self.before(down.source)]

    def cut(self, part: int, whole: int, cut: Cut, weight: Summand) -> None:
        """The entries on one side of the cut leave the region."""
        rest = cut.residues[0 if any(cut.after) else 1]
        self.step(part, dropping := self.fresh(), -rest, weight)
        self.step(dropping, dropping, -cut.period)
        self.step(dropping, whole, 0)

    def append(self, state: int, earlier: int) -> int:
        """A state for a walk to `state` and then one to `earlier`, with its counter added on."""
        within = self.before(earlier)
        copy = {old: state if old == _START else self.fresh() for old in sorted(within)}
        for step in [s for old in sorted(within) for s in self.into.get(old, ()) if s.change >= 0]:
            self.step(copy[step.source], copy[step.target], step.change, step.weight)
        for up, down in self.arches(within):
            weight = self._arch(up, down)
            self.step(copy[up.source], copy[down.target], 0, weight)
        return copy[earlier]

    def _arch(self, up: _Step, down: _Step) -> Summand:
        coefficient, power, factors = down.weight
        weight = Summand(coefficient * up.weight.coefficient, power + up.weight.power, factors)
        return _times(weight, *up.weight.factors, self.passage(up.target, down.source))

    def finish(self) -> None:
        arches: dict[int, list[tuple[_Step, _Step]]] = {}
        for up, down in self.arches(set(self.into)):
            arches.setdefault(up.source, []).append((up, down))
            start = [up.source] if up.source != _START else []
            self.sums[down.target].append(_times(self._arch(up, down), *start))
        for step in (step for steps in self.into.values() for step in steps if step.change >= 0):
            start = [step.source] if step.source != _START else []
            self.sums[step.target].append(_times(step.weight, *start))
        while self._pending:
            progress(f"removing the catalytic variable: {len(self.sums):,} unknowns")
            source, target = self._pending.pop()
            moves = [(s.weight, s.target) for s in self.out_of.get(source, ()) if not s.change]
            within = self.before(target)
            moves += [
                (self._arch(up, down), down.target)
                for up, down in arches.get(source, ())
                if down.target in within
            ]
            self.sums[self._named[source, target]] = [_ONE] * (source == target) + [
                _times(weight, self.passage(to, target)) for weight, to in moves if to in within
            ]


def _walk(grammar: Grammar, weight: Weight) -> _Walk:
    if grammar.regions > 1:
        raise NotLinear(f"its system has {grammar.regions} catalytic variables")
    symbols, walk = grammar.symbols, _Walk(len(grammar.symbols))

    def needs(i: int) -> list[int]:
        rules = symbols[i].rules
        return [p for rule in rules for p in (rule.parts if rule.cut else _counting(rule))]

    for block in components(range(len(symbols)), needs):
        for whole, rule in ((i, rule) for i in block for rule in symbols[i].rules):
            counting, rise = _counting(rule), sum(rule.gains)
            if (cut := rule.cut) is not None:
                if counting or cut.length != (1,) or sum(cut.before + cut.after) > 1:
                    raise NotLinear(
                        "its system has a derivative or a square in the catalytic variable"
                    )
                end = whole if any(cut.before + cut.after) else walk.fresh()
                walk.cut(rule.parts[0], end, cut, weight(rule, ()))
                if end != whole:
                    walk.step(_START, whole, 0, Summand(1, 0, (end,)))
                continue
            others = list(rule.parts)
            for part in counting:
                others.remove(part)
            counting.sort(key=lambda part: part not in block)
            if len(counting) == 2 and counting[1] in block:
                raise NotLinear("its system is not linear in the catalytic unknowns")
            source = walk.append(*counting) if len(counting) == 2 else [*counting, _START][0]
            walk.step(source, whole, rise, weight(rule, tuple(others)))
    return walk


def is_walk(grammar: Grammar) -> bool:
    """Whether the grammar has an ordinary system."""
    try:
        _ = grammar.regions and _walk(grammar, lambda _, factors: Summand(1, 0, factors))
    except NotLinear:
        return False
    return True


def first_passages(grammar: Grammar, weight: Weight) -> list[list[Summand]]:
    """Sums whose unknown i is symbol i at y = 1."""
    walk = _walk(grammar, weight)
    walk.finish()
    return walk.sums
