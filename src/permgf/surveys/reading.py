"""Reading a list of sets from a file as people save it: plain lines, or a spreadsheet's column."""

from __future__ import annotations

import codecs
import csv
import re
from collections import Counter
from itertools import accumulate
from typing import NamedTuple

from permgf.language.parser import parse_set
from permgf.runtime.errors import BadInput, PermgfError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_HEADINGS = (
    "set",
    "sets",
    "class",
    "classes",
    "basis",
    "bases",
    "pattern",
    "patterns",
    "expression",
)
_LOOKS_LIKE_A_SET = re.compile(
    r"\W*((av|closure|copies)\W*[(\[{]|[0-9]{3,}\W*([0-9]{3,}|$))", re.IGNORECASE
)
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")  # in text saved from a terminal
_SAMPLED = 60
QUICK_TO_PARSE = 300  # characters; a longer text is left to a worker, which can be stopped


class Entry(NamedTuple):
    """A set as it was typed; or, with a `problem`, a line from which none could be taken."""

    line: int
    text: str
    problem: str | None = None


class Listing(NamedTuple):
    """`notes` say what was assumed about the file, and which lines were taken as headings."""

    entries: list[Entry]
    notes: list[str]


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")):
        raise BadInput("the file is a workbook, document or archive; save it as CSV or plain text")
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:4000]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise BadInput(f"unknown encoding {encoding}") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        if encoding is not None:
            raise BadInput(
                f"line {line} is not valid {encoding}; name the encoding with --encoding"
            ) from None
    # Dashes, quotes and spaces, which are all that a set needs, agree between the code pages.
    notes.append(f"line {line} is not UTF-8, so the file was read as Windows-1252; see --encoding")
    return data.decode("cp1252", "replace")


def _depth(cell: str) -> int:
    return sum(map(cell.count, "([{")) - sum(map(cell.count, ")]}"))


def _cells(line: str, separator: str) -> list[str]:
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


def _parses(text: str) -> bool:
    try:
        return len(text) > QUICK_TO_PARSE or bool(parse_set(text))
    except PermgfError:
        return False


class _Table(NamedTuple):
    separator: str
    column: int
    header: int | None  # its index among the lines
    width: int


def _heading(cell: str) -> str:
    return re.sub(r"^permutation[ _]", "", cell.strip("\ufeff ").lower())


def _by_header(lines: list[str], names: tuple[str, ...]) -> _Table | None:
    for index, line in enumerate(lines[:10]):
        tables = [
            _Table(separator, cells.index(name), index, len(cells))
            for separator in "\t;,|"
            for cells in [[_heading(cell) for cell in _cells(line, separator)]]
            for name in names
            if name in cells
        ]
        if tables:
            return max(tables, key=lambda table: table.width)
    return None


def _by_content(lines: list[str], column: int | None) -> _Table | None:
    """Without a known header, a table has columns that hold no sets, and one that does."""
    sample = lines[:_SAMPLED]
    for separator in "\t;,":
        rows = [_cells(line, separator) for line in sample]
        width, times = Counter(map(len, rows[::-1])).most_common(1)[0]
        rows = [row for row in rows if len(row) == width]
        if width == 1 or times <= len(sample) / 2 and times < len(sample) - 2:
            continue
        if column is not None:
            return _Table(separator, column, None, width)
        filled = [k for k in range(width) if any(row[k] for row in rows)]
        # A row number or a count can look like a pattern; a bare 1 is taken as one of those.
        fitting = [
            k
            for k in filled
            if 2 * sum(_parses(r[k]) and r[k] not in "01" for r in rows) >= len(rows)
        ]
        whole = 2 * sum(_parses(separator.join(row)) for row in rows) >= len(rows)
        if len(fitting) == 1 and (len(filled) > 1 or filled != [0]):
            return _Table(separator, fitting[0], None, width)
        if len(fitting) > 1 and not (whole and fitting == filled and '"' not in "".join(sample)):
            numbers = " and ".join(str(k + 1) for k in fitting)
            raise BadInput(f"columns {numbers} could each hold the sets; choose one with --column")
    return None


