"""An algebraic generating function, and all that follows from it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from flint import fmpq_poly

from permgf.algebra import formulas
from permgf.algebra.consequences.closed_forms import TermFormula, Terms, closed_form, term_formula
from permgf.algebra.elimination.minimal_polynomial import Solution, minimal_polynomial
from permgf.algebra.formulas import Formula
from permgf.algebra.polynomials import PLANE, Rows, at_series, from_rows, to_rows, valuation
from permgf.algebra.systems.equations import Equation, Equations, section, substitute
from permgf.runtime.errors import BadInput, LimitReached, OutsideMethod
from permgf.runtime.limits import current

if TYPE_CHECKING:
    from permgf.algebra.asymptotics.estimates import Asymptotics
    from permgf.algebra.consequences.recurrences import Recurrence
    from permgf.algebra.elimination.shown_tower import Level
    from permgf.algebra.elimination.triangular import Step


def _too_large() -> LimitReached:
    return LimitReached(
        f"no minimal polynomial was found within the degree limit of {current().degree}", "degree"
    )


@dataclass(frozen=True, eq=False)
class GeneratingFunction:
    """The series f in x whose coefficients count a set by length (Theorems 3.1 and 5.3).

    `method` says how the polynomial was found: `linear algebra`, `resultants`, `certificate`,
    `substitution` or `guess`; or it is `tower`, and there is no polynomial. A guess agrees with
    `evidence` exact terms. `assumptions` are users' claims on which the result rests.

    >>> import permgf
    >>> gf = permgf.Av(2413, 3142).generating_function()
    >>> print(gf.polynomial, gf.proved, gf.closed_form, sep="; ")
    f**2 + (-1 + x)*f + x; True; (1 - x - sqrt(1 - 6*x + x**2))/2
    """

    method: str
    offset: int
    assumptions: tuple[str, ...]
    _rows: Rows | None
    _terms: Terms = field(repr=False)
    _solution: Solution | None = field(default=None, repr=False)
    _system: Equations | None = field(default=None, repr=False)
    evidence: int | None = None

    @property
    def proved(self) -> bool:
        """Whether exact computation alone established the polynomial, or else the tower."""
        return self.method != "guess" and not self.assumptions

    @cached_property
    def polynomial(self) -> Formula | None:
        """Irreducible, with coprime integer coefficients; None if its degree is too large."""
        return None if self._rows is None else formulas.from_rows(self._rows)

    @property
    def degree(self) -> int | None:
        return None if self._rows is None else len(self._rows) - 1

    @cached_property
    def initial(self) -> tuple[int, ...]:
        """Terms from length `offset` on, enough to tell f from the polynomial's other roots.

        Another root differs from f no later than the first term of dP/df at f.
        """
        length, order = 10, 0 if self._rows is None else None
        while order is None:
            length *= 2
            series = {0: fmpq_poly(list(self._terms(length)))}
            slope = from_rows(self.require_polynomial()).derivative(0)
            order = valuation(at_series(slope, series.__getitem__, fmpq_poly, length))
        return tuple(self._terms(max(order + 1, 11))[self.offset :])

    @cached_property
    def closed_form(self) -> Formula | None:
        """A rational function, or one with square roots that are positive for small x > 0."""
        return closed_form(self._rows, self._solution and self._solution.tower, self._terms)

    @cached_property
    def term_formula(self) -> TermFormula | None:
        """A polynomial in n that the terms equal from some length on, if there is one."""
        return self._rows and term_formula(self._rows, self._terms, self.offset) or None

    @cached_property
    def tower(self) -> tuple[Level, ...] | None:
        """Small equations that define f one after another, where there is no polynomial."""
        from permgf.algebra.elimination.shown_tower import outline

        if self._rows is not None or self._solution is None:
            return None
        return outline(self._solution.system, self._terms(1)[0])

    def require_polynomial(self) -> Rows:
        """The coefficients in x of each power of f. Raises `LimitReached` for a tower."""
        if self._rows is None:
            raise _too_large()
        return self._rows

    @cached_property
    def _recurrence(self) -> Recurrence:
        from permgf.algebra.consequences.recurrences import recurrence

        return recurrence(self.require_polynomial(), self._terms, self.offset, self.proved)

    def recurrence(self) -> Recurrence:
        """A linear recurrence with polynomial coefficients, by Comtet's theorem.

        >>> import permgf
        >>> print(*permgf.Av(132).generating_function().recurrence().coefficients, sep=", ")
        -4*n - 2, n + 2
        """
        return self._recurrence

    def asymptotics(self, digits: int = 30) -> Asymptotics:
        """The growth of the terms, by Flajolet and Odlyzko's transfer theorem.

        >>> import permgf
        >>> (case,) = permgf.Av(132).generating_function().asymptotics().cases
        >>> print(case.constant, case.growth_rate, case.exponent)
        1/sqrt(pi) 4 -3/2
        """
        from permgf.algebra.asymptotics.estimates import asymptotics

        if not isinstance(digits, int) or digits < 1:
            raise BadInput(f"the number of digits must be a positive integer, not {digits!r}")

        def sections(period: int, residue: int) -> tuple[Rows, Sequence[Step] | None]:
            rows, found = self.require_polynomial(), self._solution
            if period > 1:
                if self._system is None:
                    raise OutsideMethod("the leading terms cancel, which no closed class allows")
                found = minimal_polynomial(section(self._system, period, residue))
                if found.rows is None:
                    raise _too_large()
                rows = _shifted(found.rows, 0 if residue else self._terms(1)[0])
            return rows, found.tower.steps if found and found.tower else None

        return asymptotics(self._terms, sections, max(digits, 20), self.proved)

    def terms(self, n: int) -> list[int]:
        """The coefficients from x**offset to x**n.

        >>> import permgf
        >>> permgf.Av(132).generating_function().terms(5)
        [1, 2, 5, 14, 42]
        """
        return list(self._terms(n + 1)[self.offset :])

    def fits(self, terms: Sequence[int]) -> bool:
        """Whether these first terms, from length `offset` on, satisfy the polynomial.

        >>> import permgf
        >>> gf = permgf.Av(132).generating_function()
        >>> gf.fits([1, 2, 5, 14]), gf.fits([1, 2, 5, 15])
        (True, False)
        """
        series, length = fmpq_poly([0] * self.offset + list(terms)), len(terms) + self.offset
        if self._rows is None:
            return list(terms) == self.terms(length - 1)
        return bool(at_series(from_rows(self._rows), lambda _: series, fmpq_poly, length) == 0)

    def to_sympy(self) -> Any:
        """The minimal polynomial in the symbols x and f. See also `closed_form.to_sympy()`.

        >>> import permgf
        >>> permgf.Av(21).generating_function().to_sympy()
        f*(1 - x) - x
        """
        return formulas.from_rows(self.require_polynomial()).to_sympy()

    def __str__(self) -> str:
        if self.polynomial is None:
            return "\n".join(f"{level.equation} = 0" for level in self.tower or ())
        return f"{self.polynomial} = 0"

    def __repr__(self) -> str:
        return f"<GeneratingFunction: {self}>"

    def _repr_latex_(self) -> str:
        sides = (
            [self.polynomial] if self.polynomial else [level.equation for level in self.tower or ()]
        )
        lines = [f"& {formulas.latex(side)} = 0" for side in sides]
        if self.closed_form is not None and (self.degree or 3) <= 2:
            lines = [f"& f = {formulas.latex(self.closed_form)}"]
        lines += [] if self.proved else [r"& \text{(not proved: see its method and assumptions)}"]
        return formulas.aligned(lines)


def _shifted(rows: Rows, constant: int) -> Rows:
    f, x = PLANE.gens()
    return to_rows(from_rows(rows).compose(f - constant, x)) if constant else rows


def solve(
    system: Equations,
    terms: Terms,
    assumptions: tuple[str, ...],
    on_guess: Callable[[GeneratingFunction], None] | None = None,
    quick: bool = False,
) -> GeneratingFunction:
    def guessed(rows: Rows, evidence: int) -> None:
        if on_guess is not None:
            on_guess(
                GeneratingFunction("guess", 1, assumptions, rows, terms, None, system, evidence)
            )

    found = minimal_polynomial(system, guessed, quick)
    return GeneratingFunction(found.method, 1, assumptions, found.rows, terms, found, system)


def with_empty(gf: GeneratingFunction, constant: int) -> GeneratingFunction:
    """The same function with a term of length 0."""

    def terms(length: int) -> list[int]:
        return [constant, *gf._terms(length)[1:]]

    rows = gf._rows and _shifted(gf._rows, constant)
    return GeneratingFunction(
        gf.method, 0, gf.assumptions, rows, terms, gf._solution, gf._system, gf.evidence
    )


def same_series(first: GeneratingFunction, second: GeneratingFunction) -> bool:
    """Whether the two have the same polynomial and lie on the same branch of it."""
    return first._rows is not None and (first._rows, first.initial) == (
        second._rows,
        second.initial,
    )


def difference_vanishes(first: GeneratingFunction, second: GeneratingFunction) -> bool:
    """Whether the system for the difference proves it zero; that can be easy where each is hard."""
    if first._system is None or second._system is None:
        return False
    (sides, root), (others, other_root) = first._system, second._system
    moved = {i: {i + len(sides): 1} for i in range(len(others))}
    difference: Equation = {(root,): 1, (other_root + len(sides),): -1}
    both = [*sides, *(substitute(side, moved) for side in others), difference]
    return minimal_polynomial(Equations(both, len(both) - 1), quick=True).rows == ((), (1,))
