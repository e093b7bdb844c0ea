"""The commands on many sets."""

from __future__ import annotations

import re
from typing import Any

import click

from permgf.cli import options
from permgf.cli.output import reporting, run
from permgf.runtime.limits import Limits

_condition = click.option(
    "--condition", metavar="SET", help="Intersect each class of the family with this set."
)


def _lengths(shape: str) -> list[int]:
    words = re.split(r"[\s,]+", shape.strip())
    parts = [re.fullmatch(r"(?:([1-9][0-9]{0,2})x)?([1-9][0-9]{0,2})", word) for word in words]
    if not all(parts):
        raise click.UsageError(
            "a shape lists the lengths of the patterns, as in 4,4,5 or 3x4 (three of length 4)"
        )
    return [int(part[2]) for part in parts if part for _ in range(int(part[1] or 1))]


@click.command()
@options.subject("LENGTHS")
@_condition
@click.option("--all", "every", is_flag=True, help="Keep symmetric copies too.")
@options.output()
@options.common()
def family(typed: str, **arguments: Any) -> None:
    """All bases with patterns of these lengths, up to symmetry, one to a line.

    \b
    Examples:
      permgf family 4 4 4
      permgf family 3 4 --condition involution | permgf batch - -n 20 -o out.jsonl
    """
    run("survey_jobs:family", lengths=_lengths(typed), **arguments)


@click.command()
@click.argument("source", metavar="[FILE]", required=False)
@options.length("Count the lengths 1 to N.", 20)
@options.output(required=True)
@click.option("--csv", metavar="FILE", help="Also write the results as CSV.")
@click.option(
    "--family", "shape", metavar="LENGTHS", help="Run a family, such as 4,4,4, in place of a file."
)
@_condition
@click.option("--column", metavar="NAME|N", help="The column of a CSV file that holds the sets.")
@click.option("--encoding", help="The encoding of FILE, if it is not detected.")
@click.option(
    "--direct",
    type=click.IntRange(0),
    default=8,
    show_default=True,
    metavar="N",
    help="Enumerate sets without a system up to this length.",
)
@options.with_empty
@click.option(
    "-j",
    "--workers",
    type=click.IntRange(1),
    metavar="N",
    help="Local processes.  [default: all cores]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
@click.option(
    "--retry",
    is_flag=True,
    help="Try the sets that reached a limit again, under the limits given now.",
)
@click.option("--overwrite", is_flag=True, help="Discard the results that the output file holds.")
@options.common(seconds=60, megabytes=2048)
def batch(
    source: str | None, shape: str | None, as_json: bool, limits: Limits, **given: Any
) -> None:
    """A JSON line for each set in FILE; - is standard input.

    The limits hold for each set alone. Run the same command again to resume.

    \b
    Examples:
      permgf batch sets.txt -n 20 -o results.jsonl
      permgf batch --family 4,4,4 -n 16 -o triples.jsonl --csv triples.csv
      permgf batch sets.csv --column basis -o results.jsonl --scheduler tcp://127.0.0.1:8786
    """
    from permgf.cli import survey_jobs as jobs
    from permgf.surveys.tasks import Options

    condition, reading = given.pop("condition"), (given.pop("column"), given.pop("encoding"))
    if (source is None) == (shape is None) or (condition and not shape):
        raise click.UsageError("give either FILE, or --family with perhaps --condition")
    chosen = Options(given.pop("n"), given.pop("direct"), given.pop("with_empty"), limits)
    lengths = _lengths(shape) if shape is not None else []
    with reporting(as_json) as output:
        path, csv = jobs.destinations(
            source, given.pop("path"), given.pop("csv"), given["overwrite"]
        )
        if source is None:
            entries = jobs.entries_of_family(lengths, condition, limits._replace(time=600))
        else:
            entries = jobs.entries_of_file(output, source, *reading)
        jobs.batch(output, entries, path, csv, chosen, **given)


@click.command()
@click.argument("results", metavar="RESULTS.jsonl")
@click.option("--all", "every", is_flag=True, help="Also show the classes with a single set.")
@options.common()
def wilf(**arguments: Any) -> None:
    """Group the sets of a batch run by their generating functions.

    \b
    Examples:
      permgf wilf triples.jsonl
    """
    run("survey_jobs:wilf", **arguments)
