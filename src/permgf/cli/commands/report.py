"""`permgf report`."""

import time
from collections.abc import Callable
from functools import partial
from typing import Annotated, NamedTuple

from permgf.cli.options import (
    Command,
    Destination,
    Option,
    Subject,
    length,
)
from permgf.cli.output import Session
from permgf.runtime.errors import LimitReached, OutsideMethod, PermgfError
from permgf.runtime.files import check_writable, replacing
from permgf.runtime.worker import Job

_HEADINGS = {
    "polynomial": "Generating function",
    "asymptotics": "Growth",
    "terms": "Terms",
    "recurrence": "Recurrence",
    "distribution": "Distribution",
    "samples": "Random members",
    "simples": "Simple permutations",
    "system": "System",
}
_PROVED = (
    "The verdict on the simples, the terms, the tables and any system come from exact, complete "
    "computations. A polynomial, a recurrence and asymptotics are proved unless they are marked "
    "otherwise; their decimals come from ball arithmetic. Random members are exactly uniform, "
    "but the heat map shows a sample and proves nothing."
)


class _Part(NamedTuple):
    """Its job, which can be stopped alone, and the part without which it cannot be had."""

    work: Callable[[], None]
    needs: str | None = None


def _attempt(
    session: Session, parts: dict[str, _Part], part_time: float, content: dict[str, str]
) -> tuple[dict[str, str], BaseException | None]:
    """Do each part that can be done. Returns why the others were not, and the last error."""
    deadline = time.monotonic() + (session.limits.time or float("inf"))
    causes: dict[str, str] = {}
    outside: set[str] = set()
    stopped: BaseException | None = None
    for name, (work, needs) in parts.items():
        # A slow part leaves some of the time to those after it.
        seconds = round(min(part_time, 0.7 * (deadline - time.monotonic())), 1)
        if needs in outside:
            outside.add(name)
        elif needs in causes:
            causes[name] = "it needs a part that did not finish"
        elif isinstance(stopped, KeyboardInterrupt) or seconds <= 0:
            causes[name] = "the work was stopped before its turn"
        else:
            try:
                for markup in session.worker.run(
                    Job(work, session.limits._replace(time=seconds)), session.output.tick
                ):
                    content[name] = markup
            except OutsideMethod:
                outside.add(name)
            except (PermgfError, KeyboardInterrupt) as error:
                causes[name] = getattr(error, "cause", str(error)) or "it was interrupted"
                stopped = error
    return causes, stopped


def report(
    session: Session,
    typed: Subject,
    path: Destination,
    n: Annotated[int, length("Show the terms up to this length.")] = 20,
    by: Annotated[
        str,
        Option("--by", "The statistic whose distribution is shown.  [default: descents]", "STAT"),
    ] = "descents",
    longest: Annotated[
        int, Option("--sample-length", "The length of the random members.", "N", 1)
    ] = 120,
    k: Annotated[int, Option("-k", "How many members the heat map shows.", "K", 1)] = 600,
    seed: Annotated[int, Option("--seed", "The seed of the random members.")] = 1,
    part_time: Annotated[float, Option("--part-time", "The time for each part.")] = 30,
) -> None:
    """One self-contained HTML page with everything about a set.

    Examples:
      permgf report "Av(1324, 2143)" --by peaks -o report.html
    """
    from permgf.cli import report_parts as work
    from permgf.presentation import page

    check_writable(path)
    parts = {
        "simples": _Part(partial(work.simples, typed)),
        "terms": _Part(partial(work.terms, typed, n)),
        "system": _Part(partial(work.system, typed), "terms"),
        "samples": _Part(partial(work.samples, typed, longest, k, seed), "terms"),
        "polynomial": _Part(partial(work.polynomial, typed), "terms"),
        "asymptotics": _Part(partial(work.asymptotics, typed), "polynomial"),
        "recurrence": _Part(partial(work.recurrence, typed), "polynomial"),
        "distribution": _Part(partial(work.distribution, typed, by, n), "terms"),
    }
    session.run(partial(work.reading, typed, by))
    content: dict[str, str] = {}
    causes, stopped = _attempt(session, parts, part_time, content)
    for part, cause in causes.items():
        content[part] = page.warning(f"Not finished, since {cause}.") + content.get(part, "")
    sections = [(heading, content[part]) for part, heading in _HEADINGS.items() if part in content]
    sections.append(("What is proved", page.paragraph(_PROVED)))
    with replacing(path) as stream:
        stream.write(
            page.document(typed, session.output.fields["set"], sections).encode(errors="replace")
        )
    session.output.fields.update(output=path, unfinished=list(causes))
    session.output.note(f"Wrote {path}")
    if stopped is not None and getattr(stopped, "limit", None) != "time":
        raise stopped
    if causes:
        raise LimitReached(
            f"the report lacks {', '.join(causes)}; a part has at most --part-time", "time"
        )


COMMAND = Command(report, local=True)
