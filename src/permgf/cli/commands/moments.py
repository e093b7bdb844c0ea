"""`permgf moments`."""

from textwrap import indent
from typing import TYPE_CHECKING, Annotated

from permgf.cli import send
from permgf.cli.options import Command, Engine, Option, Subject, length
from permgf.planning.sources import Source
from permgf.presentation import records, text
from permgf.runtime.errors import LimitReached

if TYPE_CHECKING:
    from permgf import Moments

_LONGEST_FORMULA = 2000


def _table(found: "Moments") -> str:
    """Sends the fields of the lengths so far, and returns them as text."""
    means, variances = (list(map(text.fraction, each)) for each in (found.means, found.variances))
    send.fields(offset=1, means=means, variances=variances, engine=found.engine)
    send.fields(method=Source(found.engine).method, rests_on=list(found.rests_on))
    send.fields(total=None, mean_asymptotics=None, variance_asymptotics=None, limit_law=None)
    pairs = enumerate(zip(means, variances, strict=True), 1)
    rows = (f"{size} {mean or '-'} {variance or '-'}" for size, (mean, variance) in pairs)
    return "\n".join(["n mean variance", *rows])


def _send_growth(found: "Moments") -> None:
    """Each result goes out as it comes, so that a limit leaves those before it."""
    if found.is_from_tables or (total := found.total) is None:
        send.note(
            "These come from tables, so nothing is claimed about longer lengths. "
            "With `--engine grids`, permgf waits for a system, which may give their growth."
        )
        return
    send.fields(total=records.generating_function(total))
    shown = text.generating_function(total) if total.degree else f"No polynomial: {total.obstacle}."
    send.line("The total over all members:")
    send.line(
        indent(shown if len(shown) < _LONGEST_FORMULA else "too long to show: see --json", "  ")
    )
    for name in ("mean", "variance"):
        try:
            estimate = found.mean_asymptotics if name == "mean" else found.variance_asymptotics
        except LimitReached as error:
            if error.limit != "degree":
                raise
            send.line(f"The growth of the {name} is not known: {error.cause}.")
            return
        send.fields(**{f"{name}_asymptotics": records.estimate(estimate)})
        if estimate is None:
            send.line(f"The growth of the {name} is not known: its leading terms cancel.")
        else:
            send.line(f"{name} ~ {estimate}" + " (NOT PROVED)" * (not estimate.proved))
    send.fields(limit_law=found.limit_law)
    if found.limit_law:
        send.line(
            "The limit law is normal, by Hwang's quasi-powers theorem, "
            "whose hypotheses were checked."
        )


def moments(
    typed: Subject,
    by: Annotated[str, Option("--by", "The statistic, such as inversions or copies(132).", "STAT")],
    n: Annotated[int, length("Give the lengths 1 to N.")] = 12,
    engine: Engine = None,
) -> None:
    """The exact mean and variance of a statistic at each length, and how they grow.

    Examples:
      permgf moments "Av(132)" --by "copies(12)" -n 10
      permgf moments separable --by descents -n 200 --json
    """
    from permgf.cli import jobs

    def keep(so_far: "Moments") -> None:
        send.fallback(_table(so_far))

    found = jobs.read(typed, engine).moments(jobs.read_statistic(by), n, keep)
    send.line(_table(found))
    _send_growth(found)


COMMAND = Command(moments, writes=True)
