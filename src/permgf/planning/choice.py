"""The choice of engine for a set, with the reason for it. Engines are imported when needed."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Literal, NamedTuple

from permgf.runtime.errors import LimitReached, OutsideMethod
from permgf.runtime.limits import current, limits
from permgf.sets import bounds
from permgf.sets import expressions as ex
from permgf.sets.counters import conditions
from permgf.sets.expressions import Expression
from permgf.sets.statistics import Statistic

if TYPE_CHECKING:
    from permgf.engines.listing.lists import Lists
    from permgf.engines.prefixes.counting import Prefixes
    from permgf.grammar.rules import Grammar

ENGINES = ("inflations", "grids", "prefixes", "listing")
DIRECT = ENGINES[2:]
# Any grammar; if possible one with an ordinary system; or only one without regions.
Wanted = Literal["any", "solvable", "plain"]
# Seconds for a plan before direct counts begin. Inflations are sure to end, so they get longer.
HEAD_STARTS = {True: 1.0, False: 0.08}
_MANY_SIMPLES, _BRIEF_EFFORT = 4000, 900


class Plan(NamedTuple):
    """Without a `grammar` the set is counted directly, and `reason` says why."""

    engine: str
    reason: str
    grammar: Grammar | None = None


def has_few_simples(expression: Expression) -> bool:
    return bounds.witness(bounds.bounding_class(expression)) is None


def _by_inflations(expression: Expression, statistics: Sequence[Statistic]) -> Plan:
    from permgf.engines.inflations.specification import specify

    return Plan(
        "inflations",
        "its bounding class has finitely many simples",
        specify(expression, statistics),
    )


def by_grids(expression: Expression, wanted: Wanted, statistics: Sequence[Statistic] = ()) -> Plan:
    from permgf.engines.grids.specification import specify

    grammar = specify(expression, [s.meshes or () for s in statistics], wanted)
    return Plan("grids", "a search found a closed set of grids", grammar)


def _with_few_simples(expression: Expression, statistics: Sequence[Statistic]) -> Plan:
    """A class with thousands of simples may still have a grammar of a few grids."""
    if current().simples > _MANY_SIMPLES and conditions(expression).basis and not statistics:
        try:
            with limits(simples=_MANY_SIMPLES):
                return _by_inflations(expression, ())
        except LimitReached as error:
            if error.limit != "simples":
                raise
        with suppress(OutsideMethod), limits(effort=min(_BRIEF_EFFORT, current().effort)):
            return by_grids(expression, "plain")
    return _by_inflations(expression, statistics)


def direct(
    expression: Expression, engine: str | None, statistics: Sequence[Statistic] = ()
) -> Prefixes | Lists:
    if engine != "listing":
        from permgf.engines.prefixes.counting import Prefixes

        with suppress(OutsideMethod):
            return Prefixes(expression, statistics)
    from permgf.engines.listing.lists import Lists

    return Lists(expression, statistics)


def choose(
    expression: Expression,
    engine: str | None = None,
    wanted: Wanted = "any",
    weighted: Sequence[Statistic] = (),
) -> Plan:
    """Inflations where the paper's theorem applies; else grids; else no grammar.

    With an `engine`, no other makes a grammar. `weighted` are statistics that have automata.
    """
    reasons = [f"the engine `{engine}` was asked for"] if engine in DIRECT else []
    if engine in (None, "inflations"):
        try:
            bounds.require_finite(expression)
            return (_by_inflations if engine else _with_few_simples)(expression, weighted)
        except OutsideMethod as error:
            reasons.append(str(error))
    if weighted or (ex.claims(expression) and engine not in DIRECT):
        reasons.append("your own properties and statistics get a system only from inflations")
    elif engine in (None, "grids"):
        try:
            return by_grids(expression, wanted)
        except OutsideMethod as error:
            reasons.append(str(error))
    return Plan(direct(expression, engine, weighted).name, "; and ".join(reasons))


def with_layouts(plan: Plan) -> Grammar:
    """The plan's grammar, which has no regions, in a form through which patterns can be followed."""
    from permgf.engines.inflations.unfolding import unfolded

    if plan.grammar is None:
        raise OutsideMethod(plan.reason)
    return unfolded(plan.grammar) if plan.engine == "inflations" else plan.grammar
