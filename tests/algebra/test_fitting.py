"""Guesses from terms."""

import random
from math import comb, factorial

import pytest
from support import rows

from permgf import guess, parse


def known(text):
    return next(row["terms"] for row in rows("far") if row["set"] == text)


@pytest.mark.parametrize("seed", range(30))
def test_random_sequences_fit_nothing(seed):
    rng = random.Random(seed)
    base, length = rng.choice([1, 1, 2, 9]), rng.randint(8, 60)
    found = guess([rng.randint(1, 9 * base**n) for n in range(length)])
    assert found.kind is None and found.ruled_out["algebraic"]


def test_a_recurrence_and_its_evidence():
    found = guess([factorial(n) + 1 for n in range(1, 25)])
    assert (found.kind, found.proved) == ("recurrence", False) and found.evidence.held_back > 8


def test_one_wrong_last_term_spoils_a_guess():
    terms = [comb(2 * n, n) for n in range(1, 20)]
    assert guess(terms).kind == "algebraic" and guess([*terms, 7]).kind is None


def test_a_set_without_a_system_is_never_proved():
    found = parse("Av(2413)").with_engine("prefixes").guess(15)
    assert (found.kind, found.proved) == ("algebraic", False) and "f**2" in str(found.polynomial)


def test_1324_fits_nothing():
    found = guess(known("Av(1324)"))
    assert found.kind is None and 9 < found.growth_estimate < 12
