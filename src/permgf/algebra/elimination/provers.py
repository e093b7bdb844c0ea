"""The five ways to prove a minimal polynomial. docs/proofs.md has their arguments.

Three eliminate, and two prove a polynomial that has been guessed. They share a `Workspace`, which
keeps what is finished, so each can be stopped and go on later.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import NamedTuple, Protocol

from permgf.algebra.elimination.annihilation import agreement, annihilates
from permgf.algebra.elimination.probe import Probe
from permgf.algebra.elimination.resultants import by_resultants, is_small, nonlinear_size
from permgf.algebra.elimination.tower import Solver, Tower
from permgf.algebra.polynomials import Rows, from_rows, to_rows
from permgf.algebra.systems.equations import Equations
from permgf.algebra.systems.series import modular_solver
from permgf.algebra.systems.splitting import simplify
from permgf.runtime.limits import Stopped, current, within

FIRST_TURN = 1.0  # seconds
_LARGE_SYSTEM = 60  # unknowns; with fewer, a primitive element takes a second or two
_FOR_THE_CHECKER = 20.0  # seconds; values that take longer lie in too large a field
_GUESS_PER_UNKNOWN = 0.005  # seconds; the first terms of a huge system take that long
_LOW_DEGREE = 8  # beyond it, the values for the checker are too large
_PROOF_SHARE = 5  # the proof of a guess is sure to end, but begins afresh in each turn


class Proved(NamedTuple):
    """The minimal polynomial, and the name that results give to its kind of proof."""

    rows: Rows
    method: str


def most_coefficients() -> int:
    """The search for a guess grows with the limit on the degree, as a polynomial's size does."""
    return int(current().degree ** 2 // 4)


class Workspace:
    """What the provers know of one system with integer coefficients."""

    def __init__(self, system: Equations, on_guess: Callable[[Rows, int], None]) -> None:
        self.system, self.on_guess = system, on_guess
        self.simplified = system  # after the best change of unknowns so far
        self.tower: Tower | None = None  # its components, solved one after another
        self.guess: Rows | None = None

    def guess_proved(self) -> Proved:
        """Once the guess is known to vanish on the root: its factor that does."""
        assert self.guess is not None
        probe = Probe(self.system.sides, {0: self.system.root})
        (factor,) = probe.vanishing_factors(from_rows(self.guess))
        return Proved(to_rows(factor), "certificate")

    def eliminated(self) -> Proved | None:
        """By resultants along the tower; None if there is none, or if they lose the root."""
        poly = None if self.tower is None else by_resultants(self.tower)
        if self.tower is None or poly is None:
            return None
        return Proved(to_rows(poly), "resultants" if self.tower.steps else "linear algebra")


class Prover(Protocol):
    """One step in a line of attack. It gets time only once those before it have given up."""

    def seconds(self, turn: float) -> float:
        """Its time in a turn of this length. With 0 it waits for a later turn."""

    def prove(self) -> Proved | None:
        """None means that it gives up for good."""


class ByComponents:
    """Solves the components one after another, and eliminates if the result is small.

    If it may `cancel`, counts that inclusion and exclusion has made twice are cancelled first.
    """

    def __init__(self, workspace: Workspace, cancel: bool) -> None:
        self._workspace, self._cancel = workspace, cancel

    def seconds(self, turn: float) -> float:
        return turn

    @cached_property
    def _solver(self) -> Solver | None:
        workspace = self._workspace
        simplified = simplify(workspace.system, self._cancel)
        if self._cancel and nonlinear_size(simplified) >= nonlinear_size(workspace.simplified):
            return None
        workspace.simplified = simplified
        return Solver(simplified)

    def prove(self) -> Proved | None:
        tower = None if self._solver is None else self._solver.tower()
        if tower is None:
            return None
        self._workspace.tower = tower
        return self._workspace.eliminated() if is_small(tower) else None


class ByLargeResultants:
    """Eliminates along a tower of any size."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def seconds(self, turn: float) -> float:
        """That is seldom quicker than the proof of a guess, so it misses the first turn."""
        return turn if turn > FIRST_TURN else 0

    def prove(self) -> Proved | None:
        return self._workspace.eliminated()


class Guessing:
    """Proves nothing, but leaves a guess for the two provers after it, if one fits."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def seconds(self, turn: float) -> float:
        return max(turn, len(self._workspace.system.sides) * _GUESS_PER_UNKNOWN)

    def prove(self) -> None:
        from permgf.algebra.elimination.guessing import SPARE, guess

        system = self._workspace.system
        solved = modular_solver(system)
        found = guess(
            lambda n, prime: [solved(n, prime)[system.root]], most_terms=most_coefficients()
        )
        if found is not None and len(rows := to_rows(found.polynomial)) - 1 <= current().degree:
            length = 2 * len(rows) * max(map(len, rows)) + SPARE
            self._workspace.on_guess(rows, agreement(system, rows, length))
            self._workspace.guess = rows


class ByTheChecker:
    """Guesses a value for some unknowns too, which the checker of certificates tests.

    It is tried once, and only where a primitive element would be slow: for a low degree and a large
    system.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def seconds(self, turn: float) -> float:
        return inf

    def prove(self) -> Proved | None:
        system, rows = self._workspace.system, self._workspace.guess
        if rows is None or len(rows) - 1 > _LOW_DEGREE or len(system.sides) < _LARGE_SYSTEM:
            return None
        from permgf.algebra.elimination.checked import is_accepted

        verdict = within(_FOR_THE_CHECKER, lambda: is_accepted(system, rows))
        if isinstance(verdict, Stopped) or not verdict:
            return None
        return self._workspace.guess_proved()


class ByAPrimitiveElement:
    """Decides whether the guess vanishes, with all unknowns written through one series."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def seconds(self, turn: float) -> float:
        return _PROOF_SHARE * turn

    def prove(self) -> Proved | None:
        rows = self._workspace.guess
        if rows is None or not annihilates(self._workspace.system, rows):
            return None
        return self._workspace.guess_proved()
