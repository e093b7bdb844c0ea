"""Linear recurrences with polynomial coefficients, as lists of FLINT's polynomials in n."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_poly

from permgf.runtime.limits import progress

Operator = list[Any]  # the sum of entry i times a(n + i) is 0
Vector = list[Any]  # polynomials, and then their common denominator

_ZERO, _ONE = fmpz_poly(), fmpz_poly([1])


def primitive(vector: Vector) -> Vector:
    common: Any = _ZERO
    for entry in sorted(vector, key=len):
        if common != 1:
            common = common.gcd(entry)
    return vector if common in (0, 1) else [entry // common for entry in vector]


def dependency(vectors: Iterable[Vector], size: int) -> Vector:
    """The coefficients of the first linear relation over Q(x) among vectors of this size."""
    echelon: list[tuple[int, Vector]] = []
    for k, (*row, denominator) in enumerate(vectors):
        row += [denominator if j == k else _ZERO for j in range(size + 1)]
        for pivot, other in echelon:
            if row[pivot]:
                progress(f"looking for a linear relation: order {k}")
                common = row[pivot].gcd(other[pivot])
                a, b = other[pivot] // common, row[pivot] // common
                row = primitive([a * u - b * v for u, v in zip(row, other, strict=True)])
        if not any(row[:size]):
            return primitive(row[size : size + k + 1])
        echelon.append((min((j for j in range(size) if row[j]), key=lambda j: len(row[j])), row))
    raise AssertionError("too many independent vectors")


def past_zeros(poly: Any, least: int) -> int:
    """The least integer from which on the polynomial is not 0, but at least this one."""
    return max([least, *(int(root) + 1 for root, _ in poly.roots())])


def shifted(poly: Any, by: int) -> Any:
    return poly(type(poly)([by, 1]))


def continued(operator: Operator, initial: Sequence[int], offset: int) -> Iterator[int]:
    """The terms from a(offset) on. The initial ones go past the zeros of the last coefficient."""
    yield from initial
    *lower, leading = operator
    window = deque(map(fmpz, initial), maxlen=len(lower))
    for n in count(offset + len(initial) - len(lower)):
        if not n % 512:
            progress(f"running the recurrence: length {n:,}")
        at = fmpz(n)
        total = sum((p(at) * a for p, a in zip(lower, window, strict=True) if p), fmpz(0))
        value, rest = divmod(-total, leading(at))
        if rest:
            raise AssertionError("a recurrence gave a fraction")
        window.append(value)
        yield int(value)


def solution(operator: Operator, first_terms: Callable[[int], Sequence[int]]) -> Iterator[int]:
    """The terms from a(0) on, of a sequence that obeys the recurrence for all n >= 0."""
    return continued(operator, first_terms(past_zeros(operator[-1], 0) + len(operator) - 1), 0)


def spread(operator: Operator, step: int, shift: int) -> Operator:
    """For the sequence that has term j at step * j + shift, and zeros between."""
    index = fmpq_poly([-shift, 1]) / step
    scale = step ** max(poly.degree() for poly in operator)
    found = [_ZERO] * (step * (len(operator) - 1) + 1)
    found[::step] = [(fmpq_poly(poly)(index) * scale).numer() for poly in operator]
    return found


def _shifts(operator: Operator) -> Iterator[Vector]:
    """a(n + k) for k = 0, 1, ..., in terms of a(n), a(n + 1) and so on."""
    *lower, leading = operator
    vector = [*(_ZERO + (i == 0) for i in range(len(lower))), _ONE]
    while True:
        yield vector
        *moved, last, below = [_ZERO, *(shifted(poly, 1) for poly in vector)]
        pairs = zip(moved, lower, strict=True)
        vector = primitive([*(leading * entry - last * p for entry, p in pairs), leading * below])


def section(operator: Operator, period: int, residue: int) -> Operator:
    """For the terms a(period * n + residue), from past the zeros of the last coefficient."""
    if period > 1 and len(operator) > 1:
        operator = dependency(islice(_shifts(operator), 0, None, period), len(operator) - 1)
    return [poly(fmpz_poly([residue, period])) for poly in operator]


def common_multiple(operators: Sequence[Operator]) -> tuple[Operator, int]:
    """The least recurrence that the solutions of all obey, and from which n on they do.

    Each of the given ones holds for all n >= 0.
    """
    if len(operators) < 2:
        return (operators[0] if operators else [_ONE]), 0

    def joined(vectors: Sequence[Vector]) -> Vector:
        below = _ONE
        for vector in vectors:
            below *= vector[-1] // below.gcd(vector[-1])
        return [*(entry * (below // v[-1]) for v in vectors for entry in v[:-1]), below]

    size = sum(len(operator) - 1 for operator in operators)
    found = dependency(map(joined, zip(*map(_shifts, operators), strict=False)), size)
    return found, max(past_zeros(operator[-1], 0) for operator in operators)
