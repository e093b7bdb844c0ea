"""The parts of a report. Each is a job of its own, and emits its markup."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

import permgf
from permgf.api.building import parse
from permgf.cli import jobs
from permgf.presentation import page, text
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.limits import budget
from permgf.runtime.worker import emit

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

_set = lru_cache(maxsize=1)(parse)  # the parts share what has been computed
_QUICK = 2  # seconds for what goes only as far as is quick
_SHORT_SAMPLES, _SAMPLES_WITH_REGIONS = 12, 30


def reading(typed: str, by: str) -> None:
    jobs.read(typed)
    jobs.read_statistic(by)


def simples(typed: str) -> None:
    found = _set(typed)
    emit(words := page.paragraph(jobs.verdict(found)))
    witness = found.witness()
    emit(words + (page.gallery(witness.members, 120) if witness else page.simples(found.simples())))


def terms(typed: str, n: int) -> None:
    found = _set(typed)
    if found.method == "system":
        emit(page.paragraph("Exact, from the system.") + page.terms(found.terms(n)))
    else:
        words = page.paragraph("Exact, and counted directly for as far as that was quick.")
        emit(words + page.terms(jobs.within(found.iter_terms(n), _QUICK)))


def system(typed: str) -> None:
    emit(page.system(_set(typed).system()))


def polynomial(typed: str) -> None:
    def show(gf: GeneratingFunction) -> None:
        emit(page.generating_function(gf))

    try:
        show(_set(typed).generating_function(on_guess=show))
    except OutsideMethod as error:
        emit(words := page.paragraph(f"Nothing is claimed about it: {error}."))
        if (found := _set(typed).guess(seconds=_QUICK)).kind is not None:
            emit(words + page.warning(f"{text.evidence(found)}: {text.guessed_formula(found)}"))
        raise


def recurrence(typed: str) -> None:
    emit(page.recurrence(_set(typed).recurrence()))


def asymptotics(typed: str) -> None:
    emit(page.asymptotics(_set(typed).asymptotics()))


def distribution(typed: str, by: str, n: int) -> None:
    found, statistic = _set(typed), permgf.statistic(by)
    emit(
        shown := page.distribution(
            statistic.name, jobs.within(found.iter_distribution(statistic, n), _QUICK)
        )
    )
    with suppress(OutsideMethod), budget(_QUICK):
        gf = found.generating_function(by=statistic)
        emit(
            shown
            + page.paragraph(f"With t counting {statistic.name}:")
            + page.generating_function(gf)
        )


def samples(typed: str, length: int, k: int, seed: int) -> None:
    found = _set(typed)
    if found.method == "direct":
        length = len(jobs.within(found.iter_terms(min(length, _SHORT_SAMPLES)), _QUICK))
    elif found.engine == "grids" and len(found.system().catalytic) > 1:
        length = min(length, _SAMPLES_WITH_REGIONS)
    longest = max((n for n, count in enumerate(found.terms(length), 1) if count), default=None)
    if longest is None:
        emit(page.paragraph(f"The set has no members up to length {length}."))
    else:
        drawn = list(found.samples(longest, k, seed))
        emit(page.samples(drawn) + page.paragraph(f"Drawn with the seed {seed}."))
