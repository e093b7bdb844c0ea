"""Guessing a differential equation for the exponential generating function. It proves nothing."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, perm
from typing import NamedTuple

from permgf.algebra import formulas
from permgf.algebra.formulas import Formula
from permgf.algebra.relations import Data, Evidence, least_relation
from permgf.runtime.limits import progress

_MOST_ORDER = 8  # that of the longest consecutive patterns that are in use
_MOST_TERMS = 120  # the series are made in quadratic time


class ExponentialGuess(NamedTuple):
    """With E = 1 + the sum of a(n) x**n / n! over n >= 1, the function g is `of`: E, 1/E or log(E).

    `equation` = 0 is a linear differential equation for g(x). `initial` has g(0), g'(0) and so on.
    """

    of: str
    equation: Formula
    initial: tuple[int, ...]
    evidence: Evidence


def _reciprocal(terms: Sequence[int]) -> list[int]:
    found = [1]
    for n in range(1, len(terms)):
        found.append(-sum(comb(n, k) * terms[k] * found[n - k] for k in range(1, n + 1)))
    return found


def _logarithm(terms: Sequence[int]) -> list[int]:
    found = [0]
    for n in range(1, len(terms)):
        found.append(terms[n] - sum(comb(n - 1, k) * terms[k] * found[n - k] for k in range(1, n)))
    return found


def _equation(rows: Sequence[Sequence[int]]) -> Formula:
    x = formulas.name("x")
    g = formulas.call("g", [x])
    derivatives = [formulas.call("diff", [g, *[x] * order]) for order in range(1, len(rows) - 1)]
    parts = zip(rows, [formulas.ONE, g, *derivatives], strict=True)
    terms = [formulas.product([formulas.polynomial(row, x), part]) for row, part in parts]
    return formulas.total(reversed(terms))


def _of_order(of: str, values: Sequence[int], order: int, data: Data) -> ExponentialGuess | None:
    """Part 0 is the constant 1, and part i + 1 is the derivative of order i."""

    def entry(n: int, part: int, power: int) -> int:
        value = int(n == power) if not part else values[n - power + part - 1] if n >= power else 0
        return perm(n, power) * value

    fit = least_relation(entry, order + 2, tested := len(values) - order)
    if isinstance(fit, int) or not any(fit.rows[-1]):
        return None
    sign = 1 if next(filter(None, fit.rows[-1])) > 0 else -1
    rows = [[sign * c for c in row] for row in fit.rows]
    cells = [(part, power, c) for part, row in enumerate(rows) for power, c in enumerate(row)]
    evidence = data.evidence(range(fit.used + order, len(values)))
    if not evidence or any(sum(c * entry(n, i, k) for i, k, c in cells) for n in range(tested)):
        return None
    return ExponentialGuess(of, _equation(rows), tuple(values[: fit.used + order]), evidence)


def exponential_guess(data: Data) -> ExponentialGuess | None:
    """The one that takes the fewest terms to find.

    >>> bell = [1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975, 678570]
    >>> exponential_guess(Data(bell, 1, 0))[:2]
    ('log(E)', diff(g(x), x) - g(x) - 1)
    """
    terms = [1, *([0] * data.offset + list(data.terms))[1 : _MOST_TERMS + 1]]
    data = Data(terms[1:], 1, data.onset)
    series = {"E": terms, "1/E": _reciprocal(terms), "log(E)": _logarithm(terms)}
    found = []
    for of, values in series.items():
        progress("guessing an exponential generating function")
        orders = range(min(_MOST_ORDER, len(terms) // 2) + 1)
        found += [next(filter(None, (_of_order(of, values, k, data) for k in orders)), None)]
    return max(filter(None, found), key=lambda fit: fit.evidence.held_back, default=None)
