"""Maps and constructions, simulated in the plainest way. Nothing here imports permgf."""

from functools import cache
from itertools import combinations, combinations_with_replacement, count, pairwise, product

from brute import occurrences, shape


def avoids(values, *patterns):
    return not any(occurrences(shape(tuple(values)), pattern) for pattern in patterns)


def stack(perm, *patterns):
    waiting, held, output = list(perm), [], []
    while waiting or held:
        if waiting and avoids([waiting[0], *held], *patterns):
            held.insert(0, waiting.pop(0))
        else:
            output.append(held.pop(0))
    return tuple(output)


def west(perm):
    """By the recursion s(L n R) = s(L) s(R) n."""
    if not perm:
        return ()
    top = perm.index(max(perm))
    return (*west(perm[:top]), *west(perm[top + 1 :]), perm[top])


def bubble(perm):
    values = list(perm)
    for i in range(len(values) - 1):
        values[i : i + 2] = sorted(values[i : i + 2])
    return tuple(values)


def queue(perm):
    """Each left-to-right maximum, from the last, moves right until it meets a greater entry."""
    values = list(perm)
    for record in [v for i, v in enumerate(perm) if v == max(perm[: i + 1])][::-1]:
        at = values.index(record)
        while at + 1 < len(values) and values[at + 1] < record:
            values[at : at + 2] = values[at + 1], record
            at += 1
    return tuple(values)


def pop_stack(perm):
    cuts = [0, *(i for i in range(1, len(perm)) if perm[i - 1] < perm[i]), len(perm)]
    return tuple(v for a, b in pairwise(cuts) for v in perm[a:b][::-1])


def inverse(perm):
    return tuple(perm.index(value) + 1 for value in sorted(perm))


def power(perm, k):
    found = tuple(sorted(perm))
    for _ in range(abs(k)):
        found = tuple(perm[value - 1] for value in found)
    return found if k >= 0 else inverse(found)


def cycles(perm):
    found = set()
    for start in perm:
        cycle = [start]
        while perm[cycle[-1] - 1] != start:
            cycle.append(perm[cycle[-1] - 1])
        if start == min(cycle):
            found.add(tuple(cycle))
    return sorted(found, reverse=True)


MAPS = {
    "stack": west,
    "stack(12)": lambda perm: stack(perm, (1, 2)),
    "stack(213)": lambda perm: stack(perm, (2, 1, 3)),
    "stack(132, 231)": lambda perm: stack(perm, (1, 3, 2), (2, 3, 1)),
    "stack(2413)": lambda perm: stack(perm, (2, 4, 1, 3)),
    "stack^2": lambda perm: west(west(perm)),
    "bubble": bubble,
    "queue": queue,
    "pop-stack": pop_stack,
    "reverse": lambda perm: perm[::-1],
    "complement": lambda perm: tuple(len(perm) + 1 - value for value in perm),
    "inverse": inverse,
    "power(2)": lambda perm: power(perm, 2),
    "power(-3)": lambda perm: power(perm, -3),
    "cycle-form": lambda perm: sum(cycles(perm), ()),
}

STATISTICS = {
    "length": len,
    "displacement": lambda perm: sum(abs(v - i) for i, v in enumerate(perm, 1)),
    "order": cache(lambda perm: next(k for k in count(1) if power(perm, k) == power(perm, 0))),
    "cycles": lambda perm: len(cycles(perm)),
    "cycles(2)": lambda perm: sum(len(cycle) == 2 for cycle in cycles(perm)),
    "cycles(3)": lambda perm: sum(len(cycle) == 3 for cycle in cycles(perm)),
    "fix": lambda perm: sum(v == i for i, v in enumerate(perm, 1)),
    "exc": lambda perm: sum(v > i for i, v in enumerate(perm, 1)),
    "inv": lambda perm: sum(a > b for a, b in combinations(perm, 2)),
}


def in_a_grid(perm, rows):
    """`rows` has the one pattern that each cell avoids, with the top row first."""
    lines = range(len(perm) + 1)
    across = combinations_with_replacement(lines, len(rows[0]) - 1)
    for columns, bands in product(across, combinations_with_replacement(lines, len(rows) - 1)):
        cells = {}
        for i, v in enumerate(perm):
            place = sum(v <= line for line in bands), sum(i >= line for line in columns)
            cells.setdefault(place, []).append(v)
        if all(avoids(values, rows[row][column]) for (row, column), values in cells.items()):
            return True
    return False


def in_a_merge(perm, first, second):
    return any(
        avoids([v for v, red in zip(perm, colours, strict=True) if red], first)
        and avoids([v for v, red in zip(perm, colours, strict=True) if not red], second)
        for colours in product((True, False), repeat=len(perm))
    )


def in_sums(perm, pattern, way=1):
    """`way` is -1 for skew sums."""
    return avoids(perm, pattern) or any(
        max(way * v for v in perm[:k]) < min(way * v for v in perm[k:])
        and in_sums(perm[:k], pattern, way)
        and in_sums(perm[k:], pattern, way)
        for k in range(1, len(perm))
    )
