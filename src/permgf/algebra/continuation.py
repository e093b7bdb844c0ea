"""Following one branch of an algebraic function to a singularity and around it, in balls.

With a(x) the leading coefficient of the polynomial, every branch of g = a * f is bounded near
the origin by a constant that the coefficients give. Cauchy's estimate then bounds the tail of
every Taylor and Puiseux series, so each ball here really contains its value.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx

from permgf.algebra.bivariate import Rows, columns
from permgf.algebra.closed_forms import Terms
from permgf.runtime.limits import progress

_ARCS = 16  # a turn around a singularity takes so many steps
_SHRINK = 0.49371  # about a half, but no simple fraction: the path must miss other critical points


class Imprecise(ArithmeticError):
    """The balls are too wide to decide; more precision will do it."""


def _blurred(value: Any, error: Any) -> Any:
    return value + acb(arb(0, error.upper()), arb(0, error.upper()))


class _Disc(NamedTuple):
    """The Taylor polynomial of g about a centre; g is analytic within the radius."""

    centre: Any
    radius: Any
    taylor: Any
    length: int


class Puiseux(NamedTuple):
    """g near a point z, as a series in t = (1 - x/z)**(1/turns), from samples on a circle."""

    turns: int
    samples: list[Any]
    inner: Any  # |t| on the circle
    outer: Any  # the series converges for smaller |t| than this
    bound: Any

    def coefficient(self, k: int) -> Any:
        count = len(self.samples)
        if k >= count:
            raise Imprecise
        mean = acb_poly(self.samples)((acb(-2 * k) / count).exp_pi_i()) / count
        folded = (self.inner / self.outer) ** count
        return _blurred(mean / self.inner**k, self.bound / self.outer**k * folded / (1 - folded))


class Branch:
    """The branch whose Taylor series at 0 is given, near a circle inside which it is analytic."""

    def __init__(self, rows: Rows, terms: Terms, modulus: Any) -> None:
        self._polys = [acb_poly(poly) for poly in columns(rows)]
        self._terms, self._length = terms, 32
        sizes = [abs(acb_poly([abs(c) for c in row])(acb(2 * modulus))).upper() for row in rows]
        lead, degree = sizes[-1], len(rows) - 1
        # Fujiwara's bound on the roots of the monic polynomial of g, for |x| <= 2 * modulus.
        roots = [
            (s * lead ** (degree - i - 1)).root(degree - i)
            for i, s in enumerate(sizes[:-1])
            if s > 0
        ]
        self._bound = 2 * max(root.upper() for root in roots)

    def _fibre(self, x: Any) -> Any:
        return acb_poly([poly(x) for poly in self._polys])

    def _disc(self, centre: Any, value: Any, radius: Any) -> _Disc:
        if value is None:
            series, shifted = acb_poly(list(self._terms(self._length))), self._polys
        else:
            shifted = [poly(acb_poly([centre, 1])) for poly in self._polys]
            series = self._newton(shifted, value, self._length)
        return _Disc(centre, radius, (shifted[-1] * series).truncate(self._length), self._length)

    @staticmethod
    def _newton(polys: list[Any], value: Any, length: int) -> Any:
        series, inverse, known = acb_poly([value]), acb_poly(), 1
        while known < length:
            error, slope = acb_poly(), acb_poly()
            for poly in reversed(polys):
                slope = (slope * series + error).truncate(known)
                error = (error * series + poly).truncate(2 * known)
            if known == 1:
                inverse = acb_poly([1 / slope[0]])
            else:
                excess = (slope * inverse).truncate(known).right_shift(known // 2)
                inverse -= (excess * inverse).truncate(known // 2).left_shift(known // 2)
            series -= (error.right_shift(known) * inverse).truncate(known).left_shift(known)
            known *= 2
        return series

    def _value(self, disc: _Disc, x: Any) -> Any:
        """f(x) to full precision by interval Newton steps, or None if the disc is too coarse."""
        ratio = abs(x - disc.centre) / disc.radius
        tail = self._bound * ratio**disc.length / (1 - ratio)
        fibre = self._fibre(x)
        estimate = disc.taylor(x - disc.centre)
        if not (ratio < 1 and estimate.rad() < tail):
            raise Imprecise
        value, slope = _blurred(estimate, tail) / fibre[fibre.degree()], fibre.derivative()
        first = value.rad()
        while True:
            better = value.mid() - fibre(value.mid()) / slope(value)
            if not better.rad() < value.rad() / 4:
                return value if value.rad() < first else None
            value = better

    def _step(self, centre: Any, value: Any, radius: Any, targets: list[Any]) -> list[Any]:
        while True:
            progress("following the branch towards a singularity")
            disc = self._disc(centre, value, radius)
            values = [self._value(disc, x) for x in targets]
            if all(v is not None for v in values):
                return values
            self._length *= 2
            if self._length > ctx.prec:
                raise Imprecise

    def _half_turns(
        self, point: Any, size: Any, value: Any, between: int
    ) -> Iterator[list[tuple[Any, Any]]]:
        """The points (x, f(x)) of the circle |1 - x/point| = size, with both ends of each half."""
        count = _ARCS * between
        xs = [point * (1 - size * (acb(2 * j) / count).exp_pi_i()) for j in range(count + 1)]
        for half in cycle([xs[: count // 2 + 1], xs[count // 2 :]]):
            values = [value]
            for j in range(0, count // 2, between):
                targets = half[j + 1 : j + between + 1]
                values += self._step(half[j], values[-1], abs(point) * size, targets)
            value = values[-1]
            yield list(zip(half, values, strict=True))

    def _same_root(self, x: Any, first: Any, second: Any) -> bool:
        """Both balls hold roots over x; where the slope keeps away from zero they are one root."""
        if not first.overlaps(second):
            return False
        if self._fibre(x).derivative()(first.union(second)).contains(0):
            raise Imprecise
        return True

    def near(self, point: Any, clearance: Any, bits: int) -> Puiseux:
        """The expansion at a point of the circle, to about `bits` bits.

        No branch may have another singularity within `clearance` of it.
        """
        outer = min((clearance / abs(point)).lower(), arb(1))
        if not outer > 0:
            raise Imprecise
        size, x, value = arb(1), acb(0), None
        while size > outer / 4:
            (value,) = self._step(x, value, abs(point) * size, [x := point * (1 - size * _SHRINK)])
            size *= _SHRINK
        extra = max(0, int(float(self._bound.log()) * 1.5))
        samples: list[Any] = []
        halves = self._half_turns(point, size, value, (bits + extra) // (2 * _ARCS) + 1)
        for count, points in enumerate(halves, 1):
            samples += [self._polys[-1](at) * y for at, y in points[:-1]]
            at, last = points[-1]
            if point.imag.is_zero():
                # The branch starts real. Once it is real again, reflection gives the way back.
                if not self._same_root(at, last, last.conjugate()):
                    continue
                samples += [self._polys[-1](at) * last, *(y.conjugate() for y in samples[:0:-1])]
                turns = count
            elif count % 2 or not self._same_root(at, last, value):
                continue
            else:
                turns = count // 2
            return Puiseux(turns, samples, size.root(turns), outer.root(turns), self._bound)
        raise AssertionError("half turns do not end")
