"""`permgf simples`."""

from typing import Annotated

from permgf.cli import send
from permgf.cli.options import Command, Option, Subject
from permgf.presentation import records, text
from permgf.runtime.errors import OutsideMethod


def simples(
    typed: Subject, decide: Annotated[bool, Option("--decide", "Give the verdict alone.")] = False
) -> None:
    """The simple permutations, or why they are infinitely many.

    Examples:
      permgf simples "Av(1324, 2143, 4231)"
      permgf simples "Av(321, 2341, 3412, 4123)" --decide
    """
    from permgf.cli import jobs

    found = jobs.read(typed)
    jobs.send_verdict(found)
    send.line(jobs.verdict(found))
    if (witness := found.witness()) is not None:
        for member in () if decide else witness.members:
            send.line(f"  {member}")
        if found.has_finitely_many_simples() is None:
            raise OutsideMethod(
                "whether the set itself has infinitely many simples is not decided. Instead, "
                f'`permgf count "({found}) & simple" -n 10` counts them'
            )
    elif not decide:
        listed, is_class = found.simples(), found.bounding_class() is found
        members = listed if is_class else [simple for simple in listed if simple in found]
        send.fields(simples=records.perms(listed), simple_members=records.perms(members))
        send.line(text.simples(listed))
        if not is_class:
            send.line(f"In the set itself: {text.perms(members) or 'none'}")


COMMAND = Command(simples)
