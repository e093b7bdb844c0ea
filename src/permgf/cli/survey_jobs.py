"""What the survey commands do."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any

from permgf.cli import send
from permgf.cli.launch import WORKER
from permgf.cli.output import Output, printable
from permgf.language.parser import parse_set
from permgf.runtime.errors import BadInput
from permgf.runtime.files import cannot, check_writable
from permgf.runtime.limits import Limits, limits, require
from permgf.runtime.worker import Job
from permgf.sets.expressions import EVERYTHING
from permgf.surveys import families, pools
from permgf.surveys.batch import run_batch
from permgf.surveys.journal import Journal, Record, read_records
from permgf.surveys.reading import Entry, read_sets
from permgf.surveys.spreadsheet import write_csv
from permgf.surveys.tasks import Options
from permgf.surveys.wilf import wilf_classes


def family(lengths: list[int], condition: str | None, every: bool = False) -> None:
    require("pattern_length", max(lengths), "the pattern's length")
    extra = parse_set(condition.strip().removeprefix("&")) if condition else EVERYTHING
    send.append("sets", [])
    for found in families.family(lengths, extra, every):
        send.append("sets", [str(found)])
        send.line(str(found))


def _whole_records(path: str, note: Callable[[str], None]) -> Iterator[Record]:
    for record in read_records(path):
        if record is None:
            note(f"The last line of {path} is cut short and was left out; resume the run.")
        else:
            yield record


def _show_group(title: str, group: dict[str, Any], *more: str) -> None:
    send.line(f"  {title}: {', '.join(group['terms'][:10])}, ...")
    for member in (*group["sets"], *more):
        send.line(f"    {printable(member)}")


def wilf(results: str, every: bool) -> None:
    proved, unproved, left_out = wilf_classes(_whole_records(results, send.note))
    send.fields(proved=proved, unproved=unproved, left_out=left_out)
    sizes = [sum(len(group["sets"]) for group in groups) for groups in (proved, unproved)]
    send.line(f"Proved equal: {sizes[0]} sets in {len(proved)} Wilf classes")
    for number, group in enumerate(proved, 1):
        if every or len(group["sets"]) > 1:
            _show_group(f"class {number}", group)
    send.line(f"Equal so far, NOT PROVED: {sizes[1]} sets in {len(unproved)} groups")
    for group in unproved:
        others = [f"class {i + 1}, with {proved[i]['sets'][0]}" for i in group["agrees_with"]]
        if every or len(group["sets"]) + len(others) > 1:
            _show_group(f"equal to length {group['equal_to_length']}", group, *others)
    for text in left_out:
        send.line(f"Left out, without terms: {printable(text)}")


def entries_of_family(lengths: list[int], condition: str | None, bounds: Limits) -> list[Entry]:
    job = Job(f"{__name__}:family", {"lengths": lengths, "condition": condition}, bounds)
    with closing(WORKER):
        texts = [content.strip() for kind, content in WORKER.run(job) if kind == "text"]
    return [Entry(number, text) for number, text in enumerate(texts, 1)]


def entries_of_file(
    output: Output, source: str, column: str | None, encoding: str | None
) -> list[Entry]:
    piped = source == "-"
    try:
        with open(sys.stdin.fileno() if piped else source, "rb", closefd=not piped) as stream:
            entries, notes = read_sets(stream.read(), column, encoding)
    except OSError as error:
        raise cannot("read", source, error) from None
    for note in notes:
        output.note(note[0].upper() + note[1:])
    output.fields["notes"] = notes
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
            raise BadInput(f"{csv} is not from this run; choose another file, or --overwrite")
    return path, csv


def batch(
    output: Output, entries: list[Entry], path: str, csv: str | None, options: Options, **how: Any
) -> None:
    """`how` holds `workers`, `scheduler`, `retry` and `overwrite`."""

    def on_record(done: int, record: Record | None) -> None:
        if record is not None and record["status"] not in ("ok", "outside-method"):
            output.note(f"Line {record['line']}: {record['set'][:60]}: {record['message']}")
        output.tick(f"{done:,} of {len(entries):,} sets done")

    with limits(**options.limits._replace(time=None)._asdict()):
        require("length", options.n, "the length")
        engine = pools.start(how["scheduler"], how["workers"])
        with closing(engine), closing(Journal(path)) as journal:
            if how["overwrite"]:
                journal.rewrite([])
            tally = run_batch(entries, journal, options, engine, how["retry"], on_record)
    if csv is not None:
        write_csv(_whole_records(path, output.note), csv)
    output.fields.update(output=path, csv=csv, sets=len(entries), **tally._asdict())
    statuses = ", ".join(f"{count:,} {status}" for status, count in tally.statuses.most_common())
    output.text(f"{len(entries):,} sets: {statuses}.\n")
    output.text(f"{tally.computed:,} computed, {tally.resumed:,} kept from an earlier run.\n")
    output.text(f"Results: {path}" + (f" and {csv}\n" if csv else "\n"))
