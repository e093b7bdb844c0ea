"""A claim in words. They must say what was checked, and no more."""

from collections.abc import Sequence
from typing import Any

from flint import fmpz_mpoly_ctx

from permgf_check.claims import INVOLUTION, Box, Claim, Condition, NotAll, Polynomial
from permgf_check.patterns import Perm


def pattern(perm: Perm, boxes: Sequence[Box] = ()) -> str:
    """In permgf's notation."""
    entries = "".join(map(str, perm)) if len(perm) < 10 else str(list(perm))
    if not boxes:
        return entries
    return f"mesh({entries}, {', '.join(f'({column},{row})' for column, row in boxes)})"


def basis(perms: Sequence[Perm]) -> str:
    return ", ".join(map(pattern, perms)) or "nothing"


def _condition(condition: Condition) -> str:
    """As a clause about one permutation."""
    if isinstance(condition, NotAll):
        return f"not ({' and '.join(map(_condition, condition.conditions)) or 'true'})"
    if condition == INVOLUTION:
        return "it is an involution"
    meshes, modulus, least, most = condition
    if len(meshes) == 1:
        number = f"its number of copies of {pattern(*meshes[0])}"
    else:
        listed = " and of ".join(pattern(*mesh) for mesh in meshes)
        number = f"the sum of its numbers of copies of {listed}"
    allowed = str(least) if least == most else f"at least {least} and at most {most}"
    if modulus:
        return f"{number}, on division by {modulus}, leaves a remainder that is {allowed}"
    return f"{number} is {allowed}"


def _polynomial(polynomial: Polynomial) -> str:
    terms: Any = dict(polynomial)
    return str(fmpz_mpoly_ctx.get(("f", "x"), "lex").from_dict(terms))


def claim(proved: Claim, rests_on: Sequence[str]) -> str:
    """`rests_on` are the cited theorems that stand in for a computation."""
    members = "involutions" if INVOLUTION in proved.conditions else "permutations"
    subject = f"{members} of length n that avoid {basis(proved.basis)}"
    further = [_condition(condition) for condition in proved.conditions if condition != INVOLUTION]
    if further:
        subject += ", where for each\n  " + ", and\n  ".join(further)
    if rests_on:
        sources = ["The proof rests on these results, which are cited and not checked:"]
        sources += [f"  {theorem}" for theorem in rests_on]
    else:
        sources = ["No step rests on a cited theorem about permutations."]
    lines = [
        f"PROVED. Let a(n) be the number of {subject}.",
        "Then f, the sum of a(n)*x^n over n >= 1, has the minimal polynomial",
        f"  {_polynomial(proved.polynomial)}",
        "and is its only root in power series whose constant term is 0",
        f"and whose terms from n = 1 are {', '.join(map(str, proved.initial))}.",
    ]
    return "\n".join([*lines, *sources])
