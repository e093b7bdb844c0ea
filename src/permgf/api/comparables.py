"""Statistics as Python values, which give a set when they are compared, alone or in sums."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from permgf.api.sets import Set
from permgf.api.statistics import Counted
from permgf.language.objects import to_permutation
from permgf.language.statistics import comparison, linear_comparison
from permgf.runtime.errors import BadInput
from permgf.sets.statistics import Statistic


class _Comparing(ABC):
    """Whatever gives a set when it is compared."""

    @abstractmethod
    def _test(self, relation: str, value: object) -> Set: ...

    def __eq__(self, value: object) -> Set:  # type: ignore[override]
        return self._test("=", value)

    def __ne__(self, value: object) -> Set:  # type: ignore[override]
        return self._test("!=", value)

    def __lt__(self, value: object) -> Set:
        return self._test("<", value)

    def __le__(self, value: object) -> Set:
        return self._test("<=", value)

    def __gt__(self, value: object) -> Set:
        return self._test(">", value)

    def __ge__(self, value: object) -> Set:
        return self._test(">=", value)

    def __rand__(self, other: object) -> NoReturn:
        raise BadInput("& and | bind tighter than comparisons; write even & (copies(12) < 3)")

    __ror__ = __rand__


@dataclass(frozen=True, eq=False)
class _Sum(_Comparing):
    """Of integer multiples of statistics, and a constant."""

    terms: tuple[tuple[Statistic, int], ...]
    constant: int

    def __add__(self, other: object) -> _Sum:
        if isinstance(other, int):
            return _Sum(self.terms, self.constant + other)
        if isinstance(other, Comparable):
            other = other._as_sum()
        if not isinstance(other, _Sum):
            raise BadInput(f"a sum has statistics and integers, not {other!r:.60}")
        return _Sum(self.terms + other.terms, self.constant + other.constant)

    def __mul__(self, times: object) -> _Sum:
        if not isinstance(times, int):
            raise BadInput(f"a statistic is multiplied by an integer, not by {times!r:.60}")
        return _Sum(tuple((each, times * old) for each, old in self.terms), times * self.constant)

    def __sub__(self, other: object) -> _Sum:
        return self + (_Sum((), 0) + other) * -1

    def __rsub__(self, other: object) -> _Sum:
        return self * -1 + other

    __radd__, __rmul__ = __add__, __mul__

    def _test(self, relation: str, value: object) -> Set:
        difference, merged = self - value, dict[Statistic, int]()
        for each, times in difference.terms:
            merged[each] = merged.get(each, 0) + times
        return Set(linear_comparison(merged, relation, -difference.constant))


@dataclass(frozen=True, eq=False)
class Comparable(_Comparing, Counted):
    modulus: int | None = None

    def __call__(self, perm: Any) -> int:
        return self.statistic(to_permutation(perm))

    def __repr__(self) -> str:
        return f"statistic({self.statistic.name!r})" + f" % {self.modulus}" * bool(self.modulus)

    def _as_sum(self) -> _Sum:
        if self.modulus is not None:
            raise BadInput(f"a residue of {self.statistic} is compared with an integer alone")
        return _Sum(((self.statistic, 1),), 0)

    def __add__(self, other: object) -> _Sum:
        return self._as_sum() + other

    def __sub__(self, other: object) -> _Sum:
        return self._as_sum() - other

    def __rsub__(self, other: object) -> _Sum:
        return self._as_sum() * -1 + other

    def __mul__(self, times: object) -> _Sum:
        return self._as_sum() * times

    __radd__, __rmul__ = __add__, __mul__

    def _test(self, relation: str, value: object) -> Set:
        if isinstance(value, Comparable | _Sum):
            return self._as_sum()._test(relation, value)
        if not isinstance(value, int):
            raise BadInput(
                f"{self.statistic} is compared with an integer; bracket it, "
                "as in (copies(12) < 3) & even"
            )
        return Set(comparison(self.statistic, relation, value, self.modulus))

    def __mod__(self, modulus: int) -> Comparable:
        if self.modulus is not None or not isinstance(modulus, int):
            raise BadInput(f"{self.statistic} takes one modulus, which is an integer")
        return replace(self, modulus=modulus)
