"""Integers of any size: to and from text, without touching Python's limit on digits; and lots."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction
    from random import Random


def decimal(value: int | Fraction) -> str:
    """The digits of an integer, or of both parts of a fraction.

    >>> len(decimal(10**5000))
    5001
    """
    if not isinstance(value, int):
        top, bottom = int(value.numerator), int(value.denominator)
        return decimal(top) if bottom == 1 else f"{decimal(top)}/{decimal(bottom)}"
    if value.bit_length() < 2000:  # under the lowest limit that a program can set
        return str(value)
    from flint import fmpz

    return str(fmpz(value))


def integer(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    from flint import fmpz

    return int(fmpz(digits))


def weighted(weights: Sequence[int], rng: Random) -> tuple[int, int]:
    """An index with probability in proportion to its weight, and a uniform rank below that."""
    rank, index = rng.randrange(sum(weights)), 0
    while rank >= weights[index]:
        rank -= weights[index]
        index += 1
    return index, rank
