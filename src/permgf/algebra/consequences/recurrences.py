"""From a polynomial, through its linear differential equation, to a recurrence (Comtet)."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from flint import fmpz, fmpz_poly

from permgf.algebra import formulas
from permgf.algebra.elimination import square_roots
from permgf.algebra.elimination.tower import Tower
from permgf.algebra.formulas import Formula
from permgf.algebra.polynomials import Rows, Terms, columns
from permgf.runtime.limits import progress

Vector = list[Any]  # coefficients of 1, f, f**2, ..., and then their common denominator
_ZERO, _ONE = fmpz_poly(), fmpz_poly([1])


@dataclass(frozen=True)
class Recurrence:
    """The sum of coefficients[i](n) * a(n + i) is 0 for n >= `valid_from`.

    `polynomials` holds those coefficients as integers, constant first. `initial` lists
    a(offset), a(offset + 1), ..., up to past the last zero of the leading coefficient.
    """

    polynomials: tuple[tuple[int, ...], ...]
    valid_from: int
    offset: int
    initial: tuple[int, ...]
    proved: bool

    @property
    def coefficients(self) -> tuple[Formula, ...]:
        n = formulas.name("n")
        return tuple(formulas.polynomial(row, n, descending=True) for row in self.polynomials)

    def __iter__(self) -> Iterator[int]:
        """All terms from a(offset) on."""
        yield from self.initial
        *lower, leading = columns(self.polynomials)
        window = deque(map(fmpz, self.initial), maxlen=len(lower))
        for n in count(self.offset + len(self.initial) - len(lower)):
            if not n % 512:
                progress(f"running the recurrence: length {n:,}")
            at = fmpz(n)
            total = sum((p(at) * a for p, a in zip(lower, window, strict=True) if p), fmpz(0))
            value, rest = divmod(-total, leading(at))
            if rest:
                raise AssertionError("a recurrence gave a fraction")
            window.append(value)
            yield int(value)


def _primitive(vector: Vector) -> Vector:
    common: Any = _ZERO
    for entry in sorted(vector, key=len):
        if common != 1:
            common = common.gcd(entry)
    return vector if common in (0, 1) else [entry // common for entry in vector]


def _dependency(vectors: Iterable[Vector], size: int) -> Vector:
    """The coefficients of the first linear relation over Q(x) among vectors of this size."""
    echelon: list[tuple[int, Vector]] = []
    for k, (*row, denominator) in enumerate(vectors):
        row += [denominator if j == k else _ZERO for j in range(size + 1)]
        for pivot, other in echelon:
            if row[pivot]:
                progress(f"deriving the differential equation: order {k}")
                common = row[pivot].gcd(other[pivot])
                a, b = other[pivot] // common, row[pivot] // common
                row = _primitive([a * u - b * v for u, v in zip(row, other, strict=True)])
        if not any(row[:size]):
            return _primitive(row[size : size + k + 1])
        echelon.append((min((j for j in range(size) if row[j]), key=lambda j: len(row[j])), row))
    raise AssertionError("too many independent vectors")


def _differential_equation(rows: Rows) -> Vector:
    """Polynomials c with c[0] + c[1] f + c[2] f' + c[3] f'' + ... = 0, of least order."""
    poly = columns(rows)
    degree = len(poly) - 1

    def reduced(top: Vector, bottom: Any) -> Vector:
        top = top + [_ZERO] * (degree - len(top))
        while len(top) > degree:
            if lead := top.pop():
                shifted = [_ZERO] * (len(top) - degree) + poly[:-1]
                top = [poly[-1] * u - lead * v for u, v in zip(top, shifted, strict=True)]
                bottom = bottom * poly[-1]
        return _primitive([*top, bottom])

    by_f = [i * poly[i] for i in range(1, degree + 1)]
    multiples = [reduced([_ZERO] * i + by_f, _ONE) for i in range(degree)]
    *slope, below = _dependency([*multiples, reduced([p.derivative() for p in poly], _ONE)], degree)

    def derivatives() -> Iterator[Vector]:
        yield reduced([_ONE], _ONE)
        vector = reduced([_ZERO, _ONE], _ONE)
        while True:
            yield vector
            *top, bottom = vector
            result = [(u.derivative() * bottom - u * bottom.derivative()) * below for u in top]
            result += [_ZERO] * degree
            for i in range(1, degree):
                factor = i * top[i] * bottom
                for j, entry in enumerate(slope):
                    result[i - 1 + j] += factor * entry
            vector = reduced(result, bottom * bottom * below)

    return _dependency(derivatives(), degree)


def recurrence(
    rows: Rows, terms: Terms, offset: int, proved: bool, tower: Tower | None = None
) -> Recurrence:
    """`tower` is one over which the function is rational, if one is known.

    >>> from math import comb
    >>> catalan = lambda length: [comb(2 * n, n) // (n + 1) for n in range(length)]
    >>> print(*recurrence(((1,), (-1,), (0, 1)), catalan, 0, True).coefficients, sep=", ")
    -4*n - 2, n + 2
    """
    degree = len(rows) - 1
    if tower and tower.is_of_square_roots and 2 ** len(tower.steps) == degree:
        constant, *operator = _dependency(square_roots.derivatives(tower), degree)
    else:
        constant, *operator = _differential_equation(rows)
    cells = [(k, j, c) for k, poly in enumerate(operator) for j, c in enumerate(poly.coeffs()) if c]
    low, high = (extreme(k - j for k, j, _ in cells) for extreme in (min, max))
    polys = [_ZERO] * (high - low + 1)
    for k, j, c in cells:  # x**j times the k-th derivative
        falling = fmpz_poly([c])
        for step in range(k):
            falling *= fmpz_poly([k - j - low - step, 1])
        polys[k - j - low] += falling
    start = max(offset, constant.degree() + 1 + low)

    def past_zeros(poly: Any, least: int) -> int:
        return max([least, *(int(root) + 1 for root, _ in poly.roots())])

    smaller = _primitive(polys)
    start = past_zeros(polys[-1] // smaller[-1], start)  # the cancelled factor may vanish there
    polys = smaller if smaller[-1].leading_coefficient() > 0 else [-p for p in smaller]
    order, safe = len(polys) - 1, past_zeros(polys[-1], start)
    known = terms(safe + order + 20)
    while start > offset and not sum(
        p(start - 1) * known[start - 1 + i] for i, p in enumerate(polys)
    ):
        start -= 1
    initial = tuple(known[offset : past_zeros(polys[-1], start) + order])
    result = Recurrence(
        tuple(tuple(map(int, p.coeffs())) for p in polys), start, offset, initial, proved
    )
    if list(islice(result, len(known) - offset)) != list(known[offset:]):
        raise AssertionError("a recurrence disagrees with the terms")
    return result
