"""Directed graphs, each given as a mapping from a node to the nodes that it needs."""

from collections.abc import Collection, Hashable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

from permgf_check.errors import NotProved
from permgf_check.work import spend

Node = TypeVar("Node", bound=Hashable)


def in_order(graph: Mapping[Node, Collection[Node]], failure: str) -> list[Node]:
    """Each node after all that it needs. Raises `NotProved` with `failure` if there is a cycle."""
    spend(sum(4 + len(needs) for needs in graph.values()))
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError:
        raise NotProved(failure) from None


def reached(graph: Mapping[Node, Collection[Node]], starts: Collection[Node]) -> set[Node]:
    """The starts, and all that they need, directly or not."""
    found, pending, edges = set(starts), list(starts), 0
    while pending:
        needs = graph.get(pending.pop(), ())
        edges += len(needs)
        for node in needs:
            if node not in found:
                found.add(node)
                pending.append(node)
    spend(len(found) + edges / 10)
    return found
