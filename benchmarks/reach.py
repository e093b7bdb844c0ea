"""How far the engines reach: every row of the case files, as whole processes."""

from collections import Counter
from decimal import Decimal

from measure import agree, attempt, cases, once, permgf, row, spread, table

LIMIT = 30


def has_terms(case, n, *options, limit=LIMIT):
    """The run, if it gave these lengths in time. Its terms must be those of the case."""
    run = attempt("count", case["set"], "-n", n, *options, limit=limit)
    if run is not None:
        known = case["terms"][:n]
        agree(list(map(int, run.json["terms"][: len(known)])), known, case["set"])
    return run


def _from_a_system(case, n):
    """Direct counts can outrun a system, which is then asked for by its engine."""
    if (system := attempt("system", case["set"], limit=LIMIT)) is None:
        return None
    run = has_terms(case, n)
    if run is not None and run.json["method"] == "system":
        return run
    return has_terms(case, n, "--engine", system.json["engine"])


def proved(case):
    run = attempt("gf", case["set"], limit=LIMIT)
    if run is None or not (run.json["proved"] and run.json["polynomial"]):
        return None
    known = case["terms"][: len(run.json["initial"])]
    agree(list(map(int, run.json["initial"][: len(known)])), known, case["set"])
    agree(run.json["degree"], case.get("degree") or run.json["degree"], case["set"])
    return run


def _group(name, chosen, n):
    """A row of the table, and lines for what is missing."""
    counted = {case["set"]: _from_a_system(case, n) for case in chosen}
    solved = {case["set"]: proved(case) for case in chosen if counted[case["set"]]}
    row(name, len(chosen), n, *spread(counted), *spread(solved))
    missing = {"no system": counted, "a system, but no polynomial": solved}
    return [
        f"- {name}, {what}: " + "; ".join(f"`{text}`" for text in texts)
        for what, runs in missing.items()
        if (texts := [text for text, run in runs.items() if run is None])
    ]


def groups(title, parts):
    timed = ("Median", "Slowest")
    table(title, "Rows", "Sets", "Terms", "From a system", *timed, "Proved", *timed)
    print("", *[line for group in parts for line in _group(*group)], sep="\n")


def grids():
    def chosen(small, *regions):
        return [
            case
            for case in cases("grids")
            if (case["group"] == "small") == small and case["catalytic"] in regions
        ]

    groups(
        "Classes with infinitely many simples",
        [
            ("small, no region", chosen(True, 0), 100),
            ("others, no region", chosen(False, 0), 100),
            ("one region", chosen(True, 1) + chosen(False, 1), 100),
        ],
    )


def frontier():
    hard = [case for case in cases("grids") if case["catalytic"] not in (0, 1)]
    small = [case for case in hard if case["group"] == "small" and case["set"] != "Av(1324)"]
    others = [case for case in hard if case["group"] != "small"]
    groups("The frontier", [("small", small, 24), ("others", others, 24)])


def conditions():
    names = Counter(case["group"] for case in cases("conditions"))
    groups(
        "Conditions",
        [(name, [c for c in cases("conditions") if c["group"] == name], 24) for name in names],
    )


def far():
    table("Far counts", "Set", "Length", "Engine", "All lengths")
    for case in cases("far"):
        run = has_terms(case, case["reach"], limit=60)
        row(case["set"], case["reach"], run and run.json["engine"], run or "over 60 s")
    table("Guesses", "Set", "Kind", "Terms", "Whole run")
    for text in ("Av(1432)", "Av(2413)", "Av(1324)"):
        run = permgf("guess", text, how=once)
        row(text, run.json["kind"] or "nothing fits", len(run.json["terms"]), run)


def _short(text):
    return text if len(text) < 50 else f"{text[:40]}..."


def farther():
    table("Farther counts", "Set", "Length", "All lengths")
    more = [{"set": "fishburn", "reach": 16, "terms": [1, 2, 5, 15, 53, 217, 1014, 5335]}]
    for case in [*cases("farther"), *more]:
        row(case["set"], case["reach"], has_terms(case, case["reach"], limit=60) or "over 60 s")


def questions():
    table("All published terms", "Set", "Length", "Engine", "All lengths")
    for case in cases("questions"):
        run = has_terms(case, n := len(case["terms"]), limit=60)
        row(_short(case["set"]), n, run and run.json["engine"], run or "over 60 s")


def ten_minutes():
    table("Av(1324) within the default limits", "Length", "Whole run", "Count")
    for n in (25, 32, 33):
        if run := attempt("count", "Av(1324)", "-n", n, limit=600):
            row(n, run, run.json["terms"][-1])
        else:
            row(n, "beyond the limits", "")


def samples():
    table("Long members", "Set", "Length", "Whole run")
    for text, n in [
        *((text, 10_000) for text in ("Av(321)", "separable & involution", "Av(1324, 2143)")),
        *(("Av(1342, 2341)", n) for n in (3000, 10_000)),
        ("Av(consecutive(123))", 1000),
        ("Av(12345)", 300),
        ("Av(132) & derangement", 200),
        ("baxter", 100),
    ]:
        row(text, f"{n:,}", attempt("sample", text, "-n", n, "--seed", 1, limit=60) or "over 60 s")
    table("By rejection, with 20 seeds", "Set", "Length", "Within 60 s", "Median", "Slowest")
    runs = {s: attempt("sample", "Av(1342)", "-n", 100, "--seed", s, limit=60) for s in range(20)}
    row("Av(1342)", 100, *spread(runs))


def walls():
    table("Half a class", "Set", "Asymptotics")
    for case in cases("walls"):
        run = permgf("asymptotics", case["set"], how=once)
        (half,), (whole,) = run.json["cases"], permgf("asymptotics", case["half_of"]).json["cases"]
        for key in ("growth_rate_decimal", "exponent"):
            agree(half[key], whole[key], case["set"])
        ratio = Decimal(whole["constant_decimal"]) / Decimal(half["constant_decimal"])
        agree(round(ratio, 15), 2, case["set"])
        row(case["set"], run)


def tables():
    runs = {}
    for case in cases("statistics"):
        text, by, group = case["set"], ("--by", case["by"]), case["group"]
        n = 12 if group == "rows" else 24
        work = {f"{group}: the table to length {n}": ("count", text, *by, "-n", n)}
        if group == "algebraic":
            work["algebraic: the proved polynomial"] = ("gf", text, *by)
        if group == "moments":
            work["moments: to length 200"] = ("moments", text, *by, "-n", 200)
        for what, arguments in work.items():
            run = attempt(*arguments, limit=60 if group == "rows" else LIMIT)
            runs.setdefault(what, {})[f"{text} by {by[1]}"] = run
            if run is not None and arguments[0] == "count":
                rows = [list(map(int, found)) for found in run.json["rows"]]
                agree(rows[: len(case["rows"])], case["rows"], text)
            elif run is not None and arguments[0] == "gf":
                agree(run.json["proved"], True, text)
    table("Statistics", "Work", "Sets", "Done", "Median", "Slowest", "Slowest set")
    for what, own in runs.items():
        slowest = max(own, key=lambda text: own[text].seconds if own[text] else 999)
        row(what, len(own), *spread(own), slowest if own[slowest] else f"not done: {slowest}")
