"""What follows from a set's system, worked out in a process of its own."""

from itertools import islice

from estimates import misfit

from permgf import parse
from permgf.algebra.polynomials import from_rows
from permgf.runtime.worker import emit


def check(text):
    """Emit, for each result, its name and whether it agrees with the terms.

    The first is the terms themselves, so that a draw which is stopped later has tested something.
    """
    found = parse(text)
    terms = found.terms(150)
    emit(("terms", terms[:6] == found.direct_terms(6)))
    gf = found.generating_function()
    rows = gf.require_polynomial()
    emit(("polynomial", gf.fits(terms) and len(from_rows(rows).factor()[1]) == 1))
    emit(("closed form", (gf.closed_form is not None) >= (gf.degree <= 2)))
    emit(("recurrence", list(islice(found.recurrence(), 150)) == terms))
    growth = found.asymptotics()
    # A correction such as n^(-1/2) fades slowly, but a wrong constant does not fade at all.
    near = misfit(found, growth, 600)
    emit(("asymptotics", near < 0.002 or misfit(found, growth, 6000) < near / 2))
