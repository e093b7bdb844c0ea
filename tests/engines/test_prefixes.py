"""Merged prefixes against brute force, over the whole language."""

import brute
import pytest
import strategies
from hypothesis import given, settings
from support import assert_uniform

from permgf import parse


@settings(max_examples=250)
@given(strategies.any_sets)
def test_counts_and_members(drawn):
    found = parse(drawn.text).with_engine("prefixes")
    assert found.terms(6) == brute.counts(drawn.test, 6)
    assert sorted(found.members(5)) == list(filter(drawn.test, brute.perms(5)))


@pytest.mark.parametrize(
    "text", ["Av(1324)", "baxter & derangement", "Av(4231) & involution", "ballot & Av(2413)"]
)
def test_far_enough_to_change_the_symmetry(text):
    found = parse(text).with_engine("prefixes")
    assert found.engine == "prefixes" and found.terms(9) == found.direct_terms(9)
    assert_uniform(found, list(found.with_engine("listing").members(5)))
    assert found.sample(13, seed=2) in found


@pytest.mark.parametrize("word", ["simple", "not simple", "dumont", "not dumont"])
def test_words_with_trackers_of_their_own(word):
    found = parse(f"Av(1324) & {word}").with_engine("prefixes")
    assert found.terms(8) == found.direct_terms(8)


def test_no_member_is_lost_or_invented_by_slots():
    for basis in ["1324", "2-41-3, 3-14-2", "(12,{0,2},{})", "consecutive(132), 4321"]:
        found = parse(f"Av({basis})")
        listed = (sorted(found.with_engine(name).members(7)) for name in ("prefixes", "listing"))
        assert next(listed) == next(listed)
