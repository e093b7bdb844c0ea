"""The choice of what lists or draws a set's members.

It depends on the set and the length, and not on what was asked before. So a seed gives the same
members again.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import TYPE_CHECKING

from permgf.grammar.kinds import AnyGrammar
from permgf.grammar.needs import MEMBERS
from permgf.grammar.rules import Grammar
from permgf.grammar.trees.rules import Tree
from permgf.offers import registry
from permgf.offers.counters import Drawing, Listing, Load, Remembering, has_members
from permgf.planning import forecasts, grammars, scheduler, tuning
from permgf.planning.analysis import Analysis
from permgf.planning.forecasts import Cost, Forecast
from permgf.runtime.errors import LimitReached
from permgf.runtime.limits import Stopped, current, unless
from permgf.runtime.processes import own_megabytes
from permgf.runtime.work import finish

if TYPE_CHECKING:
    from permgf.grammar.members import Members
    from permgf.grammar.rejection import Rejecting
    from permgf.grammar.trees.members import TreeMembers

OnForecast = Callable[[Forecast], None]


def general(analysis: Analysis, length: int = 1) -> Listing:
    """The direct engine that lists the members of nearly any set, up to this length at least."""
    counter = analysis.counters.reaching(length, analysis.counters.general).counter
    assert isinstance(counter, Listing)
    return counter


def _short_from_states(analysis: Analysis, length: int) -> Listing | None:
    """That engine, if it needs so few states for this length that no grammar could be quicker."""
    longest = tuning.SHORT_MEMBERS_WITH_FEW_SIMPLES if analysis.has_few_simples else tuning.SHORT
    if analysis.engine is not None or length > longest:
        return None
    counter = general(analysis)
    if not isinstance(counter, Remembering):
        return None

    def has_many_states() -> bool:
        return counter.states_for(length) > tuning.FEW_STATES

    prepared = unless(has_many_states, lambda: finish(counter.preparing_members(length)))
    return None if isinstance(prepared, Stopped) or has_many_states() else counter


def _grammar(analysis: Analysis, length: int) -> AnyGrammar | None:
    """One that makes each member once. For long members it should have few regions."""
    outcome = analysis.outcome()
    gives_members = outcome.grammar is None or outcome.grammar.gives_members
    if not (outcome.has_the_same_members and gives_members) or length > tuning.FAR_WITH_REGIONS:
        outcome = analysis.outcome(MEMBERS)
    return outcome.grammar


class _Tables:
    """Keeps the tables from which a set's grammars give members."""

    def __init__(self, _: Analysis) -> None:
        self._kept: dict[tuple[int, bool], Members | TreeMembers] = {}
        self._long: dict[tuple[int, int], Drawing | None] = {}
        self._rejecting: dict[int, Rejecting | None] = {}

    def for_long_members(self, grammar: Grammar, length: int) -> Drawing | None:
        """Only those for the last length are kept."""
        from permgf.grammar.long_members import long_members

        if (key := (id(grammar), length)) not in self._long:
            self._long = {key: long_members(grammar, length)}
        return self._long[key]

    def for_rejection(self, grammar: Grammar) -> Rejecting | None:
        from permgf.grammar.rejection import Rejecting
        from permgf.grammar.rejection_plans import applies

        if id(grammar) not in self._rejecting:
            self._rejecting[id(grammar)] = Rejecting(grammar) if applies(grammar) else None
        return self._rejecting[id(grammar)]

    def of(self, grammar: AnyGrammar, length: int) -> Listing:
        """The members of a grammar up to this length. Earlier tables are used if they are long
        enough.
        """
        from permgf.grammar.members import Members, is_tabulated
        from permgf.grammar.trees.members import TreeMembers

        key = id(grammar), isinstance(grammar, Tree) or is_tabulated(grammar, length)
        if key not in self._kept or self._kept[key].longest < length:
            self._kept[key] = (
                TreeMembers(grammar, length)
                if isinstance(grammar, Tree)
                else Members(grammar, length)
            )
        return self._kept[key]


def lister(analysis: Analysis, length: int) -> Listing:
    """What lists the members of this length."""
    analysis = analysis.up_to(length)
    with analysis.lock:
        if (quick := _short_from_states(analysis, length)) is not None:
            return quick
        if (grammar := _grammar(analysis, length)) is not None:
            return analysis.part(_Tables).of(grammar, length)
        return general(analysis, length)


def in_polynomial_time(analysis: Analysis) -> Drawing | None:
    """The direct engine, if it draws the set's own members, and no grammar is sure to be better."""
    if analysis.engine is not None and not registry.is_direct(analysis.engine):
        return None
    counter, offer, _, has_the_same_members = analysis.counters.whole
    if not (offer.is_polynomial and has_the_same_members and isinstance(counter, Drawing)):
        return None
    may_have_a_grammar = analysis.engine is None and offer.may_recur and analysis.has_few_simples
    return None if may_have_a_grammar and not analysis.without_a_polynomial() else counter


