"""What follows from a set's system, worked out in a process of its own."""

from itertools import islice

from permgf import parse
from permgf.algebra.polynomials import from_rows
from permgf.runtime.worker import emit


def check(text):
    """Emit, for each result, its name and whether it agrees with the terms."""
    found = parse(text)
    gf, terms = found.generating_function(), found.terms(150)
    rows = gf.require_polynomial()
    emit(("polynomial", gf.fits(terms) and len(from_rows(rows).factor()[1]) == 1))
    emit(("closed form", (gf.closed_form is not None) >= (gf.degree <= 2)))
    emit(("recurrence", list(islice(found.recurrence(), 150)) == terms))
    emit(("asymptotics", all(float(case.constant) >= 0 for case in found.asymptotics().cases)))
