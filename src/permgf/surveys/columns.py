"""Which columns of a spreadsheet hold the sets."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, takewhile
from typing import NamedTuple

from permgf.language.parser import parse_set
from permgf.runtime.errors import BadInput, PermgfError

QUICK_TO_PARSE = 300  # characters; a longer text is left to a worker, which can be stopped
_SAMPLED = 60
# In the order of preference: a column `class` often holds names.
HEADINGS = (
    "set",
    "sets",
    "expression",
    "basis",
    "bases",
    "pattern",
    "patterns",
    "class",
    "classes",
)


class Table(NamedTuple):
    """A basis may go on through the columns `more`, and must not stray into column `next`."""

    separator: str
    column: int
    header: int | None  # its index among the lines
    width: int
    more: tuple[int, ...] = ()
    next: int | None = None


def _depth(cell: str) -> int:
    return sum(map(cell.count, "([{")) - sum(map(cell.count, ")]}"))


def cells_of(line: str, separator: str) -> list[str]:
    """A separator inside quotes, or inside brackets that close, is part of its cell."""
    pieces = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    depths = list(accumulate(map(_depth, pieces)))
    lowest = list(accumulate(reversed(depths), min))[::-1]  # from each piece on
    cells: list[str] = []
    outside = 0
    for k, piece in enumerate(pieces):
        if k and depths[k - 1] > outside >= lowest[k] and f'{cells[-1]}"' not in line:
            cells[-1] += separator + " " * (f"{separator} {piece}" in line) + piece
        else:
            outside = depths[k - 1] if k else 0
            cells.append(piece)
    return [cell.strip() for cell in cells]


def parses(text: str) -> bool:
    try:
        return len(text) > QUICK_TO_PARSE or bool(parse_set(text))
    except PermgfError:
        return False


def is_bare(text: str) -> bool:
    """Whether it is written as patterns alone, rightly or not."""
    return bool(re.fullmatch(r"[^a-zA-Z&|]*[0-9][^a-zA-Z&|]*", text))


def _is_set(text: str) -> bool:
    """A row number or a count can look like a pattern; a bare 0 or 1 is taken as one of those."""
    return text not in ("0", "1") and parses(text)


def _filled(rows: Sequence[Sequence[str]], column: int) -> list[str]:
    return [row[column] for row in rows if any(row[column : column + 1])][:_SAMPLED]


def _mostly_sets(cells: Sequence[str]) -> bool:
    return 2 * sum(map(_is_set, cells)) >= len(cells)


def _heading(cell: str) -> str:
    return re.sub(r"^permutation[ _]", "", cell.strip("\ufeff ").lower())


def _stem(heading: str) -> str:
    return re.sub(r"[\s_.#-]*[0-9]+$", "", heading)


def _ambiguous(columns: Sequence[int]) -> BadInput:
    numbers = " and ".join(str(k + 1) for k in sorted(columns))
    return BadInput(f"columns {numbers} could each hold the sets; choose one with --column")


def _chosen(columns: list[int], rows: Sequence[Sequence[str]]) -> int:
    """Of several with known headings, the one that spells out patterns: `simple` may be a name."""
    spelt = [
        k
        for k in columns
        if len(columns) > 1
        and (cells := _filled(rows, k))
        and 2 * sum(bool(re.search("[0-9]", c)) and _is_set(c) for c in cells) > len(cells)
    ]
    for row in rows[:_SAMPLED]:
        cells = [row[k] for k in spelt if k < len(row) and len(row[k]) <= QUICK_TO_PARSE]
        if len(spelt) > 1 and len({parse_set(cell) for cell in cells if _is_set(cell)}) > 1:
            raise _ambiguous(spelt)
    return (spelt or columns)[0]


def _by_header(lines: list[str], wanted: str | None) -> Table | None:
    """The table whose heading, in the first ten lines, names the `wanted` column or a usual one."""
    for index, line in enumerate(lines[:10]):
        found = []
        for separator in "\t;,|":
            cells = [_heading(cell) for cell in cells_of(line, separator)]
            stems = [_stem(cell) for cell in cells] if wanted is None and len(cells) > 1 else cells
            names = HEADINGS if wanted is None else (wanted,)
            if columns := [stems.index(name) for name in names if name in stems]:
                found.append((separator, columns, len(cells)))
        if found:
            separator, columns, width = max(found, key=lambda table: table[2])
            rows = [cells_of(row, separator) for row in lines[index + 1 :][:_SAMPLED]]
            return Table(separator, _chosen(columns, rows), index, width)
    return None


def _by_content(lines: list[str], column: int | None) -> Table | None:
    """Without a known header, a table has columns that hold no sets, and one that does."""
    sample = lines[:_SAMPLED]
    for separator in "\t;,":
        rows = [cells_of(line, separator) for line in sample]
        width, times = Counter(map(len, rows[::-1])).most_common(1)[0]
        rows = [row for row in rows if len(row) == width]
        if width == 1 or times <= len(sample) / 2 and times < len(sample) - 2:
            continue
        if column is not None:
            return Table(separator, column, None, width)
        filled = [k for k in range(width) if any(row[k] for row in rows)]
        fitting = [k for k in filled if _mostly_sets([row[k] for row in rows])]
        whole = 2 * sum(parses(separator.join(row)) for row in rows) >= len(rows)
        if len(fitting) == 1 and (len(filled) > 1 or filled != [0]):
            return Table(separator, fitting[0], None, width)
        if len(fitting) > 1 and not (whole and fitting == filled and '"' not in "".join(sample)):
            raise _ambiguous(fitting)
    return None


def _with_spread(table: Table, lines: list[str], asked: bool) -> Table:
    """Columns continue a basis if they share its heading, or have none and hold patterns."""
    rows = [cells_of(line, table.separator) for line in lines]
    headings = [""] * table.width
    if table.header is not None:
        headings = [_stem(_heading(cell)) for cell in rows[table.header]]
        rows = rows[table.header + 1 :]

    def continues(k: int) -> bool:
        if headings[k]:
            return headings[k] == headings[table.column] and not asked
        cells = _filled(rows, k)
        if table.header is not None:  # then a mistyped pattern counts too
            return 2 * sum(is_bare(c) or _is_set(c) for c in cells) >= len(cells)
        if asked and 2 * sum(not is_bare(cell) for cell in cells) > len(cells):
            return False
        sparse = 2 * len(cells) <= min(len(rows), _SAMPLED) and all(map(is_bare, cells))
        return sparse or _mostly_sets(cells)

    more = tuple(takewhile(continues, range(table.column + 1, table.width)))
    after = table.column + len(more) + 1
    counts = any(cell.isdecimal() and not _is_set(cell) for cell in _filled(rows, after))
    return table._replace(more=more, next=None if asked or counts else after)


def find_table(lines: list[str], column: str | None) -> Table | None:
    """None for plain lines. `column` is a heading, or a number from 1."""
    if column is not None and column.isdecimal():
        table = _by_content(lines, int(column) - 1)
        if table is None and int(column) != 1 or int(column) < 1:
            raise BadInput(f"the file has no column {column}")
        if table is not None and table.column >= table.width:
            raise BadInput(f"the file has no column {column}")
    else:
        table = _by_header(lines, None if column is None else _heading(column))
        if table is None and column is not None:
            raise BadInput(f"no column has the heading {column}")
        table = table or _by_content(lines, None)
    return table and _with_spread(table, lines, column is not None)
