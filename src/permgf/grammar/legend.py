"""The system as it is shown: proper, reduced, and with a legend for each unknown."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from permgf.algebra import formulas
from permgf.algebra.formulas import Formula
from permgf.algebra.systems.equations import Equation, add_term, linear_order, unknowns
from permgf.algebra.systems.merging import reduce
from permgf.engines.inflations.specification import Specification
from permgf.engines.inflations.symbols import State, Union
from permgf.grammar.members import Members
from permgf.grammar.ranking import Ranking
from permgf.perms.basics import notation
from permgf.perms.symmetries import NAMED, TRIVIAL, image

_KINDS = {
    "sum": "sum-decomposable",
    "skew": "skew-decomposable",
    "simple": "indecomposable both ways",
}
_MOST_ALTERNATIVES = 4
Symbol = tuple[Ranking, int]


@dataclass(frozen=True, eq=False)
class System:
    """A proper algebraic system (Theorem 3.2): each unknown equals its entry in `equations`.

    The unknown `root` is the generating function, and `legend` says what each unknown counts.

    >>> import permgf
    >>> print(permgf.Av(21).system())
    f = x + g1*f
    g1 = x
    """

    root: str
    equations: Mapping[str, Formula]
    legend: Mapping[str, str]

    def __str__(self) -> str:
        return "\n".join(f"{name} = {side}" for name, side in self.equations.items())

    def __repr__(self) -> str:
        return f"<System with {len(self.equations)} equations>"

    def _repr_latex_(self) -> str:
        latex = formulas.latex
        lines = [
            f"{latex(formulas.name(n))} &= {latex(side)}" for n, side in self.equations.items()
        ]
        return formulas.aligned(lines)


def _proper(
    sides: Sequence[Equation], root: int
) -> tuple[dict[int, Equation], dict[int, Equation]]:
    """Equations without linear terms, and for each unknown that was a mere sum, its terms."""
    proper: dict[int, Equation] = {}
    sums: dict[int, Equation] = {}
    for i in linear_order(sides, range(len(sides))):
        is_sum = i != root and all(len(m) == 1 and m[0] >= 0 for m in sides[i])
        result: Equation = {}
        for monomial, coefficient in sides[i].items():
            terms: Equation = {monomial: 1}
            if len(monomial) == 1 and monomial[0] >= 0:
                terms = sums.get(monomial[0], terms)
                if not is_sum:
                    terms = {}
                    for (j,), weight in sums.get(monomial[0], {monomial: 1}).items():
                        for inner, c in proper[j].items():
                            add_term(terms, inner, weight * c)
            for inner, c in terms.items():
                add_term(result, inner, coefficient * c)
        (sums if is_sum else proper)[i] = result
    return proper, sums


def _side(equation: Equation, sums: dict[int, Equation], names: dict[int, str]) -> Formula:
    def linear(terms: Equation) -> Formula:
        ordered = sorted(
            terms.items(), key=lambda term: (len(names[term[0][0]]), names[term[0][0]])
        )
        return formulas.total(
            formulas.product([formulas.number(c), formulas.name(names[i])]) for (i,), c in ordered
        )

    parts, cofactors = [], dict[int, Equation]()
    for monomial, coefficient in sorted(equation.items()):
        if len(monomial) == 1:
            parts.append(
                formulas.product(
                    [formulas.number(coefficient), formulas.power(formulas.name("x"), -monomial[0])]
                )
            )
            continue
        a, b = sorted(monomial, key=lambda i: names.get(i) == "f")
        for term, weight in sums.get(b, {(b,): 1}).items():
            add_term(cofactors.setdefault(a, {}), term, coefficient * weight)
    parts += [
        formulas.product([linear(sums.get(a, {(a,): 1})), linear(rest)])
        for a, rest in cofactors.items()
    ]
    return formulas.total(parts)


def _facts(ranking: Ranking, state: State) -> list[str]:
    automaton = ranking.grammar.automaton
    facts = [name for name, g in NAMED.items() if g in state.stabiliser]
    facts += [_KINDS[state.kind], *automaton.describe(state.states[0])]
    for number, other in enumerate(state.states[1:], 1):
        who = f"image {number}" if len(state.states) > 2 else "image"
        if other != state.states[0]:
            facts += [f"{who}: {fact}" for fact in automaton.describe(other)]
    return facts


def _meaning(symbols: list[Symbol]) -> str:
    ranking = symbols[0][0]
    found = [ranking.grammar.symbols[symbol] for _, symbol in symbols]
    states = [state for state in found if isinstance(state, State)]
    if not states:
        return "partial inflations, by the entries of the blocks chosen so far"
    lists = [_facts(ranking, state) for state in states]
    shared = [fact for fact in lists[0] if all(fact in other for other in lists)]
    rests = list(dict.fromkeys(", ".join(f for f in facts if f not in shared) for facts in lists))
    if len(rests) > 1:
        more = len(rests) - _MOST_ALTERNATIVES
        shown = [f"({rest or 'just that'})" for rest in rests[:_MOST_ALTERNATIVES]]
        shared.append(" or ".join(shown + [f"one of {more} more states"] * (more > 0)))
    images = len(states[0].states)
    subject = (
        "permutations"
        if images == 1
        else f"permutations, each counted at {images} times its length"
    )
    return f"{subject}: {', '.join(shared)}"


def _example(ranking: Ranking, symbol: int, size: int) -> str:
    if ranking.grammar.symbols[symbol] is not None:
        return notation(ranking.permutation(ranking.resolve(symbol, size, 0)))
    shape, choices = ranking.inflation(symbol, size, 0)
    blocks = ["_"] * len(shape.skeleton)
    for orbit, choice in zip(shape.orbits, choices, strict=False):
        for position, symmetry in orbit.blocks:
            blocks[position] = notation(image(symmetry, ranking.permutation(choice)))
    return f"{notation(shape.skeleton)}[{', '.join(blocks)}]"


def presented(specification: Specification, subject: str) -> System:
    """`subject` is the set as text."""
    places = [
        (key, i)
        for key, grammar in specification.grammars.items()
        for i in range(len(grammar.symbols))
    ]
    index = {key: number for number, key in enumerate(specification.grammars)}
    labels: list[Hashable] = []
    for key, grammar in specification.grammars.items():
        for symbol in grammar.symbols:
            kind = symbol.stabiliser if isinstance(symbol, State) else "partial"
            labels.append(None if isinstance(symbol, Union) else (index[key], kind))
    (sides, root), origins = reduce(specification.system, [*labels, "root"])
    proper, sums = _proper(sides, root)
    shown = [root]
    seen = {root}
    for i in shown:
        new = {
            j for k in unknowns(proper[i]) for j in (unknowns(sums[k]) if k in sums else (k,))
        } - seen
        seen |= new
        shown += sorted(new)

    members, shortest = Members(specification, 8), dict[int, tuple[int, str]]()

    def symbols(i: int) -> list[Symbol]:
        return [(members.rankings[places[o][0]], places[o][1]) for o in origins[i]]

    while True:
        for i in set(shown[1:]) - shortest.keys():
            sizes = range(1, members.longest + 1)
            found = ((n, _example(r, s, n)) for n in sizes for r, s in symbols(i) if r.counts[s][n])
            if (first := next(found, None)) is not None:
                shortest[i] = first
        length = next((n for n in range(1, members.longest + 1) if members.count(n)), None)
        if len(shortest) == len(shown) - 1 and (
            length or not proper[root] or members.longest >= 256
        ):
            break
        members = Members(specification, 2 * members.longest)

    names, legend, counters = {root: "f"}, {}, dict[str, int]()
    example = (
        f"shortest: {notation(next(members.all(length)))}"
        if length
        else f"none up to length {members.longest}"
    )
    legend["f"] = f"the members of {subject}; {example if proper[root] else 'there are none'}"

    def letter(i: int) -> str:
        ranking, symbol = symbols(i)[0]
        state = ranking.grammar.symbols[symbol]
        if not isinstance(state, State):
            return "u"
        return "p" if len(state.states) > 1 else "g" if state.stabiliser == TRIVIAL else "h"

    for i in sorted(shown[1:], key=lambda i: (letter(i), shortest[i], i)):
        counters[letter(i)] = counters.get(letter(i), 0) + 1
        names[i] = f"{letter(i)}{counters[letter(i)]}"
        legend[names[i]] = f"{_meaning(symbols(i))}; shortest: {shortest[i][1]}"
    equations = {name: _side(proper[i], sums, names) for i, name in names.items()}
    return System("f", MappingProxyType(equations), MappingProxyType(legend))
