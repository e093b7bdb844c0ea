"""Rational functions of x, u and v, with one algebraic series in x and up to two square roots."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from flint import fmpq_mpoly_ctx, fmpq_poly, nmod_poly

from permgf.algebra.polynomials import Poly, at_series, by_power, from_x, in_x, modular, valuation
from permgf.algebra.systems.catalytic import Unsolved

# Each square root is a function of one variable, and is here once with u and once with v.
RING: Any = fmpq_mpoly_ctx.get(("r1u", "r1v", "r2u", "r2v", "a", "u", "v", "x"), "lex")
A, U, V, X = 4, 5, 6, 7
MOST_ROOTS = 2
ONE = RING.constant(1)


def root_of(number: int, variable: int) -> int:
    """Its place among the variables of the ring."""
    return 2 * number + variable - U


class Fraction:
    """The denominator has only x, u and v."""

    def __init__(self, top: Poly, bottom: Poly = ONE) -> None:
        self.top, self.bottom = top, bottom

    def lowest_terms(self) -> Fraction:
        common = self.top.gcd(self.bottom)
        return Fraction(self.top / common, self.bottom / common)

    def __add__(self, other: Fraction) -> Fraction:
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return Fraction(self.top * theirs + other.top * mine, self.bottom * theirs).lowest_terms()

    def __sub__(self, other: Fraction) -> Fraction:
        return self + Fraction(-other.top, other.bottom)

    def __mul__(self, other: Fraction) -> Fraction:
        return Fraction(self.top * other.top, self.bottom * other.bottom).lowest_terms()

    def __truediv__(self, rational: Fraction) -> Fraction:
        return self * Fraction(rational.bottom, rational.top)

    def is_free_of(self, variables: Iterable[int]) -> bool:
        return all(max(self.top.degrees()[k], self.bottom.degrees()[k]) < 1 for k in variables)

    def in_v(self) -> Fraction:
        """For a function of u alone."""
        _, r1v, _, r2v, a, _, v, x = RING.gens()
        return Fraction(
            *(p.compose(r1v, r1v, r2v, r2v, a, v, v, x) for p in (self.top, self.bottom))
        )


def square_root(series: Any, length: int) -> Any:
    """The one that begins with 1, as the series does. It is modulo a prime."""
    if series[0] != 1:
        raise Unsolved("a radicand does not begin with 1")
    root, known = nmod_poly([1], series.modulus()), 1
    while known < length:
        known = min(2 * known, length)
        root = (root + series.mul_low(root.inverse_series_trunc(known), known)) / 2
    return root


class Field(NamedTuple):
    """The series f in x is a root of `polynomial`, with the first terms `series`.

    The variable a stands for f times the polynomial's leading coefficient. Each of the `radicands`
    is a polynomial in u that is 1 at x = 0, and its root stands for the square root that is so too,
    times the radicand's denominator. So all equations of the variables are monic.
    """

    polynomial: Poly
    series: Any
    length: int
    radicands: Sequence[Fraction] = ()

    @property
    def scale(self) -> Poly:
        return from_x(in_x(by_power(self.polynomial, 0)[-1]), RING)

    def moduli(self) -> dict[int, Poly]:
        """The equation of each variable that has one, from the first."""
        found = {}
        for number, radicand in enumerate(self.radicands):
            for variable, own in ((U, radicand), (V, radicand.in_v())):
                place = root_of(number, variable)
                found[place] = RING.gen(place) ** 2 - own.top * own.bottom
        *lower, _ = (from_x(in_x(part), RING) for part in by_power(self.polynomial, 0))
        a, degree = RING.gen(A), len(lower)
        terms = (part * self.scale ** (degree - 1 - k) * a**k for k, part in enumerate(lower))
        return {**found, A: a**degree + sum(terms)}

    def with_root(self, radicand: Fraction) -> Field:
        """Raises `Unsolved` unless it is a polynomial in u that is 1 at x = 0."""
        order = valuation(in_x(radicand.bottom)) or 0
        a = in_x(self.scale) * self.series
        parts = by_power(radicand.top - radicand.bottom, U)
        is_polynomial = radicand.is_free_of([*range(A), V]) and not any(
            radicand.bottom.degrees()[:X]
        )
        if not is_polynomial or order > self.length // 4:
            raise Unsolved("a square root of its kernel was not recognised")
        if any(at_series(part, lambda _: a, fmpq_poly, order + 1) != 0 for part in parts):
            raise Unsolved("a square root of its kernel is no power series")
        return self._replace(radicands=[*self.radicands, radicand])


class Point:
    """The field's variables as series in x modulo a prime, where u and v are given ones."""

    def __init__(self, field: Field, u: Any, v: Any) -> None:
        self._length = self._known = field.length
        self._values = {U: u, V: v, A: modular(in_x(field.scale) * field.series)}
        for number, radicand in enumerate(field.radicands):
            for variable, own in ((U, radicand), (V, radicand.in_v())):
                top, bottom = self._at(own.top), self._at(own.bottom)
                order = valuation(bottom) or 0
                inverse = bottom.right_shift(order).inverse_series_trunc(field.length)
                root = square_root(
                    top.right_shift(order).mul_low(inverse, field.length), field.length
                )
                self._values[root_of(number, variable)] = root * bottom
                self._known = min(self._known, field.length - order)

    def _at(self, poly: Poly) -> Any:
        return at_series(poly, self._values.__getitem__, modular, self._length)

    def shows_nonzero(self, poly: Poly) -> bool:
        """True is a proof."""
        return bool(self._at(poly).truncate(self._known))
