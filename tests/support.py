"""Case files, and running the command as a user does."""

import json
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from permgf.grammar.equations import equations

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "permgf"]


def rows(name):
    lines = (ROOT / "tests" / "cases" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def each(name, keep=lambda row: True):
    chosen = list(filter(keep, rows(name)))
    return pytest.mark.parametrize(
        "row", chosen, ids=[r.get("set", r.get("text"))[:60] for r in chosen]
    )


def run(*arguments, status=0, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=240,
        **options,
    )
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stderr
    return done


def run_json(*arguments, **options):
    return json.loads(run(*arguments, "--json", **options).stdout)


def start(*arguments):
    return psutil.Popen(
        [*COMMAND, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.01)
    raise AssertionError("the condition never held")


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def system_of(found):
    return equations(found._analysis.grammar())