def _soon_has_members(analysis: Analysis) -> bool:
    """By a search of its own, since the answer must not depend on earlier ones."""
    request = analysis.request(MEMBERS, tuning.EFFORT_BESIDE_REJECTION)
    return finish(grammars.found_for(request)).grammar is not None


def _by_rejection(analysis: Analysis, length: int) -> Drawing | None:
    """From a grammar that does not make each member once.

    A better grammar is sought first: briefly if rejection is quick, and else with the whole effort.
    """
    if not tuning.SHORT < length <= tuning.LONGEST_BY_REJECTION:
        return None
    outcome = analysis.outcome()
    grammar = outcome.grammar
    if not isinstance(grammar, Grammar) or grammar.gives_members:
        return None
    if not outcome.has_the_same_members:
        return None
    if (rejecting := analysis.part(_Tables).for_rejection(grammar)) is None:
        return None
    if rejecting.costs_at_most(length, tuning.QUICK_REJECTION):
        return None if analysis.part(_soon_has_members) else rejecting
    is_needed = _grammar(analysis, length) is None
    return rejecting if is_needed and rejecting.costs_at_most(length, tuning.REJECTION) else None


def _require_reach(forecast: Forecast, measured: int, on_forecast: OnForecast) -> None:
    """Refuse a member whose forecast, from the length that was `measured`, is over a limit."""
    limits = current()
    is_too_large = forecast.megabytes > limits.memory
    if not is_too_large and forecast.seconds <= (limits.time or forecast.seconds):
        on_forecast(forecast)
        return
    limit = "memory" if is_too_large else "time"
    seconds, megabytes = (float(f"{value:.1g}") for value in forecast[1:])
    raise LimitReached(
        f"a member of length {forecast.length:,} would take about {seconds:,.0f} s and "
        f"{megabytes:,.0f} MB, going by length {measured:,}; that is over the {limit} limit",
        limit,
    )


def _try_halves(make: Callable[[int], Drawing], length: int, on_forecast: OnForecast) -> None:
    """Members of doubling lengths forecast a long one, where the time is polynomial."""
    rng, costs = random.Random(0), [Cost(0, 0, own_megabytes())]
    is_long = length >= tuning.STAGED_LENGTH
    last = length // (8 if is_long else 2)
    for stage in (last // 2**k for k in reversed(range(6 if is_long else 4))):
        watch, drawing = scheduler.Stopwatch(), make(stage)
        if has_members(drawing, stage):
            drawing.draw(stage, rng)
        costs.append(Cost(stage, watch.seconds, own_megabytes()))
        if len(costs) > 2 and costs[-1].seconds > tuning.STAGE_TIME:
            _require_reach(forecasts.polynomial(costs[-2], costs[-1], length), stage, on_forecast)
            return
        if 4 * stage >= last and costs[-1].seconds * (length / stage) ** 4 < tuning.STAGE_TIME:
            return  # it will be quick, so further stages would only add to it


def _try_each_length(counter: Listing, length: int, on_forecast: OnForecast) -> None:
    """Shorter lengths forecast a long one, where the time is exponential."""
    costs: list[Cost] = []
    is_told = False
    for n in range(1, length):
        watch = scheduler.Stopwatch()
        if isinstance(counter, Remembering):
            finish(counter.preparing_members(n))
            states = counter.states_for(n)
        else:
            states = counter.count(n) + (costs[-1].load.states if costs else 0)
        costs.append(Cost(n, watch.seconds, own_megabytes(), Load(states)))
        forecast = forecasts.exponential(costs, length)
        if forecast is not None and costs[-1].seconds > tuning.STAGE_TIME:
            _require_reach(forecast, n, (lambda _: None) if is_told else on_forecast)
            is_told = True


def drawer(analysis: Analysis, length: int, on_forecast: OnForecast = lambda _: None) -> Drawing:
    """What draws members of this length.

    Under a time limit, a long member is first forecast from shorter ones. If it is out of reach it
    is refused; otherwise `on_forecast` may be told what it will take.
    """
    analysis = analysis.up_to(length)

    def from_balls(longest: int) -> Drawing | None:
        grammar = _grammar(analysis, length) if length > tuning.LONG else None
        if not isinstance(grammar, Grammar):
            return None
        return analysis.part(_Tables).for_long_members(grammar, longest)

    def make(longest: int) -> Drawing:
        with analysis.lock:
            return in_polynomial_time(analysis) or from_balls(longest) or lister(analysis, longest)

    with analysis.lock:
        if not in_polynomial_time(analysis) and (rejecting := _by_rejection(analysis, length)):
            return rejecting
    if current().time is not None and length > tuning.SHORT:
        if in_polynomial_time(analysis):
            if length >= tuning.STAGED_DIRECT_LENGTH:
                _try_halves(make, length, on_forecast)
        elif _grammar(analysis, length) is None:
            _try_each_length(general(analysis, length), length, on_forecast)
        elif length >= tuning.STAGED_LENGTH:
            _try_halves(make, length, on_forecast)
    return make(length)
