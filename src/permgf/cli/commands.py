"""The commands on a single set. Their work is in `jobs`, which only the child process imports."""

from __future__ import annotations

import sys
from typing import Any

import click

from permgf.cli import options
from permgf.cli.output import reporting, run, supervised
from permgf.runtime.files import check_writable
from permgf.runtime.limits import Limits


def _run(job: str, as_json: bool, format: str = "text", **arguments: Any) -> None:
    if as_json and format != "text":
        raise click.UsageError("--json and --format exclude each other")
    run(f"jobs:{job}", as_json, format="json" if as_json else format, **arguments)


def _or_standard_input(typed: str) -> str:
    return sys.stdin.buffer.read().decode("utf-8-sig", "replace") if typed == "-" else typed


@click.command()
@options.subject()
@options.length("Show the terms up to this length.", 12)
@options.with_empty
@options.common()
def summary(**arguments: Any) -> None:
    """One screen about a set; the same as `permgf SET`.

    \b
    Examples:
      permgf "Av(2413, 3142) & involution"
      permgf 132 4321
    """
    run("summary:summary", **arguments)


@click.command()
@options.subject()
@options.length("Count the lengths 1 to N.", 20, least=0)
@options.with_empty
@options.check
@options.formats("csv", "bfile")
@options.output()
@options.common()
def count(**arguments: Any) -> None:
    """The exact number of members of each length.

    A set without a system is enumerated directly, and each length is printed when it is found.

    \b
    Examples:
      permgf count "Av(2413, 3142) & even" -n 40 --check 7
      permgf count "Av(132)" -n 1000 --with-empty --format bfile -o b000108.txt
    """
    _run("count", **arguments)


@click.command()
@options.subject()
@options.with_empty
@options.check
@options.exports
@options.output()
@options.common()
def gf(**arguments: Any) -> None:
    """The proved minimal polynomial, and the closed form if there is one.

    \b
    Examples:
      permgf gf "Av(2413, 3142) & alternating"
      permgf gf "copies(132) = 2" --format maple
    """
    _run("gf", **arguments)


@click.command()
@options.subject()
@options.exports
@options.output()
@options.common()
def system(**arguments: Any) -> None:
    """The algebraic system, with what each unknown counts.

    \b
    Examples:
      permgf system "Av(132)"
      permgf system "separable & involution" --format latex -o system.tex
    """
    _run("system", **arguments)


@click.command()
@options.subject()
@options.with_empty
@options.exports
@options.output()
@options.common()
def recurrence(**arguments: Any) -> None:
    """A linear recurrence with polynomial coefficients.

    \b
    Examples:
      permgf recurrence "Av(2413, 3142)"
    """
    _run("recurrence", **arguments)


@click.command()
@options.subject()
@click.option(
    "--digits",
    type=click.IntRange(1),
    default=30,
    show_default=True,
    help="Decimals of the growth rate; at least 20 are given.",
)
@options.common()
def asymptotics(**arguments: Any) -> None:
    """The growth rate, exponent and constant, for each residue of the length.

    \b
    Examples:
      permgf asymptotics "Av(132) & alternating" --digits 50
    """
    _run("asymptotics", **arguments)


@click.command()
@options.subject()
@click.option("--decide", is_flag=True, help="Give the verdict alone.")
@options.common()
def simples(**arguments: Any) -> None:
    """The simple permutations, or why they are infinitely many.

    \b
    Examples:
      permgf simples "Av(1324, 2143, 4231)"
      permgf simples "Av(321, 2341, 3412, 4123)" --decide
    """
    run("jobs:simples", **arguments)


@click.command()
@options.subject()
@options.common()
def closure(**arguments: Any) -> None:
    """The basis of the substitution closure, and whether the class is closed.

    \b
    Examples:
      permgf closure "Closure(2413)"
    """
    run("jobs:closure", **arguments)


@click.command()
@options.subject("PERM")
@options.common()
def decompose(typed: str, **arguments: Any) -> None:
    """The substitution decomposition of a permutation; - reads it from standard input.

    \b
    Examples:
      permgf decompose 479832156
      permgf decompose "[2,4,6,8,10,1,3,5,7,9]" --json
    """
    _run("decompose", typed=_or_standard_input(typed), **arguments)


