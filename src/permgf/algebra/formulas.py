"""Formulas as small trees, so that each notation needs one printer and no algebra system."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from permgf.runtime.numbers import decimal


class Formula(NamedTuple):
    """`op` is number, name, +, -, *, /, ^ or sqrt. A number is not negative; - has one argument."""

    op: str
    args: tuple[Any, ...]

    def __str__(self) -> str:
        return text(self)

    def __repr__(self) -> str:
        return text(self)

    def _repr_latex_(self) -> str:
        return f"${latex(self)}$"

    def to_sympy(self) -> Any:
        """The same formula in SymPy.

        >>> polynomial([1, 2], name("x")).to_sympy()
        2*x + 1
        """
        return _to_sympy(self)


ZERO, ONE = Formula("number", (0,)), Formula("number", (1,))


def negative(formula: Formula) -> Formula:
    return formula.args[0] if formula.op == "-" else Formula("-", (formula,))


def number(value: Any) -> Formula:
    """An integer or a fraction."""
    top = Formula("number", (abs(int(value.numerator)),))
    size = quotient(top, Formula("number", (int(value.denominator),)))
    return negative(size) if value < 0 else size


def name(letters: str) -> Formula:
    return Formula("name", (letters,))


def total(terms: Iterable[Formula]) -> Formula:
    flat = [t for term in terms for t in (term.args if term.op == "+" else [term]) if t != ZERO]
    return Formula("+", tuple(flat)) if len(flat) > 1 else flat[0] if flat else ZERO


def product(factors: Iterable[Formula]) -> Formula:
    flat, negated = [], False
    for factor in factors:
        if factor.op == "-":
            factor, negated = factor.args[0], not negated
        flat += [f for f in (factor.args if factor.op == "*" else [factor]) if f != ONE]
    if ZERO in flat:
        return ZERO
    size = Formula("*", tuple(flat)) if len(flat) > 1 else flat[0] if flat else ONE
    return negative(size) if negated else size


def quotient(top: Formula, bottom: Formula) -> Formula:
    if "-" in (top.op, bottom.op):
        flipped = (negative(top), bottom) if top.op == "-" else (top, negative(bottom))
        return negative(quotient(*flipped))
    return top if bottom == ONE or top == ZERO else Formula("/", (top, bottom))


def power(base: Formula, exponent: int) -> Formula:
    return ONE if exponent == 0 else base if exponent == 1 else Formula("^", (base, int(exponent)))


def square_root(radicand: Formula) -> Formula:
    return Formula("sqrt", (radicand,))


def polynomial(coefficients: Sequence[Any], variable: Formula, descending: bool = False) -> Formula:
    """From numbers or formulas, constant first.

    >>> print(polynomial([1, -6, 1], name("x")))
    1 - 6*x + x**2
    """
    terms = [
        product([c if isinstance(c, Formula) else number(c), power(variable, k)])
        for k, c in enumerate(coefficients)
    ]
    return total(terms[::-1] if descending else terms)


def from_rows(rows: Sequence[Sequence[int]]) -> Formula:
    return polynomial([polynomial(row, name("x")) for row in rows], name("f"), descending=True)


def from_poly(poly: Any, variables: Sequence[str | Formula]) -> Formula:
    """From a FLINT polynomial, collected by its variables in turn; the last one ascends."""
    bases = [name(v) if isinstance(v, str) else v for v in variables]

    def collect(terms: list[tuple[Sequence[int], Any]], v: int) -> Formula:
        while v < len(bases) and not any(exponents[v] for exponents, _ in terms):
            v += 1
        if v == len(bases):
            return total(number(c) for _, c in terms)
        groups: dict[int, list[tuple[Sequence[int], Any]]] = {}
        for term in terms:
            groups.setdefault(int(term[0][v]), []).append(term)
        order = sorted(groups, reverse=v < len(bases) - 1 and bases[v].op == "name")
        return total(product([collect(groups[k], v + 1), power(bases[v], k)]) for k in order)

    return collect(list(poly.terms()), 0)


def text(formula: Formula, caret: str = "**", root: str = "sqrt({})") -> str:
    """Python's notation, or with other signs for powers and roots that of an algebra system."""

    def show(part: Formula, bracketed: str = "") -> str:
        op, args = part
        if op in ("number", "name"):
            return decimal(args[0]) if op == "number" else str(args[0])
        if op == "+":
            shown = "".join(
                f" - {show(t.args[0], '+')}" if t.op == "-" else f" + {show(t)}" for t in args
            )
            shown = shown[3:] if shown[1] == "+" else "-" + shown[3:]
        elif op == "-":
            shown = "-" + show(args[0], "+")
        elif op == "*":
            shown = "*".join(show(factor, "+-") for factor in args)
        elif op == "/":
            shown = f"{show(args[0], '+-')}/{show(args[1], '+-*/')}"
        elif op == "^":
            shown = f"{show(args[0], '+-*/^')}{caret}{args[1]}"
        else:
            return root.format(show(args[0]))
        return f"({shown})" if op in bracketed else shown

    return show(formula)


def split_name(letters: str) -> tuple[str, str]:
    """A name's letters, and its subscript."""
    match = re.fullmatch(r"([A-Za-z]+)([0-9]+)", letters)
    return (match[1], match[2]) if match else (letters, "")


def latex(formula: Formula, flat: bool = False) -> str:
    r"""If `flat`, without tall fractions, roots and brackets, so that TeX can break the lines.

    >>> print(latex(quotient(square_root(name("g12")), power(name("x"), 2))))
    \frac{\sqrt{g_{12}}}{x^{2}}
    """

    def show(part: Formula, bracketed: str = "") -> str:
        op, args = part
        if op == "number":
            return decimal(args[0])
        if op == "name":
            letters, subscript = split_name(args[0])
            return r"\pi" if letters == "pi" else f"{letters}_{{{subscript}}}" if subscript else letters
        if op == "+":
            shown = " ".join(("" if t.op == "-" else "+ ") + show(t) for t in args).removeprefix("+ ")
        elif op == "-":
            shown = "- " + show(args[0], "+")
        elif op == "*":
            shown = show(args[0], "+-")
            for factor in args[1:]:
                piece = show(factor, "+-")
                shown += (r" \cdot " if piece[0].isdigit() else " ") + piece
        elif op == "/" and flat:
            shown = f"{show(args[0], '+-')} / {show(args[1], '+-*/')}"
        elif op == "/":
            shown = rf"\frac{{{show(args[0])}}}{{{show(args[1])}}}"
        elif op == "^":
            shown = f"{show(args[0], '+-*/^sqrt' if flat else '+-*/^')}^{{{args[1]}}}"
        else:
            shown = f"({show(args[0])})^{{1/2}}" if flat else rf"\sqrt{{{show(args[0])}}}"
        if op not in bracketed:
            return shown
        return f"({shown})" if flat or r"\frac" not in shown else rf"\left({shown}\right)"

    return show(formula)


def _to_sympy(formula: Formula) -> Any:
    import sympy

    op, args = formula
    if op == "number":
        return sympy.Integer(args[0])
    if op == "name":
        return sympy.pi if args[0] == "pi" else sympy.Symbol(args[0])
    if op == "^":
        return _to_sympy(args[0]) ** args[1]
    build = {"+": sympy.Add, "*": sympy.Mul, "sqrt": sympy.sqrt, "-": lambda a: -a, "/": lambda a, b: a / b}
    return build[op](*map(_to_sympy, args))
