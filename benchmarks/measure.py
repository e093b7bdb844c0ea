"""Timing whole processes, and printing Markdown tables."""

import json
import os
import signal
import statistics
import sys
import tempfile
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired
from typing import NamedTuple

HERE = Path(__file__).parent


class Run(NamedTuple):
    """`output` is None if the process failed or was cut off. Memory is that of its largest part."""

    seconds: float
    megabytes: float
    output: str | None
    status: int | None = None

    @property
    def json(self):
        return json.loads(self.output.splitlines()[-1])

    def __str__(self):
        return f"{figure(self.seconds)} s, {self.megabytes:.0f} MB"


def figure(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


# A child starts with its parent's peak memory, so a bare interpreter does the starting.
_LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
started = time.perf_counter()
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - started, usage.ru_maxrss / 1024, status, file=sys.stderr)
"""


def once(command, limit=900):
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
    with tempfile.TemporaryFile("w+") as output:
        process = Popen(launch, stdin=DEVNULL, stdout=output, stderr=PIPE, start_new_session=True)
        try:
            seconds, megabytes, status = map(float, process.communicate(timeout=limit)[1].split())
        except TimeoutExpired:
            return Run(limit, 0, None)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.communicate()
        output.seek(0)
        return Run(seconds, megabytes, None if status else output.read(), int(status) >> 8)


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


def attempt(*arguments, limit):
    """One run of permgf, or None if it refused or was cut off."""
    run = once([sys.executable, "-m", "permgf", *arguments, "--json"], limit)
    if run.status not in (None, 0, 3, 4):
        sys.exit(f"permgf failed on {arguments}")
    return None if run.output is None else run


def spread(runs):
    """How many of these runs, by their names, succeeded; then the median and the slowest."""
    done = sorted(filter(None, runs.values()))
    return (len(done), done[len(done) // 2], done[-1]) if done else (0, "", "")


def cases(name):
    lines = (HERE.parent / "tests" / "cases" / f"{name}.jsonl").read_text(encoding="utf-8")
    return [json.loads(line) for line in lines.splitlines()]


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
