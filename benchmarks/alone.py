"""permgf by itself: the case files, growth with the input, sampling and surveys."""

import json
import tempfile
from pathlib import Path

from measure import agree, cases, figure, once, permgf, row, script, table


def _slowest(what, runs):
    times = sorted((run.seconds, text) for text, run in runs.items())
    row(
        what,
        len(times),
        f"{figure(times[len(times) // 2][0])} s",
        f"{figure(times[-1][0])} s",
        times[-1][1],
    )


def inflations():
    table("The case files", "Work", "Sets", "Median", "Slowest", "Slowest set")
    counted = [case["set"] for case in cases("counts") if case["group"] != "direct"]
    _slowest("40 terms", {text: permgf("count", text, "-n", 40, how=once) for text in counted})
    decided = [case["set"] for name in ("finiteness", "survey") for case in cases(name)]
    _slowest("verdict", {text: permgf("simples", text, "--decide", how=once) for text in decided})
    table("Hard eliminations", "Set", "Degree", "Proved polynomial", "Asymptotics")
    for case in cases("equations"):
        if case["group"] == "hard":
            run = permgf("gf", case["set"])
            agree((run.json["degree"], run.json["proved"]), (case["degree"], True), case["set"])
            row(case["set"], case["degree"], run, permgf("asymptotics", case["set"], how=once))


def growth():
    table("Growth with the number of simples", "Set", "Simples", "40 terms", "Proved polynomial")
    published = {case["set"]: case for case in cases("published")}
    for text in [
        "Av(2413, 3142)",
        "Av(1324, 2143, 4231)",
        "Av(1234, 2431)",
        "Av(1234, 4321)",
        *(f"copies(132) = {r}" for r in range(1, 7)),
    ]:
        counted = permgf("count", text, "-n", 40)
        if case := published.get(text):
            terms = counted.json["terms"][case["first_length"] - 1 :][: len(case["terms"])]
            agree(list(map(int, terms)), case["terms"], text)
        row(
            text,
            f"{len(permgf('simples', text, how=once).json['simples']):,}",
            counted,
            permgf("gf", text),
        )
    table("Growth with the length k of a pattern", "k", "Av(132, 12...k)", "Av(2413, 3142, 12...k)")
    for k in (4, 6, 8, 12, 16):
        row(
            k,
            *(
                permgf("gf", f"Av({rest}, {list(range(1, k + 1))})")
                for rest in ("132", "2413, 3142")
                if k <= 8 or rest == "132"
            ),
            *["not run"] * (k > 8),
        )
    table("Growth with n, for the separable involutions", "n", "Terms 1 to n", "One uniform member")
    for n in (100, 1000, 2000, 10_000):
        text = "separable & involution"
        row(f"{n:,}", permgf("count", text, "-n", n), permgf("sample", text, "-n", n, "--seed", 1))
    further = script("further_samples", "separable & involution", 1000, 200).json
    print(
        f"\nEach further member of length 1,000 takes {figure(1000 * further['seconds'] / 200)} ms."
    )


def surveys():
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "out.jsonl")
        options = ["-n", 16, "-o", out, "--overwrite"]
        table(
            "The 1,524 bases of four patterns of length 4",
            "Workers",
            "Whole run",
            "Proved polynomials",
            "Speed-up",
        )
        first = None
        for workers in (1, 2):
            run = permgf("batch", "--family", "4x4", "-j", workers, *options)
            first = first or run
            proved = sum(json.loads(line)["proved"] for line in out.read_text().splitlines())
            row(workers, run, proved, figure(first.seconds / run.seconds))
        table(
            "The coordinating process, on bases of six patterns of length 4",
            "Lines",
            "Processor time",
            "Memory",
        )
        bases = permgf("family", "6x4", how=once).json["sets"]
        for count in (1000, 10_000):
            (source := Path(folder, "in.txt")).write_text("\n".join(bases[:count]))
            own = script("coordinator", source, *options).json
            row(f"{count:,}", f"{figure(own['seconds'])} s", f"{own['megabytes']:.0f} MB")
