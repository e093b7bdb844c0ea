"""What the commands on a single set do. Each job runs in a child process, and yields events."""

from __future__ import annotations

import random
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from permgf.api.building import parse
from permgf.api.sets import Set, checked_length
from permgf.language.parser import parse_permutation
from permgf.perms.basics import Perm, notation
from permgf.perms.decomposition import decompose as decomposition
from permgf.presentation import records, text
from permgf.runtime.errors import OutsideMethod, PermgfError
from permgf.runtime.worker import emit
from permgf.sets import direct

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction

Events = Iterator[tuple[Any, ...]]
T = TypeVar("T")


def read(typed: str, field: str = "set") -> Set:
    found = parse(typed)
    emit(("note", f"Read as: {found}"))
    emit(("fields", {field: str(found)}))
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


def _checked(found: Set, terms: list[int]) -> Events:
    """Direct counts are themselves checked by testing every permutation."""
    n = len(terms)
    expected = (
        found.direct_terms(n) if found.method == "system" else direct.unpruned(found._expression, n)
    )
    yield "fields", {"check": {"length": n, "agrees": terms == expected}}
    if terms != expected:
        raise PermgfError(
            f"this is a fault in permgf, please report it: the terms {text.numbers(terms)} "
            f"disagree with direct enumeration, which gives {text.numbers(expected)}"
        )
    yield "note", f"Checked: agrees with direct enumeration up to length {n}."


def count(typed: str, n: int, with_empty: bool, check: int | None, format: str) -> Events:
    found = read(typed)
    checked_length(max(n, check or 0))
    offset = 0 if with_empty else 1
    yield "fields", {"offset": offset}
    yield "append", "terms", []
    yield "fields", {"method": found.method}
    if found.method == "direct":
        yield "note", f"Counting by direct enumeration, since {found._analysis.obstacle}."
    position = offset
    for batch in _batches(found.iter_terms(n, with_empty), eager=301):
        digits = records.counts(batch)
        if format == "json":
            yield "append", "terms", digits
        elif format == "csv":
            yield "text", "".join(", " * (k > offset) + a for k, a in enumerate(digits, position))
        else:
            width = len(str(n)) if format == "text" else 0
            yield (
                "text",
                "".join(f"{k:>{width or 1}} {a}\n" for k, a in enumerate(digits, position)),
            )
        position += len(batch)
    if check:
        yield from _checked(found, found.terms(check))


def _shown(result: Any, format: str, title: str, as_text: Any, as_fields: Any) -> tuple[str, Any]:
    if format == "json":
        return "fields", as_fields(result)
    if format == "text":
        return "text", as_text(result) + "\n"
    from permgf.presentation.exports import export

    return "text", export(result, format, title) + "\n"


def _show_gf(gf: GeneratingFunction, format: str, title: str) -> tuple[str, Any]:
    return _shown(gf, format, title, text.generating_function, records.generating_function)


def gf(typed: str, with_empty: bool, check: int | None, format: str) -> Events:
    found = read(typed)

    def keep(guess: GeneratingFunction) -> None:
        kind, content = _show_gf(guess, format, str(found))
        emit(("fallback" if kind == "text" else kind, content))

    with needing_system(found):
        result = found.generating_function(with_empty, keep)
    yield _show_gf(result, format, str(found))
    if check:
        yield from _checked(found, result.terms(checked_length(check))[with_empty:])
        if not result.fits(result.terms(check)):
            raise PermgfError(
                "this is a fault in permgf, please report it: the polynomial misses the terms"
            )


def system(typed: str, format: str) -> Events:
    found = read(typed)
    with needing_system(found):
        yield _shown(found.system(), format, str(found), text.system, records.system)


def recurrence(typed: str, with_empty: bool, format: str) -> Events:
    found = read(typed)
    with needing_system(found):
        result = found.generating_function(with_empty).recurrence()
    yield _shown(result, format, str(found), text.recurrence, records.recurrence)


def asymptotics(typed: str, digits: int, format: str) -> Events:
    found = read(typed)
    with needing_system(found):
        function = found.generating_function()
    yield _shown(function.asymptotics(digits), format, "", text.asymptotics, records.asymptotics)


def from_simples(typed: str, n: int, initial: list[int], with_empty: bool, format: str) -> Events:
    from permgf.algebra.generating_function import with_empty as extended
    from permgf.api.formula import from_simples as solve
    from permgf.language.algebraic import parse_formula

    yield "note", f"Read as: {parse_formula(typed)}"
    result = extended(solve(typed, initial), 1) if with_empty else solve(typed, initial)
    yield _show_gf(result, format, f"s: {typed}")
    terms = result.terms(checked_length(n))
    yield "fields", {"terms": records.counts(terms)}
    if format in ("text", "json"):
        yield "text", f"Terms:\n  {text.numbers(terms)}\n"
        yield "fields", {"asymptotics": records.asymptotics(growth := result.asymptotics())}
        yield "text", "Growth:\n" + "".join(f"  {line}\n" for line in text.cases(growth, 12))


