"""When prefixes apply: for any set and statistics that their trackers follow."""

from __future__ import annotations

from permgf.engines.prefixes.merging import Prefixes
from permgf.offers.requests import CountingOffer, Request


def offers(request: Request) -> list[CountingOffer]:
    """Making the counter only sets up its trackers."""
    counter = Prefixes(request.expression, request.statistics)
    reason = "prefixes that leave the same demands on the rest can be merged"
    return [CountingOffer(reason, lambda _: counter, is_polynomial=False)]
