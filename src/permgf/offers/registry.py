"""The list of engines, and that of reductions. A new one is its own folder and one line here.

Each line names a module, which is imported only when it is asked for an offer.
"""

from __future__ import annotations

from typing import Literal, NamedTuple


class Engine(NamedTuple):
    """With the `method` system it offers grammars, and with direct it offers counts.

    It is asked only about sets of the `objects` that it knows.
    """

    name: str
    method: Literal["system", "direct"]
    module: str
    objects: tuple[Literal["permutations", "words"], ...] = ("permutations",)


class Reduction(NamedTuple):
    """One that `is_exact` gives the very same set, and so is applied before anything is planned.

    All are for sets of permutations.
    """

    name: str
    module: str
    is_exact: bool = False


# Of the direct engines, the first that applies is taken. So the quickest come first.
ENGINES = [
    Engine("inflations", "system", "permgf.engines.inflations.offers"),
    Engine("automaton", "system", "permgf.engines.prefixes.automaton_offers"),
    Engine("trees", "system", "permgf.engines.trees.offers", ("permutations", "words")),
    Engine("grids", "system", "permgf.engines.grids.offers"),
    Engine("shapes", "direct", "permgf.engines.shapes.offers"),
    Engine("steps", "direct", "permgf.engines.steps.offers"),
    Engine("diagonals", "direct", "permgf.engines.diagonals.offers"),
    Engine("arcs", "direct", "permgf.engines.arcs.offers"),
    Engine("machines", "direct", "permgf.engines.machines.offers"),
    Engine("prefixes", "direct", "permgf.engines.prefixes.offers"),
    Engine("letters", "direct", "permgf.engines.letters.offers", ("words",)),
    Engine("listing", "direct", "permgf.engines.listing.offers", ("permutations", "words")),
]

REDUCTIONS = [
    Reduction("description", "permgf.reductions.descriptions.offers", is_exact=True),
    Reduction("symmetry", "permgf.reductions.symmetries.images"),
    Reduction("twin", "permgf.reductions.twins.twins"),
]


def names() -> list[str]:
    """Those of the engines."""
    return [engine.name for engine in ENGINES]


def is_direct(name: str | None) -> bool:
    """Whether this is the name of an engine that counts directly."""
    return any(engine.name == name and engine.method == "direct" for engine in ENGINES)
