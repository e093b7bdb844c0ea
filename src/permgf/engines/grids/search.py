"""The search for a closed set of grids: each has a rule whose parts are all in the set."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from permgf.engines.grids import placement, rules
from permgf.engines.grids.fusion import Fusion, fusions
from permgf.engines.grids.placement import Sketch, Zone
from permgf.engines.grids.previews import preview
from permgf.engines.grids.rules import Case, Division, Node
from permgf.gridded.grids import Cell, Grid
from permgf.perms.symmetries import Group

_COMPARED = 3  # rules that fit, for one grid; looking at all of them gains nothing


class Choice(NamedTuple):
    """A rule: a placement in a zone, whose first case is that it is empty; or else a fusion."""

    zone: Zone | None
    cases: tuple[Case, ...]


Closed = dict[Node, Choice]


class Setting(NamedTuple):
    """Which rules a search may use. The flags are those of `rules.zones` and `rules.cuts`."""

    regions: int
    single: bool = False
    separating: bool = True
    nested: bool = True


class Explorer:
    """Works out each rule once, for all searches. `work` grows with what that has cost."""

    def __init__(self) -> None:
        self.work = 0
        self.opened: set[Grid] = set()
        self._sketches: dict[tuple[Grid, Group, Zone, Cell | None], list[Sketch]] = {}
        self._divisions: dict[tuple[Node, Zone, Cell | None], list[Division]] = {}
        self._cases: dict[tuple[Node, Zone, Cell | None, bool], list[Case]] = {}
        self._fusions: dict[tuple[Grid, Group], list[Fusion]] = {}
        self._previews: dict[tuple[Grid, Zone, Cell], tuple[int, int]] = {}
        self._cuts: dict[tuple[Node, bool], list[Case]] = {}

    def cases(self, node: Node, zone: Zone, cell: Cell | None, nested: bool) -> list[Case]:
        """Those in which the zone's furthest entry lies in the cell, or None for no entry."""
        if (
            found := self._cases.get(key := (node, zone, cell, nested or not node.regions))
        ) is None:
            self.work += 4
            divisions = self._divided(node._replace(regions=()), zone, cell)
            found = self._cases[key] = [rules.with_regions(node, d, nested) for d in divisions]
        return found

    def _divided(self, node: Node, zone: Zone, cell: Cell | None) -> list[Division]:
        grid, group, _, marks = node
        if (found := self._divisions.get((node, zone, cell))) is None:
            if (sketches := self._sketches.get((grid, group, zone, cell))) is None:
                if cell is None:
                    sketches = [placement.emptied(grid, group, zone)]
                else:
                    sketches = list(placement.placements(grid, group, zone, cell))
                self.work += len(grid.obstructions) * len(group)
                if marks:
                    self._sketches[grid, group, zone, cell] = sketches
            cost = 30 + 40 * sum(1 + len(mark.form) for mark in marks)
            self.work += sum(
                cost + len(sketch.grid.obstructions) * len(group) for sketch in sketches
            )
            divisions = (
                rules.divided(sketch, group, marks, zone.separating) for sketch in sketches
            )
            found = self._divisions[node, zone, cell] = [d for d in divisions if d is not None]
        return found

    def least(self, grid: Grid, zone: Zone, cell: Cell) -> tuple[int, int]:
        if (found := self._previews.get((grid, zone, cell))) is None:
            self.work += 5 * len(grid.cells)
            found = self._previews[grid, zone, cell] = preview(grid, zone, cell)
        return found

    def cuts(self, node: Node, nested: bool) -> list[Case]:
        if (node, nested) not in self._cuts:
            if (key := (node.grid, node.group)) not in self._fusions:
                self._fusions[key] = list(fusions(*key))
                self.work += len(self._fusions[key]) * len(node.grid.obstructions)
            self.work += len(self._fusions[key]) * (5 + 30 * sum(len(m.form) for m in node.marks))
            self._cuts[node, nested] = list(rules.cuts(node, self._fusions[key], nested))
        return self._cuts[node, nested]


def _size(node: Node) -> tuple[int, int]:
    return len(node.grid.cells), len(node.grid.obstructions) + sum(len(m.form) for m in node.marks)


