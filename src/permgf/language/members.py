"""Reading a list of all the short members of a set, with one permutation on each line."""

from __future__ import annotations

import re

from permgf.language.one_line import parse_permutation
from permgf.perms.basics import Perm, notation
from permgf.runtime.errors import BadInput

_LONGEST = 14  # all the members of a greater length would be too many, for all but tiny sets
_DIGITS = "123456789"
_EMPTY = re.compile(r"(?i)(perm(utation)?)?[\s(\[{]*[)\]}][\s)\]}]*,?|ε|ϵ|∅")


def _entries(line: str, number: int) -> Perm:
    """Spreadsheets pad a row with separators, and Python ends a line of a list with a comma."""
    if line.isascii() and line.isdigit() and _DIGITS.startswith("".join(sorted(line))):
        return tuple(map(int, line))  # most lines are like this, and the parser is far slower
    try:
        return parse_permutation(line.rstrip(",;\t "))
    except BadInput as error:
        shown = line if len(line) <= 40 else f"{line[:40]}..."
        raise BadInput(f"line {number} is no permutation ({shown!r}): {error.cause}") from None


def read_members(text: str) -> list[list[Perm]]:
    """Those of each length from 1 on. Blank lines, the empty permutation and # comments pass.

    A list must be whole, since what it lacks is taken to be outside the set.

    >>> read_members("1\\n12\\n2 1")
    [[(1,)], [(1, 2), (2, 1)]]
    """
    lines: dict[Perm, int] = {}
    for number, whole in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        line = whole.partition("#")[0].strip()
        if not line.strip(",;") or _EMPTY.fullmatch(line):
            continue
        if (perm := _entries(line, number)) in lines:
            raise BadInput(f"line {number} repeats {notation(perm)}, from line {lines[perm]}")
        if len(perm) > _LONGEST:
            raise BadInput(
                f"line {number} has {len(perm)} entries, and members may have {_LONGEST} at most"
            )
        lines[perm] = number
    if not lines:
        raise BadInput("there is no permutation in the list; it takes one on each line")
    levels: list[list[Perm]] = [[] for _ in range(max(map(len, lines)))]
    for perm in lines:
        levels[len(perm) - 1].append(perm)
    if missing := [str(length) for length, level in enumerate(levels, 1) if not level]:
        raise BadInput(
            f"the length {', '.join(missing)} is missing: the list has members of length "
            f"{len(levels)}, and needs all those of each length from 1"
        )
    return levels
