"""What a program can rely on: names, parameters, options and JSON fields, each as one line.

`python tests/surface.py` prints them for the installed permgf. That is how
`cases/released/surface.txt` is made from a release.
"""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import permgf

RUNS = [
    ["Av(132)"],
    ["Av(132, 321)"],
    ["Av(1324) & derangement"],
    ["count", "Av(132)", "-n", "4", "--check", "4"],
    ["count", "Av(132", "-n", "4"],
    ["count", "Av(132)", "-n", "1000000"],
    ["gf", "Av(132)", "--check", "4"],
    ["gf", "Av(132, 321)"],
    ["gf", "Av(132) & even", "--max-degree", "1"],
    ["gf", "derangement"],
    ["system", "Av(132)"],
    ["recurrence", "Av(132)"],
    ["asymptotics", "Av(132) & up-down"],
    ["simples", "Av(132)"],
    ["simples", "Av(321)", "--decide"],
    ["closure", "Av(132)"],
    ["compare", "Av(132)", "Av(231)"],
    ["compare", "Av(132)", "Av(12)"],
    ["list", "Av(132)", "-n", "3"],
    ["sample", "Av(132)", "-n", "3"],
    ["decompose", "479832156"],
    ["from-simples", "x^4", "-n", "5"],
    ["family", "3,3"],
    ["batch", "--family", "3,3", "-n", "5", "-o", "out.jsonl"],
    ["wilf", "out.jsonl"],
    ["plot", "counts", "Av(132)", "-o", "plot.svg"],
    ["guess", "--terms", "1,2,5,14,42,132,429,1430,4862,16796"],
    ["moments", "Av(132)", "--by", "descents", "-n", "4"],
    ["count", "Av(132)", "--by", "descents", "-n", "3"],
    ["gf", "Av(132)", "--by", "descents"],
    ["system", "Av(123)"],
    ["gf", "Av(1243, 1324)"],
    ["compare", "Av(132)", "Av(123)", "--by", "descents"],
    ["report", "Av(12)", "-o", "report.html"],
    ["prove", "Av(132)", "-o", "proof.json"],
    ["verify", "proof.json"],
    ["cache"],
]


def _parameters(name, function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return
    for place, parameter in enumerate(parameters):
        if not parameter.name.startswith("_"):
            where = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else place
            yield f"{name} takes {parameter.name} at {where}"
            if parameter.default is parameter.empty:
                yield f"{name} requires {parameter.name}"
            elif isinstance(parameter.default, int | float | str | None):
                yield f"{name} defaults {parameter.name} to {parameter.default!r}"


def python():
    for name in permgf.__all__:
        found = getattr(permgf, name)
        yield name
        if callable(found) and not (inspect.isclass(found) and issubclass(found, Exception)):
            yield from _parameters(name, found)
        if inspect.isclass(found):
            fields = dataclasses.fields(found) if dataclasses.is_dataclass(found) else ()
            for member in sorted({*dir(found), *(field.name for field in fields)}):
                if not member.startswith("_") and not hasattr(Exception, member):
                    yield f"{name}.{member}"
                    if inspect.isfunction(method := getattr(found, member, None)):
                        yield from _parameters(f"{name}.{member}", method)


def _fields(path, value):
    if isinstance(value, dict) and not path.endswith((".equations", ".legend")):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _fields(f"{path}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from _fields(f"{path}[]", item)


def commands():
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments):
            command = [sys.executable, "-m", "permgf", *arguments]
            return subprocess.run(command, capture_output=True, text=True, cwd=folder).stdout

        names = sorted({"summary" if "(" in r[0] else r[0] for r in RUNS})
        # The summary without a proof waits for seconds, so the others run meanwhile, in order.
        with ThreadPoolExecutor(1) as beside:
            waiting = beside.submit(run, *RUNS[2], "--json")
            for name in names:
                for line in re.findall(r"(?m)^  (-.*?)(?:  |$)", run(name, "--help")):
                    yield from (f"{name} {flag}" for flag in re.findall(r"--?[a-z][a-z-]*", line))
            outputs = [None if r is RUNS[2] else run(*r, "--json") for r in RUNS]
        for arguments, output in zip(RUNS, outputs, strict=True):
            yield from _fields(" ".join(arguments) + ": ", json.loads(output or waiting.result()))


if __name__ == "__main__":
    print(*dict.fromkeys([*python(), *commands()]), sep="\n")
