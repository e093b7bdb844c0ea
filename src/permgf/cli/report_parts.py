"""The parts of a report. Each is a job of its own, so that it can be stopped alone."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from permgf.api.building import parse
from permgf.cli.jobs import verdict
from permgf.cli.summary import quick_terms
from permgf.presentation import page
from permgf.runtime.worker import emit

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

_set = lru_cache(maxsize=1)(parse)  # the parts share what has been computed


def reading(typed: str) -> None:
    emit(str(_set(typed)))


def simples(typed: str) -> None:
    found = _set(typed)
    emit(words := page.paragraph(verdict(found)))
    witness = found.witness()
    emit(words + (page.gallery(witness.members, 120) if witness else page.simples(found.simples())))


def terms(typed: str, n: int) -> None:
    found = _set(typed)
    if (obstacle := found._analysis.obstacle) is None:
        emit(page.paragraph("Exact, from the system.") + page.terms(found.terms(n)))
    else:
        words = f"Exact, by direct enumeration for as far as that was quick, since {obstacle}."
        emit(page.paragraph(words) + page.terms(quick_terms(found, n, False, 2)))


def method(typed: str) -> None:
    emit(_set(typed).method)


def system(typed: str) -> None:
    emit(page.system(_set(typed).system()))


def polynomial(typed: str) -> None:
    def show(gf: GeneratingFunction) -> None:
        emit(page.generating_function(gf))

    show(_set(typed).generating_function(on_guess=show))


def recurrence(typed: str) -> None:
    emit(page.recurrence(_set(typed).recurrence()))


def asymptotics(typed: str) -> None:
    emit(page.asymptotics(_set(typed).asymptotics()))


def samples(typed: str, length: int, k: int, seed: int) -> None:
    found = _set(typed)
    longest = max((n for n, count in enumerate(found.terms(length), 1) if count), default=None)
    if longest is None:
        emit(page.paragraph(f"The set has no members up to length {length}."))
    else:
        drawn = list(found.samples(longest, k, seed))
        emit(page.samples(drawn) + page.paragraph(f"Drawn with the seed {seed}."))
