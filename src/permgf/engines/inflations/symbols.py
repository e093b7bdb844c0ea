"""An unambiguous grammar for a set of permutations, and its equations."""

from __future__ import annotations

from typing import NamedTuple

from permgf.algebra.systems.equations import Equation, add_term
from permgf.engines.inflations.shapes import Shape
from permgf.perms.symmetries import Group
from permgf.properties.numbered import Numbered


class State(NamedTuple):
    """The permutations of one kind that `stabiliser` fixes and whose images have these states.

    Each stands for all its images under the grammar's group, so its size is its length times
    the index of the stabiliser. With inversion, these are the paper's h and p.
    """

    stabiliser: Group
    kind: str  # sum, skew or simple; 1 counts as simple
    states: tuple[int, ...]


class Union(NamedTuple):
    """A choice between states."""

    members: tuple[int, ...]


class Grammar(NamedTuple):
    """Symbols are numbered. A symbol that is neither a state nor a union is a partial inflation.

    A rule (before, block) extends the partial inflation `before` by an orbit of blocks from
    `block`. If `before` is a tuple of shapes, the rule begins an inflation of any one of them.
    """

    automaton: Numbered
    group: Group
    symbols: list[State | Union | None]
    rules: list[list[tuple[int | tuple[Shape, ...], int]]]
    units: dict[int, int]  # the symbols that hold the permutation 1, with its size there
    accepting: dict[int, list[int]]  # the symbols of the members, by their automaton's state


def equations(grammar: Grammar, offset: int = 0) -> list[Equation]:
    """The equation of each symbol's generating function, with unknowns numbered from `offset`."""
    result = []
    for number, (symbol, rules) in enumerate(zip(grammar.symbols, grammar.rules, strict=True)):
        equation: Equation = {}
        if number in grammar.units:
            equation[-grammar.units[number],] = 1
        if isinstance(symbol, Union):
            equation = {(member + offset,): 1 for member in symbol.members}
        for before, block in rules:
            if isinstance(before, int):
                add_term(equation, (before + offset, block + offset), 1)
            else:
                add_term(equation, (block + offset,), len(before))
        result.append(equation)
    return result
