"""The options that commands share."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from permgf.runtime.limits import Limits

Command = Callable[..., Any]
_MAXIMA = {
    "length": "largest -n",
    "degree": "largest degree of a minimal polynomial",
    "pattern_length": "longest pattern",
    "nesting": "deepest nesting of brackets",
    "simples": "most simples",
    "states": "most unknowns while building a system",
}


class _Amount(click.ParamType):  # type: ignore[type-arg]
    """A positive number with an optional unit."""

    def __init__(self, name: str, units: dict[str, float]) -> None:
        self.name, self.units = name, units

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        match = re.fullmatch(
            r"([0-9]*\.?[0-9]+(?:e-?[0-9]+)?) ?([a-z]*)", str(value).strip().lower()
        )
        if not match or match[2] not in ("", *self.units) or not 0 < float(match[1]) < math.inf:
            self.fail(
                f"{value} is not a positive number of {self.name}, or of {', '.join(self.units)}"
            )
        return float(match[1]) * self.units.get(match[2], 1)


SECONDS = _Amount("seconds", {"s": 1, "m": 60, "min": 60, "h": 3600})
_MEGABYTES = _Amount("megabytes", {"m": 1, "mb": 1, "g": 1024, "gb": 1024})


def common(
    seconds: float = 600, megabytes: float = Limits().memory
) -> Callable[[Command], Command]:
    """Add --json and the limits; the command receives `as_json` and `limits`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def wrapper(time_limit: float, memory_limit: float, **arguments: Any) -> Any:
            maxima = {name: arguments.pop(f"max_{name}") for name in _MAXIMA}
            return command(limits=Limits(time_limit, memory_limit, **maxima), **arguments)

        options = [
            click.option("--json", "as_json", is_flag=True, help="Print one JSON object."),
            click.option(
                "--time-limit",
                type=SECONDS,
                default=seconds,
                show_default=True,
                help="Limit: time.",
            ),
            click.option(
                "--memory-limit",
                type=_MEGABYTES,
                default=megabytes,
                show_default=True,
                help="Limit: memory.",
            ),
            *(
                click.option(
                    f"--max-{name.replace('_', '-')}",
                    type=click.IntRange(1),
                    metavar="N",
                    default=getattr(Limits(), name),
                    show_default=True,
                    help=f"Limit: {words}.",
                )
                for name, words in _MAXIMA.items()
            ),
        ]
        decorated: Command = wrapper
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


def subject(metavar: str = "SET") -> Callable[[Command], Command]:
    """Several words are one text, so that 2413 3142 needs no quotes."""
    return click.argument(
        "typed",
        nargs=-1,
        required=True,
        metavar=metavar,
        callback=lambda _, __, words: " ".join(words),
    )


def length(words: str, default: int | None = None, least: int = 1) -> Callable[[Command], Command]:
    extra: dict[str, Any] = (
        {"required": True} if default is None else {"default": default, "show_default": True}
    )
    return click.option(
        "-n", "--length", "n", type=click.IntRange(least), metavar="N", help=words, **extra
    )


def formats(*names: str) -> Callable[[Command], Command]:
    choice = click.Choice(["text", *names], case_sensitive=False)
    return click.option("--format", type=choice, default="text", help="The notation of the result.")


def output(required: bool = False) -> Callable[[Command], Command]:
    return click.option(
        "-o", "--output", "path", metavar="FILE", required=required, help="Write to this file."
    )


exports = formats("latex", "maple", "mathematica", "sage")
with_empty = click.option("--with-empty", is_flag=True, help="Count the empty permutation too.")
check = click.option(
    "--check",
    type=click.IntRange(1),
    metavar="N",
    help="Compare with direct enumeration up to length N.",
)
seed = click.option("--seed", type=int, help="The same seed gives the same members.")
