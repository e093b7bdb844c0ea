"""The grids of a grammar, as a certificate states them: see docs/certificate-format.md."""

from __future__ import annotations

from typing import Any

from permgf.grammar.rules import GridStep
from permgf.gridded.derivations import Outcome, as_lists, as_pair
from permgf.gridded.grids import STEP, Cell


def _before_separation(outcome: Outcome, cell: Cell) -> list[int]:
    """Each placed entry has made three lines of one."""
    found = []
    for axis, origins in enumerate((outcome.columns, outcome.rows)):
        line, taken = divmod(cell, STEP)[axis], [divmod(e, STEP)[axis] for e in outcome.entries]
        found.append(origins[line] + sum((line > placed) + (line >= placed) for placed in taken))
    return found


def _case(outcome: Outcome) -> dict[str, Any]:
    return {
        "cells": [_before_separation(outcome, cell) for cell in outcome.cells],
        "places": list(map(as_pair, outcome.cells)),
        "factors": [
            {"grid": number, "symmetry": turn, "cells": list(map(as_pair, cells))}
            for number, cells, turn, _ in outcome.pieces
        ],
    }


def statement(step: GridStep) -> dict[str, Any]:
    """For a grid with at most one region, of permutations or of involutions."""
    grid, (regions, group, parent, rule, outcomes, exempt) = step.grid, step.derivation()
    stated = dict(rule) if step.name == f"G{parent}" else {**rule, "of": parent}
    if rule["kind"] in ("fuse", "sites"):  # their first outcome is the fused grid
        stated["grid"], outcomes = outcomes[0].pieces[0].number, outcomes[1:]
    if rule["kind"] != "fuse":
        in_order = sorted(outcomes, key=lambda o: [_before_separation(o, e) for e in o.entries])
        stated["cases"] = list(map(_case, in_order))
    marked = [[as_lists(grid, (perm, cells)), entry] for perm, cells, entry in exempt]
    return {
        "cells": list(map(as_pair, grid.cells)),
        "obstructions": [as_lists(grid, pattern) for pattern in sorted(grid.obstructions)],
        "region": list(regions[0]) if regions else [0] * len(grid.cells),
        **({"exempt": marked} if marked else {}),
        "involution": len(group) > 1,
        "rule": stated,
    }


# The grid of Av(1), whose one cell stays empty.
NOTHING = {
    "cells": [[0, 0]],
    "obstructions": [[[1], [0]]],
    "region": [0],
    "rule": {"kind": "place", "cells": [], "direction": "left"}
    | {"cases": [{"cells": [], "places": [], "factors": []}]},
}
