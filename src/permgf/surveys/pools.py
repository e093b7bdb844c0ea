"""Where the sets of a survey are computed: on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import os
import queue
import threading
from collections.abc import Callable
from typing import Any, Protocol

from permgf.runtime.errors import BadInput, PermgfError
from permgf.runtime.worker import Worker, WorkerDied
from permgf.surveys.tasks import BLANK, Options, Result, compute, failure, own_worker

Finished = tuple[str, Result]


class Engine(Protocol):
    def capacity(self) -> int:
        """How many sets to keep under way."""

    def submit(self, text: str, options: Options) -> None: ...

    def finished(self, waiting: Callable[[], None]) -> Finished:
        """The next set that is done. `waiting` is called now and then until there is one."""

    def close(self) -> None: ...


def _next(source: queue.SimpleQueue[Any], waiting: Callable[[], None]) -> Any:
    while True:
        try:
            return source.get(timeout=0.2)
        except queue.Empty:
            waiting()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Local:
    """A pool of processes, each driven by a thread that enforces its limits."""

    def __init__(self, workers: int) -> None:
        self._size, self._closed = workers, False
        self._jobs: queue.SimpleQueue[tuple[str, Options] | None] = queue.SimpleQueue()
        self._done: queue.SimpleQueue[Finished | Exception] = queue.SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._workers: list[Worker] = []

    def _drive(self) -> None:
        self._workers.append(worker := own_worker())
        try:
            while (job := self._jobs.get()) is not None and not self._closed:
                self._done.put((job[0], compute(*job)))
        except Exception as error:  # such as no new process being allowed
            self._done.put(error)
        finally:
            worker.close()

    def capacity(self) -> int:
        return 8 * self._size

    def submit(self, text: str, options: Options) -> None:
        self._jobs.put((text, options))
        if len(self._threads) < self._size:
            self._threads.append(threading.Thread(target=self._drive, daemon=True))
            self._threads[-1].start()

    def finished(self, waiting: Callable[[], None]) -> Finished:
        outcome: Finished | Exception = _next(self._done, waiting)
        if isinstance(outcome, Exception):
            raise PermgfError(f"a worker could not run: {outcome}")
        return outcome

    def close(self) -> None:
        self._closed = True
        for _ in self._threads:
            self._jobs.put(None)
        for thread in self._threads:
            while thread.is_alive():
                for worker in self._workers:
                    worker.interrupt()
                thread.join(0.02)


class Cluster:
    """A Dask scheduler that the user has started. It reruns the sets of a lost worker."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
            from distributed.comm import resolve_address
        except ModuleNotFoundError:
            raise BadInput(
                "--scheduler needs Dask: run `pip install distributed`, or install permgf with "
                'its extra, `pip install ".[cluster]"` in its folder'
            ) from None
        try:
            resolve_address(address)  # a client that fails on this cannot be closed quietly
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise BadInput(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._futures: dict[Any, str] = {}
        self._capacity = self._submitted = 0

    def capacity(self) -> int:
        return max(32, self._capacity)

    def submit(self, text: str, options: Options) -> None:
        if not self._submitted % 32:  # workers may join at any time
            self._capacity = 8 * sum(self._client.nthreads().values())
        self._submitted += 1
        future = self._client.submit(compute, text, options, pure=False)
        self._futures[future] = text
        future.add_done_callback(self._done.put)

    def finished(self, waiting: Callable[[], None]) -> Finished:
        from distributed import KilledWorker

        future = _next(self._done, waiting)
        text = self._futures.pop(future)
        try:
            return text, future.result()
        except KilledWorker:
            return text, BLANK | failure(WorkerDied("every Dask worker that took this set died"))
        except Exception as error:
            raise PermgfError(
                f"the cluster failed: {error!r}. Its workers need the same permgf as this "
                "machine. Run the same command again to resume"
            ) from None

    def close(self) -> None:
        self._client.close(timeout=1)


def start(scheduler: str | None, workers: int | None) -> Engine:
    return Cluster(scheduler) if scheduler else Local(workers or _cores())
