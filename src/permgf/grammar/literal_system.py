"""A system for showing, with an unknown for each symbol, to be read beside the rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from permgf.algebra import formulas
from permgf.algebra.formulas import ONE, Formula, negative, number, power, product, quotient, total
from permgf.grammar.legend import System, root_meaning, shown_grids
from permgf.grammar.rules import Cut, Feed, Grammar, Rule, inhabited

_X, _T = formulas.name("x"), formulas.name("t")


def _variables(count: int) -> list[Formula]:
    names = ["y", "z"][:count] if count < 3 else [f"y{k}" for k in range(1, count + 1)]
    return list(map(formulas.name, names))


def _collected(terms: Sequence[Formula]) -> Formula:
    return total(product([number(times), term]) for term, times in Counter(terms).items())


class _Writer:
    """In a `proper` system, unknowns leave out the empty object, and none stands alone."""

    def __init__(self, grammar: Grammar) -> None:
        self.symbols = grammar.symbols
        self.proper = not grammar.regions and not grammar.statistics
        self.empty = inhabited(self.symbols, lambda rule: not rule.size)
        # A cut that leaves the regions as they are needs one more variable, which is then set to 1.
        cuts = [
            s.regions + 1
            for s in self.symbols
            for r in s.rules
            if r.cut and r.cut.before == r.cut.after
        ]
        self.variables = _variables(max([grammar.regions, *cuts]))
        self.names: dict[int, str] = {}
        self.pending: list[int] = []
        self.equations: dict[str, Formula] = {}
        self.legend: dict[str, str] = {}
        self._helpers = 0

    def monomial(self, exponents: Sequence[int]) -> Formula:
        return product(map(power, self.variables, exponents))

    def unknown(self, symbol: int, feed: Feed = ()) -> Formula:
        if self.proper and not any(rule.size or rule.parts for rule in self.symbols[symbol].rules):
            return formulas.ZERO
        if symbol not in self.names:
            self.names[symbol] = f"g{len(self.names) + 1}"
            self.pending.append(symbol)
        return formulas.call(self.names[symbol], list(map(self.monomial, feed)))

    def _cut(self, rule: Rule, cut: Cut) -> Formula:
        count, period, (first, second) = len(rule.gains), cut.period, cut.residues
        same = cut.before == cut.after
        before, after = ((*cut.before, 1), (*cut.after, 0)) if same else (cut.before, cut.after)

        def end(side: Sequence[int], i: int, j: int) -> Formula:
            rows = zip(rule.feeds[0], cut.length, strict=True)
            feed = tuple(
                tuple(c + k * s for c, s in zip((*row, 0), side, strict=False)) for row, k in rows
            )
            factor = self.monomial([i * a + j * b for a, b in zip(before, after, strict=True)])
            return product([factor, self.unknown(rule.parts[0], feed)])

        ends = [end(before, period - second, second), end(after, first, period - first)]
        below = [self.monomial([period * c for c in side]) for side in (before, after)]
        step = -1 if before < after else 1
        side = quotient(*(total([a, negative(b)]) for a, b in (ends[::step], below[::step])))
        if not same:
            return side
        self._helpers += 1
        name = f"h{self._helpers}"
        left = str(formulas.call(name, self.variables[: count + 1]))
        self.equations[left] = side
        self.legend[left] = (
            f"those of {self.names[rule.parts[0]]} with a cut, "
            f"where {self.variables[count]} counts the entries before it"
        )
        return formulas.call(name, [*self.variables[:count], ONE])

    def terms(self, symbol: int) -> list[Formula]:
        found = []
        for rule in self.symbols[symbol].rules:
            feeds = rule.feeds or [()] * len(rule.parts)
            factors = [
                power(_X, rule.size),
                power(_T, sum(rule.weights)),
                self.monomial(rule.gains),
            ]
            if rule.cut is not None:
                factors.append(self._cut(rule, rule.cut))
            elif not self.proper:
                factors += map(self.unknown, rule.parts, feeds)
            elif rule.size:
                factors += (
                    total([number(int(p in self.empty)), self.unknown(p)]) for p in rule.parts
                )
            else:
                for k, part in enumerate(rule.parts):
                    if self.empty.issuperset(rule.parts[:k] + rule.parts[k + 1 :]):
                        found += self.terms(part)
                factors += (
                    map(self.unknown, rule.parts) if len(rule.parts) == 2 else [formulas.ZERO]
                )
            found.append(product(factors))
        return found


def literal_system(grammar: Grammar, subject: str) -> System:
    """`subject` is the set as text. Each rule has one way, and there is at most one statistic."""
    writer = _Writer(grammar)
    root = total(
        product([number(c), _collected(writer.terms(s))]) for s, c in grammar.counted.items()
    )
    equations, legend = {"f": root}, {"f": root_meaning(grammar, subject)}
    for symbol in writer.pending:
        _, _, meaning, regions = grammar.symbols[symbol]
        variables = writer.variables[:regions]
        left = str(formulas.call(writer.names[symbol], variables))
        equations[left] = _collected(writer.terms(symbol))
        counting = (f"; {v} counts region {k}" for k, v in enumerate(variables, 1))
        legend[left] = "nonempty " * writer.proper + meaning.words([]) + "".join(counting)
    catalytic = tuple(map(str, writer.variables))
    return System(
        "f", equations | writer.equations, legend | writer.legend, catalytic, shown_grids(grammar)
    )
