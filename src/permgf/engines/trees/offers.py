"""When a tree is worth a search: for patterns in words, and for avoiders of mesh patterns."""

from __future__ import annotations

from contextlib import suppress

from permgf.grammar.needs import Needs
from permgf.grammar.trees.rules import Tree
from permgf.offers.requests import Built, GrammarOffer, Request, Stage
from permgf.perms.patterns import Mesh
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.work import Work
from permgf.sets import expressions as ex
from permgf.sets.counters import PatternCount, conditions
from permgf.sets.words import summands

_LONGEST = 6  # a pattern of length 7 lies across the rows in too many ways for any search to end
_MOST_EFFORT = 10_000  # for permutations, whose trees have needed less; more is for the grids


def _reason(request: Request) -> str:
    return f"a search with the effort {request.effort:,} may find a generating tree"


def _built(search: Work[Tree], needs: Needs) -> Work[Built]:
    """If two labels keep the tree from an ordinary system, its function may yet be proved."""
    from permgf.grammar.equations import is_solvable

    tree = yield from search
    is_wanted = needs.solvable and not needs.members and not tree.statistics
    if is_wanted and tree.regions == 2 and not is_solvable(tree):
        from permgf.grammar.trees.two_labels import solution

        with suppress(OutsideMethod):
            tree = tree._replace(function=solution(tree), statement=None)
    return Built(tree, "a search found a generating tree")


def _for_words(request: Request, words: ex.Words) -> GrammarOffer:
    from permgf.engines.trees.choice import can_grow, tree_of_words

    names = [statistic.name for statistic in request.statistics]
    parts = summands(words, request.statistics)
    if request.needs.members and parts[1:]:
        raise OutsideMethod("its trees count a union or a complement with signs")
    if any(tally.cap is None for part in parts for tally in part.tallies):
        raise OutsideMethod("it compares statistics, whose totals have no bound")
    if not all(can_grow(words.family, part, names) for part in parts):
        if words.family.bound == "sum":
            raise OutsideMethod("a letter of a composition has no fixed size, as a tree needs")
        raise OutsideMethod(
            f"{words.family} grow by their largest letter, which parts letters that were adjacent"
        )

    def build(needs: Needs) -> Work[Built]:
        return _built(tree_of_words(words.family, parts, names, request.effort), needs)

    return GrammarOffer(_reason(request), Stage.SEARCH, build)


def _banned(expression: ex.Expression) -> list[Mesh]:
    """Raises `OutsideMethod` unless the set is just the avoiders of some short mesh patterns."""
    found = conditions(expression)
    counts = [key for key in found.keys if isinstance(key, PatternCount)]
    if len(counts) < len(found.keys) or any(found.most.get(key) != 0 for key in counts):
        raise OutsideMethod("a tree of permutations follows only patterns that are avoided")
    patterns = [*map(Mesh, found.basis), *(mesh for key in counts for mesh in key.meshes)]
    if not (patterns and found.accepts({})) or (1,) in found.basis:
        raise OutsideMethod("it has all permutations or none")
    if not all(0 < len(mesh.perm) <= _LONGEST for mesh in patterns):
        raise OutsideMethod(f"a tree follows only patterns of up to {_LONGEST} entries")
    return patterns


def _for_permutations(request: Request) -> GrammarOffer:
    """Grids are better for most classes. With shading, a tree is often there when they fail."""
    if request.needs.layouts or request.statistics:
        raise OutsideMethod("its branches are no rules of grids, and carry no statistic")
    patterns = _banned(request.expression)

    def build(needs: Needs) -> Work[Built]:
        from permgf.engines.trees.choice import tree_of_permutations

        return _built(tree_of_permutations(patterns, request.effort), needs)

    has_shading = any(mesh.cells for mesh in patterns)
    return GrammarOffer(_reason(request), Stage.REDUCED if has_shading else Stage.LAST, build)


def offers(request: Request) -> list[GrammarOffer]:
    if isinstance(words := request.expression, ex.Words):
        return [_for_words(request, words)]
    return [_for_permutations(request._replace(effort=min(request.effort, _MOST_EFFORT)))]
