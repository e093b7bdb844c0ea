"""What has been computed for the statistics on one set."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, product
from typing import TYPE_CHECKING, Any, TypeVar

from permgf.algebra.systems.equations import Equations
from permgf.algebra.systems.weights import rows
from permgf.grammar.conditions import weighted
from permgf.grammar.counting import Counts
from permgf.grammar.equations import equations
from permgf.grammar.tables import Lengthwise, Table
from permgf.grammar.weights import NotAdditive
from permgf.perms.patterns import Mesh
from permgf.planning import choice
from permgf.planning.analysis import Analysis
from permgf.planning.choice import Plan
from permgf.planning.lengths import SHORT, Lengths, Sources
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.limits import budget
from permgf.runtime.threads import Lock
from permgf.sets.expressions import claims
from permgf.sets.statistics import Statistic

if TYPE_CHECKING:
    from permgf.algebra.bivariate import BivariateGeneratingFunction
    from permgf.algebra.moments import Moments
    from permgf.grammar.legend import System
    from permgf.grammar.rules import Grammar

T = TypeVar("T")
_MANY_ROWS = 60  # from here on, all rows at once come sooner than length by length
_FIRST_ROWS = 24  # so that a limit leaves something
# Beyond this degree or these seconds, Newton's iteration serves in place of a recurrence.
_EASY_DEGREE, _FOR_A_RECURRENCE = 4, 2.0


def _has_a_free_entry(mesh: Mesh) -> bool:
    """Then its copies grow with the square of the length, and no search can make them add up."""
    around = (
        {(i + a, v - b) for a, b in product((0, 1), repeat=2)} for i, v in enumerate(mesh.perm)
    )
    return len(mesh.perm) > 1 and any(mesh.cells.isdisjoint(boxes) for boxes in around)


class Distributions:
    """If the plan's grammar has no statistics, they do not add up, and its rules are layouts."""

    def __init__(self, analysis: Analysis, statistics: Sequence[Statistic]) -> None:
        self._analysis, self.statistics = analysis, statistics
        self._meshes = [s.meshes for s in statistics if s.meshes is not None]
        self._plan: Plan | None = None
        self._planning, self._tabulating = Lock(), Lock()
        self.claims = (*claims(analysis.expression), *(s.claim for s in statistics if s.claim))

    def plan(self) -> Plan:
        with self._planning:
            self._plan = self._plan or self._chosen()
            return self._plan

    def _chosen(self) -> Plan:
        analysis = self._analysis
        expression, engine = analysis.expression, analysis.engine
        if all(s.automaton for s in self.statistics):
            return choice.choose(expression, engine, weighted=self.statistics)
        try:
            if len(self._meshes) < len(self.statistics):
                raise OutsideMethod(
                    "the statistic is no count of patterns, so no grammar follows it"
                )
            free = any(_has_a_free_entry(mesh) for meshes in self._meshes for mesh in meshes)
            if analysis.grammar().regions and not free:
                with suppress(NotAdditive):
                    return choice.by_grids(expression, "solvable", self.statistics)
            plan = choice.with_few_rules(analysis.plan("plain"), expression, engine)
            if plan.grammar is None:
                raise OutsideMethod(
                    "the statistic does not add up over the set's grammar, which has regions"
                )
            grammar = choice.with_layouts(plan)
            with suppress(NotAdditive):
                grammar = weighted(grammar, self._meshes)
            return plan._replace(grammar=grammar)
        except OutsideMethod as error:
            return Plan(self._direct.name, str(error))

    def _weighted(self) -> Grammar:
        if (plan := self.plan()).grammar is None:
            raise OutsideMethod(f"there is no system in x and t: {plan.reason}")
        if not plan.grammar.statistics:
            raise OutsideMethod(
                f"there is no system in x and t: `{self.statistics[0]}` multiplies across the "
                "parts of a permutation, so its generating function is seldom algebraic"
            )
        return plan.grammar

    @cached_property
    def _direct(self) -> Any:
        return choice.direct(self._analysis.expression, self._analysis.engine, self.statistics)

    @cached_property
    def _tables(self) -> Counts | Lengthwise:
        grammar = self.plan().grammar
        assert grammar is not None
        return Counts(grammar) if grammar.statistics else Lengthwise(grammar, self._meshes)

    def _from_grammar(self, n: int, done: int) -> Iterator[Table]:
        grammar = self.plan().grammar
        far = n > _MANY_ROWS and grammar is not None and grammar.statistics == 1
        for length in range(done + 1, n + 1):
            if far and length == _FIRST_ROWS + 1 and (found := self._far_rows(n)) is not None:
                for row in found[_FIRST_ROWS:]:
                    yield {(k,): c for k, c in enumerate(row) if c}
                return
            with self._tabulating:
                table = self._tables.members(length)
            yield table

    def _far_rows(self, n: int) -> list[list[int]] | None:
        """With a large enough power of 2 for t, a row is the digits of one term (Kronecker)."""
        from permgf.algebra.generating_function import solve
        from permgf.algebra.systems.merging import Series
        from permgf.grammar.equations import is_solvable

        if not is_solvable(grammar := self._weighted()):
            return None
        size = max(Series(equations(grammar))(n + 1)).bit_length() // 8 + 1
        values = None
        with budget(_FOR_A_RECURRENCE):
            gf = solve(Series(equations(grammar, t=256**size)), (), quick=True)
            values = gf.recurrence() if gf.degree and gf.degree <= _EASY_DEGREE else None
        if values is None:
            return rows(self.equations, n)
        digits = (
            value.to_bytes(value.bit_length() // 8 + 1, "little") for value in islice(values, n)
        )
        return [
            [int.from_bytes(data[k : k + size], "little") for k in range(0, len(data), size)]
            for data in digits
        ]

    def rows(self, n: int, shown: Callable[[Table], T], first: Iterable[Table] = ()) -> Lengths[T]:
        few = choice.has_few_simples(self._analysis.expression)

        def is_slow(plan: Plan) -> bool:
            return n <= SHORT and plan.grammar is not None and not plan.grammar.statistics

        def prepared() -> Plan:
            """Where a count multiplies across many cells, direct counts may beat the grammar."""
            if is_slow(plan := self.plan()) and not self._analysis.engine:
                with self._tabulating:
                    self._tables.members(n)
            return plan

        settled = self._analysis.engine or (self._plan and not is_slow(self._plan))
        sources = Sources(
            prepared,
            None if settled else choice.HEAD_STARTS[few],
            lambda: self._direct,
            lambda direct, length: shown(direct.table(length)),
            lambda done: map(shown, self._from_grammar(n, done)),
            self._analysis.lock,
        )
        return Lengths(n, sources, map(shown, first))

    @cached_property
    def system(self) -> System:
        from permgf.grammar.literal_system import literal_system

        grammar, (statistic,) = self._weighted(), self.statistics
        if statistic.automaton:
            grammar = choice.with_layouts(self.plan())
        return literal_system(grammar, f"{self._analysis.expression}, where t counts {statistic}")

    @cached_property
    def equations(self) -> Equations:
        try:
            return equations(self._weighted(), t=None)
        except OutsideMethod as error:
            if self.plan().grammar and self._weighted().regions:
                raise OutsideMethod(f"no polynomial is proved, since {error}") from None
            raise

    @cached_property
    def generating_function(self) -> BivariateGeneratingFunction:
        from permgf.algebra.bivariate import solve

        return solve(self.equations, str(self.statistics[0]), self.claims)

    def moments(self, n: int) -> Moments:
        """From systems for the sums of the powers 0, 1 and 2, or else from the tables."""
        from permgf.algebra.moments import Moments, from_sums
        from permgf.algebra.systems.merging import Series, reduce
        from permgf.algebra.systems.sums import differentiated
        from permgf.grammar.equations import is_solvable
        from permgf.grammar.totals import total

        def sums(table: Table) -> list[int]:
            return [sum(c * value**k for (value,), c in table.items()) for k in range(3)]

        plan = self.plan()
        if (grammar := plan.grammar) is None or not is_solvable(grammar):
            means, variances = from_sums(self.rows(n, sums))
            return Moments(means, variances, plan.engine, self.claims)
        with_t = reduce(self.equations).system if grammar.statistics else None
        systems = (
            differentiated(with_t, k) if with_t else total(grammar, self._meshes[0], k)
            for k in range(3)
        )
        totals = [Series(reduce(system).system) for system in systems]
        means, variances = from_sums(zip(*(series(n + 1)[1:] for series in totals), strict=True))
        return Moments(means, variances, plan.engine, self.claims, totals, with_t)


def distributions(analysis: Analysis, statistics: tuple[Statistic, ...]) -> Distributions:
    found: Distributions = analysis.by_statistics.setdefault(
        statistics, Distributions(analysis, statistics)
    )
    return found
