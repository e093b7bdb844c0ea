"""Descriptions by patterns, as users get them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from permgf.api.permutations import Permutation, trusted
from permgf.perms.patterns import Mesh
from permgf.planning.descriptions import Described
from permgf.sets import expressions as ex


@dataclass(frozen=True)
class Description:
    """`description` is a `Set` that avoids patterns, and `basis` has the classical ones.

    Both are None if no patterns were found, and `reason` then says why. The description agrees
    with the definition up to the length `checked_to`. If it is not `proved` for all lengths, it was
    learnt from those up to `learnt_to`.
    """

    basis: tuple[Permutation, ...] | None
    description: Any
    proved: bool
    checked_to: int
    learnt_to: int | None = None
    rests_on: tuple[str, ...] = ()
    reason: str | None = None


def description(
    found: Described, as_set: Callable[[ex.Expression], Any], assumptions: tuple[str, ...] = ()
) -> Description:
    """A user's claim, on which the members rest, leaves nothing proved."""
    if found.expression is None:
        return Description(None, None, False, found.checked_to, reason=found.reason)
    patterns = found.expression.patterns if isinstance(found.expression, ex.Avoid) else ()
    basis = tuple(trusted(p.perm) for p in patterns if isinstance(p, Mesh) and not p.cells)
    is_proved = found.proved and not assumptions
    learnt_to = None if found.proved else found.learnt_to
    shown = as_set(found.expression)
    return Description(basis, shown, is_proved, found.checked_to, learnt_to, found.rests_on)
