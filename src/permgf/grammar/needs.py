"""What a caller needs of a grammar. Not every grammar serves every end."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from permgf.grammar.kinds import AnyGrammar


class Needs(NamedTuple):
    """The `label` names a search for such a grammar in the cache."""

    label: str
    solvable: bool = False  # an ordinary system, from which a polynomial follows
    constructive: bool = False  # rules that build this very set: no twin, and no backward rule
    members: bool = False  # rules that make each member once: no signs, and no rejection
    most_regions: int | None = None
    upright: bool = False  # no rule that turns a grid by a symmetry
    grids: bool = False  # rules of grids, which a certificate can state
    blocks: bool = False  # rules that inflate a simple by blocks
    short: bool = False  # few rules, so that a search goes on a little after its first grammar

    @property
    def layouts(self) -> bool:
        """Whether the rules must say where their parts lie, as those of a tree do not."""
        return self.upright or self.grids or self.blocks or self.most_regions is not None


ANY = Needs("any")  # for terms
SOLVABLE = Needs("solvable", solvable=True)  # for the generating function
MEMBERS = Needs("members", solvable=True, constructive=True, members=True)  # for lists and samples
PLAIN = Needs("plain", solvable=True, constructive=True, most_regions=0)  # to follow patterns in
SHORT = Needs("short", solvable=True, grids=True, short=True)  # for a proof that is to be read
CHECKABLE = Needs("certificate", solvable=True, most_regions=1, grids=True)


def meets(grammar: AnyGrammar, needs: Needs) -> bool:
    """Whether a grammar of the set itself is all that is needed, so that no search need go on."""
    from permgf.grammar.rules import Grammar

    if needs.members and not grammar.gives_members:
        return False
    if not isinstance(grammar, Grammar):
        if needs.layouts or needs.members or grammar.function:  # these need no ordinary system
            return not needs.layouts
    elif needs.constructive and grammar.runs_backwards:
        return False
    if needs.most_regions is not None and grammar.regions > needs.most_regions:
        return False
    if not (needs.solvable and grammar.regions):
        return True
    from permgf.grammar.equations import is_solvable

    return is_solvable(grammar)
