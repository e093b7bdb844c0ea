"""Finding a linear relation among first terms, and the evidence for it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import gcd, lcm, log2
from typing import Any, NamedTuple

from flint import fmpz_mat, nmod_mat

from permgf.algebra.polynomials import PRIME, Rows

# A guess must predict so many terms that played no part in finding it, with so many bits in all.
_LEAST_TERMS, _LEAST_BITS = 4, 14
MOST_UNKNOWNS = 300  # beyond this, one attempt takes seconds


class Evidence(NamedTuple):
    """A guess fits all `terms`, and predicted the last `held_back` from those before them."""

    terms: int
    held_back: int


class _Fit(NamedTuple):
    """For each part of a formula its polynomial, and how many equations it took to find them."""

    rows: Rows
    used: int


def _cleared(equation: list[Any]) -> list[Any]:
    """The same equation without denominators."""
    common = lcm(*{int(entry.denominator) for entry in equation})
    return [(entry * common if common > 1 else entry).numerator for entry in equation]


def least_relation(entry: Callable[[int, int, int], Any], parts: int, equations: int) -> _Fit | int:
    """The relation of least degree among some parts; or the degree up to which there is none.

    `entry(equation, part, power)` is the coefficient of an unknown.
    """
    top = min(equations - _LEAST_TERMS + 1, MOST_UNKNOWNS) // parts - 1
    rows = range(min(equations, MOST_UNKNOWNS + 50))
    matrix = [
        _cleared([entry(e, i, k) for k in range(top + 1) for i in range(parts)]) for e in rows
    ]
    if top < 0 or (found := nmod_mat(matrix, PRIME).rref())[1] == len(matrix[0]):
        return top
    # The first column that depends on those before it gives the least degree.
    width = next(k for k in range(found[1] + 1) if not found[0][k, k]) + 1
    exact = [row[:width] for row in matrix]
    kernel, nullity = fmpz_mat(exact).nullspace()
    if not nullity:
        return (width - 1) // parts - 1
    across, rank = nmod_mat(exact, PRIME).transpose().rref()
    used = next(e for e in rows if across[rank - 1, e]) + 1 if rank else 0
    solution = [int(kernel[k, 0]) for k in range(width)]
    common = gcd(*solution)
    return _Fit(tuple(tuple(c // common for c in solution[i::parts]) for i in range(parts)), used)


class Data(NamedTuple):
    """Terms from the length `offset` on. Only those from the length `onset` on are evidence."""

    terms: Sequence[Any]  # integers or fractions
    offset: int
    onset: int

    def evidence(self, lengths: Iterable[int]) -> Evidence | None:
        """If predicting the terms of these lengths is enough."""
        first = max(self.offset, self.onset)
        predicted = [self.terms[n - self.offset] for n in lengths if n >= first]
        bits = sum(log2(abs(term.numerator) + term.denominator + 1) for term in predicted)
        enough = len(predicted) >= _LEAST_TERMS and bits >= _LEAST_BITS
        return Evidence(len(self.terms), len(predicted)) if enough else None
