"""The minimal polynomial of the root of a system, with proof: one loop gives the provers turns."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from permgf.algebra.elimination import provers
from permgf.algebra.elimination.provers import Proved, Prover, Workspace
from permgf.algebra.elimination.tower import Tower
from permgf.algebra.polynomials import Rows
from permgf.algebra.systems.equations import Equations
from permgf.algebra.systems.merging import reduce
from permgf.runtime.limits import Stopped, within

_GROWTH = 3  # of the turns; what was stopped may begin afresh, so the last turn costs the most
_COEFFICIENTS_A_SECOND = 50  # by this, a higher limit on the degree also lengthens the last turn


class Solution(NamedTuple):
    """`rows` is None if no polynomial within the limit on the degree was found."""

    rows: Rows | None
    method: str
    system: Equations
    tower: Tower | None
    reduced: Equations | None = None  # with integers, before any change of unknowns
    was_cut_short: bool = False  # whether a prover was still at work when the time was over


def _take_a_turn(line: list[Prover], turn: float) -> Proved | None:
    """Go along a line of attack until a prover is out of time. Those that give up are removed."""
    while line and (seconds := line[0].seconds(turn)):
        result = within(seconds, line[0].prove)
        if isinstance(result, Stopped):
            break
        if result is not None:
            return result
        del line[0]
    return None


def minimal_polynomial(
    system: Equations,
    on_guess: Callable[[Rows, int], None] = lambda rows, terms: None,
    quick: bool = False,
    is_reduced: bool = False,
) -> Solution:
    """Eliminating, and guessing with a proof afterwards, take turns of growing length.

    Before its proof, a guess goes to `on_guess` with the number of exact terms that it fits.
    If `quick`, give up where solving by components is not a matter of moments.

    >>> minimal_polynomial(Equations([{(-1,): 1, (0, 0): 1}], 0)).rows
    ((0, 1), (-1,), (1,))
    """
    space = Workspace(system if is_reduced else reduce(system).system, on_guess)
    eliminating: list[Prover] = [provers.ByComponents(space, cancel) for cancel in (False, True)]
    guessing: list[Prover] = []
    if not quick:
        eliminating.append(provers.ByLargeResultants(space))
        guessing += [
            provers.Guessing(space),
            provers.ByTheChecker(space),
            provers.ByAPrimitiveElement(space),
        ]
    turn = provers.FIRST_TURN
    while eliminating or guessing:
        if proved := _take_a_turn(eliminating, turn) or _take_a_turn(guessing, turn):
            return Solution(*proved, space.simplified, space.tower, space.system)
        # Without a guess to prove, the answer is the tower unless elimination ends soon.
        is_last = not guessing and turn * _COEFFICIENTS_A_SECOND > provers.most_coefficients()
        if quick or is_last:
            break
        turn *= _GROWTH
    return Solution(None, "tower", space.simplified, None, space.system, bool(eliminating))
