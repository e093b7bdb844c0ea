"""The parts of a report. Each is a job of its own, so that it can be stopped alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

from permgf.api.building import parse
from permgf.cli.summary import quick_terms
from permgf.presentation import page
from permgf.runtime.worker import emit

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

_set = lru_cache(maxsize=1)(parse)  # the parts share what has been computed


def reading(typed: str) -> Iterator[str]:
    yield str(_set(typed))


def simples(typed: str) -> Iterator[str]:
    found = _set(typed)
    witness, bounding = found.witness(), found.bounding_class()
    subject = "The class" if bounding is found else f"The bounding class {bounding}"
    if witness is None:
        yield page.paragraph(f"{subject} has finitely many simples (proved).") + page.simples(
            found.simples()
        )
    else:
        words = f"{subject} has infinitely many simples (proved): it holds {witness.family}, such as these."
        yield page.paragraph(words) + page.gallery(witness.members, 120)


def terms(typed: str, n: int) -> Iterator[str]:
    found = _set(typed)
    if found.method == "system":
        yield page.paragraph("Exact, from the system.") + page.terms(found.terms(n))
    else:
        words = f"Exact, by direct enumeration for as far as it was quick, since {found._analysis.obstacle}."
        yield page.paragraph(words) + page.terms(quick_terms(found, n, False, 3))


def method(typed: str) -> Iterator[str]:
    yield _set(typed).method


def system(typed: str) -> Iterator[str]:
    yield page.system(_set(typed).system())


def polynomial(typed: str) -> Iterator[str]:
    def keep(guess: GeneratingFunction) -> None:
        emit(page.generating_function(guess))

    yield page.generating_function(_set(typed).generating_function(on_guess=keep))


def recurrence(typed: str) -> Iterator[str]:
    yield page.recurrence(_set(typed).recurrence())


def asymptotics(typed: str) -> Iterator[str]:
    yield page.asymptotics(_set(typed).asymptotics())


def samples(typed: str, length: int, k: int, seed: int) -> Iterator[str]:
    found = _set(typed)
    counts = found.terms(length)
    longest = max((n for n, count in enumerate(counts, 1) if count), default=None)
    if longest is None:
        yield page.paragraph(f"The set has no members up to length {length}.")
    else:
        yield page.samples(list(found.samples(longest, k, seed))) + page.paragraph(
            f"Drawn with the seed {seed}."
        )
