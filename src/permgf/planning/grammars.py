"""Carrying out a plan for a grammar: its attempts are made in turn, until one meets the needs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from permgf.grammar.kinds import AnyGrammar
from permgf.grammar.needs import Needs, meets
from permgf.grammar.rules import Grammar
from permgf.offers import registry
from permgf.offers.requests import Built, GrammarOffer, Request
from permgf.planning import planner, tuning
from permgf.planning.planner import Attempt, Plan
from permgf.planning.sources import Source
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.work import Work, patiently
from permgf.sets import bounds


class Outcome(NamedTuple):
    """What a plan ended with. Without a `grammar`, the `reason` says why there is none."""

    reason: str
    grammar: AnyGrammar | None = None
    source: Source | None = None
    unfolded: Callable[[], Grammar] | None = None  # as in `Built`
    has_the_same_members: bool = True  # or else the grammar is that of a reduced set
    failure: OutsideMethod | None = None  # that of the last engine, if there is no grammar

    def with_layouts(self) -> Grammar:
        """The grammar in a form that patterns can be followed in. Raises `OutsideMethod`."""
        if not isinstance(self.grammar, Grammar):
            raise OutsideMethod(self.reason)
        return self.unfolded() if self.unfolded else self.grammar

    def settles(self, needs: Needs) -> bool:
        """Whether further attempts could give nothing that is needed more."""
        if self.grammar is None:
            return True
        return (self.has_the_same_members or not needs.constructive) and meets(self.grammar, needs)


def _outcome(attempt: Attempt[GrammarOffer], built: Built) -> Outcome:
    reason = built.reason
    if attempt.reduced is not None:
        reason = f"{attempt.reduced.reason}; for that, {reason}"
    same = attempt.has_the_same_members
    return Outcome(reason, built.grammar, attempt.source, built.unfolded, same)


def _failure(plan: Plan, by_engine: dict[str, OutsideMethod]) -> Outcome:
    """Of all the reasons, those of the first and the last engine in the registry say the most."""
    failures = [by_engine[name] for name in registry.names() if name in by_engine]
    reasons = [item.reason for item in plan.declined if not item.is_reduction]
    reasons += map(str, failures)
    reason = "; and ".join(dict.fromkeys([reasons[0], reasons[-1]]))
    return Outcome(reason, failure=failures[-1] if failures else None)


def carried_out(plan: Plan) -> Work[Outcome]:
    """If no grammar meets the needs, the result is the last that was found for the set itself."""
    second_best, failures = None, {}
    for attempt in plan.attempts:
        try:
            found = _outcome(attempt, (yield from attempt.offer.build(attempt.needs)))
        except OutsideMethod as error:
            if attempt.reduced is None:
                failures[attempt.engine] = error.with_traceback(None)  # which keeps the search
            continue
        if found.settles(attempt.needs):
            return found
        if second_best is None or attempt.reduced is None:
            second_best = found
    return second_best or _failure(plan, failures)


def found_for(request: Request) -> Work[Outcome]:
    """Make the plan for a request, and carry it out."""
    plan = yield from patiently(partial(planner.for_a_grammar, request))
    outcome = yield from carried_out(plan)
    return outcome._replace(source=outcome.source and outcome.source.citing(request.rests_on))


def with_few_rules(outcome: Outcome, request: Request) -> Work[Outcome]:
    """Patterns are followed through each simple apart, so another engine's probe may do better."""
    if outcome.source is None or outcome.unfolded is None:
        return outcome
    if len(bounds.simples(bounds.bounding_class(request.expression))) <= tuning.FEW_SIMPLES:
        return outcome
    plan = planner.for_a_grammar(request)
    engine = outcome.source.engine
    rivals = [other for other in plan.attempts if other.offer.is_probe and other.engine != engine]
    if not rivals:
        return outcome
    found = yield from carried_out(plan._replace(attempts=rivals))
    return outcome if found.grammar is None else found
