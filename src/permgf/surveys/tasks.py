"""The work on one set of a survey. It is the same on every engine."""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING, Any, NamedTuple

from permgf.api.building import parse
from permgf.presentation import records
from permgf.runtime.errors import BadInput, LimitReached, PermgfError
from permgf.runtime.limits import Limits
from permgf.runtime.worker import Job, Worker, WorkerDied, emit

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

Result = dict[str, Any]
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
}


class Options(NamedTuple):
    n: int
    direct: int  # a set without a system is enumerated up to this length
    with_empty: bool
    limits: Limits


def findings(text: str, options: Options) -> None:
    """Emit the fields of a result as they become known. They suit every symmetric copy."""
    found = parse(text)
    emit({"finite": found.has_finitely_many_simples()})
    emit({"method": found.method})
    n = options.n if found.method == "system" else min(options.n, options.direct)
    terms: list[str] = []
    for term in found.iter_terms(n, options.with_empty):
        terms += records.counts([term])
        if found.method == "direct":
            emit({"terms": terms})
    emit({"terms": terms})
    if found.method == "direct":
        whose = "the class" if found.bounding_class() is found else "the bounding class"
        cause = (
            f"{whose} has infinitely many simples" if found.witness() else found._analysis.obstacle
        )
        emit({"status": "outside-method", "message": f"no system: {cause}"})
        return

    def fields(gf: GeneratingFunction) -> Result:
        return {key: value for key, value in records.polynomial(gf).items() if key in BLANK}

    gf = found.generating_function(options.with_empty, lambda guess: emit(fields(guess)))
    gf.require_polynomial()
    emit({**fields(gf), "status": "ok"})


def failure(error: PermgfError) -> Result:
    kinds = {BadInput: "bad-input", LimitReached: "limit", WorkerDied: "worker-died"}
    return {"status": kinds.get(type(error), "error"), "message": str(error).split("\n")[0]}


_local = threading.local()


def own_worker() -> Worker:
    """Each thread of an engine drives a child process of its own."""
    if not hasattr(_local, "worker"):
        _local.worker = Worker()
    worker: Worker = _local.worker
    return worker


def compute(text: str, options: Options) -> Result:
    """Whatever goes wrong costs this set alone, and what was found before is kept."""
    result = dict(BLANK)
    job = Job(f"{__name__}:findings", {"text": text, "options": options}, options.limits)
    try:
        for fields in own_worker().run(job):
            result.update(fields)
    except PermgfError as error:
        result.update(failure(error))
    return result
