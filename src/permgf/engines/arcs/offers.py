"""When arcs apply: for cycles, their lengths, the order and the displacement, within a class."""

from __future__ import annotations

from permgf.engines.arcs.totals import CYCLES, ORDER, Totals
from permgf.offers.counters import Counter
from permgf.offers.requests import CountingOffer, Request
from permgf.perms.basics import Perm
from permgf.perms.patterns import classical_equivalent
from permgf.runtime.errors import OutsideMethod
from permgf.sets import expressions as ex
from permgf.sets.statistics import STATISTICS, cycle_length


def offers(request: Request) -> list[CountingOffer]:
    basis, rest = list[Perm](), []
    for part in ex.conjuncts(request.expression):
        patterns = (
            list(map(classical_equivalent, part.patterns)) if isinstance(part, ex.Avoid) else []
        )
        if patterns and all(patterns):
            basis += filter(None, patterns)
        else:
            rest.append(part)
    totals = Totals(ex.conjunction(rest), request.statistics)
    # Prefixes are quicker for the rest: for involutions, and for cycles outside any class.
    wanted = {STATISTICS["displacement"], *[CYCLES] * bool(basis)}
    wanted |= {ORDER} if ex.Word("involution") not in ex.atoms(request.expression) else set()
    is_wanted = totals.statistics & wanted or any(map(cycle_length, totals.statistics))
    if not is_wanted and request.engine is None:
        raise OutsideMethod("it asks for no cycles in a class, nor for their lengths")

    def start(_: object) -> Counter:
        from permgf.engines.arcs.transfer import Arcs

        return Arcs(basis, totals)

    reason = "its cycles follow from how the arcs that are open along the diagonal are joined"
    return [CountingOffer(reason, start, is_polynomial=False, lists=False)]
