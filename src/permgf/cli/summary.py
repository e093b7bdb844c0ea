"""The job of `permgf SET`: one screen about a set."""

from __future__ import annotations

from contextlib import suppress
from textwrap import TextWrapper
from typing import TYPE_CHECKING

from permgf.api.building import parse
from permgf.api.sets import Set
from permgf.cli import send
from permgf.cli.jobs import needing_system, send_verdict, verdict
from permgf.presentation import records, text
from permgf.runtime.errors import LimitReached
from permgf.runtime.limits import limits

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

_LONGEST_FORMULA = 600
_MOST_CASES = 8
_WRAPPER = TextWrapper(68, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _row(label: str, *lines: str) -> str:
    return f"{label:<12}" + f"\n{'':<12}".join(
        part for line in lines for part in _WRAPPER.wrap(line)
    )


def quick_terms(found: Set, n: int, with_empty: bool, seconds: float) -> list[int]:
    """As many of the direct counts as take about this long."""
    terms: list[int] = []
    counts = found.iter_terms(n, with_empty)
    with suppress(LimitReached), limits(time=seconds):
        terms.extend(counts)
    return terms


def _polynomial(gf: GeneratingFunction) -> str:
    if gf.polynomial is None:
        return _row("Polynomial", f"{text.tower_note(gf)} `permgf gf` gives a tower of equations.")
    shown = str(gf) if len(str(gf)) <= _LONGEST_FORMULA else "too long to show: see `permgf gf`"
    return _row("Polynomial", shown, f"minimal, of degree {gf.degree}; {text.status(gf)}")


def _simples(found: Set) -> str:
    send_verdict(found)
    if (witness := found.witness()) is not None:
        return _row("Simples", verdict(found), f"For example: {text.perms(witness.members[:2])}")
    listed, bounding = found.simples(), found.bounding_class()
    send.fields(simples=records.perms(listed))
    shown = text.census(listed) if len(listed) > 16 else text.perms(listed) or "none"
    return _row(
        "Simples", shown + ("" if bounding is found else f" (of the bounding class {bounding})")
    )


def _growth(gf: GeneratingFunction) -> str:
    growth = gf.asymptotics()
    send.fields(asymptotics=records.asymptotics(growth))
    cases = text.cases(growth, 8)
    if len(cases) > _MOST_CASES:
        cases = [f"{len(cases)} residue classes: see `permgf asymptotics`"]
    rate = f"growth rate {text.rounded(growth.growth_rate.decimal, 12)}"
    return _row("Growth", *cases, rate if growth.proved else f"{rate}; NOT PROVED")


def summary(typed: str, n: int, with_empty: bool) -> None:
    found = parse(typed)
    send.fields(set=str(found))
    send.line(_row("Set", str(found)))
    send.line(_simples(found))
    direct, offset = found.method == "direct", int(not with_empty)
    terms = quick_terms(found, n, with_empty, 0.7) if direct else found.terms(n, with_empty)
    send.fields(offset=offset, terms=records.counts(terms), method=found.method)
    how = ", by direct enumeration" if direct else ""
    send.line(_row("Terms", f"{text.numbers(terms)}, ... (from length {offset}{how})"))

    def keep(guess: GeneratingFunction) -> None:
        send.fields(**records.generating_function(guess))
        send.fallback(_polynomial(guess))

    with needing_system(found):
        gf = found.generating_function(with_empty, keep)
    send.fields(**records.generating_function(gf))
    send.line(_polynomial(gf))
    if gf.closed_form is not None and len(str(gf.closed_form)) <= _LONGEST_FORMULA:
        send.line(_row("Closed form", f"f = {gf.closed_form}"))
    if (formula := gf.term_formula) is not None:
        send.line(_row("Formula", f"a(n) = {formula.formula} for n >= {formula.valid_from}"))
    if gf.polynomial is not None:
        send.line(_growth(gf))
