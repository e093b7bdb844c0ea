"""What has been computed for one set. The algebra is imported where it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from permgf.planning import choice
from permgf.planning.choice import Plan, Wanted
from permgf.planning.lengths import SHORT, Lengths, Sources
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.limits import current, until
from permgf.runtime.threads import Lock
from permgf.sets.expressions import Expression, claims

if TYPE_CHECKING:
    from permgf.algebra.asymptotics.estimates import Asymptotics
    from permgf.algebra.generating_function import GeneratingFunction
    from permgf.algebra.systems.merging import Series
    from permgf.grammar.counting import Counts
    from permgf.grammar.legend import System
    from permgf.grammar.members import Members
    from permgf.grammar.rules import Grammar

# From these lengths on, a recurrence is worth an easy elimination, and any elimination.
_FAR, _VERY_FAR = 1500, 6000
_FAR_WITH_REGIONS = 30  # beyond this length, it is worth searching on for fewer regions
_LARGEST_FOR_RECURRENCE = 6000  # characters of the polynomial
_LARGE = 1000  # symbols; from here on, a union is solved in parts
_FEW_STATES = 20_000  # with these, short members come from prefixes at once


class Analysis:
    """`engine` is the only one that may make a grammar, or None for any."""

    def __init__(self, expression: Expression, engine: str | None = None) -> None:
        self.expression, self.engine = expression, engine
        self.lock, self._planning = Lock(), Lock()
        self._plans: dict[Wanted, tuple[Plan, float]] = {}
        self._gf: tuple[GeneratingFunction, int] | None = None
        self._members: dict[int, Members] = {}  # these three are by the identity of a grammar
        self._counts: dict[int, Counts] = {}
        self._series: dict[int, Series | None] = {}
        self.grammars: list[Grammar] = []  # all that have been found
        self.by_statistics: dict[Any, Any] = {}

    def plan(self, wanted: Wanted = "any") -> Plan:
        """A search that has failed is tried again only with more effort."""
        with self._planning:
            if wanted != "any" and choice.suits(first := self.plan(), wanted):
                return first
            if wanted not in self._plans or self._plans[wanted][1] < current().effort:
                plan = choice.choose(self.expression, self.engine, wanted)
                self.grammars += [plan.grammar] if plan.grammar else []
                final = plan.grammar is not None and wanted == "any"
                self._plans[wanted] = plan, float("inf") if final else current().effort
            return self._plans[wanted][0]

    def grammar(self, wanted: Wanted = "any") -> Grammar:
        if (plan := self.plan(wanted)).grammar is None:
            raise OutsideMethod(f"the set has no system here: {plan.reason}")
        return plan.grammar

    @property
    def head_start(self) -> float | None:
        if self.engine is not None or "any" in self._plans:
            return None
        return choice.HEAD_STARTS[choice.has_few_simples(self.expression)]

    @cached_property
    def direct(self) -> Any:
        return choice.direct(self.expression, self.engine)

    def series(self, grammar: Grammar) -> Series | None:
        """None if the grammar has no ordinary system."""
        from permgf.algebra.systems.merging import Series
        from permgf.grammar.equations import equations

        if id(grammar) not in self._series:
            found = None
            with suppress(OutsideMethod):
                found = Series(equations(grammar))
            self._series[id(grammar)] = found
        return self._series[id(grammar)]

    @cached_property
    def system(self) -> System:
        from permgf.grammar.literal_system import literal_system
        from permgf.grammar.merged_system import merged_system

        shown = merged_system if self.plan().engine == "inflations" else literal_system
        grammar, twin = self.grammar("solvable"), self.plan("solvable").twin
        same = f"{twin}, as many as those of {self.expression} by a shape-Wilf-equivalence"
        return shown(grammar, same if twin else str(self.expression))

    def _smaller(self, series: Series) -> Series:
        from permgf.algebra.systems.merging import Series
        from permgf.planning.unions import by_inclusion_and_exclusion

        found = by_inclusion_and_exclusion(self.expression, self.engine)
        return Series(found) if found and len(found.sides) < len(series.system.sides) else series

    def generating_function(
        self, on_guess: Callable[[GeneratingFunction], None] | None = None, quick: bool = False
    ) -> GeneratingFunction:
        from permgf.algebra.generating_function import solve
        from permgf.grammar.equations import equations
        from permgf.planning.parity import has_parity, pieces

        grammar = self.grammar("solvable")
        with self.lock:
            if self._gf is None or (self._gf[0].degree is None and self._gf[1] < current().degree):
                if (series := self.series(grammar)) is None:
                    try:
                        equations(grammar)
                    except OutsideMethod as error:
                        raise OutsideMethod(f"no polynomial is proved, since {error}") from None
                assert series is not None
                if len(grammar.symbols) > _LARGE and grammar.steps and not grammar.regions:
                    series = self._smaller(series)
                split = (
                    partial(pieces, self.expression, self.engine)
                    if has_parity(self.expression)
                    else None
                )
                gf = solve(series, claims(self.expression), on_guess, quick, split)
                self._gf = gf, 0 if quick else current().degree
            return self._gf[0]

    def asymptotics(self, digits: int) -> Asymptotics:
        from permgf.planning.parity import has_parity

        if self._gf is None and has_parity(self.expression):
            gf = self.generating_function(quick=True)
            if gf.degree is None and (found := gf.asymptotics_from_pieces(digits)):
                return found
        return self.generating_function().asymptotics(digits)

    def members(self, length: int) -> Any:
        """What counts, lists and draws them. The choice depends on the set and the length alone."""
        from permgf.grammar.members import Members

        if self.engine is None and length <= (
            8 if choice.has_few_simples(self.expression) else SHORT
        ):
            with self.lock:
                if (direct := self.direct).name == "prefixes":
                    with until(lambda: direct.states_for(length) > _FEW_STATES):
                        direct.count(length)
                        if direct.states_for(length) <= _FEW_STATES:
                            return direct
        plan = self.plan()
        if (
            grammar := (
                self.plan("own") if plan.twin or length > _FAR_WITH_REGIONS else plan
            ).grammar
        ) is None:
            return self.direct
        with self.lock:
            if id(grammar) not in self._members or self._members[id(grammar)].longest < length:
                self._members[id(grammar)] = Members(grammar, length)
            return self._members[id(grammar)]

    def _grammar_for(self, length: int) -> Grammar:
        return self.grammar("solvable" if length > _FAR_WITH_REGIONS else "any")

    def _from_grammar(self, n: int, done: int) -> Iterator[int]:
        while done < n and not (series := self.series(grammar := self._grammar_for(done + 1))):
            from permgf.grammar.counting import Counts

            with self.lock:
                if id(grammar) not in self._counts:
                    self._counts[id(grammar)] = Counts(grammar)
                term = sum(self._counts[id(grammar)].members(done := done + 1).values())
            yield term
        for stop in sorted({min(n, 40), min(n, 300), n}):  # so that a limit leaves something
            if stop <= done or series is None:
                continue
            if stop > max(_FAR if self.plan().engine == "inflations" else 300, series.known):
                gf = self.generating_function(quick=n < _VERY_FAR)
                if gf.polynomial is not None and len(str(gf)) <= _LARGEST_FOR_RECURRENCE:
                    yield from islice(gf.recurrence(), done, n)
                    return
            yield from series(stop + 1)[done + 1 :]
            done = stop

    def terms(self, n: int, first: Iterable[int] = ()) -> Lengths[int]:
        """The terms for lengths 1 to n, each as soon as it is known."""
        sources = Sources(
            self.plan,
            self.head_start,
            lambda: self.direct,
            lambda direct, length: direct.count(length),
            partial(self._from_grammar, n),
            self.lock,
        )
        return Lengths(n, sources, first)
