"""The census of longer patterns: which classes of a family have a system.

Whole families take hours. `EFFORT` lowers the effort, which gives a lower bound, and `CENSUS` names
a file that keeps each result, so that a run can be stopped and resumed.
"""

import json
import os
import random
import subprocess
import sys
import time
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from statistics import median

from measure import figure, row, table

EFFORT = int(os.environ.get("EFFORT", 2500))
ENGINES = ("inflations", "automaton", "grids", "trees")
SAMPLES = {"4,5": None, "4,4,5": 100, "pop5": None}


def _searched(text):
    import permgf
    from permgf.runtime import cores

    started = time.process_time()
    with cores.sparing("none"), permgf.limits(effort=EFFORT):
        engine = permgf.parse(text).engine
    has_system = engine in ENGINES
    seconds = time.process_time() - started
    return {"set": text, "effort": EFFORT, "engine": has_system and engine, "seconds": seconds}


def _classes(family):
    command = [sys.executable, "-m", "permgf", "family", family]
    listed = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return random.Random(0).sample(listed, SAMPLES[family] or len(listed))


def _results(texts):
    kept = Path(os.environ.get("CENSUS", os.devnull))
    earlier = map(json.loads, kept.read_text().splitlines() if kept.is_file() else ())
    found = {r["set"]: r for r in earlier if r["engine"] or r["effort"] >= EFFORT}
    workers = int(os.environ.get("WORKERS", 0)) or None
    with Pool(workers, maxtasksperchild=20) as pool, kept.open("a") as file:
        for result in pool.imap(_searched, [text for text in texts if text not in found]):
            found[result["set"]] = result
            print(json.dumps(result), file=file, flush=True)
    return [found[text] for text in texts]


def families():
    table(f"Systems at the effort {EFFORT:,}", "Family", "Classes", "System", *ENGINES, "Median")
    for family in os.environ.get("FAMILIES", " ".join(SAMPLES)).split():
        results = _results(_classes(family))
        times = [result["seconds"] for result in results if result["engine"]]
        used = Counter(result["engine"] for result in results)
        counts = (len(results), len(times), *(used[engine] for engine in ENGINES))
        row(family, *(f"{count:,}" for count in counts), f"{figure(median(times))} s")
