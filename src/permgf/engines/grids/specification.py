"""The grammar of a set, from several searches among grids that take turns."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from permgf.engines.grids.marks import Mark, tidied
from permgf.engines.grids.rules import Node
from permgf.engines.grids.search import Closed, Explorer, Setting, search
from permgf.engines.grids.totals import accepted
from permgf.engines.grids.writing import written
from permgf.grammar.conditions import conditioned, weighted
from permgf.grammar.equations import is_solvable
from permgf.grammar.rules import Grammar, GridStep, Share, Symbol, renumbered, trimmed
from permgf.gridded.grids import of_basis
from permgf.gridded.queries import of_meshes
from permgf.perms.basics import Perm
from permgf.perms.containment import minimal
from permgf.perms.patterns import Barred, Mesh
from permgf.perms.symmetries import REVERSE, Group, image
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.limits import current, progress
from permgf.sets import bounds
from permgf.sets import expressions as ex
from permgf.sets.counters import Conditions, Counter, conditions, disjoint
from permgf.sets.expressions import Expression
from permgf.sets.strata import strata

Meshes = Sequence[Mesh]
# Each setting with its share of the work, and the work that it waits for. None is best everywhere.
_SETTINGS = {
    Setting(0): (3, 0),
    Setting(1): (2, 0),
    Setting(0, single=True): (3, 1000),
    Setting(1, single=True): (2, 1000),
    Setting(2, nested=False): (1.5, 5000),
    Setting(2): (2, 10_000),
    Setting(2, single=True): (1.5, 10_000),
    Setting(2, separating=False, nested=False): (0.5, 10_000),
    Setting(2, single=True, nested=False): (0.4, 20_000),
    Setting(3, nested=False): (0.4, 20_000),
}
# Splitting a line splits its images too, so with a symmetry it pays more often to leave it whole.
_SYMMETRIC = {
    Setting(1, separating=False): (2, 5000),
    Setting(2, separating=False, nested=False): (2, 10_000),
}
_GRACE = 150_000  # the work that is spent on bettering a grammar that is not solvable
_UNIT = 1000  # of work, for the limit `effort`


class SearchFailed(OutsideMethod):
    """No grammar was found within the effort. Nothing follows about the set."""


@dataclass
class _Turn:
    steps: Generator[int, None, Closed]
    setting: Setting
    finish: Callable[[Closed], Grammar]
    share: float
    spent: float


def _root(basis: Sequence[Perm], group: Group) -> Node:
    return Node(of_basis(minimal(image(g, perm) for perm in basis for g in group)), group)


def _from_below(
    root: Node, first: int, found: Conditions, statistics: Sequence[Meshes], closed: Closed
) -> Grammar:
    grammar = written(closed, root, first)
    if found.keys:
        grammar = conditioned(grammar, found)
    return weighted(grammar, statistics) if statistics else trimmed(grammar)


def _from_above(
    root: Node, first: int, found: Conditions, counters: list[Counter], closed: Closed
) -> Grammar:
    return accepted(written(closed, root, first), counters, found)


def _marked(
    root: Node, found: Conditions, counters: list[Counter], statistics: Sequence[Meshes]
) -> Iterator[Node]:
    """With the room of each count; and again without, for patterns that shading may keep rare."""
    for loose in (False, True):
        marks = [
            Mark((), key.modulus)
            if key.modulus or (loose and all(mesh.cells for mesh in key.meshes))
            else Mark((), 0, found.most.get(key, key.cap - 1), key in found.most)
            for key in counters
        ]
        marks += [Mark(())] * len(statistics)
        forms = (
            of_meshes(meshes, root.grid) for meshes in [*(k.meshes for k in counters), *statistics]
        )
        yield root._replace(
            marks=tuple(tidied(m, dict(f), *root[:2]) for m, f in zip(marks, forms, strict=True))
        )


def _turns(
    explorer: Explorer, piece: Expression, group: Group, statistics: Sequence[Meshes], first: int
) -> Iterator[_Turn]:
    found = conditions(piece)
    counters = [key for key in found.keys if isinstance(key, Counter)]
    bases = [found.basis]
    if len(clauses := bounds.bound(piece, group)) == 1:
        bases += [tuple(perm for perm, most in clause.quotas if not most) for clause in clauses]
    roots = list(
        dict.fromkeys(_root((*found.basis, *basis), group) for basis in bases if (1,) not in basis)
    )
    settings = _SETTINGS | (_SYMMETRIC if len(group) > 1 else {})
    is_class = not found.keys and not statistics
    for root in roots:
        for setting, (share, delay) in settings.items():
            if root.grid.obstructions and (is_class or not setting.regions):
                finish = partial(_from_below, root, first, found, statistics)
                yield _Turn(search(explorer, root, setting), setting, finish, share, delay)
    if len(counters) == len(found.keys) and not (is_class and found.basis):
        for root in dict.fromkeys(_marked(roots[0], found, counters, statistics)):
            for setting, (share, delay) in settings.items():
                if setting.regions:
                    finish = partial(_from_above, root, first, found, counters)
                    yield _Turn(search(explorer, root, setting), setting, finish, share / 2, delay)


def _found(explorer: Explorer, turns: list[_Turn], solvable: bool) -> Grammar:
    """The first solvable grammar, or else the one with the fewest regions.

    Once there is any grammar, the search goes on only briefly, unless `solvable` is asked for.
    """
    best, most = None, current().effort * _UNIT
    cells = 0
    while turns and explorer.work < most:
        turn, before = min(turns, key=lambda turn: turn.spent), explorer.work
        progress(f"searching for a grammar: {len(explorer.opened):,} grids opened")
        try:
            cells = max(cells, next(turn.steps))
        except StopIteration as stop:
            grammar = turn.finish(stop.value)
            if is_solvable(grammar):
                return grammar
            if best is None or grammar.regions < best.regions:
                best, most = grammar, most if solvable else min(most, explorer.work + _GRACE)
            turns = [
                t
                for t in turns
                if t is not turn and (t.setting.nested or t.setting.regions < best.regions)
            ]
        turn.spent += (explorer.work - before + 1) / turn.share
    if best is None:
        raise SearchFailed(
            f"the search among grids found no grammar after opening {len(explorer.opened):,} grids "
            f"of up to {cells} cells (--max-effort {current().effort:,}), though one may exist"
        )
    return best


def require_supported(expression: Expression) -> None:
    for stratum in strata(expression):
        for key in conditions(stratum.condition).keys:
            if not isinstance(key, Counter | Barred):
                raise OutsideMethod(f"`{key}` is no count of patterns, so grids cannot follow it")


def specify(
    expression: Expression, statistics: Sequence[Meshes] = (), wanted: str = "any"
) -> Grammar:
    """Raises `OutsideMethod` if no grammar is found. The same input gives the same grammar.

    Unless "any" is wanted, the whole effort may be spent on a grammar that has an ordinary system.
    If "plain" is, only one without regions will do.
    """
    require_supported(expression)
    explorer = Explorer()
    symbols: list[Symbol] = []
    steps: list[GridStep] = []
    known: dict[tuple[Expression, Group], tuple[int, ...]] = {}

    def members(piece: Expression, group: Group) -> tuple[int, ...]:
        found = conditions(piece)
        if (1,) in found.basis or not (found.keys or found.accepts({})):
            return ()
        if (piece, group) not in known:
            own = piece
            if REVERSE in group:  # no permutation longer than 1 is its own reverse
                own = ex.conjunction([piece, ex.avoid([Mesh((1, 2))])])
            turns = list(_turns(explorer, own, group, statistics, len(steps) + 1))
            turns = [turn for turn in turns if wanted != "plain" or not turn.setting.regions]
            if not turns:
                raise OutsideMethod("grids can follow this only inside a class")
            grammar = renumbered(_found(explorer, turns, wanted != "any"), len(symbols).__add__)
            known[piece, group] = grammar.shares[0].symbols
            symbols.extend(grammar.symbols)
            steps.extend(grammar.steps)
        return known[piece, group]

    shares = [
        Share(
            members(piece, group),
            tuple((s, c) for g, c in groups for s in members(piece, g)),
            lacking,
        )
        for group, lacking, condition, groups in strata(expression)
        for piece in disjoint(condition)
    ]
    return Grammar(symbols, shares, len(statistics), tuple(steps))
