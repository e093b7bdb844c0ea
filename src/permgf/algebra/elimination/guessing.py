"""Guessing polynomial relations from series modulo primes (Hermite-Padé). Nothing here proves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from flint import nmod_poly

from permgf.algebra.polynomials import PLANE, PRIME, Poly, primes, rationals
from permgf.runtime.limits import progress

SPARE = 24  # terms beyond those that determine a guess
# Given a number of terms and a prime: a series, and more series to be expressed through it.
Source = Callable[[int, int], Sequence[Any]]


class Relation(NamedTuple):
    """P(f, x) = 0 for the first series; each other series is its numerator over dP/df."""

    polynomial: Poly
    numerators: list[Poly]


class _Row:
    """A polynomial in f and x, with x**k * f**i at index k * width + i, and its value.

    The value is divided by the power of x that the elimination has reached.
    """

    def __init__(self, poly: Any, value: Any) -> None:
        self.poly, self.value = poly, value


def _eliminate(
    series: Any, degree: int, length: int, others: Sequence[Any] = ()
) -> tuple[Any, list[Any]]:
    return least_relation(powers(series, degree + 1, length), length, others)


def powers(series: Any, number: int, length: int) -> list[Any]:
    found = [nmod_poly([1], series.modulus())]
    while len(found) < number:
        found.append(found[-1].mul_low(series, length))
    return found


def least_relation(
    values: Sequence[Any], length: int, others: Sequence[Any] = ()
) -> tuple[Any, list[Any]]:
    """Beckermann and Labahn's order basis, for some series in place of the powers of f.

    Returns the least polynomial that vanishes to `length` terms, and for each of the other series
    a least polynomial that equals it.
    """
    width, one = len(values), nmod_poly([1], values[0].modulus())
    rows = [_Row(one.left_shift(i), value.truncate(length)) for i, value in enumerate(values)]
    passive = [_Row(one - one, -other.truncate(length)) for other in others]
    for order in range(length):
        rows.sort(key=lambda row: row.poly.degree())
        pivot = next((row for row in rows if row.value[0]), None)
        for row in rows + passive:
            if row is not pivot:
                if pivot is not None and (lead := row.value[0]):
                    scale = lead / pivot.value[0]
                    row.poly -= pivot.poly * scale
                    row.value -= pivot.value * scale
                row.value = row.value.right_shift(1)
        if pivot is not None:
            pivot.poly, pivot.value = (
                pivot.poly.left_shift(width),
                pivot.value.truncate(length - order - 1),
            )
    least = min((row.poly for row in rows), key=lambda poly: poly.degree())
    return least * (1 / least.leading_coefficient()), [row.poly for row in passive]


def _at(coefficients: list[int], width: int, series: Any, length: int, slope: bool = False) -> Any:
    """The value of a polynomial at the series, or of its derivative in f."""
    total = nmod_poly([], series.modulus())
    for i in range(width - 1, int(slope) - 1, -1):
        column = nmod_poly(coefficients[i::width], series.modulus())
        total = total.mul_low(series, length) + (column * i if slope else column)
    return total.truncate(length)


def _image(source: Source, degree: int, height: int, prime: int) -> list[list[int]] | None:
    """The guess modulo one prime: the coefficients of P, then of each numerator."""
    size = (degree + 1) * (height + 1)
    length = size + SPARE
    series, *others = source(length, prime)
    polys = [_eliminate(series, degree, length)[0]]
    if others:
        slope = _at(polys[0].coeffs(), degree + 1, series, length, slope=True)
        numerators = _eliminate(series, degree, length, [slope * other for other in others])[1]
        polys += [numerator - polys[0] * numerator[polys[0].degree()] for numerator in numerators]
    if any(poly.length() > size for poly in polys):
        return None
    return [[int(poly[k]) for k in range(size)] for poly in polys]


def guess(
    source: Source, least: tuple[int, int] = (1, 1), most_terms: int | None = None
) -> Relation | None:
    """Relation the minimal polynomial of the first series, and the others in terms of it.

    The search begins at the degrees `least`, in f and in x. Returns None if no polynomial is
    found with `most_terms` coefficients, or if the other series do not fit.
    """
    size = max(64, (least[0] + 1) * (least[1] + 1))
    while most_terms is None or size <= most_terms:
        length = size + SPARE
        series = source(length, PRIME)[0]
        degrees = {max(least[0], round((size / ratio) ** 0.5) - 1) for ratio in (0.9, 3, 20)}
        for degree in sorted(degrees):
            progress(f"guessing a polynomial of degree at most {degree} from {length} terms")
            found = _eliminate(series, degree, length)[0].coeffs()
            # A sparse series can fit a false relation, which more terms expose.
            if (
                len(found) <= size
                and _at(found, degree + 1, source(2 * size, PRIME)[0], 2 * size) == 0
            ):
                support = [divmod(c, degree + 1) for c, value in enumerate(found) if value]
                degree, height = max(i for _, i in support), support[-1][0]
                polys = lifted(partial(_image, source, degree, height), degree)
                return None if polys is None else Relation(polys[0], polys[1:])
        size *= 2
    return None


def lifted(modulo: Callable[[int], list[list[int]] | None], degree: int) -> list[Poly] | None:
    """From images modulo more and more primes to rational coefficients."""
    residues: list[list[int]] = []
    modulus = 1
    for prime in primes():
        progress(f"lifting a polynomial of degree {degree}: {modulus.bit_length()} bits")
        image = modulo(prime)
        if image is None:
            break
        scale = pow(modulus, -1, prime)
        residues = [
            [r + modulus * ((v - r) * scale % prime) for r, v in zip(old, new, strict=True)]
            for old, new in zip(residues or [[0] * len(row) for row in image], image, strict=True)
        ]
        modulus *= prime
        polys = []
        for row in residues:
            if (values := rationals(row, modulus)) is None:
                break
            polys.append(
                PLANE.from_dict({divmod(c, degree + 1)[::-1]: v for c, v in enumerate(values) if v})
            )
        else:
            return polys
    return None
