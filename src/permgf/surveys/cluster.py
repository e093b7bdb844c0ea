"""Computing the sets of a survey on a Dask cluster."""

from __future__ import annotations

import logging
import pickle
import queue
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from permgf import __version__
from permgf.runtime.errors import BadInput, PermgfError, WorkerDied
from permgf.surveys.tasks import BLANK, Finished, Options, Result, awaited, compute, failure

_BETWEEN_LOOKS = 2  # seconds; each is a call to the scheduler
_RESUME = "The results so far are kept; run the same command again to resume"


class _Cancelled(Exception):
    """Nobody waits for this set any more."""


def work(job: bytes) -> Result | None:
    """Dask cannot stop a task that has begun, so the task looks whether it is still wanted."""
    from distributed import get_worker

    worker = get_worker()
    key = worker.get_current_task()

    def tick(_: str | None) -> None:
        if getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled":
            raise _Cancelled

    with suppress(_Cancelled):
        text, options = pickle.loads(job)
        return compute(text, options, tick)
    return None


def _task(version: str) -> Callable[..., tuple[str, Result | None]]:
    """The function is sent whole, so that it also runs where permgf is missing or another."""

    def task(job: bytes | None = None) -> tuple[str, Result | None]:
        from importlib import import_module

        try:
            found = import_module("permgf").__version__
        except ImportError:
            return "none", None
        return found, import_module("permgf.surveys.cluster").work(
            job
        ) if job and found == version else None

    return task


def _require_version(found: str, who: str) -> None:
    if found != __version__:
        theirs = "no permgf" if found == "none" else f"permgf version {found}"
        raise PermgfError(
            f"{who} has {theirs}, but this is version {__version__}; "
            "install the same on every worker"
        )


class Cluster:
    """A Dask scheduler that the user has started. It reruns the sets of a lost worker."""

    def __init__(self, address: str, note: Callable[[str], None]) -> None:
        try:
            from distributed import Client
            from distributed.comm import resolve_address
        except ModuleNotFoundError:
            raise BadInput(
                "--scheduler needs Dask: run `pip install distributed`, or install permgf with "
                'its extra, `pip install ".[cluster]"` in its folder'
            ) from None
        for name in ("distributed", "tornado", "asyncio"):  # they log failures as tracebacks
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL + 1)
        try:
            resolve_address(address)  # a client that fails on this cannot be closed quietly
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise BadInput(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._address, self._task = address, _task(__version__)
        self._done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._futures: dict[Any, str] = {}
        self._capacity = self._submitted = 0
        self._note, self._had_workers, self._next_look = note, True, 0.0
        try:
            with self._connected():
                for worker, (found, _) in self._client.run(self._task).items():
                    _require_version(found, f"the Dask worker {worker}")
        except PermgfError:
            self.close()
            raise

    def _lost(self) -> PermgfError:
        return PermgfError(
            f"the connection to the Dask scheduler at {self._address} was lost. {_RESUME}"
        )

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except PermgfError:
            raise
        except Exception as error:
            gone = isinstance(error, OSError) or "scheduler-connection-lost" in str(error)
            if gone or self._client.status != "running":
                raise self._lost() from None
            raise PermgfError(f"the cluster failed: {error!r}. {_RESUME}") from None

    def capacity(self) -> int:
        return max(32, self._capacity)

    def submit(self, text: str, options: Options) -> None:
        with self._connected():
            if not self._submitted % 32:  # workers may join at any time
                self._capacity = 8 * sum(self._client.nthreads().values())
            future = self._client.submit(self._task, pickle.dumps((text, options)), pure=False)
        self._submitted += 1
        self._futures[future] = text
        future.add_done_callback(self._done.put)

    def _look_for_workers(self) -> None:
        """Now and then. If the last one has gone, say so once."""
        if time.monotonic() < self._next_look:
            return
        with self._connected():
            has_workers = bool(self._client.nthreads())
        if self._had_workers and not has_workers:
            self._note(
                f"The Dask scheduler at {self._address} has no workers, so the run waits. "
                f"Start one with `dask worker {self._address}`; Ctrl-C keeps the results so far."
            )
        self._had_workers, self._next_look = has_workers, time.monotonic() + _BETWEEN_LOOKS

    def finished(self, waiting: Callable[[], None]) -> Finished:
        """The next set that is done, with its result. `waiting` is called meanwhile."""
        from distributed import KilledWorker

        def watching() -> None:
            if self._client.status != "running":
                raise self._lost()
            self._look_for_workers()
            waiting()

        future = awaited(self._done, watching)
        text = self._futures.pop(future)
        with self._connected():
            try:
                found, result = future.result()
            except KilledWorker:
                return text, BLANK | failure(
                    WorkerDied("every Dask worker that took this set died")
                )
        _require_version(found, "a Dask worker")
        return text, result or BLANK | failure(WorkerDied("the Dask worker gave up this set"))

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=1)
