"""`permgf compare`."""

from typing import Annotated

from permgf.cli import send
from permgf.cli.options import Argument, By, Command, Engine, length
from permgf.presentation import records, text
from permgf.runtime.errors import OutsideMethod


def _send_agreement(length: int) -> None:
    """What is left if a limit stops the work."""
    send.fields(equal=None, proved=False, first_difference=None, equal_to_length=length)
    send.fallback(f"Equal up to length {length}, but NOT PROVED equal.")


def compare(
    first: Annotated[str, Argument("A", joined=False)],
    second: Annotated[str, Argument("B", joined=False)],
    n: Annotated[int, length("Count a set without a system up to this length.")] = 9,
    by: By = None,
    engine: Engine = None,
) -> None:
    """Prove that two sets have the same counts, or find where they differ.

    With --by, a statistic must be equidistributed too.

    Examples:
      permgf compare "Av(123)" "Av(132)"
      permgf compare "Av(132)" "Av(231)" --by descents
    """
    from permgf import compare as decide
    from permgf.cli import jobs

    sets = jobs.read(first, engine, "first"), jobs.read(second, engine, "second")
    statistic = by and jobs.read_statistic(by)
    equal, longest, counts, reason = found = decide(*sets, n, statistic, _send_agreement)
    send.fields(rests_on=list(found.rests_on))
    send.fields(equal=equal, proved=equal is not None, reason=reason, counts=None)
    send.fields(
        first_difference=counts and longest, equal_to_length=longest and longest - bool(counts)
    )
    if counts and by:
        send.fields(counts=records.counts(map(sum, counts)), rows=records.row(counts))
        send.line(
            "\n  ".join([f"The rows first differ at length {longest}:", *map(text.numbers, counts)])
        )
    elif counts:
        send.fields(counts=records.counts(counts))
        send.line(
            f"The counts first differ at length {longest}: {' and '.join(records.counts(counts))}."
        )
    elif equal:
        send.line(f"Proved equal: {reason}.")
    else:
        send.line(f"Equal up to length {longest}, but NOT PROVED equal.")
    for line in text.resting_on(found.rests_on):
        send.line(line)
    if equal is None:
        raise OutsideMethod(f"equality is not decided, since {reason}; -n compares more terms")


COMMAND = Command(compare)
