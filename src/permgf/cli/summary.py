"""The job of `permgf SET`: one screen about a set."""

from __future__ import annotations

from contextlib import suppress
from textwrap import fill
from typing import TYPE_CHECKING

from permgf.api.building import parse
from permgf.api.sets import Set
from permgf.cli.jobs import Events, needing_system
from permgf.presentation import records, text
from permgf.runtime.errors import LimitReached
from permgf.runtime.limits import limits
from permgf.runtime.worker import emit

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

_LONGEST_FORMULA = 600


def _row(label: str, *lines: str) -> tuple[str, str]:
    shown = (
        fill(
            line,
            88,
            initial_indent=f"{'' if i else label:<12}",
            subsequent_indent=" " * 14,
            break_long_words=False,
            break_on_hyphens=False,
        )
        for i, line in enumerate(lines)
    )
    return "text", "\n".join(shown) + "\n"


def quick_terms(found: Set, n: int, with_empty: bool, seconds: float) -> list[int]:
    """As many of the direct counts as take about this long."""
    terms = []
    with suppress(LimitReached), limits(time=seconds):
        for term in found.iter_terms(n, with_empty):
            terms.append(term)
    return terms


def _polynomial(gf: GeneratingFunction) -> tuple[str, str]:
    if gf.polynomial is None:
        return _row("Polynomial", f"{text.tower_note(gf)} `permgf gf` gives a tower of equations.")
    shown = (
        str(gf) if len(str(gf)) <= _LONGEST_FORMULA else "too long for this screen: see `permgf gf`"
    )
    return _row(
        "Polynomial",
        shown,
        f"irreducible, of degree {gf.degree}, {text.status(gf)}" if gf.proved else text.status(gf),
    )


def _simples(found: Set) -> Events:
    witness, bounding = found.witness(), found.bounding_class()
    yield (
        "fields",
        {
            "finite": found.has_finitely_many_simples(),
            "witness": records.witness(witness),
            "bounding_class": str(bounding),
        },
    )
    whose = "" if bounding is found else f" (of the bounding class {bounding})"
    if witness is not None:
        yield _row(
            "Simples",
            f"infinitely many{whose}: {witness.family} such as {text.perms(witness.members[:2])}",
        )
        return
    listed = found.simples()
    yield "fields", {"simples": [list(simple) for simple in listed]}
    yield _row(
        "Simples",
        (text.census(listed) if len(listed) > 16 else text.perms(listed) or "none") + whose,
    )


def summary(typed: str, n: int, with_empty: bool) -> Events:
    found = parse(typed)
    yield "fields", {"set": str(found)}
    yield _row("Set", str(found))
    yield from _simples(found)
    direct = found.method == "direct"
    terms = quick_terms(found, n, with_empty, 1) if direct else found.terms(n, with_empty)
    yield (
        "fields",
        {"offset": int(not with_empty), "terms": records.counts(terms), "method": found.method},
    )
    yield _row(
        "Terms",
        f"{text.numbers(terms)}, ... (from length {int(not with_empty)}{', by direct enumeration' * direct})",
    )

    def keep(guess: GeneratingFunction) -> None:
        emit(("fields", records.generating_function(guess)))
        emit(("fallback", _polynomial(guess)[1]))

    with needing_system(found):
        gf = found.generating_function(with_empty, keep)
    yield "fields", records.generating_function(gf)
    yield _polynomial(gf)
    if gf.closed_form is not None and len(str(gf.closed_form)) <= _LONGEST_FORMULA:
        yield _row("Closed form", f"f = {gf.closed_form}")
    if (formula := gf.term_formula) is not None:
        yield _row("Formula", f"a(n) = {formula.formula} for n >= {formula.valid_from}")
    if gf.polynomial is not None:
        growth = gf.asymptotics()
        yield "fields", {"asymptotics": records.asymptotics(growth)}
        rate = f"growth rate {text.rounded(growth.growth_rate.decimal, 12)}" + ", NOT PROVED" * (
            not growth.proved
        )
        yield _row("Growth", *text.cases(growth, 8)[:12], rate)
