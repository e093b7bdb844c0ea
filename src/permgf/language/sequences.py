"""Reading the terms of a sequence, as they are pasted from a paper or from the OEIS."""

from __future__ import annotations

import re

from permgf.runtime.errors import BadInput
from permgf.runtime.numbers import integer

_AROUND = re.compile(
    r"(\s*[\[({]?\s*)(.*?)[\s,;]*(?:\.\.\.?|…|\\[lc]?dots)?\s*[\])}]?\s*", re.DOTALL
)


def parse_terms(text: str) -> tuple[list[int], int | None]:
    """The terms, and the index of the first if the text is a b-file.

    >>> parse_terms("[1, 2, 6, …]"), parse_terms("# Catalan\\n0 1\\n1 1\\n2 2\\n")
    (([1, 2, 6], None), ([1, 1, 2], 0))
    """
    plain = re.sub(r"(?m)^\s*#.*", lambda comment: " " * len(comment[0]), text.replace("−", "-"))
    around = _AROUND.fullmatch(plain)
    assert around is not None
    terms, signed = [], r"(-?)([1-9][0-9]*|0)"
    for word in re.finditer(r"[^\s,;]+|[,;]\s*[,;]", around[2]):
        if not (match := re.fullmatch(signed, word[0])):
            cause = (
                f"expected an integer, with no sign between its digits, but found '{word[0][:20]}'"
            )
            raise BadInput(cause, text, around.end(1) + word.start())
        terms.append(integer(match[2]) * (-1 if match[1] else 1))
    if not terms:
        raise BadInput("expected terms, such as 1, 2, 6, 22", text, 0)
    lines = [line.split() for line in around[2].splitlines() if line.strip()]
    if len(lines) > 1 and {len(line) for line in lines} == {2} and "," not in around[2]:
        if terms[::2] != list(range(terms[0], terms[0] + len(lines))):
            raise BadInput("this looks like a b-file, but its first column does not count up by 1")
        return terms[1::2], terms[0]
    if re.search(r",\s", around[2]) and (joined := re.search(r"\d[, ]\d{3}\b", around[2])):
        cause = "ambiguous: write each term without a comma or a space between its digits"
        raise BadInput(cause, text, around.end(1) + joined.start() + 1)
    return terms, None
