"""Locks and background work that keep to the limits."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from typing import TypeVar

from permgf.runtime.limits import progress, until

T = TypeVar("T")


class Lock:
    """A re-entrant lock, whose waiting stops when time is up."""

    def __init__(self) -> None:
        self._lock = threading.RLock()

    def __enter__(self) -> None:
        while not self._lock.acquire(timeout=0.05):
            progress("waiting for another thread")

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def __reduce__(self) -> tuple[type[Lock], tuple[()]]:
        return Lock, ()

    def each(self, items: Iterable[T]) -> Iterator[T]:
        """The items, each made under the lock."""
        source = iter(items)
        while True:
            with self:
                try:
                    item = next(source)
                except StopIteration:
                    return
            yield item


# FLINT's precision and the length of its series are settings of the whole process.
FLINT_SETTINGS = Lock()


@contextmanager
def background(
    work: Callable[[], object], pause: tuple[float, float] = (0, 0)
) -> Iterator[Callable[[float | None], bool]]:
    """Do the work beside the block, and drop it when the block ends.

    Gives a function that waits for so many seconds, or for ever, and says whether the work is done.
    It raises what the work raised. The work rests between the two times of `pause`, in seconds.
    """
    done, dropped, errors = threading.Event(), threading.Event(), list[Exception]()

    begin, end = (time.monotonic() + seconds for seconds in pause)

    def is_dropped() -> bool:
        return (
            dropped.wait(end - now) if begin < (now := time.monotonic()) < end else dropped.is_set()
        )

    def run() -> None:
        try:
            with until(is_dropped):
                work()
        except Exception as error:
            errors.append(error)
        finally:
            done.set()

    def wait(seconds: float | None) -> bool:
        finished = done.wait(seconds)
        if errors:
            raise errors[0]
        return finished

    threading.Thread(target=copy_context().run, args=(run,), daemon=True).start()
    try:
        yield wait
    finally:
        dropped.set()
