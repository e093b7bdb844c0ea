"""Fusing two neighbouring columns, or rows, that behave like one that is cut anywhere."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from permgf.gridded.grids import STEP, Cell, Grid
from permgf.gridded.layouts import Layout, Line, Strips
from permgf.perms.symmetries import COMPLEMENT, IDENTITY, INVERSE, REVERSE, Group


class Fusion(NamedTuple):
    """A member of the old grid is one of `grid`, with the first of `lines` cut anywhere.

    The other lines are its images, and are cut to match. `fused` has the new cell of each old
    one. `before` and `after` say for each old cell in how many lines it lies on that side of
    the cut. `last` lists the cells after the first cut.
    """

    grid: Grid
    lines: tuple[Line, ...]
    fused: tuple[Cell, ...]
    before: tuple[int, ...]
    after: tuple[int, ...]
    last: tuple[Cell, ...]


def _index(axis: int, cell: Cell) -> int:
    return cell % STEP if axis else cell // STEP


def _merged(axis: int, strip: int, cell: Cell) -> Cell:
    return cell - (_index(axis, cell) > strip) * (1 if axis else STEP)


def _fused(grid: Grid, axis: int, strip: int) -> Grid | None:
    moved = {cell: _merged(axis, strip, cell) for cell in grid.cells}
    first, second = (
        [moved[cell] for cell in grid.cells if _index(axis, cell) == k] for k in (strip, strip + 1)
    )
    if first != second:
        return None
    to = moved.__getitem__
    for cell in first:  # the quickest tell: a cell's pairs lie across the cut too
        other = cell + (1 if axis else STEP)
        for perm, across in (
            ((1, 2), (cell, other)),
            ((2, 1), (other, cell) if axis else (cell, other)),
        ):
            if (
                len(
                    {
                        (perm, at) in grid.obstructions
                        for at in ((cell, cell), across, (other, other))
                    }
                )
                > 1
            ):
                return None
    merged = frozenset([(perm, tuple(map(to, cells))) for perm, cells in grid.obstructions])
    # An obstruction with k entries in the line can be cut in k + 1 ways, and all must be there.
    ways = sum(cells.count(cell) for _, cells in merged for cell in first) + len(merged)
    return (
        Grid(tuple(sorted(set(moved.values()))), merged) if ways == len(grid.obstructions) else None
    )


def fusions(grid: Grid, group: Group) -> Iterator[Fusion]:
    sizes = grid.width, grid.height
    for start in [(axis, strip) for axis in (0, 1) for strip in range(sizes[axis] - 1)]:
        images = set()
        for g in group:
            axis = start[0] ^ (g & INVERSE)
            flipped = bool(g & (COMPLEMENT if axis else REVERSE))
            images.add(Line(axis, sizes[axis] - 2 - start[1] if flipped else start[1], flipped))
        lines = sorted(images)
        covered = {(axis, strip + k) for axis, strip, _ in lines for k in (0, 1)}
        if lines[0][:2] != start or len(covered) < 2 * len(lines):
            continue
        result: Grid | None = grid
        for axis, strip, _ in reversed(lines):
            result = result and _fused(result, axis, strip)
        if result is not None:
            cells = grid.cells
            for axis, strip, _ in reversed(lines):
                cells = tuple(_merged(axis, strip, cell) for cell in cells)
            before, after = (
                tuple(
                    sum(
                        _index(axis, cell) == strip + (flipped ^ side)
                        for axis, strip, flipped in lines
                    )
                    for cell in grid.cells
                )
                for side in (0, 1)
            )
            renumbered = (
                line._replace(
                    strip=line.strip - sum(other.axis == line.axis for other in lines[:k])
                )
                for k, line in enumerate(lines)
            )
            last = tuple(cell for cell in grid.cells if _index(start[0], cell) == start[1] + 1)
            yield Fusion(result, tuple(renumbered), cells, before, after, last)


def layouts(fusion: Fusion) -> tuple[Layout, Layout]:
    """From the old grid to the fused one; and back, with everything before the cuts."""
    joining: list[Strips] = []
    cutting: list[Strips] = []
    for axis, size in enumerate((fusion.grid.width, fusion.grid.height)):
        flips = {line.strip: line.flipped for line in fusion.lines if line.axis == axis}
        joined: list[tuple[tuple[int, int], ...]] = []
        halves: list[tuple[tuple[int, int], ...]] = []
        for k in range(size):
            old = (
                [((0, k),)] if k not in flips else [(), ((0, k),)] if flips[k] else [((0, k),), ()]
            )
            joined.append(tuple((0, len(halves) + j) for j in range(len(old))))
            halves += old
        joining.append(tuple(joined))
        cutting.append(tuple(halves))
    return Layout(((0, IDENTITY),), *joining), Layout(((0, IDENTITY),), *cutting)
