"""What the survey commands do."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from permgf.cli.jobs import Events
from permgf.cli.output import Output
from permgf.language.parser import parse_set
from permgf.runtime.errors import BadInput
from permgf.runtime.files import cannot, check_writable
from permgf.runtime.limits import Limits, limits, require
from permgf.runtime.worker import Job, Worker
from permgf.sets.expressions import EVERYTHING
from permgf.surveys import engines, families
from permgf.surveys.batch import run_batch
from permgf.surveys.journal import Journal, Record, read_records
from permgf.surveys.reading import Entry, read_sets
from permgf.surveys.spreadsheet import write_csv
from permgf.surveys.tasks import Options
from permgf.surveys.wilf import wilf_classes


def family(lengths: list[int], condition: str | None, every: bool) -> Events:
    require("pattern_length", max(lengths), "the pattern's length")
    extra = parse_set(condition.strip().removeprefix("&")) if condition else EVERYTHING
    yield "append", "sets", []
    for found in families.family(lengths, extra, every):
        yield "append", "sets", [str(found)]
        yield "text", f"{found}\n"


def _whole_records(path: str, notes: list[str]) -> Iterator[Record]:
    for record in read_records(path):
        if record is None:
            notes.append(f"The last line of {path} is cut short and was left out; resume the run.")
        else:
            yield record


def wilf(results: str, every: bool) -> Events:
    notes: list[str] = []
    proved, unproved, left_out = wilf_classes(_whole_records(results, notes))
    yield from (("note", note) for note in notes)
    yield "fields", {"proved": proved, "unproved": unproved, "left_out": left_out}
    lines = [
        f"Proved equal: {sum(len(g['sets']) for g in proved)} sets in {len(proved)} Wilf classes"
    ]
    for number, group in enumerate(proved, 1):
        if every or len(group["sets"]) > 1:
            lines += [
                f"  class {number}: {', '.join(group['terms'][:10])}, ...",
                *(f"    {s}" for s in group["sets"]),
            ]
    lines.append(
        f"Equal so far, NOT PROVED: {sum(len(g['sets']) for g in unproved)} sets in {len(unproved)} groups"
    )
    for group in unproved:
        if every or len(group["sets"]) + len(group["agrees_with"]) > 1:
            lines.append(
                f"  equal to length {group['equal_to_length']}: {', '.join(group['terms'][:10])}, ..."
            )
            lines += [f"    {s}" for s in group["sets"]]
            lines += [
                f"    class {i + 1}, with {proved[i]['sets'][0]}" for i in group["agrees_with"]
            ]
    lines += [f"Left out, without terms: {s}" for s in left_out]
    yield "text", "".join(_printable(line) + "\n" for line in lines)


def _printable(line: str) -> str:
    return "".join(c if c.isprintable() else " " for c in line)


def entries_of_family(lengths: list[int], condition: str | None, bounds: Limits) -> list[Entry]:
    job = Job(
        f"{__name__}:family", {"lengths": lengths, "condition": condition, "every": False}, bounds
    )
    with closing(Worker()) as worker:
        texts = [event[1].strip() for event in worker.run(job) if event[0] == "text"]
    return [Entry(number, text) for number, text in enumerate(texts, 1)]


def entries_of_file(
    output: Output, source: str, column: str | None, encoding: str | None
) -> list[Entry]:
    try:
        with open(
            sys.stdin.fileno() if source == "-" else source, "rb", closefd=source != "-"
        ) as stream:
            entries, notes = read_sets(stream.read(), column, encoding)
    except OSError as error:
        raise cannot("read", source, error) from None
    output.take(
        [*(("note", note[0].upper() + note[1:]) for note in notes), ("fields", {"notes": notes})]
    )
    return entries


def destinations(
    source: str | None, path: str, csv: str | None, overwrite: bool
) -> tuple[str, str | None]:
    """The files for JSON lines and for CSV. With -o X.csv, the lines go to X.csv.jsonl."""
    if path.lower().endswith(".csv"):
        path, csv = path + ".jsonl", csv or path
    names = [os.path.realpath(name) for name in (source, path, csv) if name and name != "-"]
    if len(set(names)) < len(names):
        raise BadInput("the input and the outputs must be different files")
    if csv is not None:
        check_writable(csv)
        if os.path.isfile(csv) and os.path.getsize(csv) and not (os.path.exists(path) or overwrite):
            raise BadInput(
                f"{csv} exists, and is not from this run; choose another file, or --overwrite"
            )
    return path, csv


def batch(
    output: Output, entries: list[Entry], path: str, csv: str | None, options: Options, **how: Any
) -> None:
    """`how` holds `workers`, `scheduler`, `retry` and `overwrite`."""

    def on_record(done: int, record: Record | None) -> None:
        if record is not None and record["status"] not in ("ok", "outside-method"):
            output.take(
                [
                    (
                        "note",
                        _printable(
                            f"Line {record['line']}: {record['set'][:60]}: {record['message']}"
                        ),
                    )
                ]
            )
        output.tick(f"{done:,} of {len(entries):,} sets done")

    with limits(**options.limits._replace(time=None)._asdict()):
        require("length", options.n, "the length")
        engine = (
            engines.Cluster(how["scheduler"])
            if how["scheduler"]
            else engines.Local(how["workers"] or engines.cores())
        )
        with closing(engine), closing(Journal(path)) as journal:
            if how["overwrite"]:
                journal.rewrite([])
            statuses, resumed, computed = run_batch(
                entries, journal, options, engine, how["retry"], on_record
            )
    if csv is not None:
        write_csv(_whole_records(path, []), csv)
    fields = {
        "output": path,
        "csv": csv,
        "sets": len(entries),
        "statuses": statuses,
        "resumed": resumed,
        "computed": computed,
    }
    tally = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    words = f"{len(entries):,} sets: {tally}. {computed:,} computed, {resumed:,} kept from before.\nResults: {path}"
    output.take([("fields", fields), ("text", words + (f" and {csv}" if csv else "") + "\n")])
