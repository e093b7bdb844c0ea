"""Sparse Gaussian elimination for the linear part of a proper system, over any ring of series."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from permgf.runtime.limits import progress

T = TypeVar("T")
CONSTANT = -1


def solve_linear(
    rows: dict[int, dict[int, T]],
    add_products: Callable[[T | None, list[tuple[T, T]]], T],
    geometric: Callable[[T], T],
) -> dict[int, T]:
    """Solve u[i] = rows[i][CONSTANT] + the sum of rows[i][j] * u[j]. The rows are used up.

    `geometric(a)` is 1 / (1 - a); in a proper system that `a` has no constant term.
    """
    users: dict[int, set[int]] = {i: set() for i in (*rows, CONSTANT)}
    for i, row in rows.items():
        for j in row:
            users[j].add(i)
    done = []
    while rows:
        i = min(rows, key=lambda j: len(rows[j]) * len(users[j]))
        row = rows.pop(i)
        if i in row:
            progress(f"solving a linear component: {len(rows):,} unknowns left")
            scale = geometric(row.pop(i))
            row = {j: add_products(None, [(scale, value)]) for j, value in row.items()}
        for j in row:
            users[j].discard(i)
        for user in users[i] - {i}:
            factor = rows[user].pop(i)
            for j, value in row.items():
                rows[user][j] = add_products(rows[user].get(j), [(factor, value)])
                users[j].add(user)
        done.append((i, row))
    solution: dict[int, T] = {}
    for i, row in reversed(done):
        constant = row.pop(CONSTANT)
        pairs = [(value, solution[j]) for j, value in row.items()]
        solution[i] = add_products(constant, pairs) if pairs else constant
    return solution
