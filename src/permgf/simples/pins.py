"""Whether a class holds arbitrarily long proper pin sequences.

A proper pin sequence is a word of directions that alternate between horizontal and vertical.
Each pin lies beyond all earlier pins in its direction, and between the previous pin and the
rest. An automaton reads the word and tracks which patterns the chosen pins can form; the
class holds arbitrarily long sequences exactly if a cycle avoids every basis element.

This is the approach of Bassino, Bouvel, Pierrot and Rossin (Adv. Appl. Math. 64, 2015), with
the patterns themselves as states in place of their pin words.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from permgf.perms.basics import Perm, delete, insert
from permgf.perms.decomposition import is_simple
from permgf.runtime.limits import progress

_TURNS = {"L": "UD", "R": "UD", "U": "LR", "D": "LR"}


def _add_pin(perm: Perm, previous: str, direction: str, behind: int) -> Perm:
    """Add a pin that is outermost in `direction`, and `behind` entries short in `previous`."""
    n = len(perm)
    place = {direction: 0, previous: behind}
    column = place["L"] if "L" in place else n - place["R"]
    row = place["D"] if "D" in place else n - place["U"]
    return insert(perm, column, row)


def _stages(basis: Iterable[Perm]) -> dict[Perm, int]:
    """Number the patterns that are left of a basis element when its last pins are removed."""
    found = dict.fromkeys([(), *basis])
    pending = list(found)[1:]
    while pending:
        perm = pending.pop()
        n = len(perm)
        for position in {0, n - 1, perm.index(1), perm.index(n)}:
            near_edge = min(position, n - 1 - position) + min(
                perm[position] - 1, n - perm[position]
            )
            if near_edge <= 1 and (rest := delete(perm, position)) not in found:
                found[rest] = None
                pending.append(rest)
    return {perm: i for i, perm in enumerate(found)}


class _Reading(NamedTuple):
    """Bit sets of the patterns that can be formed without the last pin, and with it."""

    direction: str
    without: int
    ending: int


def endless_word(basis: Sequence[Perm]) -> str | None:
    """A word whose repetitions all avoid the basis, or None if the class has no such word.

    >>> endless_word([(3, 2, 1)]) is None, endless_word([(1, 3, 2)]) is None
    (False, True)
    """
    stages = _stages(basis)
    perms = list(stages)
    complete = sum(1 << stages[perm] for perm in set(basis))
    grown: dict[tuple[str, str, int, int], int] = {}

    def grow(previous: str, direction: str, behind: int, patterns: int) -> int:
        key = previous, direction, behind, patterns
        if key not in grown:
            lowest = patterns & -patterns
            if patterns == lowest:
                perm = _add_pin(perms[lowest.bit_length() - 1], previous, direction, behind)
                grown[key] = 1 << stages[perm] if patterns and perm in stages else 0
            else:
                grown[key] = 0
                while patterns:
                    lowest = patterns & -patterns
                    grown[key] |= grow(previous, direction, behind, lowest)
                    patterns ^= lowest
        return grown[key]

    def following(at: _Reading) -> Iterator[_Reading]:
        for turn in _TURNS[at.direction]:
            ending = grow(at.direction, turn, 0, at.without) | grow(
                at.direction, turn, 1, at.ending
            )
            if not ending & complete:
                yield _Reading(turn, at.without | at.ending, ending)

    # A reading with more patterns than one that leads to no cycle leads to none either.
    hopeless: dict[tuple[str, int], list[int]] = {}
    # Every endless word turns horizontal, and its tails avoid the basis too.
    for first in "LR":
        path = {(start := _Reading(first, 1, 0)): following(start)}
        while path:
            last = next(reversed(path))
            reading = next(path[last], None)
            if reading is None:
                del path[last]
                hopeless.setdefault((last.direction, last.ending), []).append(last.without)
                progress("searching for pin sequences")
            elif reading in path:
                return "".join(step.direction for step in list(path)[list(path).index(reading) :])
            elif all(
                known & ~reading.without
                for known in reversed(hopeless.get((reading.direction, reading.ending), ()))
            ):
                path[reading] = following(reading)
    return None


def pin_simple(word: str, length: int) -> Perm:
    """A simple with `length` or `length` - 1 entries among the pins of the repeated word.

    A proper pin sequence is simple, or becomes so without its first or second pin (Brignall,
    Huczynska and Vatter, "Decomposing simple permutations").
    """
    perm: Perm = (1,)
    for i in range(1, length):
        perm = _add_pin(perm, word[(i - 1) % len(word)], word[i % len(word)], 1)
    return next(filter(is_simple, [perm, *(delete(perm, i) for i in range(length))]))
