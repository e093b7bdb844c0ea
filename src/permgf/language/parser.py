"""The set language: Boolean formulas over classes, counts of copies and named properties."""

from __future__ import annotations

from permgf.language import values
from permgf.language.patterns import read_pattern, read_patterns, starts_patterns
from permgf.language.tokens import CLOSING, Cursor
from permgf.perms.basics import Perm, notation
from permgf.perms.decomposition import is_simple
from permgf.perms.patterns import Barred, Mesh, Pattern
from permgf.runtime.errors import BadInput, LimitReached
from permgf.runtime.limits import require
from permgf.sets import expressions as ex
from permgf.sets.bounds import is_class
from permgf.sets.expressions import Expression

SEPARABLE = ex.avoid([Mesh((2, 4, 1, 3)), Mesh((3, 1, 4, 2))])
_NAMES: dict[str, Expression] = {word: ex.Word(word) for word in ex.WORDS}
_NAMES |= {"separable": SEPARABLE, "all": ex.EVERYTHING}
_SQUEEZED = {name.replace("-", ""): meaning for name, meaning in _NAMES.items()}
_AVOID = ("av", "avoid", "avoids", "avoiding")
_RELATIONS = ("=", "!=", "<", "<=", ">", ">=")


def closure_of_patterns(patterns: list[Pattern]) -> Expression:
    for pattern in patterns:
        if isinstance(pattern, Barred) or pattern.cells:
            raise BadInput(f"Closure takes simple permutations, and {pattern} is not classical")
        if not is_simple(pattern.perm):
            raise BadInput(f"{notation(pattern.perm)} is not simple, and Closure takes simples")
    return ex.closure_of_simples(pattern.perm for pattern in patterns)


def closure_of_class(inner: Expression) -> Expression:
    if not is_class(inner):
        raise BadInput(
            "Closure takes simples or a class: classical patterns in Av, copies(...) <= r "
            "and closures, joined by & and |"
        )
    return ex.ClosureOfClass(inner)


def countable(pattern: Pattern) -> Mesh:
    if isinstance(pattern, Barred):
        raise BadInput("copies cannot count a barred pattern")
    return pattern


def copies_test(pattern: Mesh, relation: str, value: int, modulus: int | None) -> Expression:
    if modulus is not None and modulus < 1:
        raise BadInput("the modulus must be at least 1")
    if modulus is not None and relation in ("=", "!=") and not 0 <= value < modulus:
        raise BadInput(f"a residue modulo {modulus} is between 0 and {modulus - 1}")
    return ex.copies(pattern, relation, value, modulus or 0)


def _copies(cursor: Cursor) -> Expression:
    opening = cursor.open("copies")
    pattern = countable(read_pattern(cursor))
    cursor.close(opening)
    modulus = cursor.number("a modulus") if cursor.skip("%", "mod") else None
    if cursor.peek().kind not in _RELATIONS:
        raise cursor.expected("a comparison such as <= 2 after copies(...)")
    relation = cursor.take().kind
    return copies_test(pattern, relation, cursor.number("a number of copies"), modulus)


def _closure(cursor: Cursor, depth: int) -> Expression:
    opening = cursor.open("Closure")
    ahead = 0
    while cursor.peek(ahead).kind in CLOSING:
        require("nesting", depth + (ahead := ahead + 1), "the depth of brackets")
    if cursor.peek(ahead).kind == "digits" or cursor.peek(ahead).text == "perm":
        result = closure_of_patterns([pattern for pattern, _ in read_patterns(cursor, depth + 1)])
    else:
        result = closure_of_class(_union(cursor, depth + 1))
    cursor.close(opening)
    return result


def _named(cursor: Cursor) -> Expression:
    """A word, in the singular or plural, whose halves may be joined by a dash, _ or a space."""
    token = cursor.take()
    gap = int(cursor.peek().kind in ("-", "_"))
    longer = token.text + cursor.peek(gap).text if cursor.peek(gap).kind == "word" else ""
    for name, more in ((longer, gap + 1), (token.text, 0)):
        for form in (name, name.removesuffix("s")):
            if form in _SQUEEZED:
                cursor.index += more
                cursor.skip("permutation", "permutations")
                return _SQUEEZED[form]
    from difflib import get_close_matches

    known = {name.lower(): name for name in (*_NAMES, "Av", "Closure", "copies", "mesh", "not")}
    typed = [longer[:40]] * gap + [token.text[:40]]
    offers = [known[m] for word in typed for m in get_close_matches(word, known, 2, 0.6)]
    hint = (
        f"did you mean {' or '.join(list(dict.fromkeys(offers))[:2])}?"
        if offers
        else (f"the words are Av, Closure, copies, {', '.join(_NAMES)}")
    )
    raise cursor.error(f"unknown word '{token.text[:40]}'; {hint}", token)


