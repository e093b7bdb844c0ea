"""From text, as people type and paste it, to tokens that remember their place."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from permgf.runtime.errors import BadInput


class Token(NamedTuple):
    kind: str  # word, digits, end, or the sign itself
    text: str
    position: int
    spaced: bool = False  # whether white space stands before it


_SIGNS = {
    **dict.fromkeys("‐‑‒–—―−﹣⁃", "-"),
    **dict.fromkeys("∩∧⋂", "&"),
    **dict.fromkeys("∪∨⋃∣", "|"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("∼˜〜", "~"),
    **dict.fromkeys("、،", ","),
    **dict.fromkeys("⟨〈【", "("),
    **dict.fromkeys("⟩〉】", ")"),
    **dict.fromkeys("\"'`“”‘’$", " "),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad\u200e\u200f", ""),
    "≠": "!=",
    "¬": "!",
}
BAR, UNDERLINE = "\u0304", "\u0332"
_MARKS = {"\u0304": BAR, "\u0305": BAR, "\u0331": UNDERLINE, "\u0332": UNDERLINE}
_COMMANDS = {
    **dict.fromkeys(("cap", "wedge", "land", "&"), "&"),
    **dict.fromkeys(("cup", "vee", "lor"), "|"),
    **dict.fromkeys(("neg", "lnot"), "!"),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("ne", "neq"), "!="),
    **dict.fromkeys(("bmod", "mod", "%"), "%"),
    **dict.fromkeys(("Dash", "dash", "textendash", "-"), "-"),
    **dict.fromkeys(("overline", "bar", "widebar"), "bar"),
    **dict.fromkeys(("underline", "underbracket", "underbar"), "underline"),
    **dict.fromkeys(("{", "lbrace"), "{"),
    **dict.fromkeys(("}", "rbrace"), "}"),
    "lt": "<",
    "gt": ">",
    "sim": "~",
    "_": "_",
}
_WRAPPERS = {"operatorname", "mbox", "hbox", "text", "textnormal", "boldsymbol", "mathcal", "emph"}
_WRAPPERS |= {
    kind + font for kind in ("math", "text") for font in ("rm", "it", "sf", "bf", "tt", "sc")
}
_SILENT = {"left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "rm", "it", "small", "!"}
_SPACES = {",", ";", ":", " ", "quad", "qquad", "(", ")", "[", "]"}
_PERMUTA_CLASS = re.compile(r"<class\s+permuta[\w.]*\.(\w+)\s*>")
_TOKEN = re.compile(
    rf"(?P<space>\s+)|(?P<digits>[0-9]+)|(?P<word>[A-Za-z]+)|\\(?P<command>[A-Za-z]+|.)"
    rf"|(?P<sign><=|>=|=<|==|!=|&&|\|\||[-()\[\]{{}},;:_&|!~=<>%{BAR}{UNDERLINE}])",
    re.DOTALL,
)
_SYNONYMS = {"=<": "<=", "==": "=", "&&": "&", "||": "|", ";": ",", ":": ","}


def _plain(character: str) -> str:
    if character in _SIGNS or character in _MARKS:
        return _SIGNS.get(character, _MARKS.get(character, ""))
    if character == "ₙ":
        return "_n"
    # Other forms, such as superscripts, mean something else than the digits that they resemble.
    if unicodedata.decomposition(character).startswith(("<wide>", "<font>", "<small>")):
        return "".join(_SIGNS.get(c, c) for c in unicodedata.normalize("NFKC", character))
    return character


def tokenise(text: str) -> Iterator[Token]:
    """
    >>> [token.text for token in tokenise("$\\\\mathrm{Av}(1\\u201323)$")]
    ['av', '(', '1', '-', '23', ')', '']
    """
    spelled = [_plain(character) for character in text]
    plain = "".join(spelled)
    origin = [i for i, part in enumerate(spelled) for _ in part]
    at, spaced, wrapping = 0, False, False
    braces: list[bool] = []  # for each open brace, whether it only wraps LaTeX text
    while at < len(plain):
        place = origin[at]
        if match := _PERMUTA_CLASS.match(plain, at):
            at = match.end()
            yield Token("word", match[1].lower(), place, spaced)
            continue
        if not (match := _TOKEN.match(plain, at)):
            character = text[place]
            name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
            shown = f"{character} ({name})" if character.isprintable() else name
            raise BadInput(f"unexpected character {shown}", text, place)
        at, kind = match.end(), match.lastgroup or ""
        value = match[kind]
        if kind == "space" or (kind == "command" and value in _SPACES):
            spaced = True
            continue
        if kind == "command":
            if value in _WRAPPERS or value in _SILENT:
                wrapping = wrapping or value in _WRAPPERS
                continue
            if value not in _COMMANDS and not value.isalpha():
                raise BadInput(f"unknown LaTeX command \\{value}", text, place)
            kind, value = (_COMMANDS[value],) * 2 if value in _COMMANDS else ("word", value)
        elif kind == "sign":
            kind = value = _SYNONYMS.get(value, value)
            if value == "{":
                braces.append(wrapping)
            if (value == "{" and wrapping) or (value == "}" and braces and braces.pop()):
                wrapping = False
                continue
        yield Token(kind, value.lower(), place, spaced)
        spaced = wrapping = False
    yield Token("end", "", len(text), spaced)


CLOSING = {"(": ")", "[": "]", "{": "}"}


class Cursor:
    """A place in the tokens of a text."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._source = tokenise(text)
        self._tokens: list[Token] = []
        self.index = 0

    def peek(self, ahead: int = 0) -> Token:
        while len(self._tokens) <= self.index + ahead:
            self._tokens.append(next(self._source, None) or self._tokens[-1])
        return self._tokens[self.index + ahead]

    def kinds(self, *expected: str) -> bool:
        return all(self.peek(i).kind == kind for i, kind in enumerate(expected))

    def take(self) -> Token:
        token = self.peek()
        self.index += 1
        return token

    def skip(self, *texts: str) -> bool:
        """Pass the next token if it is one of these."""
        found = self.peek().text in texts
        self.index += found
        return found

    def error(self, cause: str, token: Token | None = None) -> BadInput:
        return BadInput(cause, self.text, (token or self.peek()).position)

    def expected(self, what: str) -> BadInput:
        token = self.peek()
        found = "the end of the input" if token.kind == "end" else f"'{token.text[:20]}'"
        return self.error(f"expected {what}, but found {found}")

    def open(self, after: str) -> Token:
        if self.peek().kind not in CLOSING:
            raise self.expected(f"an opening bracket after {after}")
        return self.take()

    def close(self, opening: Token) -> None:
        closing = CLOSING[opening.kind]
        if self.peek().kind == "end":
            raise self.error(
                f"missing closing bracket '{closing}' for the '{opening.kind}' "
                f"at character {opening.position + 1}"
            )
        if not self.skip(closing):
            raise self.expected(f"the closing bracket '{closing}'")

    def number(self, what: str) -> int:
        if self.peek().kind != "digits":
            raise self.expected(what)
        if len(self.peek().text) > 18:
            raise self.error("this number is too large")
        return int(self.take().text)
