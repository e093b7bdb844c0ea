"""Patterns and permutations given as Python values, Permuta's among them.

Permuta's objects are recognised by their attributes, so that it need not be installed.
"""

from __future__ import annotations

from collections.abc import Iterable
from operator import index
from typing import Any

from permgf.language import values
from permgf.language.one_line import parse_permutation, parse_word
from permgf.language.parser import parse_patterns, parse_word_patterns
from permgf.perms.basics import Perm
from permgf.perms.patterns import Barred, Mesh, Pattern
from permgf.runtime.errors import BadInput
from permgf.runtime.limits import require
from permgf.runtime.numbers import decimal
from permgf.sets.expressions import Expression, conjunction
from permgf.words.families import Family, Word


def is_permuta_class(value: Any) -> bool:
    return type(value).__module__.startswith("permuta.") and (
        hasattr(value, "basis") or type(value).__name__.endswith("Basis")
    )


def to_permutation(value: Any) -> Perm:
    """
    >>> to_permutation(2413), to_permutation([1, 0])
    ((2, 4, 1, 3), (2, 1))
    """
    if isinstance(value, str | int):
        return parse_permutation(value if isinstance(value, str) else decimal(value))
    try:
        entries = [index(entry) for entry in value]
    except TypeError:
        raise BadInput(f"a permutation is a sequence of integers, not {value!r:.60}") from None
    return values.permutation(entries)


def to_word(value: Any) -> Word:
    """
    >>> to_word("0102"), to_word([1, 12])
    ((0, 1, 0, 2), (1, 12))
    """
    if isinstance(value, str | int):
        return parse_word(value if isinstance(value, str) else decimal(value))
    try:
        return tuple(index(letter) for letter in value)
    except TypeError:
        raise BadInput(f"a word is a sequence of integers, not {value!r:.60}") from None


def to_word_patterns(given: Iterable[Any], family: Family) -> Expression:
    """The condition that a word avoids them. Each is text, an integer or a sequence of letters."""
    texts = (item if isinstance(item, str) else str(list(to_word(item))) for item in given)
    return conjunction(parse_word_patterns(text, family) for text in texts)


def _pattern(value: Any, cells: Iterable[Any] = ()) -> Mesh:
    perm = to_permutation(value)
    if not perm:
        raise BadInput("a pattern needs at least one entry")
    require("pattern_length", len(perm), "the pattern's length")
    try:
        pairs = [(index(column), index(row)) for column, row in cells]
    except (TypeError, ValueError):
        raise BadInput("a cell is a pair of integers (column, row)") from None
    return values.mesh(perm, pairs)


def mesh(perm: Any, *cells: tuple[int, int]) -> Mesh:
    """A mesh pattern (Brändén and Claesson): no other entry may lie in a cell (column, row).

    >>> print(mesh(132, (0, 0), (2, 3)))
    mesh(132, (0,0), (2,3))
    """
    return _pattern(perm, cells)


def to_patterns(given: Iterable[Any], depth: int = 0) -> list[Pattern]:
    """Each value is a pattern, or a collection of them.

    >>> [str(pattern) for pattern in to_patterns([132, "1-23", [(2, 1), (1, 2)]])]
    ['132', '1-23', '21', '12']
    """
    require("nesting", depth, "the depth of lists")
    items = list(given)
    if items and all(isinstance(item, int) for item in items):
        return parse_patterns(", ".join(map(decimal, items)))
    patterns: list[Pattern] = []
    for item in items:
        if isinstance(item, Mesh | Barred):
            patterns.append(item)
        elif isinstance(item, str | int):
            patterns += parse_patterns(item if isinstance(item, str) else decimal(item))
        elif hasattr(item, "shading") and hasattr(item, "pattern"):
            patterns.append(_pattern(item.pattern, item.shading))
        elif is_permuta_class(item):
            patterns += to_patterns(getattr(item, "basis", item), depth + 1)
        elif not isinstance(item, Iterable):
            raise BadInput(f"{item!r:.60} is not a pattern")
        else:
            inner = list(item)
            numbers = all(hasattr(entry, "__index__") for entry in inner)
            if numbers and max(inner, default=0) < max(10, len(inner) + 1):
                patterns.append(_pattern(inner))
            else:
                patterns += to_patterns(inner, depth + 1)
    return patterns
