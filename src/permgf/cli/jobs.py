"""What the commands on a single set do. Each job runs in a child process."""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from permgf.api.building import parse
from permgf.api.sets import Set, checked_length
from permgf.cli import send
from permgf.engines.listing import growing as direct
from permgf.language.parser import parse_permutation
from permgf.perms.basics import Perm, notation
from permgf.perms.decomposition import decompose as decomposition
from permgf.presentation import records, text
from permgf.runtime.errors import Fault, OutsideMethod, PermgfError

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

T = TypeVar("T")


def read(typed: str, field: str = "set") -> Set:
    found = parse(typed)
    send.note(f"Read as: {found}")
    send.fields(**{field: str(found)})
    return found


def _batches(items: Iterable[T], eager: int = 0) -> Iterator[list[T]]:
    """Group items that come quickly. The first `eager` ones go out singly."""
    batch, due = [], 0.0
    try:
        for count, item in enumerate(items):
            batch.append(item)
            if count < eager or time.monotonic() > due or len(batch) >= 2000:
                yield batch
                batch, due = [], time.monotonic() + 0.05
    except PermgfError:
        yield batch
        raise
    yield batch


@contextmanager
def needing_system(found: Set) -> Iterator[None]:
    try:
        yield
    except OutsideMethod as error:
        advice = f'`permgf count "{found}" -n 10` still counts it, by direct enumeration'
        raise OutsideMethod(f"{error}. {advice}") from None


def _check(found: Set, n: int, gf: GeneratingFunction | None = None) -> None:
    """Direct counts are themselves checked by testing every permutation."""
    terms, plain = found.terms(n), found.method == "direct"
    expected = direct.unpruned(found._expression, n) if plain else found.direct_terms(n)
    empty = [found.count(0)] if gf is not None and gf.offset == 0 else []
    agrees = terms == expected and (gf is None or gf.fits(empty + expected))
    send.fields(check={"length": n, "agrees": agrees})
    if not agrees:
        raise Fault(f"direct enumeration disagrees, and gives {text.numbers(expected)}")
    send.note(f"Checked: agrees with direct enumeration up to length {n}.")


def count(typed: str, n: int, with_empty: bool, check: int | None, format: str) -> None:
    found = read(typed)
    checked_length(max(n, check or 0))
    position = offset = 0 if with_empty else 1
    send.append("terms", [])
    send.fields(offset=offset)
    send.fields(method=found.method)
    if found.method == "direct":
        send.note(f"Counting by direct enumeration, since {found._analysis.obstacle}.")
    width = len(str(n)) if format == "text" else 1
    for batch in _batches(found.iter_terms(n, with_empty), eager=301):
        digits = records.counts(batch)
        if format == "json":
            send.append("terms", digits)
        elif format == "csv":
            send.line("".join(", " * (k > offset) + a for k, a in enumerate(digits, position)), "")
        else:
            send.line("".join(f"{k:>{width}} {a}\n" for k, a in enumerate(digits, position)), "")
        position += len(batch)
    if check:
        _check(found, check)


def _show(
    result: Any, kind: str, format: str, title: object, line: Callable[[str], None] = send.line
) -> None:
    """`kind` names the function of `text` and of `records` that presents the result."""
    if format == "json":
        send.fields(**getattr(records, kind)(result))
    elif format == "text":
        line(getattr(text, kind)(result))
    else:
        from permgf.presentation.exports import export

        line(export(result, format, str(title)))


def gf(typed: str, with_empty: bool, check: int | None, format: str) -> None:
    found = read(typed)

    def keep(guess: GeneratingFunction) -> None:
        _show(guess, "generating_function", format, found, send.fallback)

    with needing_system(found):
        result = found.generating_function(with_empty, keep)
    _show(result, "generating_function", format, found)
    if check:
        _check(found, check, result)


def system(typed: str, format: str) -> None:
    with needing_system(found := read(typed)):
        _show(found.system(), "system", format, found)


def recurrence(typed: str, with_empty: bool, format: str) -> None:
    with needing_system(found := read(typed)):
        _show(found.generating_function(with_empty).recurrence(), "recurrence", format, found)


def asymptotics(typed: str, digits: int, format: str) -> None:
    with needing_system(found := read(typed)):
        function = found.generating_function()
    _show(function.asymptotics(digits), "asymptotics", format, found)


