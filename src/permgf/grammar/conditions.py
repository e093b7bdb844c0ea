"""Conditions and statistics on a grammar without regions, whose rules are layouts."""

from __future__ import annotations

from collections.abc import Sequence

from permgf.grammar import barred
from permgf.grammar.patterns import Count, Occurrences, context
from permgf.grammar.refinement import refined
from permgf.grammar.rules import Grammar, Share, trimmed, whole
from permgf.gridded.queries import of_meshes
from permgf.perms.patterns import Barred, Mesh
from permgf.sets.counters import Conditions, Counter, Key


def conditioned(grammar: Grammar, conditions: Conditions) -> Grammar:
    """The members that meet the conditions, whose keys are all counters and barred patterns."""
    symbols, (share,) = grammar.symbols, grammar.shares
    (root,) = share.symbols
    grid = symbols[root].grid
    counters = [key for key in conditions.keys if isinstance(key, Counter)]
    counts = [
        Count(
            of_meshes(key.meshes, grid),
            key.modulus,
            0 if key.modulus else conditions.most.get(key, key.cap - 1) + 1,
            key in conditions.most,
        )
        for key in counters
    ]
    wanted, places = context(grid, (), counts, ())
    symbols, (found,) = refined(symbols, [(root, wanted)], Occurrences(symbols))
    values: dict[int, dict[Key, int]] = {
        symbol: {key: 0 if k is None else state[k] for key, k in zip(counters, places, strict=True)}
        for state, symbol in found.items()
    }
    for key in conditions.keys:
        if isinstance(key, Barred):
            roots = [(symbol, barred.claims(key, grid)) for symbol in values]
            symbols, each = refined(symbols, roots, barred.Extensions(symbols))
            values = {
                symbol: known | {key: barred.is_avoided(state)}
                for known, found in zip(values.values(), each, strict=True)
                for state, symbol in found.items()
            }
    accepted = whole(symbol for symbol, known in values.items() if conditions.accepts(known))
    return trimmed(grammar._replace(symbols=symbols, shares=[accepted]))


def weighted(grammar: Grammar, statistics: Sequence[Sequence[Mesh]], modulus: int = 0) -> Grammar:
    """With the total counts of these patterns as statistics, perhaps only modulo a number.

    Raises `NotAdditive` unless they add up over the rules.
    """
    symbols, roots = grammar.symbols, []
    for root in dict.fromkeys(symbol for share in grammar.shares for symbol, _ in share.counted):
        counts = [Count(of_meshes(meshes, symbols[root].grid), modulus) for meshes in statistics]
        roots.append((root, context(symbols[root].grid, (), (), counts)[0]))
    symbols, found = refined(symbols, roots, Occurrences(symbols))
    new = {root: states[()] for (root, _), states in zip(roots, found, strict=True)}
    shares = [
        Share(tuple(map(new.__getitem__, own)), tuple((new[s], c) for s, c in counted), lacking)
        for own, counted, lacking in grammar.shares
    ]
    return trimmed(Grammar(symbols, shares, len(statistics), grammar.steps))
