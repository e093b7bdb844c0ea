"""Putting a report together from parts that each have their own time."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import closing
from typing import Any

from permgf.cli.launch import WORKER
from permgf.cli.output import Output
from permgf.presentation import page
from permgf.runtime.errors import LimitReached, PermgfError
from permgf.runtime.files import check_writable, replacing
from permgf.runtime.limits import Limits
from permgf.runtime.worker import Job

_HEADINGS = {
    "simples": "Simple permutations",
    "terms": "Terms",
    "system": "System",
    "polynomial": "Generating function",
    "recurrence": "Recurrence",
    "asymptotics": "Asymptotics",
    "samples": "Random members",
}
# In the order of the work: each part, and the part without which it cannot be had.
_NEEDS = {
    "simples": None,
    "terms": None,
    "system": "terms",
    "samples": "terms",
    "polynomial": "terms",
    "asymptotics": "polynomial",
    "recurrence": "polynomial",
}
_PROVED_WITH_SYSTEM = (
    "The verdict, the simples, the terms and the system come from exact, complete computations. "
    "The polynomial, the recurrence and the asymptotics are proved unless they are marked "
    "otherwise; their decimals come from ball arithmetic. Random members are exactly uniform, "
    "but the heat map shows a sample and proves nothing."
)
_PROVED_WITHOUT = (
    "The verdict on the simples and the terms come from exact, complete computations. "
    "Without a system, nothing is claimed about the generating function."
)


def _attempt(
    do: Callable[[str, float], None], content: dict[str, str], seconds: Callable[[], float]
) -> tuple[dict[str, str], BaseException | None]:
    """Do each part that can be done. Returns why the others were not, and the last error."""
    causes: dict[str, str] = {}
    stopped: BaseException | None = None
    for part, needed in _NEEDS.items():
        if needed and content.get("method") == "direct":
            continue
        if needed in causes:
            causes[part] = "it needs a part that did not finish"
        elif isinstance(stopped, KeyboardInterrupt) or seconds() <= 0:
            causes[part] = "the work was stopped before its turn"
        else:
            try:
                do(part, seconds())
                if part == "terms":
                    do("method", 1)
            except (PermgfError, KeyboardInterrupt) as error:
                causes[part] = getattr(error, "cause", str(error)) or "it was interrupted"
                stopped = error
    return causes, stopped


def write_report(
    output: Output,
    typed: str,
    path: str,
    limits: Limits,
    part_time: float,
    **extras: dict[str, Any],
) -> None:
    """`extras` holds the further arguments of some parts."""
    check_writable(path)
    deadline = time.monotonic() + (limits.time or float("inf"))
    content: dict[str, str] = {}

    def seconds() -> float:
        """A slow part leaves some of the time to those after it."""
        return round(min(part_time, 0.7 * (deadline - time.monotonic())), 1)

    def do(part: str, allowed: float | None) -> None:
        arguments = {"typed": typed, **extras.get(part, {})}
        job = Job(f"permgf.cli.report_parts:{part}", arguments, limits._replace(time=allowed))
        for markup in WORKER.run(job, output.tick):
            content[part] = markup

    with closing(WORKER):
        do("reading", limits.time)
        output.note(f"Read as: {content['reading']}")
        causes, stopped = _attempt(do, content, seconds)
    for part, cause in causes.items():
        content[part] = page.warning(f"Not finished, since {cause}.") + content.get(part, "")
    sections = [(heading, content[part]) for part, heading in _HEADINGS.items() if part in content]
    proved = _PROVED_WITHOUT if content.get("method") == "direct" else _PROVED_WITH_SYSTEM
    sections.append(("What is proved", page.paragraph(proved)))
    with replacing(path) as stream:
        stream.write(page.document(typed, content["reading"], sections).encode(errors="replace"))
    output.fields.update(set=content["reading"], output=path, unfinished=list(causes))
    output.note(f"Wrote {path}")
    if stopped is not None and getattr(stopped, "limit", None) != "time":
        raise stopped
    if causes:
        lacking = ", ".join(causes)
        raise LimitReached(f"the report lacks {lacking}; a part has at most --part-time", "time")
