"""A generating function in x and t, where t counts a statistic."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from flint import fmpq_poly

from permgf.algebra import formulas
from permgf.algebra.consequences.closed_forms import closed_form_with_t
from permgf.algebra.elimination.resultants import by_resultants, towers
from permgf.algebra.elimination.tower import Tower
from permgf.algebra.formulas import Formula
from permgf.algebra.polynomials import (
    SPACE,
    Poly,
    at_series,
    by_power,
    integral,
    valuation,
)
from permgf.algebra.systems.equations import Equations
from permgf.algebra.systems.merging import reduce
from permgf.algebra.systems.weights import rows as weighted_rows
from permgf.runtime.errors import LimitReached

Coefficients = tuple[tuple[tuple[int, ...], int], ...]  # with their exponents of f, t and x


@dataclass(frozen=True, eq=False)
class BivariateGeneratingFunction:
    """The series f whose coefficient of x**n * t**k counts the members of length n with value k.

    It has the attributes of a `GeneratingFunction` that make sense with t. Its polynomial comes
    from exact elimination in a system with weights (Theorem 3.1).

    >>> import permgf
    >>> gf = permgf.Av(132).generating_function(by="descents")
    >>> print(gf, gf.initial[2], sep="; ")
    t*x*f**2 + (-1 + (1 + t)*x)*f + x = 0; 1 + 3*t + t**2
    """

    method: str
    offset: int
    assumptions: tuple[str, ...]
    statistic: str
    _coefficients: Coefficients = field(repr=False)
    _system: Equations = field(repr=False)
    _tower: Tower = field(repr=False)
    _constant: int = field(default=0, repr=False)
    evidence = term_formula = tower = None
    rests_on: tuple[str, ...] = field(default=(), kw_only=True, repr=False)

    @property
    def proved(self) -> bool:
        return not self.assumptions

    @cached_property
    def poly(self) -> Poly:
        """The polynomial as FLINT has it."""
        f, t, x = SPACE.gens()
        poly = integral(SPACE.from_dict(dict(self._coefficients)).compose(f - self._constant, t, x))
        return -poly if by_power(poly, 0)[-1].coeffs()[-1] < 0 else poly

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "poly"}

    @cached_property
    def polynomial(self) -> Formula:
        """Irreducible, with coprime integer coefficients."""
        return formulas.from_poly(self.poly, "ftx")

    @property
    def degree(self) -> int:
        return int(self.poly.degrees()[0])

    degree_bound = degree

    def rows(self, n: int) -> list[list[int]]:
        """The coefficients of t in those of x**offset to x**n."""
        first = [[self._constant] * bool(self._constant)] * (1 - self.offset)
        return first + weighted_rows(self._system, n)

    @cached_property
    def initial(self) -> tuple[Formula, ...]:
        """Polynomials in t from length `offset` on, enough to tell f from the other roots."""
        length, order = 5, None
        while order is None:  # dP/df begins no later than it does for any one value of t
            length *= 2
            values = [fmpq_poly(row)(length) for row in self.rows(length - 1)]
            series = {0: fmpq_poly([0] * self.offset + values), 1: fmpq_poly([length])}
            order = valuation(
                at_series(self.poly.derivative(0), series.__getitem__, fmpq_poly, length)
            )
        return tuple(
            formulas.polynomial(row, formulas.name("t")) for row in self.rows(max(order, 6))
        )

    @cached_property
    def closed_form(self) -> Formula | None:
        """A rational function, or one with square roots that are positive for small x and t."""
        return closed_form_with_t(self.poly, self._tower, self._constant)

    def fits(self, rows: list[list[int]]) -> bool:
        """Whether these first rows, from length `offset` on, satisfy the polynomial."""
        terms = {(0, k, n): c for n, row in enumerate(rows, self.offset) for k, c in enumerate(row)}
        rest, series = SPACE.constant(0), SPACE.from_dict(terms)
        for part in reversed(by_power(self.poly, 0)):
            rest = (rest * series + part) % SPACE.gen(2) ** (len(rows) + self.offset)
        return bool(rest.is_zero())

    def to_sympy(self) -> Any:
        return self.polynomial.to_sympy()

    def __str__(self) -> str:
        return f"{self.polynomial} = 0"

    def __repr__(self) -> str:
        return f"<BivariateGeneratingFunction: {self}>"

    def _repr_latex_(self) -> str:
        return formulas.aligned([f"& {formulas.latex(self.polynomial)} = 0"])


def solve(
    system: Equations, statistic: str, assumptions: tuple[str, ...]
) -> BivariateGeneratingFunction:
    """The minimal polynomial of a system in x and t. Raises `LimitReached` if it is too large."""
    system = reduce(system).system
    for solved in towers(system):
        if solved is not None and (poly := by_resultants(solved)) is not None:
            with_t = len(solved.probe.unknown_of) - 1 if solved.has_t else None
            terms = tuple(
                ((int(e[0]), int(e[with_t]) if with_t else 0, int(e[-1])), int(c.p))
                for e, c in integral(poly).terms()
            )
            method = "resultants" if solved.steps else "linear algebra"
            return BivariateGeneratingFunction(
                method, 1, assumptions, statistic, terms, system, solved
            )
    raise LimitReached("the system in x and t is too large to eliminate", "degree")
