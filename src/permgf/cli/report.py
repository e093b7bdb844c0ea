"""Putting a report together from parts that each have their own time."""

from __future__ import annotations

import time
from typing import Any

from permgf.cli.output import Output
from permgf.presentation import page
from permgf.runtime.errors import LimitReached, PermgfError
from permgf.runtime.files import check_writable, replacing
from permgf.runtime.limits import Limits
from permgf.runtime.worker import Job, Worker

# In the order of the work: the part, its heading, and the part without which it cannot be had.
_PARTS = [
    ("simples", "Simple permutations", None),
    ("terms", "Terms", None),
    ("system", "System", "terms"),
    ("samples", "Random members", "terms"),
    ("polynomial", "Generating function", "terms"),
    ("asymptotics", "Asymptotics", "polynomial"),
    ("recurrence", "Recurrence", "polynomial"),
]
_PAGE_ORDER = ("simples", "terms", "system", "polynomial", "recurrence", "asymptotics", "samples")
_PROVED = (
    "Verdicts, simples, terms and the system come from exact, complete computations. The "
    "polynomial, the recurrence and the asymptotics are proved unless they are marked otherwise; "
    "their decimals come from ball arithmetic. Random members are exactly uniform, but the heat "
    "map shows a sample and proves nothing."
)


def write_report(
    output: Output,
    typed: str,
    path: str,
    limits: Limits,
    part_time: float,
    extras: dict[str, dict[str, Any]],
) -> None:
    """`extras` holds the further arguments of some parts."""
    check_writable(path)
    worker, deadline = Worker(fork=True), time.monotonic() + (limits.time or float("inf"))
    content: dict[str, str] = {}
    unfinished: list[str] = []
    stopped: BaseException | None = None

    def do(part: str, seconds: float) -> None:
        arguments = {"typed": typed, **extras.get(part, {})}
        job = Job(f"permgf.cli.report_parts:{part}", arguments, limits._replace(time=seconds))
        for content[part] in worker.run(
            job, lambda message: output.tick(message and f"{part}: {message}")
        ):
            pass

    try:
        do("reading", deadline - time.monotonic())
        output.take([("note", f"Read as: {content['reading']}")])
        for part, heading, needed in _PARTS:
            if needed and content.get("method") == "direct":
                continue
            seconds = round(min(part_time, 0.7 * (deadline - time.monotonic())), 1)
            cause = (
                "it needs a part that did not finish" if needed in unfinished else "time ran out"
            )
            try:
                if (
                    needed not in unfinished
                    and seconds > 0
                    and not isinstance(stopped, KeyboardInterrupt)
                ):
                    do(part, seconds)
                    if part == "terms":
                        do("method", seconds)
                    continue
            except (PermgfError, KeyboardInterrupt) as error:
                cause = getattr(error, "cause", str(error)) or "it was interrupted"
                stopped = error
            unfinished.append(part)
            content[part] = page.warning(f"{heading}: not finished, since {cause}.") + content.get(
                part, ""
            )
    finally:
        worker.close()
    headings = {part: heading for part, heading, _ in _PARTS}
    sections = [(headings[part], content[part]) for part in _PAGE_ORDER if part in content]
    direct = "The verdict on the simples and the terms come from exact, complete computations. Without a system, nothing is claimed about the generating function."
    sections.append(
        ("What is proved", page.paragraph(direct if content.get("method") == "direct" else _PROVED))
    )
    with replacing(path) as stream:
        stream.write(page.document(typed, content["reading"], sections).encode(errors="replace"))
    output.take(
        [
            ("fields", {"set": content["reading"], "output": path, "unfinished": unfinished}),
            ("note", f"Wrote {path}"),
        ]
    )
    if stopped is not None and getattr(stopped, "limit", None) != "time":
        raise stopped
    if unfinished:
        raise LimitReached(
            f"the report lacks {', '.join(unfinished)}; each part has at most --part-time seconds",
            "time",
        )
