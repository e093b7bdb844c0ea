"""The tower of small equations that stands in for a minimal polynomial of too large a degree."""

from __future__ import annotations

from itertools import count
from math import prod
from typing import Any, NamedTuple

from flint import fmpq_mpoly_ctx

from permgf.algebra.elimination.probe import Probe
from permgf.algebra.elimination.triangular import triangular
from permgf.algebra.formulas import Formula, from_poly
from permgf.algebra.polynomials import Poly
from permgf.algebra.systems.equations import Equations, blocks, is_nonlinear, unknowns
from permgf.algebra.systems.series import solve

_TERMS = 8


class Level(NamedTuple):
    """`equation` = 0 holds for the series `name`, whose coefficients from x**0 on begin `initial`.

    It has this `degree` in `name`, and otherwise mentions only x and earlier levels. The degree
    is None where several levels with None in a row must be solved together.
    """

    name: str
    equation: Formula
    degree: int | None
    initial: tuple[str, ...]


def _integral(poly: Poly) -> Poly:
    scale = 1
    for coefficient in poly.coeffs():
        scale = coefficient.q.lcm(scale)
    return poly * scale


def outline(system: Equations, constant: int) -> tuple[Level, ...]:
    """The components in order, each in triangular form over the names of those before it.

    f is the root plus `constant`.
    """
    sides, root = system
    series = solve(sides, [root], _TERMS, rational=True)
    series[root] += constant
    names: dict[int, str] = {}
    numbers = count(1)
    levels = []
    for block in blocks(sides, [root]):
        lower = sorted({j for i in block for j in unknowns(sides[i])}.difference(block))
        variable = {i: v for v, i in enumerate([*block, *lower])}
        context: Any = fmpq_mpoly_ctx.get(("u", len(variable) + 1), "lex")
        *gens, x = context.gens()
        relations = [
            _integral(
                gens[variable[i]]
                - sum(
                    c * prod(gens[variable[j]] if j >= 0 else x**-j for j in m)
                    for m, c in sides[i].items()
                )
            )
            for i in block
        ]
        unknown_of = dict(enumerate(variable))
        steps = None
        if len(block) == 1 or is_nonlinear(sides, block) or len(block) <= 8:
            steps = triangular(relations, range(len(block)), Probe(sides, unknown_of))
        rows = (
            [(*step, step.degree) for step in steps]
            if steps
            else [(v, r, None) for v, r in enumerate(relations)]
        )
        for v, _, _ in rows:
            names[block[v]] = "f" if block[v] == root else f"t{next(numbers)}"
        for v, relation, degree in rows:
            if constant and root in variable:
                relation = relation.compose(
                    *(g - constant * (i == root) for g, i in zip(gens, variable, strict=True)), x
                )
            equation = from_poly(_integral(relation), [*(names[i] for i in variable), "x"])
            initial = tuple(str(series[block[v]][k]) for k in range(_TERMS))
            levels.append(Level(names[block[v]], equation, degree, initial))
    return tuple(levels)
