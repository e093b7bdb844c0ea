"""Statistics in Python: the built-in ones by name, counts of copies, and users' own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from permgf.language.statistics import parse_statistic
from permgf.perms.basics import Perm
from permgf.perms.decomposition import decompose
from permgf.properties.protocol import Automaton
from permgf.runtime.errors import BadInput
from permgf.sets.statistics import Statistic


@dataclass(frozen=True, eq=False)
class Counted:
    """Whatever stands for a statistic. `building` gives it comparisons."""

    statistic: Statistic

    @property
    def name(self) -> str:
        return self.statistic.name


def _by_function(name: str, function: Callable[[Perm], Any], perm: Perm) -> int:
    from permgf.properties.weights import checked_value

    return checked_value(name, function(perm))


def _by_automaton(name: str, automaton: Automaton, perm: Perm) -> int:
    from permgf.properties.numbered import Numbered
    from permgf.properties.weights import Totalled

    numbered = Numbered(Totalled(name, automaton, int, bool))
    return int(numbered.state(numbered.run(decompose(perm)))[1]) if perm else 0


def own(name: str, definition: Any) -> Statistic:
    """A user's statistic, from a function or from an `Automaton` with weights."""
    from permgf.properties.custom import Guarded

    if isinstance(definition, Automaton):
        claim = (
            f"the weights of {name} have one total for each permutation, however it is decomposed"
        )
        function = partial(_by_automaton, name, definition)
        return Statistic(name, function, None, partial(Guarded, name, definition), claim)
    if not callable(definition):
        raise BadInput(f"a statistic is a name, a function or an Automaton, not {definition!r:.60}")
    return Statistic(name, partial(_by_function, name, definition), token=definition)


def to_statistics(by: Any) -> tuple[Statistic, ...]:
    """From one statistic, or a list of them."""
    if isinstance(by, list | tuple):
        if not by:
            raise BadInput("expected at least one statistic")
        return tuple(statistic for item in by for statistic in to_statistics(item))
    if isinstance(by, Counted | str):
        return (parse_statistic(by) if isinstance(by, str) else by.statistic,)
    return (
        by if isinstance(by, Statistic) else own(getattr(by, "__name__", type(by).__name__), by),
    )


def to_statistic(by: Any) -> Statistic:
    if len(found := to_statistics(by)) > 1:
        raise BadInput("this takes one statistic")
    return found[0]
