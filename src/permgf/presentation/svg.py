"""Small pictures as SVG text, for notebooks and reports. They need no plotting library."""

from __future__ import annotations

from collections.abc import Sequence

from permgf.perms.basics import Perm

INK = "#1d4e89"


def permutation(perm: Perm, size: int = 160) -> str:
    n = max(len(perm), 1)
    dots = "".join(f"M{2 * i + 1} {2 * (n - value) + 1}h0" for i, value in enumerate(perm))
    width = min(1.1, n / 4) if n < 40 else max(1.3, n / 45)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-{n / 20} -{n / 20} {2.1 * n:g} {2.1 * n:g}" '
        f'width="{size}" height="{size}" role="img" aria-label="a permutation of length {len(perm)}">'
        f'<rect width="{2 * n}" height="{2 * n}" fill="#fff" stroke="#bbb" stroke-width="{2 * n / size:.3g}"/>'
        f'<path d="{dots}" stroke="{INK}" stroke-width="{width:.3g}" stroke-linecap="round"/></svg>'
    )


def density(perms: Sequence[Perm], bins: int) -> list[list[float]]:
    """The mean number of entries for each pair of a position and a value, by rows from below."""
    n = len(perms[0])
    bins = min(bins, n)
    bin_of = [i * bins // n for i in range(n)]
    widths = [bin_of.count(b) for b in range(bins)]
    grid = [[0] * bins for _ in range(bins)]
    for perm in perms:
        for column, value in zip(bin_of, perm, strict=True):
            grid[bin_of[value - 1]][column] += 1
    return [
        [count / (len(perms) * height * width) for count, width in zip(row, widths, strict=True)]
        for row, height in zip(grid, widths, strict=True)
    ]


def heat_map(perms: Sequence[Perm], size: int = 320) -> str:
    grid = density(perms, 60)
    side, top = len(grid), max(map(max, grid))
    shades: dict[int, str] = {}
    for r, row in enumerate(grid):
        for c, value in enumerate(row):
            if shade := round(32 * (value / top) ** 0.5):
                shades[shade] = shades.get(shade, "") + f"M{c} {side - 1 - r}h1v1h-1z"
    paths = "".join(f'<path d="{d}" opacity="{shade / 32:.2f}"/>' for shade, d in shades.items())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {side} {side}" width="{size}" '
        f'height="{size}" role="img" aria-label="a heat map" shape-rendering="crispEdges">'
        f'<rect width="{side}" height="{side}" fill="#fff" stroke="#bbb" stroke-width="{2 * side / size:.3g}"/>'
        f'<g fill="{INK}">{paths}</g></svg>'
    )
