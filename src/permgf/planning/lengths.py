"""Results for the lengths 1 to n: a race between direct counts and the way through a grammar.

Each result is exact, whichever side gives it. Direct counts go on until a grammar is found and has
its first results ready, so no stage on that way can hold them up.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from permgf.planning import forecasts, tuning
from permgf.planning.counters import Counted
from permgf.planning.forecasts import Cost, Forecast
from permgf.planning.grammars import Outcome
from permgf.planning.scheduler import Stream, next_result
from permgf.planning.sources import Source
from permgf.runtime.cores import Spare
from permgf.runtime.threads import Lock
from permgf.runtime.work import Task, Work, patiently

T = TypeVar("T")


class Ways(NamedTuple, Generic[T]):
    """The two sides of the race."""

    planning: Task[Outcome]
    head_start: float  # seconds that the planning gets alone; if negative, it gets no time at all
    is_better: Callable[[Outcome], bool]  # whether there is a grammar that beats direct counts
    from_grammar: Callable[[int], Iterable[tuple[T, Source]]]  # for the lengths after so many
    directly: Callable[[int], Work[Counted[T]]]  # for one length
    lock: Lock
    known: Iterable[Counted[T]] = ()  # the results for the first lengths, if any are known
    # Is told of each length that is counted directly, with the seconds that it took.
    keep: Callable[[int, Counted[T], float], None] = lambda length, counted, seconds: None
    is_grammar_favoured: bool = False  # then direct counts leave a whole core to the other side


class Lengths(Generic[T]):
    """An iterator. `source`, `engine` and `method` say where its latest item came from.

    `reason` says why it is counted directly, or is None while a grammar may still come. `done` is
    the longest length that was counted directly. `rests_on` has the theorems behind all items so
    far. The items begin with `first`, which is for the length 0.
    """

    def __init__(self, n: int, ways: Ways[T], first: Iterable[T] = ()) -> None:
        self._n, self._ways, self.done = n, ways, 0
        self._costs: list[Cost] = []
        self._ready: list[tuple[T, Source]] = []  # from the grammar, for the first lengths
        self._preparing = Task(self._prepared)
        self.source: Source | None = None
        self.reason: str | None = None
        self.rests_on: tuple[str, ...] = ()
        self._items = self._all(first)

    @property
    def engine(self) -> str | None:
        return self.source and self.source.engine

    @property
    def method(self) -> str | None:
        return self.source and self.source.method

    def __iter__(self) -> Lengths[T]:
        return self

    def __next__(self) -> T:
        return next(self._items)

    def close(self) -> None:
        """Stop any counts that go on beside."""
        self._items.close()

    def forecast(self, length: int) -> Forecast | None:
        """For direct counts, once they have taken long enough to tell: from their growth so far."""
        return forecasts.exponential(self._costs, length) if self.method == "direct" else None

    def _credit(self, source: Source) -> None:
        if source is not self.source:
            self.source = source
            self.rests_on = tuple(dict.fromkeys(self.rests_on + source.rests_on))

    def _prepared(self) -> Work[bool]:
        """Whether the grammar serves. If so, its first results are ready."""
        outcome = self._ways.planning.result()
        if not (yield from patiently(lambda: self._ways.is_better(outcome))):
            return False
        wanted = min(self._n, tuning.FIRST_ROWS) if self._ways.head_start < float("inf") else 0

        def catch_up() -> None:
            done = len(self._ready)
            for item in islice(self._ways.from_grammar(done), wanted - done):
                self._ready.append(item)

        yield from patiently(catch_up)
        return True

    def _grammar_serves(self) -> bool:
        return self._preparing.is_done and self._preparing.result()

    def _note_the_reason(self) -> None:
        if self._ways.planning.is_done and self._ways.planning.result().grammar is None:
            self.reason = self._ways.planning.result().reason

    def _race(self, stream: Stream[Counted[T]], lead: float) -> tuple[Counted[T], float] | None:
        """The next direct result with its seconds; or None, once the grammar serves."""
        ways = self._ways
        if ways.head_start >= 0 and (result := next_result(ways.planning, stream, lead)):
            return result
        self._note_the_reason()
        if ways.planning.is_done:
            # Most grammars have their first results in a moment, so they get a head start again.
            lead = tuning.LONGER_HEAD_START - stream.spent
            self._prepare_alone()
            if result := next_result(self._preparing, stream, lead):
                return result
        return None if self._grammar_serves() else stream.advance(None)

    def _prepare_alone(self) -> None:
        if self._ways.planning.is_done and not self._preparing.spent:
            is_required = self._ways.head_start == float("inf")
            self._preparing.advance(None if is_required else tuning.LONGER_HEAD_START)

    def _direct(self) -> Iterator[Counted[T]]:
        """Direct counts, one length after another, until the grammar is found and serves better.

        The way to the grammar first has its head start, and then races each length.
        """
        ways = self._ways
        known = list(ways.known)[: self._n]
        with ways.lock:
            if (len(known) < self._n or not known) and ways.head_start >= 0:
                left = max(0, ways.head_start - ways.planning.spent)
                ways.planning.advance(None if left == float("inf") else left)
            self._note_the_reason()
            self._prepare_alone()
        if self._grammar_serves():
            return
        yield from known
        lengths, lead = range(self.done + 1, self._n + 1), ways.planning.spent
        spare: Spare = "none" if ways.is_grammar_favoured else "thread"
        with closing(Stream(ways.directly, lengths, spare)) as stream:
            for length in lengths:
                with ways.lock:
                    result = self._race(stream, lead)
                if result is None:
                    return
                counted, seconds = result
                if counted.load is None:
                    self._costs.clear()
                else:
                    self._costs.append(Cost(length, seconds, counted.megabytes, counted.load))
                ways.keep(length, counted, seconds)
                yield counted

    def _from_grammar(self) -> Iterator[tuple[T, Source]]:
        yield from self._ready[self.done :]
        if (done := max(self.done, len(self._ready))) < self._n:
            yield from self._ways.from_grammar(done)

    def _all(self, first: Iterable[T]) -> Generator[T, None, None]:
        """The `first` results, then those counted directly, and the rest from the grammar."""
        yield from first
        for counted in self._direct():
            self._credit(counted.source)
            self.done += 1
            yield counted.value
        if self._n == 0 and self._ways.planning.is_done:
            self.source = self._ways.planning.result().source
        for value, source in self._from_grammar():
            self._credit(source)
            yield value
