"""Grouping the sets of a survey into Wilf classes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from permgf.surveys.journal import Record


class WilfClasses(NamedTuple):
    """`proved` classes share a polynomial and its branch, and differ from each other.

    The sets in an `unproved` group only agree up to its length, as do the proved classes whose
    indices it lists under `agrees_with`. Sets without any terms are `left_out`.
    """

    proved: list[dict[str, Any]]
    unproved: list[dict[str, Any]]
    left_out: list[str]


def _start(group: dict[str, Any]) -> tuple[str, ...]:
    """What is known for each length: its row if the survey has a statistic, or else its term."""
    return tuple(map(str, group.get("rows") or group["terms"]))


def wilf_classes(records: Iterable[Record]) -> WilfClasses:
    proved: dict[tuple[str, ...], dict[str, Any]] = {}
    unproved: dict[tuple[str, ...], dict[str, Any]] = {}
    left_out = []
    for record in records:
        terms, rows = record["terms"], record.get("rows")
        shown = {"terms": terms} | ({"rows": rows} if rows else {})
        if record["proved"] and record["polynomial"]:
            group = {"polynomial": record["polynomial"], **shown, "sets": []}
            proved.setdefault((record["polynomial"], *record["initial"]), group)["sets"].append(
                record["set"]
            )
        elif terms:
            length = len(terms) + record["offset"] - 1
            group = {"equal_to_length": length, **shown, "sets": [], "agrees_with": []}
            unproved.setdefault(_start(group), group)["sets"].append(record["set"])
        else:
            left_out.append(record["set"])
    sizes = {len(terms) for terms in unproved}
    for index, group in enumerate(proved.values()):
        for start in {_start(group)[:size] for size in sizes} & unproved.keys():
            unproved[start]["agrees_with"].append(index)
    return WilfClasses(list(proved.values()), list(unproved.values()), left_out)
