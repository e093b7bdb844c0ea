"""From a closed set of grids to a grammar, and to the steps of its proof."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

from permgf.engines.grids import placement
from permgf.engines.grids.checking import check
from permgf.engines.grids.rules import Case, Division, Factor, Node, layout
from permgf.engines.grids.search import Choice, Closed
from permgf.grammar.rules import Cut, Grammar, GridStep, Rule, Symbol, whole
from permgf.gridded.grids import Grid
from permgf.gridded.layouts import Picture, permutation
from permgf.gridded.notation import form_text, letter
from permgf.perms.basics import notation
from permgf.perms.symmetries import IDENTITY, NAMED

_FURTHEST = ("leftmost", "rightmost", "lowest", "highest")


class _Members(NamedTuple):
    text: str
    kind: Hashable = None
    letter: str = "g"

    def words(self, others: Sequence[Any]) -> str:
        return self.text

    def example(self, made: Picture) -> str:
        return notation(permutation(made))


def _letters(grid: Grid, cells: Sequence[int]) -> str:
    return ", ".join(letter(grid, cell) for cell in cells)


def _factor_names(division: Division, parts: Sequence[Node], names: dict[Node, str]) -> list[str]:
    return [
        names[part] + " with its images" * (len(factor.copies) > 1)
        for factor, part in zip(division.factors, parts, strict=True)
    ]


def _rule_text(node: Node, choice: Choice, names: dict[Node, str]) -> str:
    grid, (zone, cases) = node.grid, choice
    if zone is None:
        cut = cases[0].how
        assert isinstance(cut, Cut)
        axis, strip, _ = cut.lines[0]
        lines = f"{'rows' if axis else 'columns'} {strip + 1} and {strip + 2}"
        images = ", and their images," * (len(cut.lines) > 1)
        return f"{lines}{images} fuse into one of {names[cases[0].parts[0]]}, which is cut anywhere"
    found: dict[str, list[str]] = {}
    for case in cases:
        assert isinstance(case.how, Division)
        entries = case.how.sketch.entries
        where = f"in {letter(grid, case.how.sketch.origin(entries[0]))}" if entries else "none"
        factors = [f"x^{len(entries)}" if entries[1:] else "x"] * bool(entries)
        factors += _factor_names(case.how, case.parts, names)
        marks = "".join(f" (mark {k} + {w})" for k, w in enumerate(case.weights, 1) if w)
        found.setdefault(where, []).append((" * ".join(factors) or "1") + marks)
    outcomes = "; ".join(f"{where} -> {' + '.join(terms)}" for where, terms in found.items())
    entry = f"{_FURTHEST[zone.direction]} entry of {_letters(grid, zone.cells)}"
    return f"by the {entry}: {outcomes or 'no room'}"


def _step(node: Node, closed: Closed, names: dict[Node, str], depth: int) -> GridStep:
    grid, group, regions, marks = node
    facts = [word for word, g in NAMED.items() if g in group]
    for number, region in enumerate(regions, 1):
        terms = (
            f"{c}*" * (c > 1) + letter(grid, at)
            for at, c in zip(grid.cells, region, strict=True)
            if c
        )
        share = f", over {len(group)}" * (len(group) > 1)
        facts.append(f"region {number}: the entries in {' + '.join(terms)}{share}")
    for number, (form, modulus, room, _) in enumerate(marks, 1):
        how = f" mod {modulus}" if modulus else "" if room is None else f", exact up to {room}"
        facts += [f"mark {number}: {form_text(grid, form)}{how}"] * bool(form)
    rule = _rule_text(node, closed[node], names)
    return GridStep(
        names[node], grid, tuple(facts), rule, partial(check, node, closed[node], depth)
    )


class _Writer:
    """A symbol is a node with a scale: the number of its images that each of its entries is."""

    def __init__(self, closed: Closed, names: dict[Node, str]) -> None:
        self.closed, self.names = closed, names
        self.symbols: list[Symbol] = []
        self.numbers: dict[Hashable, int] = {}
        self.pending: list[tuple[Node, int]] = []

    def symbol(self, node: Node, scale: int) -> int:
        if (node, scale) not in self.numbers:
            self.numbers[node, scale] = len(self.symbols)
            times = f", each counted at {scale} times its length" * (scale > 1)
            meaning = _Members(f"members of {self.names[node]}{times}")
            self.symbols.append(Symbol([], node.grid, meaning, len(node.regions)))
            self.pending.append((node, scale))
        return self.numbers[node, scale]

    def rule(self, node: Node, case: Case, scale: int) -> Rule:
        parts, gains, feeds, weights, how = case
        if isinstance(how, Cut):
            return Rule((self.symbol(parts[0], scale),), 0, (how,), weights, gains, feeds)
        sketch, factors, _ = how
        numbers = [
            self.symbol(p, scale * len(f.copies)) for p, f in zip(parts[:2], factors, strict=False)
        ]
        if len(parts) > 2:  # all but the first become one part, with the regions of the whole
            cells = sorted(
                {c for f in factors[1:] for at in f.cells for c in sketch.images(node.group, at)}
            )
            grid = placement.factor(sketch.grid, cells)
            moved = dict(zip(cells, grid.cells, strict=True))
            inner = tuple(
                f._replace(cells=tuple(map(moved.__getitem__, f.cells))) for f in factors[1:]
            )
            regions = len(gains) * any(any(row) for feed in feeds[1:] for row in feed)
            rest = Case(
                parts[1:],
                (0,) * regions,
                tuple(tuple(row[:regions] for row in feed) for feed in feeds[1:]),
                (0,) * len(weights),
                Division(placement.untouched(grid), inner),
            )
            if (rest, scale) not in self.numbers:
                rule = self.rule(node, rest, scale)
                product = " * ".join(_factor_names(Division(sketch, inner), parts[1:], self.names))
                self.numbers[rest, scale] = len(self.symbols)
                self.symbols.append(
                    Symbol([rule], grid, _Members(f"members of {product}"), regions)
                )
            numbers[1] = self.numbers[rest, scale]
            same = tuple(tuple(int(j == k) for j in range(regions)) for k in range(regions))
            how = Division(sketch, (factors[0], Factor(tuple(cells), Node(grid), (IDENTITY,))))
            feeds = (feeds[0], same)
        return Rule(
            tuple(numbers), len(sketch.entries) * scale, (layout(how),), weights, gains, feeds
        )


def written(closed: Closed, root: Node, first: int) -> Grammar:
    """The grammar of the nonempty members of the root. Its grids are numbered from `first`."""
    depths = {root: 0}
    order = [root]
    for node in order:
        for case in closed[node].cases:
            depth = depths[node] + (
                0 if isinstance(case.how, Cut) else len(case.how.sketch.entries)
            )
            order += [part for part in dict.fromkeys(case.parts) if part not in depths]
            depths |= {part: min(depth, depths.get(part, depth)) for part in case.parts}
    names = {node: f"G{number}" for number, node in enumerate(order, first)}
    writer = _Writer(closed, names)
    rules = [writer.rule(root, case, 1) for case in closed[root].cases]
    while writer.pending:
        node, scale = writer.pending.pop(0)
        made = [writer.rule(node, case, scale) for case in closed[node].cases]
        writer.symbols[writer.numbers[node, scale]].rules.extend(made)
    nonempty = Symbol(
        [r for r in rules if r.size], root.grid, _Members(f"members of {names[root]}")
    )
    steps = tuple(_step(node, closed, names, depths[node]) for node in order)
    return Grammar(
        [*writer.symbols, nonempty], [whole([len(writer.symbols)])], len(root.marks), steps
    )
