"""What has been computed for one set, and the choice of method for its terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from permgf.engines.inflations.specification import Specification, specify
from permgf.engines.listing import growing as direct
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.limits import current
from permgf.sets.expressions import Expression, claims

if TYPE_CHECKING:
    from permgf.algebra.generating_function import GeneratingFunction
    from permgf.grammar.legend import System
    from permgf.grammar.members import Members

# From these lengths on, a recurrence is worth an easy elimination, and any elimination.
_FAR, _VERY_FAR = 1500, 6000
_LARGEST_FOR_RECURRENCE = 6000  # characters of the polynomial


class Analysis:
    """The algebra is imported where it is first needed, which keeps other commands quick."""

    def __init__(self, expression: Expression) -> None:
        self.expression = expression
        self._coefficients: list[int] = []
        self._gf: tuple[GeneratingFunction, int] | None = None
        self._members: Members | None = None
        self._direct: list[int] = []

    @cached_property
    def specification(self) -> Specification:
        return specify(self.expression)

    @cached_property
    def obstacle(self) -> str | None:
        """Why the set has no system, or None if it has one."""
        try:
            _ = self.specification
        except OutsideMethod as error:
            return str(error)
        return None

    @cached_property
    def system(self) -> System:
        from permgf.grammar.legend import presented

        return presented(self.specification, str(self.expression))

    def coefficients(self, length: int) -> list[int]:
        """From the system itself, from x**0 on."""
        from permgf.algebra.systems.merging import reduce
        from permgf.algebra.systems.series import coefficients

        if length > len(self._coefficients):
            system = self.specification.system
            wanted = max(length, 32)
            self._coefficients = coefficients(
                reduce(system).system if length > 200 else system, wanted
            )
        return self._coefficients[:length]

    def generating_function(
        self, on_guess: Callable[[GeneratingFunction], None] | None = None, quick: bool = False
    ) -> GeneratingFunction:
        from permgf.algebra.generating_function import solve

        if self._gf is None or (self._gf[0].degree is None and self._gf[1] < current().degree):
            gf = solve(
                self.specification.system,
                self.coefficients,
                claims(self.expression),
                on_guess,
                quick,
            )
            self._gf = gf, 0 if quick else current().degree
        return self._gf[0]

    def members(self, length: int) -> Members:
        from permgf.grammar.members import Members

        if self._members is None or self._members.longest < length:
            self._members = Members(self.specification, length)
        return self._members

    def _direct_terms(self) -> Iterator[int]:
        known = list(self._direct)
        yield from known
        for length, count in enumerate(
            islice(direct.counts(self.expression), len(known), None), len(known)
        ):
            self._direct[length : length + 1] = [count]
            yield count

    def terms(self, n: int) -> Iterator[int]:
        """The terms for lengths 1 to n, each as soon as it is known."""
        if self.obstacle is not None:
            yield from islice(self._direct_terms(), n)
            return
        done = 0
        for stop in sorted({min(n, 40), min(n, 300), n}):  # so that a limit leaves something
            if stop > max(_FAR, len(self._coefficients)):
                gf = self.generating_function(quick=n < _VERY_FAR)
                if gf.polynomial is not None and len(str(gf)) <= _LARGEST_FOR_RECURRENCE:
                    yield from islice(gf.recurrence(), done, n)
                    return
            yield from self.coefficients(stop + 1)[done + 1 :]
            done = stop
