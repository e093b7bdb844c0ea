"""The image of a set under a symmetry of the square, where the language can say it."""

from __future__ import annotations

from permgf.perms.patterns import Barred, Pattern, pattern_image
from permgf.perms.symmetries import COMPLEMENT, INVERSE, REVERSE, SQUARE, Symmetry, image, moved
from permgf.sets import expressions as ex
from permgf.sets.expressions import Expression

_INVARIANT = ("even-length", "odd-length", "simple", "centrosymmetric", "quarter-turn")
_SWAPPED = {"sum-indecomposable": "skew-indecomposable", "involution": "persymmetric"}
_SWAPPED |= {second: first for first, second in _SWAPPED.items()}


class _Unsayable(Exception):
    pass


def _word(symmetry: Symmetry, name: str) -> str:
    keeps_diagonals = bool(symmetry & REVERSE) == bool(symmetry & COMPLEMENT)
    if name in _SWAPPED:
        return name if keeps_diagonals else _SWAPPED[name]
    if name in ("up-down", "down-up") and symmetry == COMPLEMENT:
        return "-".join(reversed(name.split("-")))
    if (
        name in _INVARIANT
        or (name in ("even", "odd", "derangement") and keeps_diagonals)
        or (name == "alternating" and not symmetry & INVERSE)
    ):
        return name
    raise _Unsayable


def _pattern(symmetry: Symmetry, pattern: Pattern) -> Pattern:
    if not isinstance(pattern, Barred):
        return pattern_image(symmetry, pattern)
    perm, bars, adjacent = pattern
    if adjacent and symmetry & INVERSE:
        raise _Unsayable
    gaps = frozenset(len(perm) - i if symmetry & REVERSE else i for i in adjacent)
    return Barred(image(symmetry, perm), frozenset(moved(symmetry, perm, i) for i in bars), gaps)


def set_image(symmetry: Symmetry, expression: Expression) -> Expression | None:
    def change(atom: Expression) -> Expression:
        match atom:
            case ex.Avoid(patterns):
                return ex.avoid(_pattern(symmetry, pattern) for pattern in patterns)
            case ex.Copies(pattern, relation, value, modulus):
                return ex.Copies(pattern_image(symmetry, pattern), relation, value, modulus)
            case ex.Word(name):
                return ex.Word(_word(symmetry, name))
            case ex.ClosureOfSimples(simples):
                return ex.closure_of_simples(image(symmetry, simple) for simple in simples)
            case ex.ClosureOfClass(inner):
                return ex.ClosureOfClass(ex.rewrite(inner, change))
        raise _Unsayable

    try:
        return ex.rewrite(expression, change) if symmetry else expression
    except _Unsayable:
        return None


def canonical(expression: Expression) -> Expression:
    """One of the set's images, the same for its symmetric copies. It has the same counts.

    >>> from permgf.perms.patterns import Mesh
    >>> print(canonical(ex.avoid([Mesh((2, 3, 1))])))
    Av(132)
    """
    images = (set_image(symmetry, expression) for symmetry in SQUARE)
    return min((found for found in images if found is not None), key=str)
