"""Results as plain text for the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from permgf.perms.basics import Perm, notation
from permgf.perms.decomposition import Node
from permgf.runtime.numbers import decimal

if TYPE_CHECKING:
    from permgf.algebra.asymptotics.estimates import Asymptotics, Case
    from permgf.algebra.consequences.recurrences import Recurrence
    from permgf.algebra.generating_function import GeneratingFunction
    from permgf.grammar.legend import System

_METHODS = {
    "linear algebra": "by exact linear algebra",
    "resultants": "by exact elimination",
    "certificate": "by an exact certificate",
    "substitution": "by exact substitution",
    "tower": "by exact elimination within each component",
}

LEGEND_NOTE = (
    "Each unknown counts only what can be part of a member. Where several sets have the same "
    "equation, one unknown stands for all, and the legend names one of them."
)


def numbers(terms: Iterable[int]) -> str:
    return ", ".join(map(decimal, terms))


def perms(listed: Iterable[Perm]) -> str:
    return ", ".join(map(notation, listed))


def census(simples: Sequence[Perm]) -> str:
    lengths = [len(simple) for simple in simples]
    longest = max(lengths, default=0)
    counts = numbers(lengths.count(n) for n in range(1, longest + 1))
    return f"{len(simples):,} in all" + f"; of lengths 1 to {longest}: {counts}" * (longest > 1)


def simples(listed: Sequence[Perm]) -> str:
    rows = [f"length {n}: {perms(group)}" for n, group in groupby(listed, len)]
    return "\n".join([census(listed), *rows])


def status(gf: GeneratingFunction) -> str:
    """What the result rests on."""
    if gf.method == "guess":
        return f"NOT PROVED: a guess that agrees with {gf.evidence} exact terms"
    if gf.assumptions:
        return f"follows {_METHODS[gf.method]}, ASSUMING that {'; and that '.join(gf.assumptions)}"
    return f"proved {_METHODS[gf.method]}"


def degree_bound(gf: GeneratingFunction) -> int | None:
    bound = 1
    for level in gf.tower or ():
        if level.degree is None:
            return None
        bound *= level.degree
    return bound


def tower_note(gf: GeneratingFunction) -> str:
    bound = degree_bound(gf)
    size = f" Its degree is at most {bound}." if bound else ""
    return f"No minimal polynomial was found within --max-degree.{size}"


def generating_function(gf: GeneratingFunction) -> str:
    if gf.polynomial is None:
        lines = [tower_note(gf), f"These equations define f one after another ({status(gf)}):"]
        for level in gf.tower or ():
            degree = f"degree {level.degree}" if level.degree else "solved with its neighbours"
            lines.append(f"  {level.name} ({degree}; from x^0: {', '.join(level.initial)}, ...):")
            lines.append(f"    {level.equation} = 0")
    else:
        lines = [f"Minimal polynomial, of degree {gf.degree} ({status(gf)}):", f"  {gf}"]
    lines += [f"Branch, from length {gf.offset}:", f"  {numbers(gf.initial)}, ..."]
    if gf.closed_form is not None:
        lines += ["Closed form:", f"  f = {gf.closed_form}"]
    if (found := gf.term_formula) is not None:
        lines += ["Terms:", f"  a(n) = {found.formula} for n >= {found.valid_from}"]
    return "\n".join(lines)


def system(shown: System) -> str:
    legend = [f"  {name}: {meaning}" for name, meaning in shown.legend.items()]
    return "\n".join([str(shown), "", "where", *legend, "", LEGEND_NOTE])


def shifted(i: int) -> str:
    return f"a(n + {i})" if i else "a(n)"


def recurrence(found: Recurrence) -> str:
    terms = [f"({c})*{shifted(i)}" for i, c in enumerate(found.coefficients) if str(c) != "0"]
    lines = ["  " + "\n+ ".join(terms), f"= 0 for n >= {found.valid_from}"]
    if found.initial:
        lines.append(f"starting from a({found.offset}), ... = {numbers(found.initial)}")
    return "\n".join([*lines, "proved" if found.proved else "NOT PROVED"])


def rounded(decimals: str, digits: int | None) -> str:
    return decimals if digits is None else f"{float(decimals):.{digits}g}"


def estimate(case: Case, digits: int | None = None) -> str:
    """The right side of a(n) ~ ..., with exact values where they are short."""
    constant, rate = (
        str(real.exact)
        if real.exact and len(str(real.exact)) <= 24
        else rounded(real.decimal, digits)
        for real in (case.constant, case.growth_rate)
    )
    power = "n" if case.exponent == 1 else f"n^({case.exponent})" if case.exponent else "1"
    rate = rate if rate.replace(".", "").isdigit() else f"({rate})"
    factors = [constant, "1" if rate == "1" else f"{rate}^n", power]
    return " * ".join(factor for factor in factors if factor != "1") or "1"


def cases(found: Asymptotics, digits: int | None = None) -> list[str]:
    lines = []
    for case in found.cases:
        where = f" for n = {case.residue} mod {found.period}" if found.period > 1 else ""
        vanishing = case.constant.decimal == "0"
        lines.append(
            ("a(n) = 0 from some length on" if vanishing else f"a(n) ~ {estimate(case, digits)}")
            + where
        )
    return lines


def asymptotics(found: Asymptotics) -> str:
    lines = cases(found)
    top = next(case for case in found.cases if case.growth_rate == found.growth_rate)
    if top.growth_rate.decimal != "0":
        lines += [
            f"growth rate: {top.growth_rate.decimal}",
            f"  a root of {top.minimal_polynomial}",
        ]
    return "\n".join(
        [*lines, "proved, with decimals from ball arithmetic" if found.proved else "NOT PROVED"]
    )


def _label(node: Node) -> str:
    return (
        notation(node.skeleton)
        if node.kind in ("simple", "leaf")
        else f"{node.kind} of {len(node.children)}"
    )


def inflation(tree: Sequence[Node]) -> str:
    """The tree in the paper's notation; a sum or skew sum of single entries is written out.

    >>> from permgf.perms.decomposition import decompose
    >>> inflation(decompose((4, 7, 9, 8, 3, 2, 1, 5, 6)))
    '2413[1, 12[1, 21], 321, 12]'
    """
    parts: list[str] = []
    pending: list[int | str] = [len(tree) - 1]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            parts.append(item)
            continue
        node = tree[item]
        parts.append(notation(node.skeleton))
        if node.size > len(node.skeleton):
            inner = [part for child in node.children for part in (", ", child)]
            pending += ["]", *inner[:0:-1], "["]
    return "".join(parts)


def outline(tree: Sequence[Node]) -> str:
    """The tree with a line for each node."""
    lines, pending = [], [(len(tree) - 1, "", "")]
    while pending:
        index, first, rest = pending.pop()
        node = tree[index]
        values = (
            f"values {node.low}-{node.low + node.size - 1}"
            if node.children
            else f"value {node.low}"
        )
        lines.append(f"{first}{_label(node)}  ({values})")
        for k, child in enumerate(reversed(node.children)):
            pending.append((child, rest + ("|- " if k else "`- "), rest + ("|  " if k else "   ")))
    return "\n".join(lines)