@click.command()
@options.subject()
@options.length("The length of the members.")
@click.option("-k", type=click.IntRange(0), default=1, show_default=True, help="How many members.")
@options.seed
@options.output()
@options.common()
def sample(**arguments: Any) -> None:
    """Exactly uniform random members.

    \b
    Examples:
      permgf sample "separable & involution" -n 1000 -k 3 --seed 1
    """
    _run("sample", **arguments)


@click.command("list")
@options.subject()
@options.length("The length of the members.")
@options.output()
@options.common()
def members(**arguments: Any) -> None:
    """All members of one length, each once.

    \b
    Examples:
      permgf list "Av(132) & dumont" -n 6
    """
    _run("members", **arguments)


@click.command()
@click.argument(
    "kind", type=click.Choice(["permutation", "tree", "simples", "witnesses", "heatmap"])
)
@options.subject("PERM_OR_SET")
@options.output(required=True)
@click.option("--blocks", is_flag=True, help="Shade the blocks of a permutation.")
@options.length("The length of the members in a heat map.", 100)
@click.option(
    "-k",
    type=click.IntRange(1),
    default=1000,
    show_default=True,
    help="How many members a heat map shows.",
)
@options.seed
@options.common()
def plot(typed: str, as_json: bool, limits: Limits, **arguments: Any) -> None:
    """A picture, as PNG, SVG or PDF. It needs the extra `plot`.

    \b
    Examples:
      permgf plot permutation 479832156 --blocks -o blocks.svg
      permgf plot tree 479832156 -o tree.pdf
      permgf plot simples "Av(1324, 2143, 4231)" -o simples.png
      permgf plot witnesses "Av(321)" -o witnesses.png
      permgf plot heatmap "Av(132)" -n 100 -k 2000 --seed 1 -o heat.png
    """
    with reporting(as_json) as output:
        check_writable(arguments["path"])
        supervised(output, "jobs:plot", limits, typed=_or_standard_input(typed), **arguments)


@click.command()
@options.subject()
@options.output(required=True)
@options.length("Show the terms up to this length.", 20)
@click.option(
    "--sample-length",
    type=click.IntRange(1),
    default=120,
    show_default=True,
    help="The length of the random members.",
)
@click.option(
    "-k",
    type=click.IntRange(1),
    default=600,
    show_default=True,
    help="How many members the heat map shows.",
)
@click.option(
    "--seed", type=int, default=1, show_default=True, help="The seed of the random members."
)
@click.option(
    "--part-time",
    type=options.SECONDS,
    default=30,
    show_default=True,
    help="The time for each part.",
)
@options.common()
def report(
    typed: str, path: str, as_json: bool, limits: Limits, part_time: float, **chosen: int
) -> None:
    """One self-contained HTML page with everything about a set.

    \b
    Examples:
      permgf report "separable & involution" -o involutions.html
    """
    from permgf.cli.report import write_report

    extras = {
        "terms": {"n": chosen.pop("n")},
        "samples": {"length": chosen.pop("sample_length"), **chosen},
    }
    with reporting(as_json) as output:
        write_report(output, typed, path, limits, part_time, **extras)


@click.command()
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@options.length("Enumerate a set without a system up to this length.", 9)
@options.common()
def compare(**arguments: Any) -> None:
    """Prove that two sets have the same counts, or find where they differ.

    \b
    Examples:
      permgf compare "Av(132, 123)" "Av(132, 231)"
    """
    run("jobs:compare", **arguments)


def _numbers(_: click.Context, __: click.Parameter, value: str) -> list[int]:
    try:
        return [int(word) for word in value.replace(",", " ").split()]
    except ValueError:
        raise click.BadParameter("expected integers, such as 2,6,46") from None


@click.command("from-simples", context_settings={"ignore_unknown_options": True})
@options.subject("S")
@options.length("Show the terms up to this length.", 12)
@click.option(
    "--initial",
    default="",
    callback=_numbers,
    metavar="A,B,...",
    help="The numbers of simples from length 4 on, to choose a root.",
)
@options.with_empty
@options.exports
@options.output()
@options.common()
def from_simples(**arguments: Any) -> None:
    """Count a substitution-closed class from the generating function S of its simples.

    S counts the simples of length 4 and more. It is a formula in x, or an equation in s and x.

    \b
    Examples:
      permgf from-simples "2x^4/(1 - x^2)"
      permgf from-simples "s = x^4 + x*s^2"
    """
    _run("from_simples", **arguments)
