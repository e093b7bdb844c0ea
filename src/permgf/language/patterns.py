"""Reading patterns, and lists of them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from permgf.language import values
from permgf.language.tokens import BAR, CLOSING, UNDERLINE, Cursor, Token
from permgf.perms.basics import Perm, notation
from permgf.perms.patterns import Barred, Cell, Mesh, Pattern, vincular
from permgf.runtime.errors import BadInput
from permgf.runtime.limits import require

_PERMUTA_VINCULAR = ("vincularpatt", "covincularpatt", "bivincularpatt")
_CALLS = ("perm", "consecutive", "mesh", "meshpatt", *_PERMUTA_VINCULAR)
_BASES = ("basis", "meshbasis")
_ENTRY_STARTS = ("digits", "~", "bar", "underline")


@contextmanager
def _located(cursor: Cursor, token: Token) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise (error if error.text is not None else cursor.error(error.cause, token)) from None


class _Entries:
    """The entries of one pattern as they are read, with their bars, dashes and underlines."""

    def __init__(self) -> None:
        self.values: list[int] = []
        self.bars: set[int] = set()
        self.dashes: set[int] = set()
        self.underlined: set[int] = set()  # i, where entries i - 1 and i are underlined together

    def pattern(self, consecutive: bool) -> Pattern:
        require("pattern_length", len(self.values), "the pattern's length")
        perm = values.permutation(self.values)
        gaps = set(range(1, len(perm)))
        if self.dashes and (self.underlined or consecutive):
            raise BadInput("a pattern with dashes cannot also be underlined or consecutive")
        adjacent = gaps - self.dashes if self.dashes or consecutive else self.underlined
        if self.bars:
            return Barred(perm, frozenset(self.bars), frozenset(adjacent))
        return vincular(perm, adjacent)


def _marked(cursor: Cursor, entries: _Entries) -> None:
    """Read \\bar 5, \\overline{54} or \\underline{2\\bar{3}}."""
    mark, first = cursor.take(), len(entries.values)
    if cursor.kinds("{"):
        opening = cursor.take()
        _run(cursor, entries, inside=mark.kind)
        cursor.close(opening)
        marked = range(first, len(entries.values))
    elif cursor.kinds("digits"):
        entries.values += map(int, cursor.take().text)
        marked = range(first, first + 1)
    else:
        raise cursor.expected("an entry")
    if mark.kind == "bar":
        entries.bars.update(marked)
    else:
        entries.underlined.update(marked[1:])


def _run(cursor: Cursor, entries: _Entries, inside: str = "") -> None:
    """Read single-digit entries up to the next space or separator."""
    lines: set[int] = set()
    while True:
        token = cursor.peek()
        if token.kind in ("bar", "underline") and inside not in ("bar", token.kind):
            _marked(cursor, entries)
        else:
            if cursor.skip("~"):
                entries.bars.add(len(entries.values))
            if not cursor.kinds("digits"):
                raise cursor.expected("an entry of the pattern")
            entries.values += map(int, cursor.take().text)
        while cursor.peek().kind in (BAR, UNDERLINE):
            (entries.bars if cursor.take().kind == BAR else lines).add(len(entries.values) - 1)
        if cursor.skip("-"):
            while cursor.skip("-"):  # LaTeX's -- is one dash
                pass
            entries.dashes.add(len(entries.values))
        elif cursor.peek().kind not in _ENTRY_STARTS or (cursor.peek().spaced and not inside):
            entries.underlined |= {i for i in lines if i - 1 in lines}
            return


def _list(cursor: Cursor, entries: _Entries) -> None:
    """Read [2,4,1,3], in which dashes and tildes may stand too."""
    opening = cursor.take()
    while True:
        if cursor.skip("~"):
            entries.bars.add(len(entries.values))
        entries.values.append(cursor.number("an entry of the pattern"))
        if cursor.skip("-"):
            entries.dashes.add(len(entries.values))
        else:
            cursor.skip(",")
            if cursor.peek().kind not in ("digits", "~"):
                return cursor.close(opening)


def _is_list(cursor: Cursor) -> bool:
    """Whether the bracket ahead holds the entries of one pattern, and not several patterns."""
    numbers, ahead, commas = [], 1, 0
    while (token := cursor.peek(ahead)).kind in ("digits", ",", "-", "~"):
        numbers += [token.text] if token.kind == "digits" else []
        commas += token.kind == ","
        ahead += 1
    if not numbers or token.kind in (*CLOSING, "word", "bar", "underline", BAR, UNDERLINE):
        return False
    # An entry has at most as many digits as the length; and 0 or 1 is among the entries.
    short = all(len(number) <= len(str(len(numbers))) for number in numbers)
    return (
        short
        and any(len(number) == 1 for number in numbers)
        and (commas > 0 or cursor.peek().kind == "[" or len(numbers) > 1)
    )


def _is_permuta_run(cursor: Cursor) -> bool:
    """Permuta prints a long permutation as (0)(1)(2)..."""
    return cursor.kinds("(", "digits", ")", "(", "digits", ")") and not cursor.peek(3).spaced


def _is_permuta_mesh(cursor: Cursor) -> bool:
    """Permuta prints a mesh pattern as (021, [(0, 0), (1, 2)])."""
    ahead = 2
    if not cursor.kinds("(", "digits"):
        ahead = 1
        while [cursor.peek(ahead + i).kind for i in range(3)] == ["(", "digits", ")"]:
            ahead += 3
    kinds = [cursor.peek(ahead + i).kind for i in range(3)]
    return cursor.kinds("(") and ahead > 1 and kinds[:2] == [",", "["] and kinds[2] in ("(", "]")


def _entries(cursor: Cursor) -> _Entries:
    entries, first = _Entries(), cursor.peek()
    if cursor.skip("perm"):
        opening = cursor.open("Perm")
        if cursor.peek().kind not in CLOSING:
            raise cursor.expected("a list of entries")
        _list(cursor, entries)
        cursor.close(opening)
    elif _is_permuta_run(cursor):
        while cursor.kinds("(", "digits", ")"):
            _list(cursor, entries)
    elif first.kind in CLOSING:
        _list(cursor, entries)
    elif first.kind in _ENTRY_STARTS:
        _run(cursor, entries)
        require("pattern_length", len(entries.values), "the pattern's length")
        if len(entries.values) > 9 and sorted(entries.values) != list(range(10)):
            raise cursor.error(
                "ten or more entries need a list, such as [1,2,3,4,5,6,7,8,9,10]", first
            )
    else:
        raise cursor.expected("a pattern")
    return entries


def _classical(cursor: Cursor) -> Perm:
    first = cursor.peek()
    with _located(cursor, first):
        pattern = _entries(cursor).pattern(False)
    if isinstance(pattern, Barred) or pattern.cells:
        raise cursor.error("a mesh is laid over a classical pattern, without dashes or bars", first)
    return pattern.perm


def _cells(cursor: Cursor, perm: Perm) -> list[Cell]:
    """Read (0,0), (1,2), which may stand inside one more bracket."""
    cursor.skip(",")
    wrapped = cursor.peek().kind in CLOSING and cursor.peek(1).kind != "digits"
    outer = cursor.take() if wrapped else None
    cells = []
    while cursor.peek().kind in CLOSING:
        opening = cursor.take()
        column = cursor.number("the column of a cell")
        cursor.skip(",")
        with _located(cursor, opening):
            cells.append(values.check_cell(perm, (column, cursor.number("the row of a cell"))))
        cursor.close(opening)
        cursor.skip(",")
    if outer is not None:
        cursor.close(outer)
    return cells


def _lines(cursor: Cursor, perm: Perm) -> list[int]:
    cursor.skip(",")
    opening, lines = cursor.open("the permutation"), []
    while cursor.kinds("digits"):
        with _located(cursor, cursor.peek()):
            lines.append(values.check_cell(perm, (cursor.number("a line"), 0))[0])
        cursor.skip(",")
    cursor.close(opening)
    return lines


def read_pattern(cursor: Cursor) -> Pattern:
    first = cursor.peek()
    pattern: Pattern
    with _located(cursor, first):
        if not (first.text in _CALLS[1:] or _is_permuta_mesh(cursor)):
            return _entries(cursor).pattern(False)
        name = cursor.take().text if first.kind == "word" else "mesh"
        opening = cursor.open(name)
        if name == "consecutive":
            pattern = _entries(cursor).pattern(True)
        elif name in _PERMUTA_VINCULAR:
            perm = _classical(cursor)
            columns = _lines(cursor, perm) if name != "covincularpatt" else []
            pattern = vincular(
                perm, columns, _lines(cursor, perm) if name != "vincularpatt" else []
            )
        else:
            perm = _classical(cursor)
            pattern = Mesh(perm, frozenset(_cells(cursor, perm)))
    cursor.close(opening)
    return pattern


def starts_pattern(cursor: Cursor) -> bool:
    """Whether a single pattern begins here."""
    token = cursor.peek()
    if token.kind in ("(", "["):
        return _is_list(cursor) or _is_permuta_run(cursor) or _is_permuta_mesh(cursor)
    if token.kind == "~":
        return cursor.peek(1).kind == "digits"
    return token.kind in _ENTRY_STARTS or (token.kind == "word" and token.text in _CALLS)


def _refuse_loose_entries(cursor: Cursor) -> None:
    """2,4,1,3 is either four patterns or the entries of one."""
    numbers, ahead = [], 0
    while (token := cursor.peek(ahead)).kind in ("digits", ",", "_"):
        numbers += [token.text] if token.kind == "digits" else []
        ahead += 1
    if token.kind in ("-", "~", "bar", "underline", BAR, UNDERLINE):
        return  # the last number only begins a pattern
    if len(numbers) > 1 and all(len(number) <= len(str(len(numbers))) for number in numbers):
        require("pattern_length", len(numbers), "the pattern's length")
        perm = None
        with suppress(BadInput):
            perm = values.permutation([int(number) for number in numbers])
        if perm is not None:
            raise cursor.error(
                f"ambiguous: these are {len(perm)} separate patterns, or the entries of one; "
                f"for the one pattern, write {notation(perm)}"
            )


def read_patterns(cursor: Cursor, depth: int, nested: bool = True) -> list[tuple[Pattern, Token]]:
    """Read patterns with any separators. If `nested`, they may be grouped in further brackets."""
    require("nesting", depth, "the depth of brackets")
    _refuse_loose_entries(cursor)
    found: list[tuple[Pattern, Token]] = []
    while True:
        token = cursor.peek()
        if starts_pattern(cursor):
            found.append((read_pattern(cursor), token))
        elif token.text in _BASES or (nested and token.kind in CLOSING):
            cursor.skip(*_BASES)
            opening = cursor.open("Basis")
            found += read_patterns(cursor, depth + 1)
            cursor.close(opening)
        elif found:
            return found
        else:
            raise cursor.expected("a pattern")
        cursor.skip(",", "_")


def starts_patterns(cursor: Cursor) -> bool:
    return starts_pattern(cursor) or cursor.peek().text in _BASES
