"""The member of a given rank, by the recursive method of Nijenhuis and Wilf."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from permgf.engines.inflations.shapes import Shape
from permgf.engines.inflations.symbols import Grammar, State, Union
from permgf.perms.basics import Perm, block_floors
from permgf.perms.symmetries import image

Choice = tuple[int, int, int]  # a symbol, a size, and a rank among its objects of that size
_Split = tuple[int, int | tuple[Shape, ...], int, int]  # weight, rule, and the block's size
_SHORT = 24  # up to this size, splits are tabulated, which makes listing fast


class Ranking:
    """Numbers the objects of each symbol and size from 0. `counts[symbol][size]` is how many."""

    def __init__(self, grammar: Grammar, counts: Mapping[int, Sequence[int]]) -> None:
        self.grammar, self.counts = grammar, counts
        self._tables: dict[tuple[int, int], tuple[list[int], list[_Split]]] = {}

    def _splits(self, symbol: int, size: int) -> Iterator[_Split]:
        counts, products = self.counts, []
        for before, block in self.grammar.rules[symbol]:
            if isinstance(before, int):
                products.append((before, block, counts[before], counts[block]))
            else:
                yield len(before) * counts[block][size], before, block, size
        # Lopsided splits are the likely ones, so work inwards from both ends.
        for small in range(1, size // 2 + 1):
            for part in (small, size - small) if 2 * small < size else (small,):
                for before, block, left, right in products:
                    if left[size - part] and right[part]:
                        yield left[size - part] * right[part], before, block, part

    def _split(self, symbol: int, size: int, rank: int) -> tuple[_Split, int]:
        if size <= _SHORT:
            if (symbol, size) not in self._tables:
                splits = list(self._splits(symbol, size))
                self._tables[symbol, size] = [0, *accumulate(s[0] for s in splits)], splits
            starts, splits = self._tables[symbol, size]
            index = bisect_right(starts, rank) - 1
            return splits[index], rank - starts[index]
        for split in self._splits(symbol, size):
            if rank < split[0]:
                return split, rank
            rank -= split[0]
        raise AssertionError("a rank is out of range")

    def resolve(self, symbol: int, size: int, rank: int) -> Choice:
        """From a union to one of its states."""
        union = self.grammar.symbols[symbol]
        for symbol in union.members if isinstance(union, Union) else ():
            if rank < self.counts[symbol][size]:
                break
            rank -= self.counts[symbol][size]
        return symbol, size, rank

    def inflation(self, symbol: int, size: int, rank: int) -> tuple[Shape, list[Choice]]:
        """The shape of an object, and the choice for each orbit that it has taken in."""
        orbits = []
        while True:
            (_, before, block, part), rank = self._split(symbol, size, rank)
            rank, inner = divmod(rank, self.counts[block][part])
            orbits.append(self.resolve(block, part, inner))
            if not isinstance(before, int):
                return before[rank], orbits[::-1]
            symbol, size = before, size - part

    def length(self, symbol: int, size: int) -> int:
        state = self.grammar.symbols[symbol]
        assert isinstance(state, State)
        return size // len(state.states)

    def permutation(self, choice: Choice) -> Perm:
        result = [0] * self.length(*choice[:2])
        # A task fills a block at (start, floor), or copies a filled block to an image of it.
        tasks: list[tuple[Choice | tuple[int, int, int, int], int, int]] = [(choice, 0, 0)]
        while tasks:
            task, start, floor = tasks.pop()
            if len(task) == 4:
                source, base, length, symmetry = task
                block = tuple([value - base for value in result[source : source + length]])
                result[start : start + length] = [floor + v for v in image(symmetry, block)]
            elif self.grammar.units.get(task[0]) == task[1]:
                result[start] = floor + 1
            else:
                shape, choices = self.inflation(*task)
                lengths = [0] * len(shape.skeleton)
                for orbit, (symbol, size, _) in zip(shape.orbits, choices, strict=True):
                    for position, _ in orbit.blocks:
                        lengths[position] = self.length(symbol, size)
                starts = list(accumulate(lengths, initial=start))
                floors = [floor + below for below in block_floors(shape.skeleton, lengths)]
                for orbit, inner in zip(shape.orbits, choices, strict=True):
                    (first, _), *images = orbit.blocks
                    for position, symmetry in images:
                        copy = starts[first], floors[first], lengths[first], symmetry
                        tasks.append((copy, starts[position], floors[position]))
                    tasks.append((inner, starts[first], floors[first]))
        return tuple(result)
