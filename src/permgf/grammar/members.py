"""The members of a set that has a system: all of a length, or a uniformly random one."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any

from permgf.algebra.systems.series import integers, solve
from permgf.engines.inflations.specification import Specification
from permgf.grammar.ranking import Ranking
from permgf.perms.basics import Perm
from permgf.perms.symmetries import image
from permgf.runtime.limits import progress
from permgf.sets.strata import Stratum


class _Counts(dict[int, list[int]]):
    """The terms of one grammar's symbols, converted to Python's integers when first used."""

    def __init__(self, series: dict[int, Any], offset: int, length: int) -> None:
        self.series, self.offset, self.length = series, offset, length

    def __missing__(self, symbol: int) -> list[int]:
        terms = self[symbol] = integers(self.series[self.offset + symbol], self.length)
        return terms


class Members:
    """Lists and samples the members of each length up to `longest`."""

    def __init__(self, specification: Specification, longest: int) -> None:
        self.strata, self.longest = specification.strata, longest
        sides = specification.system.sides
        series = solve(sides, range(len(sides)), longest + 1)
        self.rankings = {
            key: Ranking(grammar, _Counts(series, specification.offsets[key], longest + 1))
            for key, grammar in specification.grammars.items()
        }

    def _parts(self, length: int) -> Iterator[tuple[int, Stratum, Ranking, list[int]]]:
        """For each stratum and state: how many members it has, and the symbols that hold them."""
        for stratum in self.strata:
            own = self.rankings[stratum.condition, stratum.group]
            for state, symbols in own.grammar.accepting.items():
                exact = 0
                for group, weight in stratum.groups:
                    ranking = self.rankings[stratum.condition, group]
                    for symbol in ranking.grammar.accepting.get(state, ()):
                        exact += weight * ranking.counts[symbol][length]
                if exact:
                    yield exact, stratum, own, symbols

    def count(self, length: int) -> int:
        return sum(part[0] for part in self._parts(length))

    def all(self, length: int) -> Iterator[Perm]:
        for _, stratum, ranking, symbols in self._parts(length):
            for symbol in symbols:
                for rank in range(ranking.counts[symbol][length]):
                    if not rank % 1024:
                        progress("listing members")
                    perm = ranking.permutation((symbol, length, rank))
                    if all(image(g, perm) != perm for g in stratum.lacking):
                        yield perm

    def draw(self, length: int, rng: random.Random) -> Perm:
        """A part is drawn by its exact size; inside it, those with more symmetry are redrawn."""
        parts = list(self._parts(length))
        _, stratum, ranking, symbols = parts[_weighted([part[0] for part in parts], rng)[0]]
        while True:
            progress("sampling")
            index, rank = _weighted([ranking.counts[symbol][length] for symbol in symbols], rng)
            perm = ranking.permutation((symbols[index], length, rank))
            if all(image(g, perm) != perm for g in stratum.lacking):
                return perm


def _weighted(weights: list[int], rng: random.Random) -> tuple[int, int]:
    """An index with probability in proportion to its weight, and a uniform rank below that."""
    rank, index = rng.randrange(sum(weights)), 0
    while rank >= weights[index]:
        rank -= weights[index]
        index += 1
    return index, rank
