"""When inflations apply: inside a class with finitely many simples (Theorem 1.1 of the paper)."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from permgf.grammar.needs import PLAIN, Needs
from permgf.offers.requests import Built, GrammarOffer, Request, Stage
from permgf.runtime.errors import LimitReached, OutsideMethod
from permgf.runtime.limits import Stopped, current, limits, within
from permgf.runtime.work import Work, patiently
from permgf.sets import bounds
from permgf.sets import expressions as ex
from permgf.sets.counters import conditions

if TYPE_CHECKING:
    from permgf.grammar.rules import Grammar

_REASON = "its bounding class has finitely many simples"
_MANY_SIMPLES = 4000  # with more, a class may well have a smaller grammar of another kind
# With a pattern this long, each simple costs far more. So many states take a quarter of a second,
# in which a search is often done.
_LONG_PATTERN, _MANY_SIMPLES_THEN, _MANY_STATES_THEN = 5, 60, 1500
_LARGE_COUNT_SECONDS = 2.0  # for a system whose counts forecast too many states


def _built(grammar: Grammar) -> Built:
    def with_layouts() -> Grammar:
        from permgf.engines.inflations.unfolding import unfolded

        return unfolded(grammar)

    return Built(grammar, _REASON, with_layouts)


def _if_quick(request: Request, largest: ex.Copies | ex.Valued) -> Grammar:
    """A rule pairs the values of a count, so a large one is refused unless few of them occur."""
    from permgf.engines.inflations.specification import specify

    found = within(_LARGE_COUNT_SECONDS, partial(specify, request.expression, request.statistics))
    if isinstance(found, Stopped):
        raise LimitReached(
            f"`{largest}` tells {largest.cap:,} values apart, and a system would need about the "
            f"square of that in states, which is over the limit of {current().states:,}",
            "states",
            is_by_the_clock=True,
        )
    return found


def _whole(request: Request, needs: Needs) -> Work[Built]:
    """The whole grammar. If a count has a cap too large for the limit on states, it must come
    quickly.
    """
    from permgf.engines.inflations.specification import specifying

    atoms = ex.atoms(request.expression)
    comparisons = (atom for atom in atoms if isinstance(atom, ex.Copies | ex.Valued))
    largest = max(comparisons, key=lambda atom: atom.cap, default=None)
    if largest is None or largest.cap**2 <= current().states:
        return _built((yield from specifying(request.expression, request.statistics)))
    return _built((yield from patiently(partial(_if_quick, request, largest))))


def _if_small(request: Request, sizes: dict[str, int], needs: Needs) -> Work[Built]:
    """`sizes` are tighter limits, at which it gives up."""
    from permgf.runtime.work import finish

    def attempt() -> Built:
        try:
            with limits(**sizes):
                return finish(_whole(request, needs))
        except LimitReached as error:
            if error.limit not in sizes:
                raise
            raise OutsideMethod(f"its inflations have too many {error.limit}") from None

    return patiently(attempt)


def _require_automata(expression: ex.Expression) -> None:
    """Raises `OutsideMethod` for a property that no finite automaton follows."""
    from permgf.engines.inflations.automata import automaton
    from permgf.sets.strata import strata

    for stratum in strata(expression):
        automaton(stratum.condition)


def offers(request: Request) -> list[GrammarOffer]:
    """A class with very many simples or states may have a smaller grammar of another kind. So it
    is first tried with tight limits, and the other engines get a brief turn before the whole work.
    """
    if request.needs.grids:
        raise OutsideMethod("its rules are not those of grids")
    if not all(statistic.automaton for statistic in request.statistics):
        raise OutsideMethod("it carries only statistics that have an automaton")
    bounds.require_finite(request.expression)
    _require_automata(request.expression)
    whole = GrammarOffer(_REASON, Stage.AT_ONCE, partial(_whole, request), is_sure=True)
    found = conditions(request.expression)
    sizes = {"simples": _MANY_SIMPLES}
    if max(map(len, found.basis), default=0) >= _LONG_PATTERN and not found.keys:
        sizes = {"simples": _MANY_SIMPLES_THEN, "states": min(_MANY_STATES_THEN, current().states)}
    has_rivals = found.basis and not (request.statistics or request.needs.blocks)
    if not has_rivals or current().simples <= sizes["simples"]:
        return [whole]
    reason = f"{_REASON}, and perhaps no more than {sizes['simples']:,}"
    small = GrammarOffer(reason, Stage.AT_ONCE, partial(_if_small, request, sizes), is_probe=True)
    bar = request.needs if request.needs.members else PLAIN
    return [small, whole._replace(stage=Stage.LARGE, sets_the_bar=bar)]
