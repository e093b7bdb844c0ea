"""The power series that solve a system, to any order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import mul
from typing import Any

from flint import fmpq_poly, fmpz_poly, nmod, nmod_poly

from permgf.algebra.equations import Equation, Equations, blocks, linear_order, unknowns
from permgf.runtime.limits import progress

_BASE = 32  # products with a factor of lower order than this are summed directly


class _Ring:
    """Polynomials over the integers, the rationals or a prime field."""

    def __init__(self, modulus: int, rational: bool) -> None:
        self.modulus = modulus
        self.poly: Callable[[list[Any]], Any] = fmpq_poly if rational else fmpz_poly
        self.scalar: Callable[[Any], Any] = (lambda c: c) if rational else int
        if modulus:
            self.poly = lambda coefficients: nmod_poly(coefficients, modulus)
            self.scalar = lambda c: int(nmod(c, modulus))

    def padded(self, poly: Any, length: int) -> list[Any]:
        coefficients = list(map(int if self.modulus else self.scalar, poly.coeffs()))
        return coefficients + [0] * (length - len(coefficients))


def _solve_block(
    sides: Sequence[Equation], block: list[int], known: dict[int, Any], length: int, ring: _Ring
) -> None:
    """Find the coefficients in turn, with van der Hoeven's relaxed multiplication.

    `known` holds, for the block's own unknowns, the part that does not depend on the block.
    """
    inside = set(block)
    rules = {
        i: [(m, ring.scalar(c)) for m, c in sides[i].items() if not inside.isdisjoint(m)]
        for i in linear_order(sides, block)
    }
    monomials = {m for terms in rules.values() for m, _ in terms}
    values = {(i,): ring.padded(known[i], length) for i in {i for m in monomials for i in m}}
    values.update({m: [0] * length for m in monomials if len(m) == 2})
    products = [(values[m[:1]], values[m[1:]], values[m]) for m in monomials if len(m) == 2]
    sums = [(values[i,], [(values[m], c) for m, c in terms]) for i, terms in rules.items()]
    for n in range(1, length):
        size = _BASE
        while n % size == 0 and n >= 2 * size:
            progress(f"computing terms: length {n:,}")
            for a, b, product in products:
                count = min(2 * size - 1, length - n)
                part = ring.poly(a[n - size : n]).mul_low(ring.poly(b[size : 2 * size]), count)
                if n > 2 * size:
                    part += ring.poly(b[n - size : n]).mul_low(ring.poly(a[size : 2 * size]), count)
                for k, value in enumerate(ring.padded(part, 0), n):
                    product[k] += value
            size *= 2
        if n < 2 * _BASE:
            progress(f"computing terms: length {n:,}")
            for a, b, product in products:
                product[n] = sum(map(mul, a[1:n], b[n - 1 : 0 : -1]))
        else:
            for a, b, product in products:
                product[n] += sum(map(mul, a[1:_BASE], b[n - 1 : n - _BASE : -1]))
                product[n] += sum(map(mul, b[1:_BASE], a[n - 1 : n - _BASE : -1]))
        for series, terms in sums:
            total = series[n]
            for source, coefficient in terms:
                total += coefficient * source[n]
            series[n] = total % ring.modulus if ring.modulus else total
    known.update({i: ring.poly(values[i,]) for i in block})


def solve(
    sides: Sequence[Equation],
    roots: Iterable[int],
    length: int,
    modulus: int = 0,
    rational: bool = False,
) -> dict[int, Any]:
    """The first `length` coefficients of the roots and all they need, as FLINT polynomials."""
    ring = _Ring(modulus, rational)
    known: dict[int, Any] = {}
    zero, x = ring.poly([]), ring.poly([0, 1])
    for count, block in enumerate(blocks(sides, roots)):
        if not count % 256:
            progress(f"computing terms: {count:,} unknowns done")
        lower = {}
        for i in block:
            total = zero
            for monomial, coefficient in sides[i].items():
                a, b = monomial[0], monomial[-1]
                if a < 0:
                    term = (x**-a).truncate(length)
                elif a in known and b in known:
                    term = known[a].mul_low(known[b], length) if len(monomial) == 2 else known[a]
                else:
                    continue
                total = total + (term if coefficient == 1 else term * ring.scalar(coefficient))
            lower[i] = total
        known.update(lower)
        if len(block) > 1 or block[0] in unknowns(sides[block[0]]):
            _solve_block(sides, block, known, length, ring)
    return known


def integers(series: Any, length: int) -> list[int]:
    return _Ring(0, False).padded(series, length)


def coefficients(system: Equations, length: int) -> list[int]:
    """The coefficients of x**0 to x**(length - 1) in the root.

    >>> coefficients(Equations([{(-1,): 1, (0, 0): 1}], 0), 7)
    [0, 1, 1, 2, 5, 14, 42]
    """
    return integers(solve(system.sides, [system.root], length)[system.root], length)