def from_simples(typed: str, n: int, initial: list[int], with_empty: bool, format: str) -> None:
    from permgf.algebra.generating_function import with_empty as extended
    from permgf.api.formula import from_simples as solve
    from permgf.language.algebraic import parse_formula

    send.note(f"Read as: {parse_formula(typed)}")
    result = solve(typed, initial)
    result = extended(result, 1) if with_empty else result
    _show(result, "generating_function", format, f"s: {typed}")
    if format in ("text", "json"):
        terms = result.terms(checked_length(n))
        send.fields(terms=records.counts(terms))
        send.line(f"Terms:\n  {text.numbers(terms)}")
        growth = result.asymptotics()
        send.fields(asymptotics=records.asymptotics(growth))
        send.line("\n  ".join(["Growth:", *text.cases(growth, 12)]))


def verdict(found: Set) -> str:
    """What is known of the number of simples, and no more, as a sentence."""
    witness, bounding = found.witness(), found.bounding_class()
    subject = "The class" if bounding is found else f"The bounding class {bounding}"
    if witness is None:
        return f"{subject} has finitely many simples."
    if bounding is not found and bounding == parse("all"):
        subject = "The only bounding class known is that of all permutations, which"
    return f"{subject} has infinitely many simples: it holds {witness.family}."


def send_verdict(found: Set) -> None:
    send.fields(finite=found.has_finitely_many_simples(), simples=None)
    send.fields(
        witness=records.witness(found.witness()), bounding_class=str(found.bounding_class())
    )


def simples(typed: str, decide: bool) -> None:
    found = read(typed)
    send_verdict(found)
    send.line(verdict(found))
    if (witness := found.witness()) is not None:
        for member in () if decide else witness.members:
            send.line(f"  {member}")
        if found.has_finitely_many_simples() is None:
            raise OutsideMethod("whether the set itself has infinitely many simples is not decided")
    elif not decide:
        listed, is_class = found.simples(), found.bounding_class() is found
        own = listed if is_class else [simple for simple in listed if simple in found]
        send.fields(simples=records.perms(listed), simple_members=records.perms(own))
        send.line(text.simples(listed))
        if not is_class:
            send.line(f"In the set itself: {text.perms(own) or 'none'}")


def closure(typed: str) -> None:
    basis, closed = read(typed).closure()
    send.fields(basis=None if basis is None else records.perms(basis), closed=closed)
    send.line(f"The class is {'' if closed else 'not '}substitution-closed.")
    if basis is None:
        send.line("It has infinitely many simples, so the basis of its closure is not computed.")
    else:
        send.line(f"Basis of its closure: {text.perms(basis) or 'empty'}")


def decompose(typed: str, format: str) -> None:
    perm = parse_permutation(typed)
    shown = notation(perm) if len(perm) <= 30 else f"a permutation of length {len(perm):,}"
    send.note(f"Read as: {shown}")
    tree = decomposition(perm)
    if format == "json":
        send.fields(permutation=perm, **records.tree(tree))
    else:
        send.line(text.inflation(tree) + ("\n" + text.outline(tree) if len(perm) <= 200 else ""))


def _send_permutations(perms: Iterable[Perm], format: str) -> int:
    total = 0
    for batch in _batches(perms):
        total += len(batch)
        if format == "json":
            send.append("permutations", records.perms(batch))
        else:
            send.line("".join(notation(perm) + "\n" for perm in batch), "")
    return total


def _chosen(seed: int | None) -> int:
    if seed is None:
        seed = random.SystemRandom().randrange(10**9)
        send.note(f"Seed: {seed}")
    send.fields(seed=seed)
    return seed


def sample(typed: str, n: int, k: int, seed: int | None, format: str) -> None:
    with needing_system(found := read(typed)):
        _send_permutations(found.samples(n, k, _chosen(seed)), format)


def members(typed: str, n: int, format: str) -> None:
    if not _send_permutations(read(typed).members(n), format):
        send.note(f"The set has no members of length {n}.")


def plot(kind: str, typed: str, path: str, seed: int | None, **options: Any) -> None:
    from permgf.api.pictures import plot as draw

    subject = typed if kind in ("permutation", "tree") else read(typed)
    draw(kind, subject, path, seed=_chosen(seed) if kind == "heatmap" else None, **options)
    send.fields(output=path)
    send.note(f"Wrote {path}")


def compare(first: str, second: str, n: int) -> None:
    from permgf.api.comparison import compare as decide

    equal, length, counts, reason = decide(read(first, "first"), read(second, "second"), n)
    digits = records.counts(counts) if counts else None
    send.fields(equal=equal, proved=equal is not None, reason=reason, counts=digits)
    send.fields(
        first_difference=counts and length, equal_to_length=length and length - bool(counts)
    )
    if digits:
        send.line(f"The counts first differ at length {length}: {' and '.join(digits)}.")
    elif equal:
        send.line(f"Proved equal: {reason}.")
    else:
        send.line(f"Equal up to length {length}, but NOT PROVED equal.")
        raise OutsideMethod(f"equality is not decided, since {reason}; -n compares more terms")
