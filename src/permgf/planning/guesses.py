"""A guess for a set, from as many terms as come in a given time."""

from __future__ import annotations

from contextlib import suppress

from permgf.algebra.fitting import Guess, fit
from permgf.planning.analysis import Analysis
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.limits import budget

_MOST_TERMS = 120
_CONVINCING = 8  # terms predicted; then no more are counted


def guess(analysis: Analysis, n: int | None, seconds: float) -> Guess:
    """From the terms up to length n, or else those that take about so many seconds."""
    if (grammar := analysis.plan("solvable").grammar) is not None and analysis.series(grammar):
        with budget(seconds):
            if (gf := analysis.generating_function()).proved and gf.polynomial is not None:
                terms = tuple(gf.terms(n or 30))
                return Guess("algebraic", terms, 1, gf.polynomial, gf.closed_form, proved=True)
    if n is not None:
        return fit(list(analysis.terms(n)), 1)
    counted: list[int] = []
    with budget(seconds), suppress(OutsideMethod):
        for term in (source := analysis.terms(_MOST_TERMS)):
            counted.append(term)
            if len(counted) < 40 or not len(counted) % 10:
                if (found := fit(counted, 1)).evidence and found.evidence.held_back >= _CONVINCING:
                    return found
                if (ahead := source.forecast(len(counted) + 1)) and ahead.seconds > seconds / 2:
                    break
    return fit(counted, 1)
