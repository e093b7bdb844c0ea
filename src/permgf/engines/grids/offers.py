"""When a search among grids is worth a try: for any set that counts of patterns define."""

from __future__ import annotations

from functools import partial

from permgf.grammar.needs import Needs
from permgf.offers.requests import Built, GrammarOffer, Request, Stage
from permgf.perms.patterns import Barred
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.work import Work
from permgf.sets import expressions as ex
from permgf.sets.counters import PatternCount, conditions
from permgf.sets.strata import strata

_BRIEF_EFFORT = 200  # about half a second, in which the search settles nine in ten of its successes


def _build(request: Request, needs: Needs) -> Work[Built]:
    from permgf.engines.grids.resuming import searched

    grammar = yield from searched(request._replace(needs=needs))
    return Built(grammar, "a search found a closed set of grids")


def offers(request: Request) -> list[GrammarOffer]:
    """A brief search, and one with the whole effort. Neither is sure to find a grammar."""
    if request.needs.blocks:
        raise OutsideMethod("its rules do not inflate simples")
    if ex.claims(request.expression) or any(s.meshes is None for s in request.statistics):
        raise OutsideMethod("your own properties and statistics get a system only from inflations")
    for stratum in strata(request.expression):
        for key in conditions(stratum.condition).keys:
            if not isinstance(key, PatternCount | Barred):
                raise OutsideMethod(f"`{key}` is no count of patterns, so grids cannot follow it")

    def search(effort: int, stage: Stage) -> GrammarOffer:
        reason = f"a search among grids with the effort {effort:,} may find a grammar"
        build = partial(_build, request._replace(effort=effort))
        return GrammarOffer(reason, stage, build, is_probe=stage == Stage.BRIEF)

    if request.effort <= _BRIEF_EFFORT:
        return [search(request.effort, Stage.BRIEF)]
    return [search(_BRIEF_EFFORT, Stage.BRIEF), search(request.effort, Stage.SEARCH)]
