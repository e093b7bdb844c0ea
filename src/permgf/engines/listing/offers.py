"""When listing applies: always."""

from __future__ import annotations

from permgf.engines.listing.lists import Lists
from permgf.offers.requests import CountingOffer, Request


def offers(request: Request) -> list[CountingOffer]:
    def start(_: object) -> Lists:
        return Lists(request.expression, request.statistics)

    reason = "any set can be listed from its definition, one member at a time"
    return [CountingOffer(reason, start, is_polynomial=False, is_reference=True)]
