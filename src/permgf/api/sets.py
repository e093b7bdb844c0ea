"""Sets of permutations."""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Callable, Iterator
from html import escape
from itertools import chain, islice
from operator import index
from typing import TYPE_CHECKING, Any

from permgf.api.permutations import Permutation, trusted
from permgf.engines.inflations.automata import is_member
from permgf.engines.inflations.specification import require_finite
from permgf.engines.listing import growing as direct
from permgf.language.objects import is_permuta_class, to_patterns, to_permutation
from permgf.perms.patterns import Barred
from permgf.planning import closures
from permgf.planning.analysis import Analysis
from permgf.runtime.errors import BadInput, OutsideMethod
from permgf.runtime.limits import require
from permgf.sets import bounds
from permgf.sets import expressions as ex
from permgf.sets.definitions import holds
from permgf.simples.finiteness import Witness

if TYPE_CHECKING:
    from permgf.algebra.asymptotics.estimates import Asymptotics
    from permgf.algebra.consequences.recurrences import Recurrence
    from permgf.algebra.generating_function import GeneratingFunction
    from permgf.grammar.legend import System


def checked_length(n: Any, least: int = 0) -> int:
    if not hasattr(n, "__index__") or index(n) < least:
        raise BadInput(f"a length must be an integer, and at least {least}")
    require("length", index(n), "the length")
    return index(n)


