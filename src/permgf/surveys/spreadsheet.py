"""Results as CSV that a spreadsheet neither runs nor rounds."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from typing import Any

from permgf.runtime.files import replacing
from permgf.surveys.journal import Record

_COLUMNS = (
    "line",
    "set",
    "read_as",
    "status",
    "finite",
    "method",
    "offset",
    "terms",
    "polynomial",
    "degree",
    "proved",
    "message",
)


def _cell(value: Any) -> str:
    """Text that could be taken for a formula, a number or a date gets a leading apostrophe.

    >>> [_cell(value) for value in ("=1+1", "1-23", "Av(12)", ["1", "2"], 4, None)]
    ["'=1+1", "'1-23", 'Av(12)', '[1, 2]', '4', '']
    """
    if isinstance(value, list):
        return f"[{', '.join(value)}]"  # brackets keep the counts as text
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    text = "".join(c if c.isprintable() else " " for c in value)
    return text if text[:1].isalpha() and text.isascii() else "'" + text


def write_csv(records: Iterable[Record], path: str) -> None:
    with replacing(path) as stream:
        text = io.TextIOWrapper(
            stream, "utf-8-sig", newline=""
        )  # the mark tells Excel the encoding
        writer = csv.writer(text, quoting=csv.QUOTE_ALL)
        writer.writerow(_COLUMNS)
        writer.writerows([_cell(record.get(column)) for column in _COLUMNS] for record in records)
        text.detach()