class _Attempt:
    """One search, with a bound on the number of cells."""

    def __init__(self, explorer: Explorer, root: Node, setting: Setting, bound: int) -> None:
        self.explorer, self.root, self.setting, self.bound = explorer, root, setting, bound
        self.chosen: Closed = {}
        self.failed: set[Node] = set()
        self.needed: set[Node] = set()
        self.users: dict[Node, list[Node]] = {}

    def size(self, node: Node) -> tuple[int, int] | None:
        """Its cells and obstructions, after any fusions that it needs; None if it does not fit."""
        if node in self.failed or len(node.regions) > self.setting.regions:
            return None
        if len(node.grid.cells) <= self.bound:
            return _size(node)
        return min(
            filter(None, (self.size(case.parts[0]) for case in self.cuts(node))), default=None
        )

    def fits(self, cases: list[Case]) -> bool:
        return all(self.size(part) for case in cases for part in case.parts)

    def cuts(self, node: Node) -> list[Case]:
        return self.explorer.cuts(node, self.setting.nested) if self.setting.regions else []

    def zones(self, node: Node) -> list[Zone]:
        """Those that may fit, with the most promising first."""
        explorer, (regions, single, separating, _) = self.explorer, self.setting
        found = rules.zones(node.grid, node.group, single, separating)
        explorer.work += 2 * len(found)
        if len(node.group) > 1 or any(mark.fatal for mark in node.marks):
            return found  # symmetries and bans can remove cells that the preview keeps
        promise = {}
        for zone in found:
            sizes = []
            for cell in zone.cells:
                sizes.append(explorer.least(node.grid, zone, cell)[bool(regions)])
                if sizes[-1] > self.bound:
                    break
            else:
                promise[zone] = max(sizes), sum(sizes)
        return sorted(promise, key=promise.__getitem__)

    def choices(self, node: Node) -> Iterator[Choice]:
        explorer = self.explorer
        yield from (Choice(None, (case,)) for case in self.cuts(node) if self.fits([case]))
        if len(node.grid.cells) > self.bound:
            return
        for zone in self.zones(node):
            cases: list[Case] = []
            for cell in (*zone.cells, None):
                if not self.fits(more := explorer.cases(node, zone, cell, self.setting.nested)):
                    break
                cases = [*more, *cases] if cell is None else [*cases, *more]
            else:
                yield Choice(zone, tuple(cases))

    def best(self, node: Node) -> Choice | None:
        """The rule whose new grids have the fewest cells, and then the fewest obstructions."""
        best, least = None, (0, 0, 0)
        for choice in islice(self.choices(node), _COMPARED):
            sizes = list(filter(None, map(self.size, _parts(choice) - self.needed)))
            if not sizes:
                return choice
            cost = max(sizes)[0], sum(cells for cells, _ in sizes), sum(n for _, n in sizes)
            if best is None or cost < least:
                best, least = choice, cost
        return best

    def run(self) -> Generator[None, None, Closed | None]:
        """The largest needed grid is opened first, so that failure comes early."""
        waiting: list[tuple[int, int, int, Node]] = []
        ticket = count()

        def need(start: Node) -> None:
            pending = [start]
            while pending:
                if (node := pending.pop()) not in self.needed:
                    self.needed.add(node)
                    if node in self.chosen:
                        pending += [p for case in self.chosen[node].cases for p in case.parts]
                    else:
                        cells, obstructions = _size(node)
                        heappush(waiting, (-cells, -obstructions, next(ticket), node))

        need(self.root)
        while waiting:
            yield
            node = heappop(waiting)[-1]
            self.explorer.opened.add(node.grid)
            if (choice := self.best(node)) is not None:
                self.chosen[node] = choice
                for part in (part for case in choice.cases for part in case.parts):
                    self.users.setdefault(part, []).append(node)
                    need(part)
                continue
            if node == self.root:
                return None
            self.failed.add(node)
            for user in self.users.get(node, ()):
                if user in self.chosen and node in _parts(self.chosen[user]):
                    del self.chosen[user]
            self.explorer.work += len(self.needed) // 2
            self.needed.clear()
            waiting.clear()
            need(self.root)
        return {node: choice for node, choice in self.chosen.items() if node in self.needed}


def _parts(choice: Choice) -> set[Node]:
    return {part for case in choice.cases for part in case.parts}


def search(explorer: Explorer, root: Node, setting: Setting) -> Generator[int, None, Closed]:
    """Raises the bound on the cells until a closed set is found, and yields it after each step."""
    for bound in count(1):
        steps = _Attempt(explorer, root, setting, bound).run()
        try:
            while True:
                next(steps)
                yield bound
        except StopIteration as stop:
            if stop.value is not None:
                closed: Closed = stop.value
                return closed
    raise AssertionError("the bounds do not end")
