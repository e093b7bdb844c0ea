"""Splitting obstructions that lie in two parts which share no line.

Either the one part avoids a half, or the other avoids all halves that go with it. So by inclusion
and exclusion, G = G[half] + G[others] - G[half, others].
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from permgf.engines.grids import placement
from permgf.engines.grids.database import Inapplicable, RuleDatabase
from permgf.engines.grids.moves import phrases
from permgf.engines.grids.placement import Sketch
from permgf.engines.grids.rules import Case, Node
from permgf.engines.grids.settings import Setting
from permgf.gridded.derivations import as_lists, as_pair
from permgf.gridded.grids import Cell, Grid, Gridded, with_obstructions
from permgf.gridded.notation import pattern_text
from permgf.perms.basics import standardise


def _within(pattern: Gridded, cells: Collection[Cell]) -> Gridded:
    """The pattern of the entries in these cells."""
    kept = [(value, cell) for value, cell in zip(*pattern, strict=True) if cell in cells]
    return standardise([value for value, _ in kept]), tuple(cell for _, cell in kept)


def _halves(grid: Grid, part: Collection[Cell]) -> list[tuple[Gridded, Gridded]]:
    """Of each obstruction that lies partly in these cells, and partly outside them."""
    inside, outside = set(part), set(grid.cells).difference(part)
    return sorted(
        (_within(pattern, inside), _within(pattern, outside))
        for pattern in grid.obstructions
        if not inside.isdisjoint(pattern[1]) and not outside.isdisjoint(pattern[1])
    )


def _avoiding(grid: Grid, more: list[Gridded]) -> list[Sketch]:
    smaller = with_obstructions(grid.cells, grid.obstructions, more)
    return [placement.untouched(grid)._replace(grid=smaller)]


class Splitting(NamedTuple):
    """`half` is what some obstructions have in the cells `part`."""

    part: tuple[Cell, ...]
    half: Gridded
    separating: bool = True

    def others(self, grid: Grid) -> list[Gridded]:
        """What those obstructions have outside the part."""
        return [other for half, other in _halves(grid, self.part) if half == self.half]

    def cases(self, node: Node, database: RuleDatabase, nested: bool) -> Iterator[Case]:
        grid = node.grid
        if not node.is_plain or self.part not in placement.apart(grid):
            raise Inapplicable
        if not (others := self.others(grid)):
            raise Inapplicable
        for k, more in enumerate(([self.half], others, [self.half, *others])):
            sketches = partial(_avoiding, grid, more)
            for case in database.divided(node, (self, k), sketches, self.separating, nested):
                yield case._replace(sign=-1 if k == 2 else 1)

    def as_data(self, node: Node) -> dict[str, Any]:
        part = [as_pair(cell) for cell in self.part]
        return {"kind": "split", "part": part, "half": as_lists(node.grid, self.half)}

    def words(self, node: Node, cases: Sequence[Case], names: Mapping[Node, str]) -> str:
        half = pattern_text(node.grid, self.half)
        others = ", ".join(pattern_text(node.grid, other) for other in self.others(node.grid))
        first, second, both = (phrases.product(case, names) for case in cases)
        return f"avoiding {half} -> {first}; or avoiding {others} -> {second}; less both -> {both}"


def candidates(node: Node, setting: Setting) -> list[Splitting]:
    """The shortest half in the smallest part."""
    if not setting.splitting or len(parts := placement.apart(node.grid)) < 2:
        return []
    part = min(parts, key=len)
    halves = (half for half, _ in _halves(node.grid, part))
    return [Splitting(part, min(halves, key=lambda half: len(half[0])), setting.separating)]