def _atom(cursor: Cursor, depth: int) -> Expression:
    if starts_patterns(cursor):
        return ex.avoid(pattern for pattern, _ in read_patterns(cursor, depth, nested=False))
    if cursor.peek().kind in CLOSING:
        opening = cursor.take()
        result = _union(cursor, depth + 1)
        cursor.close(opening)
        return result
    if cursor.skip(*_AVOID) or (cursor.peek().text == "s" and cursor.skip("s")):
        if cursor.skip("_"):  # the length in Av_n(132) and S_{n}(132)
            braced = cursor.skip("{")
            if not cursor.skip("n") or (braced and not cursor.skip("}")):
                raise cursor.expected("the letter n (a length is given with -n)")
        opening = cursor.open("Av")
        patterns = read_patterns(cursor, depth + 1)
        cursor.close(opening)
        return ex.avoid(pattern for pattern, _ in patterns)
    if cursor.skip("closure"):
        return _closure(cursor, depth)
    if cursor.skip("copies"):
        return _copies(cursor)
    if cursor.kinds("word") and cursor.peek().text not in ("and", "or"):
        return _named(cursor)
    raise cursor.expected("a set, such as Av(132) or even")


def _negated(cursor: Cursor, depth: int) -> Expression:
    require("nesting", depth, "the depth of brackets")
    negations = 0
    while cursor.peek().text in ("not", "!", "~") and not starts_patterns(cursor):
        negations += cursor.skip("not", "!", "~")
    first = cursor.peek()
    if negations and starts_patterns(cursor):
        pattern = read_pattern(cursor)
        raise cursor.error(
            f"ambiguous: write Av({pattern}) to avoid it, or not Av({pattern}) to contain it",
            first,
        )
    try:
        result = _atom(cursor, depth)
    except BadInput as error:
        raise (error if error.text is not None else cursor.error(error.cause, first)) from None
    return ex.negation(result) if negations % 2 else result


def _intersection(cursor: Cursor, depth: int) -> Expression:
    parts = [_negated(cursor, depth)]
    while True:
        separated = cursor.skip(",")
        if not cursor.skip("&", "and"):
            token = cursor.peek()
            if token.text == "or" or not (
                token.kind in ("word", "!", "~", *CLOSING)
                or (separated and starts_patterns(cursor))
            ):
                return ex.conjunction(parts)
        parts.append(_negated(cursor, depth))


def _union(cursor: Cursor, depth: int) -> Expression:
    parts = [_intersection(cursor, depth)]
    while cursor.skip("|", "or"):
        parts.append(_intersection(cursor, depth))
    return ex.disjunction(parts)


def _start(text: str, wanted: str) -> Cursor:
    cursor = Cursor(text)
    if cursor.kinds("end"):
        raise cursor.error(f"empty input; expected {wanted}")
    return cursor


def _finish(cursor: Cursor, wanted: str) -> None:
    if cursor.peek().kind in CLOSING.values():
        raise cursor.error(f"the closing bracket '{cursor.peek().kind}' has no opening one")
    if not cursor.kinds("end"):
        raise cursor.expected(wanted)


def parse_set(text: str) -> Expression:
    """
    >>> print(parse_set("1302_2031 and Involutions"))
    Av(2413, 3142) & involution
    """
    cursor = _start(text, "a set, such as Av(2413, 3142)")
    try:
        result = _union(cursor, 0)
    except RecursionError:
        raise LimitReached("the brackets are nested deeper than Python allows", "nesting") from None
    _finish(cursor, "&, | or the end of the set")
    return result


def parse_patterns(text: str) -> list[Pattern]:
    cursor = _start(text, "a pattern, such as 2413")
    patterns = read_patterns(cursor, 0)
    _finish(cursor, "a pattern")
    return [pattern for pattern, _ in patterns]


def parse_permutation(text: str) -> Perm:
    """One permutation of any length: digits, or numbers with any separators.

    >>> parse_permutation("2413"), parse_permutation("Perm((1, 0))")
    ((2, 4, 1, 3), (2, 1))
    """
    cursor = _start(text, "a permutation, such as 2413")
    cursor.skip("perm")
    numbers = []
    while not cursor.kinds("end"):
        if cursor.kinds("digits"):
            numbers.append(cursor.peek().text)
            cursor.number("an entry")
        elif not cursor.skip(",", "_", *CLOSING, *CLOSING.values()):
            raise cursor.expected("an entry of the permutation")
    entries = [int(n) for n in (numbers[0] if len(numbers) == 1 else numbers)]
    if not entries:
        raise cursor.expected("an entry of the permutation")
    if len(numbers) == 1 and len(entries) > 9 and sorted(entries) != list(range(10)):
        raise BadInput("ten or more entries need a list, such as [1,2,3,4,5,6,7,8,9,10]", text, 0)
    try:
        return values.permutation(entries)
    except BadInput as error:
        raise BadInput(error.cause, text, 0) from None
