"""The minimal polynomial of the root of a system, with proof. docs/proofs.md has the argument."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import NamedTuple

from flint import fmpz_poly

from permgf.algebra.elimination.certificate import root_bounds
from permgf.algebra.elimination.guessing import SPARE, guess
from permgf.algebra.elimination.probe import Probe
from permgf.algebra.elimination.tower import Tower, tower
from permgf.algebra.polynomials import Rows, columns, from_rows, to_rows, valuation
from permgf.algebra.systems.equations import Equations, blocks, is_nonlinear
from permgf.algebra.systems.merging import reduce
from permgf.algebra.systems.series import modular_solver, solve
from permgf.algebra.systems.splitting import simplify
from permgf.runtime.limits import current, progress


class Solution(NamedTuple):
    """`rows` is None if no polynomial within the limit on the degree was found."""

    rows: Rows | None
    method: str
    system: Equations
    tower: Tower | None


def _by_resultants(solved: Tower) -> Rows | None:
    """None if a resultant loses f, as can happen when the steps are not independent."""
    poly = solved.denominator * solved.denominator.context().gen(0) - solved.numerator
    for step in reversed(solved.steps):
        if poly.degrees()[step.variable] > 0:
            progress(f"eliminating: degree {poly.degrees()[0] * step.degree}")
            poly = poly.resultant(step.relation, step.variable)
            if poly.degrees()[0] <= 0:
                return None
            poly = prod(solved.probe.vanishing_factors(poly, longest=512))
    if poly.degrees()[0] <= 0:
        return None
    return to_rows(solved.probe.vanishing_factors(poly)[0])


def agreement(system: Equations, rows: Rows, length: int) -> int:
    """To how many exact terms, of `length`, the polynomial vanishes on the root."""
    series = solve(system.sides, [system.root], length)[system.root]
    rest = fmpz_poly()
    for column in reversed(columns(rows)):
        rest = rest.mul_low(series, length) + column.truncate(length)
    return length if rest.is_zero() else valuation(rest) or 0


def annihilates(system: Equations, rows: Rows) -> bool:
    """Decide exactly whether a polynomial vanishes on the root of an integer system.

    Its value at the root is a function on the system's curve with a known bound on its poles.
    A function with a zero of higher order than that is zero.

    >>> annihilates(Equations([{(-1,): 1, (0, 0): 1}], 0), ((0, 1), (-1,), (1,)))
    True
    """
    degree, height = len(rows) - 1, max(map(len, rows)) - 1
    field, poles = root_bounds(simplify(system, cancel=True), (max(degree, 1), height))
    length = degree * poles + height * field + 1
    return any(map(any, rows)) and agreement(system, rows, length) == length


def _guess(system: Equations, most_terms: int) -> Rows | None:
    solved = modular_solver(system)
    found = guess(lambda length, prime: [solved(length, prime)[system.root]], most_terms=most_terms)
    return None if found is None else to_rows(found.polynomial)


def _is_small(solved: Tower) -> bool:
    """Whether resultants will be quick: they swell with the degree of a step."""
    size = len(solved.numerator) + len(solved.denominator)
    return all(step.degree == 2 or step.degree**2 * size < 2000 for step in solved.steps)


def _nonlinear_size(system: Equations) -> int:
    return sum(len(b) for b in blocks(system.sides, [system.root]) if is_nonlinear(system.sides, b))


def minimal_polynomial(
    system: Equations,
    on_guess: Callable[[Rows, int], None] = lambda rows, terms: None,
    quick: bool = False,
) -> Solution:
    """Solve by components, or else guess and certify.

    Before its proof, a guess goes to `on_guess` with the number of exact terms that it fits.
    If `quick`, give up where the first way is not a matter of moments.

    >>> minimal_polynomial(Equations([{(-1,): 1, (0, 0): 1}], 0)).rows
    ((0, 1), (-1,), (1,))
    """
    system = reduce(system).system
    simple = simplify(system)
    solved = tower(simple)
    if solved is None or not _is_small(solved):
        smaller = simplify(system, cancel=True)
        if _nonlinear_size(smaller) < _nonlinear_size(simple):
            simple, solved = smaller, tower(smaller) or solved
    if solved is not None and _is_small(solved) and (rows := _by_resultants(solved)):
        return Solution(rows, "resultants" if solved.steps else "linear algebra", simple, solved)
    if quick:
        return Solution(None, "tower", simple, None)
    # The search for a guess grows with the limit, as the polynomial's size does.
    rows = _guess(system, current().degree ** 2 // 4)
    if rows is None and solved is not None and (rows := _by_resultants(solved)):
        return Solution(rows, "resultants", simple, solved)
    if rows is not None and len(rows) - 1 <= current().degree:
        on_guess(rows, agreement(system, rows, 2 * len(rows) * max(map(len, rows)) + SPARE))
        if annihilates(system, rows):
            (factor,) = Probe(system.sides, {0: system.root}).vanishing_factors(from_rows(rows))
            return Solution(to_rows(factor), "certificate", simple, solved)
    return Solution(None, "tower", simple, None)
