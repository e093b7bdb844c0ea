"""Integers of any size to and from text, without touching Python's limit on digits."""

from __future__ import annotations


def decimal(value: int) -> str:
    """
    >>> len(decimal(10**5000))
    5001
    """
    if value.bit_length() < 2000:  # under the lowest limit that a program can set
        return str(value)
    from flint import fmpz

    return str(fmpz(value))


def integer(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    from flint import fmpz

    return int(fmpz(digits))
