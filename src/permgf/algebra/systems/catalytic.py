"""An ordinary system for the values at y = 1 of a system with one catalytic variable y.

Such a system has sums of products of series in y, and *drops* (n(y) - n(0)) / y. Each drop is
replaced by a sum of products, with new unknowns. Nothing is guessed: docs/proofs.md shows that the
new equations are identities.

- Where the system is linear, it is a walk whose height is the power of y. Its steps multiply by
  any series in y, and a drop goes down by one. The walk splits at its first descents.
- A component that is not linear may have one drop. It is expanded at the point where its kernel
  vanishes (Bousquet-Mélou and Jehanne, "Polynomial equations with one catalytic variable", 2006).
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from permgf.algebra.systems.sums import Summand
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.graphs import components
from permgf.runtime.limits import progress, require

Y = -1  # in place of a series: the variable itself
ONE = Summand(1, 0, ())


class Term(NamedTuple):
    """A weight, whose factors are series at y = 1, times some series in y."""

    weight: Summand
    series: tuple[int, ...] = ()


class Catalytic(NamedTuple):
    """Series i is the sum of `terms[i]`, or else the drop of the series `drops[i]`."""

    terms: Sequence[Sequence[Term]]
    drops: Mapping[int, int]


class Unsolved(OutsideMethod):
    """No way is known to remove the catalytic variables."""


class _Step(NamedTuple):
    """Of a walk: from one series, or from None at its start, to one that has it in a term."""

    source: int | None
    target: int
    weight: Summand
    rise: tuple[int, ...]  # the other series of that term


def _times(weight: Summand, *factors: int) -> Summand:
    return weight._replace(factors=(*weight.factors, *factors))


def _blocks(system: Catalytic) -> Iterator[tuple[list[int], bool]]:
    """The components in order, each with whether it is linear."""
    terms, drops = system

    def needs(i: int) -> list[int]:
        return [drops[i]] if i in drops else [j for term in terms[i] for j in term.series if j != Y]

    for block in components(range(len(terms)), needs):
        inside = set(block)
        linear = all(sum(j in inside for j in term.series) < 2 for i in block for term in terms[i])
        if not linear and len(inside & drops.keys()) > 1:
            raise Unsolved(
                "its system is not linear, and has several divided differences in one cycle"
            )
        yield block, linear


def require_solvable(system: Catalytic) -> None:
    list(_blocks(system))


class _Builder:
    """Ordinary unknowns and series in y, each defined when it is first needed.

    They share their numbers: the unknown of a series is its value at y = 1.
    """

    def __init__(self, system: Catalytic) -> None:
        self.makers: list[Callable[[], Iterable[Term]]] = [
            partial(list, own) for own in system.terms
        ]
        self._numbers: dict[Hashable, int] = {}
        self.terms = cache(self._terms)

    def named(self, make: Callable[..., Iterable[Term]], *arguments: Hashable) -> int:
        if (make, arguments) not in self._numbers:
            require("states", len(self.makers), "the number of unknowns")
            self._numbers[make, arguments] = len(self.makers)
            self.makers.append(partial(make, *arguments))
        return self._numbers[make, arguments]

    def _product(self, series: tuple[int, ...]) -> list[Term]:
        return [Term(ONE, series)]

    def joined(self, series: tuple[int, ...]) -> int:
        return series[0] if len(series) == 1 else self.named(self._product, series)

    def _terms(self, i: int) -> list[Term]:
        """Each with at most two series."""
        return [Term(w, (s[0], self.joined(s[1:])) if s[2:] else s) for w, s in self.makers[i]()]


class _Walk:
    """For the matrix D of first descents, a series n gives n(D) and (n(y) - n(D)) / (y - D)."""

    def __init__(self, builder: _Builder, drops: Mapping[int, int], steps: list[_Step]) -> None:
        self.named, self.terms, self.joined = builder.named, builder.terms, builder.joined
        self._below = {series: drop for drop, series in drops.items()}
        self._out: dict[int | None, list[_Step]] = {}
        into: dict[int, list[int]] = {drop: [series] for drop, series in drops.items()}
        for step in steps:
            self._out.setdefault(step.source, []).append(step)
            into.setdefault(step.target, []).extend([] if step.source is None else [step.source])
        self._rising = [step for step in steps if step.rise]
        self._ahead: dict[int, list[int]] = {}  # the drops that a walk can reach, or is at
        for drop in drops:
            for block in components([drop], lambda i: into.get(i, ())):
                for i in block:
                    self._ahead.setdefault(i, []).append(drop)

    def _between(self, start: int, end: int) -> list[int]:
        return [drop for drop in self._ahead.get(start, ()) if end in self._ahead[drop]]

    def _descent(self, start: int, end: int) -> Iterator[Term]:
        """The walks that first get below their start by the drop `end`."""
        if self._below.get(start) == end:
            yield Term(ONE)
        for _, target, weight, rise in self._out.get(start, ()):
            for drop in self._between(target, end):
                if rise or drop == end:
                    rest = [self._at(self.joined(rise), drop, end)] if rise else []
                    yield Term(_times(weight, self.named(self._descent, target, drop), *rest))

    def _at(self, series: int, start: int, end: int) -> int:
        return (
            self.named(self._descent, start, end)
            if series == Y
            else self.named(self._value, series, start, end)
        )

    def _value(self, series: int, start: int, end: int) -> Iterator[Term]:
        for weight, parts in self.terms(series):
            if parts[1:]:
                for drop in self._between(start, end):
                    yield Term(
                        _times(
                            weight, self._at(parts[0], start, drop), self._at(parts[1], drop, end)
                        )
                    )
            elif parts or start == end:
                yield Term(_times(weight, *(self._at(part, start, end) for part in parts)))

    def _slopes(self, series: int, start: int, end: int) -> list[tuple[int, ...]]:
        """The divided difference as a product of series, or no product if it is 0."""
        return (
            [()] * (start == end)
            if series == Y
            else [(self.named(self._slope, series, start, end),)]
        )

    def _slope(self, series: int, start: int, end: int) -> Iterator[Term]:
        for weight, parts in self.terms(series):
            for last in self._slopes(parts[-1], start, end) if parts else ():
                yield Term(weight, (*parts[:-1], *last))
            for drop in self._between(start, end) if parts[1:] else ():
                for first in self._slopes(parts[0], start, drop):
                    yield Term(_times(weight, self._at(parts[1], drop, end)), first)

    def drop(self, end: int) -> Iterator[Term]:
        """By the step that had raised the walk to the height from which it now drops."""
        for source, target, weight, rise in self._rising:
            for drop in self._between(target, end):
                for slope in self._slopes(self.joined(rise), drop, end):
                    series = slope if source is None else (source, *slope)
                    yield Term(_times(weight, self.named(self._descent, target, drop)), series)


class _Kernel:
    """The drop q of a series n, where n depends on q in any way.

    Each series m is expanded at a point (y, q) = (a, b), along the curve q = b + (y - a) v(y):
    m = m(a, b) + (y - a) m1, and m1 = dm/dy + v dm/dq + (y - a) m2. The point and v are defined so
    that n - y q does not depend on y.
    """

    def __init__(self, builder: _Builder, drop: int, series: int) -> None:
        self.named, self.terms = builder.named, builder.terms
        self._drop, self._series = drop, series

    def _at(self, m: int) -> int:
        if m in (Y, self._drop):
            return self.named(self._derivative, self._series, self._drop if m == Y else Y)
        return self.named(self._value, m)

    def _value(self, m: int) -> Iterator[Term]:
        return (Term(_times(weight, *map(self._at, parts))) for weight, parts in self.terms(m))

    def _derivative(self, m: int, by: int) -> Iterator[Term]:
        if m in (Y, self._drop):
            yield from [Term(ONE)] * (m == by)
            return
        for weight, parts in self.terms(m):
            for k, part in enumerate(parts):
                others = map(self._at, parts[:k] + parts[k + 1 :])
                yield Term(_times(weight, self.named(self._derivative, part, by), *others))

    def _first(self, m: int) -> Iterator[Term]:
        if m in (Y, self._drop):
            yield Term(ONE, () if m == Y else (self.named(self._second, self._series),))
            return
        for weight, parts in self.terms(m):
            yield from (
                [Term(weight, (self.named(self._first, parts[0]), *parts[1:]))] if parts else []
            )
            if parts[1:]:
                yield Term(_times(weight, self._at(parts[0])), (self.named(self._first, parts[1]),))

    def _second(self, m: int) -> Iterator[Term]:
        for weight, parts in () if m in (Y, self._drop) else self.terms(m):
            for k, part in enumerate(parts):
                others = map(self._at, parts[:k] + parts[k + 1 :])
                yield Term(_times(weight, *others), (self.named(self._second, part),))
            if parts[1:]:
                yield Term(weight, tuple(self.named(self._first, part) for part in parts))

    def drop(self) -> list[Term]:
        v = self.named(self._second, self._series)
        return [
            Term(_times(ONE, self._at(self._drop))),
            Term(ONE, (Y, v)),
            Term(Summand(-1, 0, (self._at(Y),)), (v,)),
        ]


def ordinary(system: Catalytic, wanted: Iterable[int]) -> list[list[Summand]]:
    """Sums whose unknown i is series i at y = 1, for those that are wanted.

    >>> from permgf.algebra.systems.series import coefficients
    >>> from permgf.algebra.systems.sums import proper
    >>> x = Summand(1, 1, ())  # walks that stay above 0: n = 1 + x (y n + (n - n(0)) / y)
    >>> walks = Catalytic([[Term(ONE), Term(x, (Y, 0)), Term(x, (1,))], []], {1: 0})
    >>> coefficients(proper(ordinary(walks, [0]), 0), 7)
    [0, 1, 2, 3, 6, 10, 20]
    """
    builder, rank, steps = _Builder(system), dict[int, int](), list[_Step]()
    drops: dict[int, int] = {}
    for block, linear in _blocks(system):
        if not linear:
            for drop in system.drops.keys() & block:
                builder.makers[drop] = _Kernel(builder, drop, system.drops[drop]).drop
            continue
        rank |= dict.fromkeys(block, len(rank))
        drops |= {i: system.drops[i] for i in block if i in system.drops}
        for target, (weight, series) in ((i, term) for i in block for term in system.terms[i]):
            # The walk comes by the latest of the series, and the others are what it rises by.
            source = max((i for i in series if i in rank), key=rank.__getitem__, default=None)
            rise = list(series)
            if source is not None:
                rise.remove(source)
            steps.append(_Step(source, target, weight, tuple(rise)))
    steps += [
        _Step(None, series, ONE, (series,)) for series in drops.values() if series not in rank
    ]
    walk = _Walk(builder, drops, steps)
    for drop in drops:
        builder.makers[drop] = partial(walk.drop, drop)
    found: dict[int, list[Summand]] = {}
    pending = list(wanted)
    while pending:
        if (i := pending.pop()) not in found:
            progress(f"removing the catalytic variable: {len(found):,} unknowns")
            found[i] = [_times(w, *(j for j in series if j != Y)) for w, series in builder.terms(i)]
            pending += [j for summand in found[i] for j in summand.factors]
    return [found.get(i, []) for i in range(len(builder.makers))]
