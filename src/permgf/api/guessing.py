"""Guessing from terms that the user has."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from operator import index
from typing import Any

from permgf.algebra.fitting import Guess, fit
from permgf.api.sets import checked_length
from permgf.language.numerals import quotient
from permgf.language.sequences import parse_terms
from permgf.runtime.errors import BadInput


def _rational(term: Any) -> int | Fraction:
    """From any exact number: Python's, SymPy's, FLINT's or NumPy's."""
    try:
        if hasattr(term, "__index__"):
            return index(term)
        return quotient(index(term.numerator), index(term.denominator))
    except (TypeError, AttributeError):
        raise BadInput("the terms must be integers or fractions") from None


def guess(terms: str | Iterable[int | Fraction], offset: int | None = None) -> Guess:
    """An algebraic equation or a recurrence that the terms obey, by Hermite and Padé's method.

    `offset` is the length of the first term: 1, unless the terms are text that says it.

    >>> guess("1, 1, 2, 3, 5, 8, 13, 21, 34, 55, ...").closed_form
    x/(1 - x - x**2)
    """
    if isinstance(terms, str):
        listed, first = parse_terms(terms)
    elif isinstance(terms, Iterable):
        listed, first = [_rational(term) for term in terms], None
    else:
        raise BadInput("the terms must be text, or a list of integers or fractions")
    if None not in (first, offset) and first != offset:
        raise BadInput(f"the text begins at length {first}, not at the offset {offset}")
    return fit(listed, checked_length(next(k for k in (offset, first, 1) if k is not None)))
