"""Timing whole processes, and printing Markdown tables."""

import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent


class Run(NamedTuple):
    """`output` is None if the process failed or was cut off. Memory is that of its largest part."""

    seconds: float
    megabytes: float
    output: str | None

    @property
    def json(self):
        return json.loads(self.output.splitlines()[-1])

    def __str__(self):
        return f"{figure(self.seconds)} s, {self.megabytes:.0f} MB"


def figure(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def once(command, limit=900):
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = min(time.perf_counter() - started, limit)
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Run(seconds, usage.ru_maxrss / 1024, None if process.returncode else output.read())


def median(command, limit=900):
    """Of five runs, unless the first takes over three seconds."""
    runs = [once(command, limit)]
    if runs[0].seconds < 3:
        runs += [once(command, limit) for _ in range(4)]
    middle = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == middle)


def permgf(*arguments, how=median, limit=900):
    run = how([sys.executable, "-m", "permgf", *arguments, "--json"], limit)
    if run.output is None:
        sys.exit(f"permgf failed on {arguments}")
    return run


def script(name, *arguments, how=once, limit=900):
    """A function of `scripts.py`, in a process of its own."""
    return how([sys.executable, HERE / "scripts.py", name, *arguments], limit)


def agree(first, second, what):
    if first != second:
        sys.exit(f"the answers differ on {what}: {first} and {second}")


def table(title, *headings):
    print(f"\n### {title}\n")
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells):
    print("| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |", flush=True)
