"""What planning keeps in the cache: generating functions, failures to find them, and far counts.

What is read back is tested against `fresh_counts`, which are the first few by a direct engine.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from permgf.offers.slots import MALFORMED, REACH, Slot, slot
from permgf.planning.sources import Source
from permgf.runtime import native, store
from permgf.runtime.errors import LimitReached, OutsideMethod, PermgfError
from permgf.runtime.limits import current
from permgf.runtime.numbers import decimal, integer
from permgf.sets.expressions import Expression

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction, Split

_LIMITS_ON_SIZE = ("simples", "states", "degree")  # the same work always reaches these again


def _source_data(source: Source) -> list[Any]:
    return [source.engine, source.twin, source.rests_on]


def _source(data: Any) -> Source:
    engine, twin, rests_on = data
    return Source(str(engine), twin and str(twin), tuple(map(str, rests_on)))


def function_slot(expression: Expression, engine: str | None) -> Slot:
    """The kernel, and other limits than those on time and memory, can change the outcome."""
    if not store.is_on():
        return Slot(None)
    limits = current()
    sizes = limits.simples, limits.states, limits.degree, limits.effort
    return slot("function", expression, engine, native.library() is not None, *sizes)


def keep_function(place: Slot, gf: GeneratingFunction, source: Source) -> None:
    """A tower is no result to keep if the search for a polynomial was ended by the clock."""
    if place.key is not None and not gf._was_cut_short:
        from permgf.algebra.stored import as_data

        data = {"source": _source_data(source), "reach": REACH}
        place.write(lambda: {"function": as_data(gf), **data})


def keep_failure(place: Slot, error: PermgfError) -> None:
    """Only one that the same work would meet again, however fast the machine."""
    if isinstance(error, OutsideMethod):
        place.write(lambda: {"failure": [str(error)], "reach": REACH})
    elif (
        isinstance(error, LimitReached)
        and error.limit in _LIMITS_ON_SIZE
        and not error.is_by_the_clock
    ):
        place.write(lambda: {"failure": [error.cause, error.limit], "reach": REACH})


def function(
    place: Slot, fresh_counts: Callable[[], Sequence[int]], split: Callable[[], Split | None]
) -> tuple[GeneratingFunction, Source] | None:
    """The function that was kept, if any. Raises what the same work raised before."""
    if not isinstance(data := place.read(), dict):
        return None
    is_current = data.get("reach") == REACH
    with suppress(*MALFORMED):
        if "failure" in data and is_current:
            raise (LimitReached if data["failure"][1:] else OutsideMethod)(*data["failure"])
        from permgf.algebra.stored import from_data

        gf = from_data(data["function"], fresh_counts(), split())
        if gf is not None and (is_current or gf.degree is not None):
            return gf, _source(data["source"])
    return None


def counts_slot(expression: Expression, engine: str | None) -> Slot:
    return slot("counts", expression, engine)


def keep_counts(place: Slot, terms: Sequence[int], source: Source) -> None:
    place.write(lambda: [list(map(decimal, terms)), _source_data(source)])


def counts(
    place: Slot, fresh_counts: Callable[[], Sequence[int]]
) -> tuple[list[int], Source] | None:
    """The terms from length 1 that were kept, if any."""
    with suppress(*MALFORMED):
        digits, source = place.read()
        terms = list(map(integer, digits))
        if all(map(int.__eq__, terms, fresh_counts())):
            return terms, _source(source)
    return None
