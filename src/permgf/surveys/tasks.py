"""The work on one set of a survey. It is the same in every pool."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from permgf import __version__
from permgf.api.building import parse
from permgf.api.sets import Set
from permgf.presentation import records
from permgf.runtime.errors import BadInput, LimitReached, OutsideMethod, PermgfError
from permgf.runtime.limits import Limits
from permgf.runtime.threads import background
from permgf.runtime.worker import Job, Worker, WorkerDied, emit

if TYPE_CHECKING:
    from permgf.presentation.text import Function

_PATIENCE = 1  # seconds
Result = dict[str, Any]
Finished = tuple[str, Result]
BLANK: Result = {
    "status": None,
    "message": None,
    "finite": None,
    "method": None,
    "terms": None,
    "polynomial": None,
    "degree": None,
    "proved": False,
    "initial": None,
    "engine": None,
    "rows": None,
    "permgf": __version__,
}


class Options(NamedTuple):
    n: int
    direct: int  # a set without a system is enumerated up to this length
    with_empty: bool
    limits: Limits
    by: str | None = None


def _emit_counts(found: Set, n: int, options: Options) -> None:
    rows: list[Any] | None = [] if options.by else None
    source: Any = (
        found.iter_distribution(options.by, n, options.with_empty)
        if options.by
        else found.iter_terms(n, options.with_empty)
    )
    terms: list[str] = []
    for item in source:
        terms += records.counts([sum(item) if options.by else item])
        rows = None if rows is None else [*rows, records.row(item)]
        if source.method == "direct":
            emit({"terms": terms, "rows": rows})
    emit({"terms": terms, "rows": rows})


def findings(text: str, options: Options) -> None:
    """Emit the fields of a result as they become known. They suit every symmetric copy."""
    found, by = parse(text), options.by
    emit({"finite": found.has_finitely_many_simples()})
    short = min(options.n, options.direct)
    with background(lambda: found.engine_for(by)) as wait:
        if hurried := not wait(_PATIENCE):  # so that a limit leaves something
            _emit_counts(found.with_engine("prefixes"), short, options)
        wait(None)
    engine = found.engine_for(by)
    direct = engine in ("prefixes", "listing")
    emit({"method": "direct" if direct else "system", "engine": engine})
    if not (direct and hurried):
        _emit_counts(found, short if direct else options.n, options)

    def fields(gf: Function) -> Result:
        return {key: value for key, value in records.polynomial(gf).items() if key in BLANK}

    try:
        if by is not None:
            emit({**fields(found.generating_function(options.with_empty, by=by)), "status": "ok"})
            return
        gf = found.generating_function(options.with_empty, lambda guess: emit(fields(guess)))
    except OutsideMethod as error:
        # What names patterns would be true of this copy of the set alone.
        emit({"status": "outside-method", "message": str(error).split("; and ")[-1]})
        return
    gf.require_polynomial()
    emit({**fields(gf), "status": "ok"})


def failure(error: PermgfError) -> Result:
    kinds = {BadInput: "bad-input", LimitReached: "limit", WorkerDied: "worker-died"}
    return {"status": kinds.get(type(error), "error"), "message": str(error).split("\n")[0]}


_local = threading.local()


def own_worker() -> Worker:
    """Each thread of a pool drives a child process of its own."""
    if not hasattr(_local, "worker"):
        _local.worker = Worker()
    worker: Worker = _local.worker
    return worker


def compute(
    text: str, options: Options, tick: Callable[[str | None], None] = lambda _: None
) -> Result:
    """Whatever goes wrong costs this set alone, and what was found before is kept."""
    result = dict(BLANK)
    job = Job(partial(findings, text, options), options.limits)
    try:
        for fields in own_worker().run(job, tick):
            result.update(fields)
    except PermgfError as error:
        result.update(failure(error))
    return result


def awaited(source: queue.SimpleQueue[Any], waiting: Callable[[], None]) -> Any:
    while True:
        try:
            return source.get(timeout=0.2)
        except queue.Empty:
            waiting()