class Set:
    """An immutable set of permutations, which keeps what it has computed.

    Make one with `parse`, `Av` and the like, and combine them with `&`, `|` and `~`. Two sets
    are equal if they print alike; `compare` tells whether their counts are.

    >>> from permgf import Av, even, involution
    >>> s = Av(2413, 3142) & involution & ~even
    >>> s, s.terms(6), (2, 1, 3) in s
    (parse('Av(2413, 3142) & involution & odd'), [0, 1, 3, 6, 10, 27], True)
    """

    __slots__ = ("_analysis",)
    _analysis: Analysis

    def __init__(self, expression: ex.Expression) -> None:
        if not isinstance(expression, ex.Expression):
            raise BadInput("make a set with permgf.parse or permgf.Av")
        object.__setattr__(self, "_analysis", Analysis(expression))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a set is immutable")

    def __reduce__(self) -> tuple[type[Set], tuple[ex.Expression]]:
        return Set, (self._expression,)

    @property
    def _expression(self) -> ex.Expression:
        return self._analysis.expression

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Set) and self._expression == other._expression

    def __hash__(self) -> int:
        return hash(self._expression)

    def __str__(self) -> str:
        return str(self._expression)

    def __repr__(self) -> str:
        return f"<Set {self}>" if self.assumptions else f"parse({str(self)!r})"

    def _repr_html_(self) -> str:
        shown = escape(
            str(self)
            .replace(" & ", " ∩ ")
            .replace(" | ", " ∪ ")
            .replace("<=", "≤")
            .replace(">=", "≥")
        )
        return f'<math display="block"><mtext>{shown}</mtext></math>'

    def _joined(self, other: Any, join: Callable[[list[ex.Expression]], ex.Expression]) -> Set:
        if is_permuta_class(other):
            other = Set(ex.avoid(to_patterns([other])))
        if not isinstance(other, Set):
            return NotImplemented  # type: ignore[no-any-return]
        return Set(join([self._expression, other._expression]))

    def __and__(self, other: Any) -> Set:
        return self._joined(other, ex.conjunction)

    def __or__(self, other: Any) -> Set:
        return self._joined(other, ex.disjunction)

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> Set:
        return Set(ex.negation(self._expression))

    def __contains__(self, perm: Any) -> bool:
        return is_member(self._expression, to_permutation(perm))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The claims about users' own properties on which every result for this set rests."""
        return ex.claims(self._expression)

    @property
    def method(self) -> str:
        """`system`, or `direct` if the terms come from enumeration."""
        return "system" if self._analysis.obstacle is None else "direct"

    def iter_terms(self, n: int, with_empty: bool = False) -> Iterator[int]:
        """Like `terms`, but each term comes as soon as it is known.

        >>> from permgf import Av
        >>> next(Av(1324).iter_terms(50))
        1
        """
        empty = [int(holds(self._expression, ()))] if with_empty else []
        return chain(empty, self._analysis.terms(checked_length(n)))

    def terms(self, n: int, with_empty: bool = False) -> list[int]:
        """The numbers of members of lengths 1 to n, from the system of Theorem 3.1 if there is one.

        `with_empty` puts length 0 first: 1 if the empty permutation meets the definition.

        >>> from permgf import Av
        >>> Av(2413, 3142).terms(6)
        [1, 2, 6, 22, 90, 394]
        """
        return list(self.iter_terms(n, with_empty))

    def count(self, n: int) -> int:
        """The number of members of length n; far terms come from Comtet's recurrence.

        >>> from permgf import Av
        >>> Av(132).count(20)
        6564120420
        """
        return deque(self.iter_terms(n, with_empty=n == 0), maxlen=1)[0]

    def direct_terms(self, n: int) -> list[int]:
        """The terms by enumeration from the definitions, as a check on the system.

        >>> from permgf import Av
        >>> Av(132).direct_terms(5)
        [1, 2, 5, 14, 42]
        """
        return list(islice(direct.counts(self._expression), checked_length(n)))

    def bounding_class(self) -> Set:
        """A class with all the simples that members are built from; the set, if that is a class.

        >>> from permgf import Av, involution
        >>> print((Av(2413) & involution).bounding_class())
        Av(2413, 3142)
        """
        if bounds.is_class(self._expression):
            return self
        return Set(bounds.as_expression(bounds.bounding_class(self._expression)))

    def witness(self) -> Witness | None:
        """An infinite family of simples in the bounding class, or None (Theorem 7.1).

        >>> from permgf import Av
        >>> Av(321).witness().family
        'parallel alternations'
        """
        found = bounds.witness(bounds.bounding_class(self._expression))
        return found and found._replace(members=tuple(map(trusted, found.members)))

    def has_finitely_many_simples(self) -> bool | None:
        """The verdict of Theorem 7.1; None if only the bounding class is known to be infinite.

        >>> from permgf import Av, even
        >>> [s.has_finitely_many_simples() for s in (Av(132), Av(123), Av(123) & even)]
        [True, False, None]
        """
        if self.witness() is None:
            return True
        return False if bounds.is_class(self._expression) else None

    def simples(self) -> tuple[Permutation, ...]:
        """The simples of the bounding class, 1, 12 and 21 among them (Theorem 7.2).

        >>> from permgf import Av
        >>> Av(132).simples()
        (Permutation(1), Permutation(12), Permutation(21))
        """
        require_finite(self._expression)
        return tuple(map(trusted, bounds.simples(bounds.bounding_class(self._expression))))

    def closure(self) -> closures.Closed:
        """The basis of the substitution closure, and whether the class is closed (Proposition 2.6).

        >>> from permgf import Av
        >>> Av(132).closure()
        Closed(basis=(Permutation(2413), Permutation(3142)), closed=False)
        """
        basis, closed = closures.closure(self._expression)
        return closures.Closed(basis and tuple(map(trusted, basis)), closed)

    def system(self) -> System:
        """The proper algebraic system of Theorems 3.1 and 5.3, reduced.

        >>> from permgf import Av
        >>> Av(21).system().legend["f"]
        'the members of Av(21); shortest: 1'
        """
        return self._analysis.system

    def generating_function(
        self, with_empty: bool = False, on_guess: Callable[[GeneratingFunction], None] | None = None
    ) -> GeneratingFunction:
        """The algebraic generating function of Theorem 1.1, with its minimal polynomial proved.

        If the proof takes long, `on_guess` first receives the guess that is being proved.

        >>> from permgf import Av
        >>> print(Av(132).generating_function())
        x*f**2 + (-1 + 2*x)*f + x = 0
        """
        from permgf.algebra.generating_function import with_empty as extended

        def finished(gf: GeneratingFunction) -> GeneratingFunction:
            return extended(gf, self.count(0)) if with_empty else gf

        return finished(
            self._analysis.generating_function(on_guess and (lambda gf: on_guess(finished(gf))))
        )

    def recurrence(self) -> Recurrence:
        """Short for `generating_function().recurrence()`, by Comtet's theorem.

        >>> from permgf import Av
        >>> Av(132).recurrence().valid_from
        1
        """
        return self.generating_function().recurrence()

    def asymptotics(self, digits: int = 30) -> Asymptotics:
        """Short for `generating_function().asymptotics(digits)`, by the transfer theorem.

        >>> from permgf import Av
        >>> print(Av(2413, 3142).asymptotics().growth_rate)
        3 + 2*sqrt(2)
        """
        return self.generating_function().asymptotics(digits)

    def members(self, n: int) -> Iterator[Permutation]:
        """Each member of length n once, as decompositions are unique (Propositions 2.1 to 2.3).

        >>> from permgf import Av
        >>> sorted(map(str, Av(132, 231).members(3)))
        ['123', '213', '312', '321']
        """
        n = checked_length(n, 1)
        if self.method == "direct":
            return map(trusted, direct.members(self._expression, n))
        return map(trusted, self._analysis.members(n).all(n))

    def samples(self, n: int, k: int, seed: int | None = None) -> Iterator[Permutation]:
        """k independent, exactly uniform members of length n, by the recursive method.

        >>> from permgf import Av
        >>> [len(perm) for perm in Av(132).samples(50, 3, seed=1)]
        [50, 50, 50]
        """
        n = checked_length(n, 1)
        if not isinstance(k, int) or k < 0:
            raise BadInput("the number of samples must be an integer, and at least 0")
        members, rng = self._analysis.members(n), random.Random(seed)
        if not members.count(n):
            nearest = next((m for m in range(n, 0, -1) if members.count(m)), None)
            hint = f"; the nearest shorter length that has some is {nearest}" if nearest else ""
            raise BadInput(f"the set has no members of length {n}{hint}")
        return (trusted(members.draw(n, rng)) for _ in range(k))

    def sample(self, n: int, seed: int | None = None) -> Permutation:
        """One exactly uniform member of length n, by the recursive method.

        >>> from permgf import Av
        >>> Av(132).sample(500, seed=1) in Av(132)
        True
        """
        return next(self.samples(n, 1, seed))

    def to_permuta(self) -> Any:
        """Permuta's `Av`, for a set that only avoids classical, vincular and mesh patterns.

        >>> from permgf import Av
        >>> print(Av(132).to_permuta())
        Av(021)
        """
        from permuta import Av, MeshPatt

        patterns = self._expression.patterns if isinstance(self._expression, ex.Avoid) else ()
        meshes = [pattern for pattern in patterns if not isinstance(pattern, Barred)]
        if not meshes or len(meshes) < len(patterns):
            raise OutsideMethod("Permuta's Av holds only classical and mesh patterns")
        perms = [trusted(mesh.perm).to_permuta() for mesh in meshes]
        return Av(
            [MeshPatt(p, m.cells) if m.cells else p for p, m in zip(perms, meshes, strict=True)]
        )
