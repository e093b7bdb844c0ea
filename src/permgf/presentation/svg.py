"""Small pictures as SVG text, for notebooks and reports. They need no plotting library."""

from __future__ import annotations

from collections.abc import Sequence

from permgf.perms.basics import Perm

INK = "#1d4e89"


def _square(side: int, margin: float, size: int, label: str, content: str) -> str:
    whole = side + 2 * margin
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}" role="img" '
        f'aria-label="{label}" viewBox="{-margin:g} {-margin:g} {whole:g} {whole:g}">'
        f'<rect width="{side}" height="{side}" fill="#fff" stroke="#bbb" '
        f'stroke-width="{side / size:.3g}"/>{content}</svg>'
    )


def permutation(perm: Perm, size: int = 160) -> str:
    n = max(len(perm), 1)
    dots = "".join(f"M{2 * i + 1} {2 * (n - value) + 1}h0" for i, value in enumerate(perm))
    width = min(1.1, n / 4) if n < 40 else max(1.3, n / 45)
    path = f'<path d="{dots}" stroke="{INK}" stroke-width="{width:.3g}" stroke-linecap="round"/>'
    return _square(2 * n, n / 20, size, f"a permutation of length {len(perm)}", path)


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
    cells = f'<g fill="{INK}" shape-rendering="crispEdges">{paths}</g>'
    return _square(side, side / 40, size, "a heat map", cells)
