"""The choice of engine for a set, with the reason for it. Engines are imported when needed."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Literal, NamedTuple

from permgf.perms.patterns import Mesh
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
# Any grammar; if possible one with an ordinary system; the same, but with the set's own members;
# or only one with its own members and no regions.
Wanted = Literal["any", "solvable", "own", "plain"]
# Seconds for a plan before direct counts begin. Inflations are sure to end, so they get longer.
HEAD_STARTS = {True: 1.0, False: 0.06}
_FEW_SIMPLES, _MANY_SIMPLES = 12, 4000
_BRIEF_EFFORT, _TWIN_EFFORT, _MOST_TWINS = 400, 150, 6


class Plan(NamedTuple):
    """Without a `grammar` the set is counted directly, and `reason` says why.

    With a `twin`, the grammar is that of another class, which has the same counts.
    """

    engine: str
    reason: str
    grammar: Grammar | None = None
    twin: Expression | None = None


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


def _briefly(expression: Expression, wanted: Wanted, effort: int) -> Plan | None:
    with suppress(OutsideMethod), limits(effort=min(effort, current().effort)):
        return by_grids(expression, wanted)
    return None


def suits(plan: Plan, wanted: Wanted) -> bool:
    """Whether a further search could give nothing that is wanted more."""
    from permgf.grammar.equations import is_solvable

    if plan.grammar is None or wanted == "any":
        return True
    if plan.twin is not None and wanted != "solvable":
        return False
    return not plan.grammar.regions or (wanted != "plain" and is_solvable(plan.grammar))


def _by_own_or_twin_grids(expression: Expression, wanted: Wanted) -> Plan:
    """A class that needs a long search may have the counts of one that does not."""
    from permgf.sets.exchanges import equivalents

    found = conditions(expression)
    is_class = isinstance(expression, ex.Avoid) and not found.keys
    if not (
        twins := equivalents(found.basis) if is_class and wanted in ("any", "solvable") else []
    ):
        return by_grids(expression, wanted)
    plans = [_briefly(expression, wanted, _BRIEF_EFFORT)]
    for basis in twins[:_MOST_TWINS]:
        if plans[-1] and suits(plans[-1], wanted):
            break
        twin = ex.avoid(map(Mesh, basis))
        plan = _briefly(twin, wanted, _TWIN_EFFORT)
        reason = (
            f"it has the counts of {twin} by a shape-Wilf-equivalence, and that class has grids"
        )
        plans.append(plan and plan._replace(reason=reason, twin=twin))
    if plans[-1] and suits(plans[-1], wanted):
        return plans[-1]
    try:
        return by_grids(expression, wanted)
    except OutsideMethod:
        if not any(plans):
            raise
        return next(filter(None, plans))


def _with_few_simples(expression: Expression, statistics: Sequence[Statistic]) -> Plan:
    """A class with thousands of simples may still have a grammar of a few grids."""
    if current().simples > _MANY_SIMPLES and conditions(expression).basis and not statistics:
        try:
            with limits(simples=_MANY_SIMPLES):
                return _by_inflations(expression, ())
        except LimitReached as error:
            if error.limit != "simples":
                raise
        if plan := _briefly(expression, "plain", _BRIEF_EFFORT):
            return plan
    return _by_inflations(expression, statistics)


def with_few_rules(plan: Plan, expression: Expression, engine: str | None) -> Plan:
    """Patterns are followed through each simple apart, so a few grids may serve better."""
    if engine is None and plan.engine == "inflations" and conditions(expression).basis:
        simples = bounds.simples(bounds.bounding_class(expression))
        if len(simples) > _FEW_SIMPLES:
            return _briefly(expression, "plain", _BRIEF_EFFORT) or plan
    return plan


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
            return _by_own_or_twin_grids(expression, wanted)
        except OutsideMethod as error:
            reasons.append(str(error))
    return Plan(direct(expression, engine, weighted).name, "; and ".join(reasons))


def with_layouts(plan: Plan) -> Grammar:
    """The plan's grammar, which has no regions, in a form that patterns can be followed in."""
    from permgf.engines.inflations.unfolding import unfolded

    if plan.grammar is None:
        raise OutsideMethod(plan.reason)
    return unfolded(plan.grammar) if plan.engine == "inflations" else plan.grammar
