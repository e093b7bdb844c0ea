"""When shapes apply: if the set and the statistics depend on the shape of the tableaux alone."""

from __future__ import annotations

from permgf.engines.shapes import questions
from permgf.offers.counters import Counter
from permgf.offers.requests import CountingOffer, Request


def offers(request: Request) -> list[CountingOffer]:
    shares = questions.shares(request.expression, request.statistics)

    def start(_: object) -> Counter:
        from permgf.engines.shapes.sums import Shapes

        return Shapes(shares, request.statistics)

    reason = "it depends only on the shape of the tableaux of Robinson and Schensted"
    return [CountingOffer(reason, start, is_polynomial=True, may_recur=True)]
