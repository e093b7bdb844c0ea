"""When diagonals apply: for fixed points and excedances, in a class with few simples."""

from __future__ import annotations

from typing import TYPE_CHECKING

from permgf.engines.diagonals.offsets import Diagonals, split
from permgf.offers.requests import CountingOffer, Request
from permgf.sets import bounds

if TYPE_CHECKING:
    from permgf.grammar.rules import Grammar


def offers(request: Request) -> list[CountingOffer]:
    rest, condition = split(request.expression, request.statistics)
    bounds.require_finite(rest)

    def start(grammar: Grammar | None) -> Diagonals:
        assert grammar is not None
        return Diagonals(grammar, condition, request.statistics)

    reason = "it asks for fixed points or excedances, in a class that may have few enough simples"
    return [CountingOffer(reason, start, is_polynomial=True, built_on=rest)]
