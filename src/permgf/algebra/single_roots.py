"""A series that is known only as a root of its polynomial, and by no ordinary system."""

from __future__ import annotations

from typing import NamedTuple

from permgf.algebra.polynomials import Rows, from_rows


class SingleRoot(NamedTuple):
    """The one root of an irreducible polynomial whose terms from x**0 begin with `start`."""

    rows: Rows
    start: tuple[int, ...]

    def terms(self, length: int) -> list[int]:
        """
        >>> SingleRoot(((0, 1), (-1,), (1,)), (0,)).terms(6)
        [0, 1, 1, 2, 5, 14]
        """
        from permgf.algebra.consequences.expansion import branches

        roots = branches(from_rows(self.rows), max(length, len(self.start)))
        (root,) = (r for r in roots if all(r[n] == term for n, term in enumerate(self.start)))
        return [int(root[n].p) for n in range(length)]
