"""From definitions to patterns and polynomials; learning beside BiSC; and far counts."""

import tempfile
from pathlib import Path

from measure import agree, attempt, cases, figure, once, permgf, row, script, spread, table

KNOWN = {
    "separable": "Av(2413, 3142)",
    "baxter": "Av(mesh(2413, (2,2)), mesh(3142, (2,2)))",
    "sortable(stack^2)": "Av(2341, mesh(3241, (1,4)))",
}


def _terms(text, n):
    return list(map(int, permgf("count", text, "-n", n, how=once).json["terms"]))


def descriptions():
    table("Descriptions", "Wanted", "Sets", "Proved", "Right", "Median", "Slowest")
    rows = cases("definitions")
    for case in rows:
        agree(_terms(case["set"], len(case["terms"])), case["terms"], case["set"])
    for want in ("proved", "learnt"):
        chosen = [case for case in rows if case["want"] == want]
        runs = {case["set"]: attempt("basis", case["set"], limit=90) for case in chosen}
        for case in (case for case in chosen if runs[case["set"]]):
            found = runs[case["set"]].json
            agree(_terms(found["description"], len(case["terms"])), case["terms"], case["set"])
            basis = ["".join(map(str, perm)) for perm in found["basis"]]
            agree(basis, case.get("basis") or basis, case["set"])
        row(
            want,
            len(chosen),
            sum(run.json["proved"] for run in runs.values() if run),
            *spread(runs),
        )
    table("Polynomials from definitions", "Sets", "Proved", "Median", "Slowest")
    texts = [case["set"] for case in rows if case["want"] == "proved" and case.get("basis")]
    runs = {text: attempt("gf", text, limit=60) for text in texts}
    row(len(runs), *spread({text: run for text, run in runs.items() if run and run.json["proved"]}))
    print("\nWithout one:", ", ".join(f"`{text}`" for text, run in runs.items() if not run))


def bisc():
    """BiSC needs a bound on the length of the patterns. permgf allows any that leaves a test: 6."""
    headings = "Set", "BiSC's bound", "permgf", "BiSC", "Ratio", "Without start-up"
    table("Learning from the members up to length 7", *headings)
    with tempfile.TemporaryDirectory() as folder:
        for text, description in KNOWN.items():
            lists = (permgf("list", text, "-n", n, how=once).json for n in range(1, 8))
            lines = ("".join(map(str, perm)) for each in lists for perm in each["permutations"])
            (path := Path(folder, "members.txt")).write_text("\n".join(lines))
            ours, alone = permgf("basis", "--members", path), script("permgf_learns", path).json
            agree(ours.json["description"], description, text)
            for bound in (4, 6):
                theirs = script("permuta_learns", path, bound)
                agree(len(theirs.json["answer"]) >= 2, True, f"BiSC's patterns for {text}")
                ratios = theirs.seconds / ours.seconds, theirs.json["seconds"] / alone["seconds"]
                row(text, bound, ours, theirs, *map(figure, ratios))


def defined_counts():
    table("Counts of cycles and machines", "Set", "Length", "Whole run")
    for case in cases("cyclic"):
        run = permgf("count", case["set"], "-n", case["reach"], how=once)
        agree(list(map(int, run.json["terms"])), case["terms"], case["set"])
        row(case["set"], case["reach"], run)
    for text, n in [
        ("Av(4321) & cyclic", 20),
        ("Av(132) & cyclic", 17),
        ("Av(321) & order = 3", 24),
        ("sortable(stack(213), stack)", 11),
        ("sortable(pop-stack^3)", 11),
        ("sortable(stack^3)", 11),
    ]:
        row(text, n, permgf("count", text, "-n", n, how=once))
