"""What a reduction answers: other sets, whose results are those of the set that was asked for.

A reduction has two functions, `for_a_grammar(request)` and `for_counts(request)`. Each returns such
sets, the most promising first, or raises `OutsideMethod` with the reason why there are none. An
exact reduction has just one such function, `for_everything(request)`.
"""

from __future__ import annotations

from typing import NamedTuple

from permgf.sets.expressions import Expression


class Reduced(NamedTuple):
    """A set with the same counts, and the same tables by the statistics of the request."""

    expression: Expression
    reason: str
    effort: int = 0  # the most that a search for it is worth
    rests_on: tuple[str, ...] = ()  # cited theorems; with any, results name it as their `twin`
    has_the_same_members: bool = False
