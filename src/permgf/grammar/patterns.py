"""Carrying counts of mesh patterns through a grammar whose rules are layouts.

Across a rule, a count is a polynomial in counts of the parts. Once one factor of each product is
known, it is a sum with a term for each part. Those factors are looked at first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from permgf.grammar.refinement import Step
from permgf.grammar.rules import Rule, Symbol
from permgf.gridded.grids import Grid
from permgf.gridded.layouts import Layout
from permgf.gridded.notation import form_text
from permgf.gridded.queries import ONCE, Absent, Form, Query, Spreading, Term, as_form, freedom


class Count(NamedTuple):
    """A count modulo `modulus`, or up to `cap`, or with neither exact.

    If it is `fatal`, no object that reaches the cap is wanted.
    """

    form: Form
    modulus: int = 0
    cap: int = 0
    fatal: bool = False

    @property
    def is_exact(self) -> bool:
        return not self.cap and not self.modulus

    def reduced(self, value: int) -> int:
        return value % self.modulus if self.modulus else min(value, self.cap or value)


class Context(NamedTuple):
    """The state has a value for each of `counts`. `weights` go to the rules, as statistics."""

    banned: tuple[Query, ...] = ()
    counts: tuple[Count, ...] = ()
    weights: tuple[Count, ...] = ()


@lru_cache(maxsize=16384)
def _absent(grid: Grid, queries: frozenset[Query]) -> Absent:
    return Absent(grid, sorted(queries))


def context(
    grid: Grid, banned: Sequence[Query], counts: Sequence[Count], weights: Sequence[Count]
) -> tuple[Context, list[int | None]]:
    """In normal form, with the place of each count in it; None is for one that is always 0."""
    fatal = [q for count in counts if count.fatal for q, c in count.form if c >= count.cap]
    absent = _absent(grid, frozenset([*banned, *fatal]))

    def normal(count: Count) -> Count:
        terms = [(q, count.reduced(c)) for q, c in count.form if q not in absent]
        if count.cap and not count.modulus:  # a term that fills the count hides those that imply it
            filling = _absent(grid, frozenset(q for q, c in terms if c == count.cap))
            terms = [(q, c) for q, c in terms if q not in filling]
            terms += [(q, count.cap) for q in filling.least]
        return count._replace(form=as_form(dict(terms)))

    tidy = list(map(normal, counts))
    kept = sorted({count for count in tidy if count.form})
    found = Context(tuple(sorted(absent.least)), tuple(kept), tuple(map(normal, weights)))
    return found, [kept.index(count) if count.form else None for count in tidy]


class _Product(NamedTuple):
    """Some known counts, by their places among those looked at first, times a count in a part."""

    known: tuple[int, ...]
    part: int
    form: Form


def _grouped(pairs: Mapping[tuple[Query, Query], int]) -> list[tuple[Form, Form]]:
    """A sum of products of pairs, as a short sum of products of forms."""
    options = []
    for side in (0, 1):
        rows: dict[Query, dict[Query, int]] = {}
        for pair, coefficient in pairs.items():
            rows.setdefault(pair[side], {})[pair[1 - side]] = coefficient
        alike: dict[Form, dict[Query, int]] = {}
        for query, row in rows.items():
            alike.setdefault(as_form(row), {})[query] = 1
        both = [(as_form(own), other) for other, own in alike.items()]
        options.append([(b, a) for a, b in both] if side else both)
    return min(options, key=len)


class Plan:
    """How the counts of a context cross one rule."""

    def __init__(
        self, rule: Rule, grids: list[Grid], spreading: Spreading, wanted: Context
    ) -> None:
        self._rule, self._grids = rule, grids
        self._first: dict[tuple[int, Count], int] = {}
        bans = spreading.polynomial(tuple((query, 1) for query in wanted.banned))
        self._dead = () in bans
        self._absent = [
            _absent(grid, frozenset(t[0][1] for t in bans if len(t) == 1 and t[0][0] == k))
            for k, grid in enumerate(grids)
        ]
        self._wanted = wanted
        self._counts = [Count((), 0, 1, True), *wanted.counts, *wanted.weights]
        polynomials = [bans, *(spreading.polynomial(count.form) for count in self._counts[1:])]
        self._sums = [] if self._dead else list(map(self._linear, self._counts, polynomials))
        self.first: list[tuple[int, Context]] = []
        self._places: dict[int, tuple[int, int | None]] = {}
        for part, grid in enumerate(grids):
            if own := {count: place for (k, count), place in self._first.items() if k == part}:
                inner, places = context(grid, self._absent[part].least, list(own), ())
                self._places |= {
                    p: (len(self.first), at) for p, at in zip(own.values(), places, strict=True)
                }
                self.first.append((part, inner))

    def _known(self, count: Count, part: int, form: Form) -> int:
        key = part, Count(form, count.modulus, count.cap)
        return self._first.setdefault(key, len(self._first))

    def _linear(self, count: Count, polynomial: dict[Term, int]) -> tuple[int, list[_Product]]:
        constant, grids = polynomial.get((), 0), self._grids
        terms = {
            term: coefficient
            for term, c in polynomial.items()
            if term
            and (coefficient := count.reduced(c))
            and not any(query in self._absent[part] for part, query in term)
        }
        crossing = {factor for term in terms if len(term) > 1 for factor in term}
        spread = [sum(part == k for part, _ in crossing) for k in range(len(grids))]
        exact = count.is_exact
        weight = any(count is own for own in self._wanted.weights)

        def lateness(factor: tuple[int, Query]) -> tuple[int, ...]:
            part, query = factor
            return freedom(grids[part], query) if exact else 0, spread[part], part

        products = []
        singles: list[dict[Query, int]] = [{} for _ in grids]
        pairs: dict[tuple[int, int], dict[tuple[Query, Query], int]] = {}
        for term, coefficient in terms.items():
            *early, (part, query) = sorted(term, key=lateness) if len(term) > 1 else term
            if weight and exact and not freedom(grids[part], query):
                # In a part's weight, each coefficient of a rare query would make a context.
                known = tuple(self._known(count, k, ((q, 1),)) for k, q in term)
                products.append(_Product(known, part, ((ONCE, coefficient),)))
            elif not early:
                singles[part][query] = coefficient
            elif len(early) == 1:
                pairs.setdefault((early[0][0], part), {})[early[0][1], query] = coefficient
            else:
                known = tuple(self._known(count, k, ((q, 1),)) for k, q in early)
                products.append(_Product(known, part, ((query, coefficient),)))
        products += [_Product((), k, as_form(own)) for k, own in enumerate(singles) if own]
        for (early_part, part), table in pairs.items():
            for form, rest in _grouped(table):
                products.append(_Product((self._known(count, early_part, form),), part, rest))
        return constant, products

    def step(self, seen: Sequence[tuple[int, ...]]) -> Step | None:
        """`seen` has a state for each context in `first`."""
        if self._dead:
            return None
        values = {p: 0 if at is None else seen[k][at] for p, (k, at) in self._places.items()}
        constants, shares = [], list[list[Count]]([[] for _ in self._grids])
        for count, (constant, products) in zip(self._counts, self._sums, strict=True):
            if count.fatal and constant >= count.cap:
                return None
            forms: list[dict[Query, int]] = [{} for _ in self._grids]
            room = count.cap if count.modulus else max(0, count.cap - constant)
            for known, part, form in products if room or not count.cap else ():
                factor = 1
                for place in known:
                    factor *= values[place]
                for query, c in form if factor else ():
                    forms[part][query] = forms[part].get(query, 0) + factor * c
            constant += sum(own.pop(ONCE, 0) for own in forms)
            constants.append(count.reduced(constant))
            for share, summed in zip(shares, forms, strict=True):
                share.append(count._replace(form=as_form(summed), cap=room))
        tracked = 1 + len(self._wanted.counts)
        contexts, expected = [], []
        sources: list[list[tuple[int, int, int]]] = [[] for _ in self._wanted.counts]
        for part, (grid, share) in enumerate(zip(self._grids, shares, strict=True)):
            # Exact sums would make a context for each sum, so their queries are followed singly.
            pieces = [
                (found, *piece)
                for found, count, whole in zip(sources, share[1:], self._counts[1:], strict=False)
                for piece in (
                    [(Count(((q, 1),)), c) for q, c in count.form]
                    if whole.is_exact
                    else [(count, 1)]
                )
            ]
            own = [(count, values[p]) for (k, count), p in self._first.items() if k == part]
            checks = [
                count
                if count.modulus or 0 < count.cap <= value or not count.cap
                else count._replace(cap=value + 1, fatal=True)
                for count, value in own
            ]
            counts = [share[0], *(count for _, count, _ in pieces), *checks]
            inner, where = context(grid, self._absent[part].least, counts, share[tracked:])
            contexts.append(inner)
            for at, (found, _, factor) in zip(where[1:], pieces, strict=False):
                found += [] if at is None else [(part, at, factor)]
            for at, (_, value) in zip(where[1 + len(pieces) :], own, strict=True):
                if at is not None:
                    expected.append((part, at, value))
                elif value:
                    return None
        rule = self._rule._replace(weights=(*self._rule.weights, *constants[tracked:]))
        sums = list(zip(self._wanted.counts, constants[1:], sources, strict=False))

        def results(states: Sequence[tuple[int, ...]]) -> Iterator[tuple[tuple[int, ...], Rule]]:
            for part, at, value in expected:
                if states[part][at] != value:
                    return
            state = []
            for count, total, found in sums:
                total = count.reduced(total + sum([c * states[k][at] for k, at, c in found]))
                if count.fatal and total == count.cap:
                    return
                state.append(total)
            yield tuple(state), rule

        return Step(contexts, results)


class Spreadings(dict[tuple[int, int], tuple[list[Grid], Spreading]]):
    """For a symbol and the index of a rule: the grids of its parts, and how queries cross it."""

    def __init__(self, symbols: Sequence[Symbol]) -> None:
        self.symbols = symbols
        self._shared: dict[tuple[Layout, tuple[Grid, ...]], Spreading] = {}

    def __missing__(self, key: tuple[int, int]) -> tuple[list[Grid], Spreading]:
        rule = self.symbols[key[0]].rules[key[1]]
        (layout,) = rule.ways
        assert isinstance(layout, Layout)
        grids = [self.symbols[part].grid for part in rule.parts]
        if (alike := (layout, tuple(grids))) not in self._shared:
            self._shared[alike] = Spreading(layout, grids)
        self[key] = grids, self._shared[alike]
        return self[key]


class Occurrences:
    """The tracker for counts of mesh patterns."""

    def __init__(self, symbols: Sequence[Symbol]) -> None:
        self._symbols = symbols
        self._spreadings = Spreadings(symbols)

    def plan(
        self, symbol: int, index: int, wanted: Context
    ) -> tuple[Sequence[tuple[int, Context]], Callable[[Sequence[tuple[int, ...]]], Step | None]]:
        rule = self._symbols[symbol].rules[index]
        plan = Plan(rule, *self._spreadings[symbol, index], wanted)
        return plan.first, plan.step

    def facts(self, symbol: int, wanted: Context, state: tuple[int, ...]) -> list[str]:
        grid = self._symbols[symbol].grid
        found = [f"{form_text(grid, tuple((q, 1) for q in wanted.banned))} = 0"] * bool(
            wanted.banned
        )
        for count, value in zip(wanted.counts, state, strict=True):
            sign = ">=" if value == count.cap and not count.modulus else "="
            residue = f" mod {count.modulus}" if count.modulus else ""
            found.append(f"{form_text(grid, count.form)} {sign} {value}{residue}")
        return found + [f"t counts {form_text(grid, w.form)}" for w in wanted.weights]
