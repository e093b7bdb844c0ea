"""`permgf SET`."""

from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING, Annotated

from permgf.cli import send
from permgf.cli.options import Command, Engine, Export, Subject, WithEmpty, length
from permgf.presentation import records, text
from permgf.runtime.errors import LimitReached, OutsideMethod
from permgf.runtime.limits import budget
from permgf.runtime.threads import background

if TYPE_CHECKING:
    from permgf import Asymptotics, GeneratingFunction, Set

_LONGEST_FORMULA = 600
_MOST_CASES = 8
_PATIENCE = 1.5  # seconds; after them, the terms do not wait for the generating function
_COUNTING = 0.7  # seconds for direct counts


def _row(label: str, *lines: str) -> str:
    """Nothing is wrapped, so that each formula can be pasted."""
    return f"{label:<12}" + f"\n{'':<12}".join(lines)


def _function(gf: "GeneratingFunction") -> str:
    closed, equation = f"f = {text.typed(gf.closed_form)}", f"{text.typed(gf.polynomial)} = 0"
    if gf.polynomial is None:
        return _row(
            "Function", text.sentence(gf.obstacle or ""), "`permgf gf` gives smaller equations."
        )
    shown = [closed] if gf.closed_form is not None and len(closed) <= _LONGEST_FORMULA else []
    if not (shown and text.is_rational(gf)):
        shown.append(
            equation if len(equation) <= _LONGEST_FORMULA else "too long to show: see `permgf gf`"
        )
    kind = (
        "rational"
        if gf.degree == 1
        else f"algebraic, with a minimal polynomial of degree {gf.degree}"
    )
    return _row("Function", *shown, f"{kind}; {text.status(gf)}")


def _growth(growth: "Asymptotics") -> str:
    send.fields(asymptotics=records.asymptotics(growth))
    cases = text.cases(growth, 8)
    if len(cases) > _MOST_CASES:
        cases = [f"{len(cases)} residue classes: see `permgf asymptotics`"]
    rate = f"growth rate {text.rounded(growth.growth_rate.decimal, 12)}"
    return _row("Growth", *cases, rate if growth.proved else f"{rate}; NOT PROVED")


def _simples(found: "Set") -> str:
    from permgf.cli import jobs

    jobs.send_verdict(found)
    if (witness := found.witness()) is not None:
        return _row(
            "Simples", jobs.verdict(found), f"For example: {text.perms(witness.members[:2])}"
        )
    bounding = found.bounding_class()
    whose = "" if bounding is found else f" (of the bounding class {bounding})"
    with budget(_PATIENCE):
        send.fields(simples=records.perms(listed := found.simples()))
        return _row(
            "Simples",
            (text.census(listed) if len(listed) > 16 else text.perms(listed) or "none") + whose,
        )
    return _row("Simples", f"finitely many{whose}: see `permgf simples`")


def _facts(found: "Set", n: int, with_empty: bool, hurried: bool) -> str:
    """The terms and the simples."""
    from permgf.cli import jobs

    source = found.iter_terms(n, with_empty)
    terms = jobs.within(source, _COUNTING) if hurried else list(source)
    send.fields(offset=(offset := int(not with_empty)), terms=records.counts(terms))
    send.fields(method=source.method, engine=source.engine)
    how = ", counted directly" * (source.method == "direct")
    shown = _row("Terms", f"{text.numbers(terms)}, ... (from length {offset}{how})")
    return f"{shown}\n{_simples(found)}"


def _guess(found: "Set") -> None:
    guessed = found.guess(seconds=2 * _COUNTING)
    send.fields(method=found.method, engine=found.engine, guess=records.guess(guessed))
    if guessed.kind is not None:
        send.line(_row("Guess", text.guessed_formula(guessed), text.evidence(guessed)))


def _exported(found: "Set", with_empty: bool, format: str) -> None:
    from permgf import export

    gf = found.generating_function(with_empty)
    send.fallback(export(gf, format, str(found)))
    send.line(export([gf, gf.asymptotics()], format, str(found)))


def summary(
    typed: Subject,
    n: Annotated[int, length("Show the terms up to this length.")] = 12,
    with_empty: WithEmpty = False,
    engine: Engine = None,
    format: Export = "text",
) -> None:
    """One screen about a set; the same as `permgf SET`.

    With --format, the generating function and the growth are given as a script.

    Examples:
      permgf "Av(2413, 3142) & involution"
      permgf 132 4321 --format pari
    """
    from permgf.cli import jobs

    found = jobs.read(typed, engine, echo=format not in ("text", "json"))
    if format not in ("text", "json"):
        with jobs.giving("a generating function", found):
            return _exported(found, with_empty, format)
    send.line(_row("Set", str(found)))

    def keep(guess: "GeneratingFunction") -> None:
        send.fields(**records.generating_function(guess))
        send.fallback(_function(guess))

    facts, results = None, []
    try:
        with (
            jobs.giving("a generating function", found),
            background(lambda: results.append(found.generating_function(with_empty, keep))) as wait,
        ):
            if not wait(_PATIENCE):
                send.line(facts := _facts(found.with_engine("prefixes"), n, with_empty, True))
                wait(None)
    except OutsideMethod:
        if facts is None:
            send.line(_facts(found, n, with_empty, found.method == "direct"))
        _guess(found)
        raise
    (gf,) = results
    send.fields(**records.generating_function(gf))
    jobs.send_engine(found)
    send.line(_function(gf))
    later = _facts(found, n, with_empty, False)
    if facts is None:
        send.fallback(later)
    with suppress(LimitReached) if gf.polynomial is None else nullcontext():
        send.line(_growth(gf.asymptotics()))
    if (formula := gf.term_formula) is not None:
        send.line(
            _row("Formula", f"a(n) = {text.typed(formula.formula)} for n >= {formula.valid_from}")
        )
    if facts is None:
        send.line(later)
    return None


COMMAND = Command(summary, writes=True)
