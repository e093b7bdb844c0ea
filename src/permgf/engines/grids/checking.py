"""Testing a rule by enumeration: it must make each member of its grid once, with the right counts.

The members are found from the definition of a grid, with no use of placement or tidying.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, count, product
from operator import mul

from permgf.engines.grids.database import Choice
from permgf.engines.grids.exemptions import region_of
from permgf.engines.grids.rules import Case, Node, layout
from permgf.grammar.rules import Cut, Sites
from permgf.gridded.grids import STEP, Grid, Gridded, gridded_image
from permgf.gridded.layouts import Picture, assemble, cut, permutation
from permgf.gridded.queries import Query
from permgf.perms.basics import insert, inverse
from permgf.perms.containment import occurrences
from permgf.perms.symmetries import Group
from permgf.runtime.limits import progress

_LEAST = 4  # a rule that the members meet only late is still tested this far
Tally = tuple[tuple[int, ...], tuple[int, ...]]  # the regions, and the marks


def copies(query: Query, member: Gridded) -> int:
    (perm, cells), found = member, 0
    for chosen in occurrences(perm, query.perm):
        if tuple([cells[i] for i in chosen]) == query.cells:
            boxes = (
                (
                    cell // STEP + sum(i < j for i in chosen),
                    cell % STEP + sum(perm[i] < perm[j] for i in chosen),
                )
                for j, cell in enumerate(cells if query.shading else ())
                if j not in chosen
            )
            found += not any(query.shading[x] >> y & 1 for x, y in boxes)
    return found


@lru_cache(maxsize=256)
def _avoiders(grid: Grid, size: int) -> frozenset[Gridded]:
    """An obstruction inside a longer one would be inside one with an entry less."""
    if not size:
        return frozenset({((), ())})
    shorter, found = _avoiders(grid, size - 1), set()
    for perm, cells in shorter:
        progress(f"testing the rules at length {size}")
        rows = sorted(cell % STEP for cell in cells)
        for cell in grid.cells:
            if not cells or cell // STEP >= cells[-1] // STEP:
                below = sum(row < cell % STEP for row in rows)
                for value in range(below, below + rows.count(cell % STEP) + 1):
                    longer, where = insert(perm, size - 1, value), (*cells, cell)
                    if (longer, where) not in grid.obstructions and all(
                        (
                            tuple([v - (v > gone) for v in longer if v != gone]),
                            where[:i] + where[i + 1 :],
                        )
                        in shorter
                        for i, gone in enumerate(longer[:-1])
                    ):
                        found.add((longer, where))
    return frozenset(found)


def members(grid: Grid, group: Group, size: int) -> list[Gridded]:
    width, height = grid.width, grid.height
    found = sorted(_avoiders(grid, size))
    return [m for m in found if all(gridded_image(g, width, height, m) == m for g in group if g)]


def _tally(node: Node, member: Gridded) -> Tally:
    entries = [member[1].count(cell) for cell in node.grid.cells]
    regions = (sum(map(mul, region, entries)) // len(node.group) for region in node.regions)
    if node.exempt:
        return (len(region_of(node).counted(member)),), ()
    marks = (sum(c * copies(query, member) for query, c in mark.form) for mark in node.marks)
    return tuple(regions), tuple(marks)


def _picture(grid: Grid, member: Gridded, names: Iterator[int]) -> Picture:
    (perm, cells), own = member, [next(names) for _ in member[0]]
    upwards = [position - 1 for position in inverse(perm)]
    return Picture(
        [[own[i] for i, cell in enumerate(cells) if cell // STEP == k] for k in range(grid.width)],
        [[own[i] for i in upwards if cells[i] % STEP == k] for k in range(grid.height)],
    )


def _gridded(picture: Picture) -> Gridded:
    row_of = {name: k for k, row in enumerate(picture.rows) for name in row}
    cells = (k * STEP + row_of[name] for k, column in enumerate(picture.columns) for name in column)
    return permutation(picture), tuple(cells)


def _cut_at_sites(
    fused: Node, picture: Picture, way: Cut, sites: Sites
) -> Iterator[tuple[Gridded, Tally]]:
    ((axis, strip, _),) = way.lines
    line, names = picture[axis][strip], list(chain(*picture.columns))
    counted = [line.index(names[i]) for i in region_of(fused).counted(_gridded(picture))]
    at_the_end = [len(line) * sites.side] * (not (sites.lacks_an_end and line))
    for first in [*(place + 1 - sites.side for place in counted), *at_the_end]:
        ahead = sum(place < first for place in counted)
        sides = zip(way.before, way.after, strict=True)
        regions = tuple(ahead * a + (len(counted) - ahead) * b for a, b in sides)
        yield _gridded(cut(picture, way.lines, first)), (regions, ())


def _made(case: Case, size: int) -> Iterator[tuple[Gridded, Tally]]:
    parts, gains, feeds, weights, how, _ = case
    scales = [1] if isinstance(how, Cut) else [len(factor.copies) for factor in how.factors]
    rest, names = size - case.entries, count()
    way = how if isinstance(how, Cut) else layout(how)
    for sizes in product(range(rest + 1), repeat=len(parts)):
        if sum(map(mul, sizes, scales)) != rest:
            continue
        each = [
            [(_picture(p.grid, m, names), _tally(p, m)) for m in members(p.grid, p.group, n)]
            for p, n in zip(parts, sizes, strict=True)
        ]
        for chosen in product(*each):
            pictures, regions, marks = [picture for picture, _ in chosen], gains, weights
            for (_, (own, counts)), feed in zip(chosen, feeds, strict=True):
                marks = tuple(map(int.__add__, marks, counts))
                for n, row in zip(own, feed, strict=True):
                    regions = tuple(old + n * c for old, c in zip(regions, row, strict=True))
            if not isinstance(way, Cut):
                yield _gridded(assemble(way, pictures, names)), (regions, marks)
                continue
            if way.sites is not None:
                yield from _cut_at_sites(parts[0], pictures[0], way, way.sites)
                continue
            length = sum(map(mul, way.length, chosen[0][1][0]))
            for first in range(length + 1):
                sides = zip(regions, way.before, way.after, strict=True)
                yield (
                    _gridded(cut(pictures[0], way.lines, first)),
                    (
                        tuple(n + first * a + (length - first) * b for n, a, b in sides),
                        tuple(
                            v + (length - first) * s for v, s in zip(marks, way.slopes, strict=True)
                        ),
                    ),
                )


def check(node: Node, choice: Choice, depth: int, length: int) -> bool:
    """Whether the rule is right for all that it adds to members of up to this length.

    `depth` entries are placed before it is first used.
    """

    def seen(found: Iterable[tuple[Gridded, Tally]]) -> list[tuple[Gridded, Tally]]:
        kept = []
        for member, (regions, counts) in found:
            pairs = list(zip(node.marks, counts, strict=True))
            if not any(mark.fatal and n > (mark.room or 0) for mark, n in pairs):
                values = (
                    n % m.modulus if m.modulus else n if m.room is None else min(n, m.room + 1)
                    for m, n in pairs
                )
                kept.append((member, (regions, tuple(values))))
        return sorted(kept)

    def holds(size: int) -> bool:
        own = ((member, _tally(node, member)) for member in members(node.grid, node.group, size))
        added, taken = (
            [item for case in choice.cases if case.sign == sign for item in _made(case, size)]
            for sign in (1, -1)
        )
        return seen(chain(own, taken)) == seen(added)

    return all(map(holds, range(max(length - depth, min(length, _LEAST)) + 1)))