def simples(typed: str, decide: bool) -> Events:
    found = read(typed)
    finite, witness, bounding = (
        found.has_finitely_many_simples(),
        found.witness(),
        found.bounding_class(),
    )
    yield (
        "fields",
        {
            "finite": finite,
            "simples": None,
            "witness": records.witness(witness),
            "bounding_class": str(bounding),
        },
    )
    subject = "The class" if bounding is found else f"The bounding class {bounding}"
    if witness is not None:
        members = "".join(f"  {notation(member)}\n" for member in witness.members) * (not decide)
        yield (
            "text",
            f"{subject} has infinitely many simples: it holds {witness.family}.\n{members}",
        )
        if finite is None:
            raise OutsideMethod("whether the set itself has infinitely many simples is not decided")
        return
    yield "text", f"{subject} has finitely many simples.\n"
    if not decide:
        listed = found.simples()
        own = listed if bounding is found else [simple for simple in listed if simple in found]
        yield (
            "fields",
            {"simples": [list(s) for s in listed], "simple_members": [list(s) for s in own]},
        )
        yield (
            "text",
            text.simples(listed)
            + "\n"
            + f"In the set itself: {text.perms(own) or 'none'}\n" * (bounding is not found),
        )


def closure(typed: str) -> Events:
    basis, closed = read(typed).closure()
    yield (
        "fields",
        {"basis": None if basis is None else [list(perm) for perm in basis], "closed": closed},
    )
    yield "text", f"The class is {'' if closed else 'not '}substitution-closed.\n"
    if basis is None:
        yield (
            "text",
            "It has infinitely many simples, so the basis of its closure is not computed.\n",
        )
    else:
        yield "text", f"Basis of its closure: {text.perms(basis) or 'empty'}\n"


def decompose(typed: str, format: str) -> Events:
    perm = parse_permutation(typed)
    tree = decomposition(perm)
    yield (
        "note",
        f"Read as: {notation(perm) if len(perm) <= 30 else f'a permutation of length {len(perm):,}'}",
    )
    if format == "json":
        yield "fields", {"permutation": perm, **records.tree(tree)}
    else:
        yield (
            "text",
            text.inflation(tree) + "\n" + (text.outline(tree) + "\n" if len(perm) <= 200 else ""),
        )


def _permutations(perms: Iterable[Perm], format: str) -> Events:
    for batch in _batches(perms):
        if format == "json":
            yield "append", "permutations", [tuple(perm) for perm in batch]
        else:
            yield "text", "".join(notation(perm) + "\n" for perm in batch)


def chosen_seed(seed: int | None) -> int:
    if seed is None:
        seed = random.SystemRandom().randrange(10**9)
        emit(("note", f"Seed: {seed}"))
    emit(("fields", {"seed": seed}))
    return seed


def sample(typed: str, n: int, k: int, seed: int | None, format: str) -> Events:
    found = read(typed)
    with needing_system(found):
        yield from _permutations(found.samples(n, k, chosen_seed(seed)), format)


def members(typed: str, n: int, format: str) -> Events:
    found, empty = read(typed), True
    for event in _permutations(found.members(n), format):
        empty = empty and not event[-1]
        yield event
    if empty:
        yield "note", f"The set has no members of length {n}."


def plot(
    kind: str, typed: str, path: str, blocks: bool, n: int, k: int, seed: int | None
) -> Events:
    from permgf.api.pictures import plot as draw

    subject = typed if kind in ("permutation", "tree") else read(typed)
    draw(
        kind,
        subject,
        path,
        blocks=blocks,
        n=n,
        k=k,
        seed=chosen_seed(seed) if kind == "heatmap" else None,
    )
    yield "fields", {"output": path}
    yield "note", f"Wrote {path}"


def compare(first: str, second: str, n: int) -> Events:
    from permgf.api.comparison import compare as decide

    equal, length, counts, reason = decide(read(first, "first"), read(second, "second"), n)
    yield (
        "fields",
        {
            "equal": equal,
            "proved": equal is not None,
            "first_difference": length if counts else None,
            "counts": counts and records.counts(counts),
            "equal_to_length": length - bool(counts) if length else None,
            "reason": reason,
        },
    )
    if counts:
        yield (
            "text",
            f"The counts first differ at length {length}: {' and '.join(records.counts(counts))}.\n",
        )
    elif equal:
        yield "text", f"Proved equal: {reason}.\n"
    else:
        yield "text", f"Equal up to length {length}, but NOT PROVED equal.\n"
        raise OutsideMethod(f"equality is not decided, since {reason}; -n compares more terms")
