"""Permutations, patterns and the substitution decomposition."""

import random

import brute
import pytest
import strategies
from hypothesis import given
from hypothesis import strategies as st
from permuta import MeshPatt, Perm

from permgf import Av, Permutation, mesh, parse
from permgf.perms.basics import inflate
from permgf.perms.containment import contains
from permgf.perms.decomposition import decompose, is_simple
from permgf.perms.patterns import Mesh, classical_equivalent
from permgf.perms.symmetries import SQUARE, compose, image

LONG = parse("Av(1234, 2431) | Av(132, 4321)")


@given(strategies.perms(0, 10), strategies.perms(1, 5))
def test_containment(perm, pattern):
    assert contains(perm, pattern) == bool(brute.occurrences(perm, pattern))


@given(st.integers(0, 999), strategies.perms(3, 7))
def test_containment_in_longer_permutations(seed, pattern):
    perm = LONG.sample(26, seed)
    assert perm.contains(pattern) == perm.to_permuta().contains(Perm.to_standard(pattern))


@given(strategies.perms(1, 8), strategies.perms(1, 3), st.data())
def test_mesh_containment_agrees_with_permuta(perm, pattern, data):
    cells = data.draw(strategies.cells(pattern, 8))
    theirs = MeshPatt(Perm.to_standard(pattern), cells)
    assert (perm in Av(mesh(pattern, *cells))) == Perm.to_standard(perm).avoids(theirs)
    assert Av(theirs) == Av(mesh(pattern, *cells))


@given(strategies.perms(1, 3), st.data())
def test_superfluous_shading(pattern, data):
    cells = data.draw(strategies.cells(pattern, 7))
    longer = (p for n in range(1, 7) for p in brute.perms(n) if brute.occurrences(p, pattern))
    same = all(brute.occurrences(p, pattern, cells) for p in longer)
    assert (classical_equivalent(Mesh(pattern, frozenset(cells))) == pattern) == same


def test_symmetries_compose():
    perm = (1, 3, 4, 2)
    assert len({image(g, perm) for g in SQUARE}) == 8
    assert all(
        image(compose(g, h), perm) == image(g, image(h, perm)) for g in SQUARE for h in SQUARE
    )


def test_decomposition_is_the_unique_one():
    for perm in (p for n in range(1, 8) for p in brute.perms(n)):
        nodes, built = decompose(perm), []
        for node in nodes:
            built.append(inflate(node.skeleton, [built[c] for c in node.children] or [(1,)]))
            if node.kind == "simple":
                assert len(node.skeleton) >= 4 and brute.is_simple(node.skeleton)
            else:
                assert all(nodes[child].kind != node.kind for child in node.children)
        assert built[-1] == perm
        assert is_simple(perm) == brute.is_simple(perm)


def test_deep_trees():
    perm = brute.spiral(10_000)
    assert len(Permutation(perm).decompose()) == 19_999
    assert perm in parse("Av(213, 231, 2-14-3, 21~354) & up-down & Closure(2413) & copies(213) < 2")
    assert perm not in parse("copies(132) <= 5 | involution")


@pytest.mark.parametrize(
    "text", ["Av(321)", "Av(3142) & copies(12) > 9", "simple & not Closure(2413)"]
)
def test_membership_of_a_long_simple(text):
    assert (*range(2, 10_001, 2), *range(1, 10_000, 2)) in parse(text)


def test_a_random_permutation_is_not_separable():
    assert random.Random(1).sample(range(10_000), 10_000) not in parse("separable")


@given(strategies.conditions, strategies.perms(1, 7))
def test_membership_by_the_definitions(drawn, perm):
    assert (perm in parse(drawn.text)) == drawn.test(perm)


@given(strategies.avoidance() | strategies.barred() | strategies.copies(), st.integers(0, 99))
def test_membership_through_the_tree(drawn, seed):
    from permgf.sets.definitions import holds

    perm = tuple(parse("Av(1324, 2143, 4231) | Av(231, 4321)").sample(41, seed))
    assert (perm in parse(drawn.text)) == holds(parse(drawn.text)._expression, perm)
