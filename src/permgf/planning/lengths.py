"""Results for the lengths 1 to n, from whichever engine has them sooner."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from permgf.planning.choice import DIRECT, Plan
from permgf.runtime.limits import until
from permgf.runtime.threads import Lock, background

T = TypeVar("T")
SHORT = 16  # up to this length, direct counts do not wait for a grammar
_ALONE = 0.1  # seconds that they get to themselves after the head start
_BESIDE_A_SEARCH = 2  # seconds for them, if longer lengths need the grammar anyway


class Forecast(NamedTuple):
    """An estimate of the time from now until a length is done, and of the memory then in use."""

    length: int
    seconds: float
    megabytes: float


class Sources(NamedTuple):
    """`head_start` is the time that the plan gets alone, or None for all that it needs."""

    plan: Callable[[], Plan]
    head_start: float | None
    direct: Callable[[], Any]  # an engine that needs no grammar
    from_direct: Callable[[Any, int], Any]
    from_grammar: Callable[[int], Iterable[Any]]  # for the lengths after so many
    lock: Lock


def _megabytes() -> float:
    if sys.platform != "linux":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


class Lengths(Generic[T]):
    """An iterator. `engine`, `method` and `reason` say where its latest item came from.

    `reason` is None while the plan is not known. `done` is the longest length counted directly.
    """

    def __init__(self, n: int, sources: Sources, first: Iterable[T] = ()) -> None:
        self._n, self._sources, self.done = n, sources, 0
        self._costs: list[tuple[float, int, float]] = []  # seconds, states so far, and memory
        self.engine: str | None = None
        self.reason: str | None = None
        self._items = self._all(first)

    @property
    def method(self) -> str | None:
        return self.engine and ("direct" if self.engine in DIRECT else "system")

    def __iter__(self) -> Lengths[T]:
        return self

    def __next__(self) -> T:
        return next(self._items)

    def _directly(self) -> T:
        started = time.monotonic()
        with self._sources.lock:
            direct = self._sources.direct()
            self.engine = direct.name
            found: T = self._sources.from_direct(direct, self.done + 1)
        self._costs.append((time.monotonic() - started, direct.states, _megabytes()))
        self.done += 1
        return found

    def _raced(self, head_start: float) -> Iterator[T]:
        pause = head_start, head_start + _ALONE * (self._n <= SHORT)
        with background(self._sources.plan, pause) as wait:
            wait(head_start)
            spare = _BESIDE_A_SEARCH if self._n > SHORT else float("inf")
            while self.done < min(self._n, SHORT) and not wait(0):
                end, found = time.monotonic() + spare - sum(cost[0] for cost in self._costs), []
                with until(partial(lambda end: wait(0) or time.monotonic() > end, end)):
                    found.append(self._directly())
                if not found:
                    break
                yield found[0]
            if self.done < self._n or not self._n:
                wait(None)

    def _all(self, first: Iterable[T]) -> Iterator[T]:
        yield from first
        if self._sources.head_start is not None:
            yield from self._raced(self._sources.head_start)
            if self.done == self._n > 0:
                return
        plan = self._sources.plan()
        self.engine, self.reason = plan.engine, plan.reason
        if plan.grammar is not None:
            yield from self._sources.from_grammar(self.done)
        else:
            while self.done < self._n:
                yield self._directly()

    def forecast(self, length: int) -> Forecast | None:
        """For direct counts, once they have taken long enough to tell: from their growth so far."""
        if self.method != "direct" or len(self._costs) < 6 or self._costs[-1][0] < 0.2:
            return None
        (_, oldest, _), (_, older, earlier), (before, old, _), (seconds, states, memory) = (
            self._costs[-4:]
        )
        by_states = ((states - old) / max(1, older - oldest)) ** 0.5 * self.done / (self.done - 1)
        ratio = max(1.05, by_states if states > old else seconds / max(before, 1e-3))
        ahead = sum(ratio ** min(k, 250) for k in range(1, min(length - self.done, 1000) + 1))
        step = (memory - earlier) * ratio / (ratio + 1)
        return Forecast(length, seconds * ahead, memory + step * ahead)
