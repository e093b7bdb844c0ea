"""The hypotheses for a normal limit law, checked exactly.

They are those of the meromorphic schema and of the algebraic singularity schema (Flajolet and
Sedgewick, "Analytic Combinatorics", Theorems IX.9 and IX.12), which rest on Hwang's quasi-powers
theorem. docs/proofs.md says why these checks are enough.
"""

from __future__ import annotations

from fractions import Fraction
from math import prod
from typing import Any

from flint import acb_poly, arb_poly, ctx, fmpq_poly

from permgf.algebra.asymptotics.estimates import Asymptotics, as_real
from permgf.algebra.asymptotics.ratios import DIGITS, SHOWN, Estimate, Ratio, ball
from permgf.algebra.polynomials import Poly, by_power, in_x
from permgf.runtime.threads import FLINT_SETTINGS


def _at_one(poly: Poly) -> Any:
    return in_x(poly.subs({"t": 1}))


def _variance(curve: Poly, minimal: Any) -> Any:
    """The variance over n, as a polynomial in r(1), for the singularity r(t) on the curve."""

    def value(*variables: int) -> Any:
        poly = curve
        for variable in variables:
            poly = poly.derivative(variable)
        return _at_one(poly)

    over_slope, over_x = (poly.xgcd(minimal)[1] for poly in (value(2) % minimal, fmpq_poly([0, 1])))
    first = -value(1) * over_slope % minimal
    second = -(value(1, 1) + 2 * value(1, 2) * first + value(2, 2) * first**2) * over_slope
    return ((first * over_x) ** 2 - (second + first) * over_x) % minimal


def variance_if_normal(poly: Poly, growth: Asymptotics) -> Estimate | None:
    """`poly` is the minimal polynomial in f, t and x, and `growth` that of the terms at t = 1."""
    leading, case = by_power(poly, 0)[-1], growth.cases[0]
    rational = poly.degrees()[0] == 1
    if (
        growth.period > 1
        or case.exponent != (0 if rational else Fraction(-3, 2))
        or not float(case.constant)
    ):
        return None
    critical = leading if rational else leading * poly.discriminant(0)
    curves = [factor for factor, _ in critical.factor()[1]]
    if not (fibre := _at_one(prod(curves))):
        return None
    with FLINT_SETTINGS, ctx.workprec(5 * DIGITS):
        radius = 1 / ball(case.growth_rate)
        roots = [(r, k) for r, k in fibre.numer().complex_roots() if abs(r).overlaps(radius)]
        if [k for _, k in roots] != [1] or (
            not rational and arb_poly(_at_one(leading))(radius).contains(0)
        ):
            return None
        root = roots[0][0]
        factors = [p for p, _ in fibre.factor()[1] if acb_poly(p)(root).contains(0)]
        if len(factors) != 1:
            return None
        (curve,) = (curve for curve in curves if not _at_one(curve) % factors[0])
        if rational and not leading % curve**2:  # then the pole is simple only at t = 1
            return None
        variance = _variance(curve, factors[0])
        if not (value := arb_poly(variance)(root.real)) > 0:
            return None
        constant = as_real(value, SHOWN, (variance[0] ** 2, 0) if variance.degree() == 0 else None)
    return Estimate(1, (Ratio(0, constant, Fraction(1)),), growth.proved)
