"""Making sets in Python: the same forms as in the set language."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NoReturn

from permgf.api.sets import Set
from permgf.language import parser
from permgf.language.objects import is_permuta_class, to_patterns
from permgf.perms.patterns import Mesh
from permgf.runtime.errors import BadInput
from permgf.sets import expressions as ex


def parse(text: Any) -> Set:
    """Read the set language. A set, or one of Permuta's classes, is taken as it is.

    >>> parse("2413 3142 involutions")
    parse('Av(2413, 3142) & involution')
    """
    if isinstance(text, Set):
        return text
    if is_permuta_class(text):
        return Av(text)
    if not isinstance(text, str):
        raise BadInput(f"expected a set or its text, not {text!r:.60}")
    return Set(parser.parse_set(text))


def Av(*patterns: Any) -> Set:
    """The permutations that avoid all these patterns (Lemma 4.1).

    A pattern is an integer, text, a sequence, a `mesh`, or one of Permuta's.

    >>> Av(132, "1-23", [4, 3, 2, 1])
    parse('Av(132, 4321, 1-23)')
    """
    return Set(ex.avoid(to_patterns(patterns)))


def Closure(*simples: Any) -> Set:
    """The substitution closure of some simples, or of one class (section 2 of the paper).

    >>> Closure(2413).terms(5), Closure(Av(132)).terms(5)
    ([1, 2, 6, 23, 102], [1, 2, 6, 22, 90])
    """
    if len(simples) == 1 and (isinstance(simples[0], Set) or hasattr(simples[0], "basis")):
        return Set(parser.closure_of_class(parse(simples[0])._expression))
    if not (patterns := to_patterns(simples)):
        raise BadInput("Closure needs at least one simple")
    return Set(parser.closure_of_patterns(patterns))


@dataclass(frozen=True, eq=False)
class _Copies:
    pattern: Mesh
    modulus: int | None = None

    def _test(self, relation: str, value: object) -> Set:
        if not isinstance(value, int):
            raise BadInput(
                "copies(...) is compared with an integer; bracket it, as in (copies(12) < 3) & even"
            )
        return Set(parser.copies_test(self.pattern, relation, value, self.modulus))

    def __mod__(self, modulus: int) -> _Copies:
        if self.modulus is not None or not isinstance(modulus, int):
            raise BadInput("copies(...) takes one modulus, which is an integer")
        return replace(self, modulus=modulus)

    def __eq__(self, value: object) -> Set:  # type: ignore[override]
        return self._test("=", value)

    def __ne__(self, value: object) -> Set:  # type: ignore[override]
        return self._test("!=", value)

    def __lt__(self, value: int) -> Set:
        return self._test("<", value)

    def __le__(self, value: int) -> Set:
        return self._test("<=", value)

    def __gt__(self, value: int) -> Set:
        return self._test(">", value)

    def __ge__(self, value: int) -> Set:
        return self._test(">=", value)

    def __rand__(self, other: object) -> NoReturn:
        raise BadInput("& and | bind tighter than comparisons; write even & (copies(12) < 3)")

    __ror__ = __rand__


def copies(pattern: Any) -> _Copies:
    """The number of occurrences of a pattern. Compare it with an integer to get a set (Lemma 4.1).

    >>> (copies(132) == 1).terms(6), copies(21) % 3 == 0
    ([0, 0, 1, 5, 21, 84], parse('copies(21) % 3 = 0'))
    """
    patterns = to_patterns([pattern])
    if len(patterns) != 1:
        raise BadInput("copies counts exactly one pattern")
    return _Copies(parser.countable(patterns[0]))


even, odd = parse("even"), parse("odd")
even_length, odd_length = parse("even-length"), parse("odd-length")
alternating, up_down, down_up = parse("alternating"), parse("up-down"), parse("down-up")
dumont, derangement = parse("dumont"), parse("derangement")
sum_indecomposable, skew_indecomposable = parse("sum-indecomposable"), parse("skew-indecomposable")
simple, separable = parse("simple"), parse("separable")
involution, centrosymmetric = parse("involution"), parse("centrosymmetric")
persymmetric, quarter_turn = parse("persymmetric"), parse("quarter-turn")