def _entry(number: int, line: str, table: _Table | None) -> Entry:
    if table is None or table.width == 1:
        text = line.split("#")[0].strip().rstrip(",;\t ")
        quoted = len(text) > 1 and text[0] == text[-1] == '"' and '"' not in text[1:-1]
        return Entry(number, text[1:-1].strip() if quoted else text)
    cells = _cells(line, table.separator)
    if any(cells[table.width :]):
        return Entry(
            number,
            line,
            f"this row has {len(cells)} cells, not {table.width}; "
            f"put quotes around a cell that holds '{table.separator}'",
        )
    if table.column >= len(cells) or not cells[table.column]:
        return Entry(number, line, f"column {table.column + 1} is empty")
    return Entry(number, cells[table.column].split("#")[0].strip())


def _lines(text: str) -> list[tuple[int, str]]:
    """The lines that are neither blank nor comments. A quoted cell may span several."""
    found: list[tuple[int, str]] = []
    physical = re.split(
        r"\r\r\n|\r\n|[\n\r\x85\u2028\u2029]", text.replace("\ufeff", "").rstrip("\x1a\0")
    )
    number = 0
    while number < len(physical):
        line, number = physical[number], number + 1
        first = number
        comment = re.match(r'[\s"]*#(?![,;\t]\w)|\s*```\w*\s*$', line)  # or a Markdown fence
        if line.count('"') % 2 and not comment:
            closing = next(
                (k for k in range(number, min(number + 20, len(physical))) if '"' in physical[k]),
                None,
            )
            if (
                closing is not None
                and re.match(r'(?:[^"]|"")*"(?:[,;\t]|$)', physical[closing])
                and physical[closing].count('"') % 2
            ):
                line, number = " ".join([line, *physical[number : closing + 1]]), closing + 1
        if not comment and re.search(r'[^\s,;"]', line):
            found.append((first, line.strip(" ")))
    return found


def read_sets(data: bytes, column: str | None = None, encoding: str | None = None) -> Listing:
    """`column` is a heading, or a number from 1.

    >>> read_sets(b"id;set\\r\\n1;Av(132; 321)\\r\\n").entries
    [Entry(line=2, text='Av(132; 321)', problem=None)]
    """
    notes: list[str] = []
    numbered = _lines(_COLOUR.sub("", _decode(data, encoding, notes)))
    if not numbered:
        raise BadInput("the file holds no sets")
    lines = [line for _, line in numbered]
    try:
        if column is not None and column.isdecimal():
            if (
                (table := _by_content(lines, int(column) - 1)) is None
                and int(column) != 1
                or int(column) < 1
            ):
                raise BadInput(f"the file has no column {column}")
        else:
            table = _by_header(lines, _HEADINGS if column is None else (_heading(column),))
            if table is None and column is not None:
                raise BadInput(f"no column has the heading {column}")
            table = table or _by_content(lines, None)
        entries = [_entry(number, line, table) for number, line in numbered]
    except csv.Error as error:
        raise BadInput(f"the file is neither plain lines nor CSV: {error}") from None
    if table is not None and table.width > 1:
        notes.append(f"the sets were taken from column {table.column + 1}")

    def is_heading(index: int) -> bool:
        if table is not None and index == table.header:
            return True
        text = entries[index].text
        before_header = table is not None and table.header is not None and index < table.header
        if table is not None and table.header is not None and table.width > 1 and not before_header:
            return False  # a row of the table, however faulty
        return not _LOOKS_LIKE_A_SET.match(text) and (before_header or not _parses(text))

    first = 0
    while first < min(10, len(entries)) and is_heading(first):
        first += 1
    if first == len(entries) or first == 10:
        first = 0 if table is None or table.header is None else table.header + 1
    notes += [
        f"line {n} was taken as a title or header: {line[:60]!r}" for n, line in numbered[:first]
    ]
    if not entries[first:]:
        raise BadInput("the file holds a header, but no sets")
    return Listing(entries[first:], notes)
