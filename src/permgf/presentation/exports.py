"""Systems, polynomials and recurrences for LaTeX, Maple, Mathematica and Sage."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from permgf.algebra import formulas
from permgf.algebra.consequences.recurrences import Recurrence
from permgf.algebra.formulas import Formula, Latex, Notation
from permgf.algebra.generating_function import GeneratingFunction
from permgf.grammar.legend import System
from permgf.presentation import text
from permgf.runtime.errors import BadInput
from permgf.runtime.numbers import decimal

Result = System | GeneratingFunction | Recurrence


class _Caret(Notation):
    caret = "^"


class _Mathematica(_Caret):
    def root(self, radicand: str) -> str:
        return f"Sqrt[{radicand}]"


class _Latex(Latex):
    def show(self, formula: Formula, loose: str = "") -> str:
        return Latex(stacked=len(str(formula)) < 70).show(formula, loose)


class _Language(NamedTuple):
    notation: Notation
    comment: str
    assignment: str
    equals: str
    collection: str
    term: str


_LANGUAGES = {
    "maple": _Language(_Caret(), "# {}", "{} := {}:", "=", "{{\n  {}\n}}", "a({})"),
    "mathematica": _Language(_Mathematica(), "(* {} *)", "{} = {};", "==", "{{\n  {}\n}}", "a[{}]"),
    "sage": _Language(_Caret(), "# {}", "{} = {}", "==", "[\n  {}\n]", "a({})"),
    "latex": _Language(_Latex(), "", "", "=", "", "a({})"),
}


class _Block(NamedTuple):
    """A remark, then perhaps a name for one expression or for a list of equations."""

    remark: str
    name: str = ""
    content: str | list[str] = ""


def _blocks(result: Result, language: _Language) -> Iterator[_Block]:
    show, equals, term = language.notation.show, language.equals, language.term.format
    if isinstance(result, System):
        yield from (_Block(f"{name}: {meaning}") for name, meaning in result.legend.items())
        sides = [
            f"{show(formulas.name(n))} {equals} {show(s)}" for n, s in result.equations.items()
        ]
        yield _Block(
            "The generating function f is part of the solution in power series of:",
            "equations",
            sides,
        )
    elif isinstance(result, Recurrence):
        terms = [
            language.notation.times(f"({show(c)})", term(f"n + {i}" if i else "n"))
            for i, c in enumerate(result.coefficients)
            if c != formulas.ZERO
        ]
        remark = f"For n >= {result.valid_from} ({'proved' if result.proved else 'NOT PROVED'}):"
        yield _Block(remark, "recurrence", f"{' + '.join(terms)} {equals} 0")
        values = [
            f"{term(n)} {equals} {decimal(a)}" for n, a in enumerate(result.initial, result.offset)
        ]
        yield _Block("Initial values:", "initial", values)
    else:
        if result.polynomial is None:
            levels = result.tower or ()
            yield from (_Block(f"{t.name}, from x^0: {', '.join(t.initial)}, ...") for t in levels)
            yield _Block(
                f"The tower ({text.status(result)}):",
                "tower",
                [f"{show(t.equation)} {equals} 0" for t in levels],
            )
        else:
            yield _Block(
                f"The minimal polynomial of f ({text.status(result)}):",
                "P",
                show(result.polynomial),
            )
        start = formulas.polynomial([0] * result.offset + list(result.initial), formulas.name("x"))
        yield _Block("The first terms of f, which fix the branch:", "start", show(start))
        if result.closed_form is not None:
            yield _Block(
                "The closed form of f, for small x > 0:", "closed", show(result.closed_form)
            )


def _symbols(result: Result) -> list[str]:
    if isinstance(result, Recurrence):
        return ["n"]
    names = result.equations if isinstance(result, System) else [t.name for t in result.tower or ()]
    return list(dict.fromkeys(["x", "f", *names]))


def _plain(remark: str) -> str:
    """One line of ASCII that cannot end or open a comment, or run on into the next line."""
    line = "".join(c if " " <= c <= "~" and c != "\\" else "?" for c in remark)
    return line.replace("(*", "( *").replace("*)", "* )")


def _tex(remark: str) -> str:
    escaped = re.sub(r"[#$%&_{}~^<>|\"`]", lambda m: rf"\symbol{{{ord(m[0])}}}", _plain(remark))
    return rf"\texttt{{{escaped}}}"


def export(result: Result, format: str, title: str = "") -> str:
    """A script, or a whole LaTeX document. `format` is latex, maple, mathematica or sage.

    >>> import permgf
    >>> print(export(permgf.Av(132).recurrence(), "maple"))
    # For n >= 1 (proved):
    recurrence := (-4*n - 2)*a(n) + (n + 2)*a(n + 1) = 0:
    # Initial values:
    initial := {
      a(1) = 1
    }:
    """
    if format not in _LANGUAGES:
        raise BadInput(f"unknown format {format!r}; the formats are {', '.join(_LANGUAGES)}")
    if not isinstance(result, Result):
        raise BadInput("only a system, a generating function or a recurrence can be exported")
    language = _LANGUAGES[format]
    blocks = [_Block(title)] * bool(title) + list(_blocks(result, language))
    lines = []
    if format == "latex":
        lines = [
            r"\documentclass{article}",
            r"\setlength{\parskip}{1ex}",
            r"\begin{document}",
            r"\raggedright",
        ]
        for remark, _, content in blocks:
            lines += ["", _tex(remark)]
            for math in filter(None, [content] if isinstance(content, str) else content):
                # TeX reads lines of limited length.
                lines += [
                    "",
                    "$\\displaystyle " + re.sub(r"(.{72,}?) (?=[-+] )", "\\1\n", math) + "$",
                ]
        return "\n".join([*lines, "", r"\end{document}"])
    if format == "sage":
        lines.append(f"var('{' '.join(_symbols(result))}')")
        lines += ["a = function('a')"] * isinstance(result, Recurrence)
    for remark, name, content in blocks:
        lines.append(language.comment.format(_plain(remark)))
        if name:
            value = (
                content
                if isinstance(content, str)
                else language.collection.format(",\n  ".join(content))
            )
            lines.append(language.assignment.format(name, value))
    return "\n".join(lines)
