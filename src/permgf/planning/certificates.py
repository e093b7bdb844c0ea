"""Writing a certificate. Nothing is handed over that the checker has not accepted."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any, NamedTuple

import permgf_check
from permgf.algebra.elimination.checked import as_stated
from permgf.algebra.elimination.guessed_values import guessed_values
from permgf.algebra.systems.sums import Summand
from permgf.grammar.needs import CHECKABLE, PLAIN, SOLVABLE
from permgf.grammar.rules import Grammar
from permgf.grammar.statements import NOTHING, statements
from permgf.grammar.trees.rules import Tree
from permgf.offers.requests import Request
from permgf.perms.basics import Perm
from permgf.planning import grammars, planner, tuning
from permgf.planning.analysis import Analysis
from permgf.planning.claims import Claimed, as_avoidance, claimed
from permgf.planning.grammars import Outcome
from permgf.planning.pairing import in_pairs
from permgf.runtime.errors import OutsideMethod
from permgf.runtime.limits import current, progress
from permgf.runtime.numbers import decimal
from permgf.runtime.work import finish
from permgf.sets import expressions as ex

Stated = dict[str, Any]  # a part of a certificate, as JSON has it

_FOR_CONDITIONS = PLAIN._replace(grids=True)
# A grid that is turned is asked about each image of a shaded pattern, which swells the states.
_FOR_SHADED_PATTERNS = _FOR_CONDITIONS._replace(label="upright", upright=True)


class Certified(NamedTuple):
    """A certificate as JSON `text`, and the form of the set that it states."""

    text: str
    subject: ex.Expression


def _for_conditions(claim: Claimed) -> Outcome:
    """A grammar of the bounding class, without regions."""
    effort = current().effort
    if claim.has_shading:
        upright = Request(claim.bound, min(effort, tuning.UPRIGHT_EFFORT), _FOR_SHADED_PATTERNS)
        if (outcome := finish(grammars.found_for(upright))).grammar is not None:
            return outcome
    return finish(grammars.found_for(Request(claim.bound, effort, _FOR_CONDITIONS)))


def _for_a_class(analysis: Analysis, claim: Claimed) -> Outcome:
    """The grammar that gave the polynomial, if the checker can follow it; or else a new one.

    A twin's grammar rests on cited theorems, so it is taken only if the class has none of its own.
    """
    first = analysis.outcome(SOLVABLE) if claim.bound == analysis.expression else Outcome("")
    is_checkable = first.grammar is not None and first.grammar.steps and first.settles(CHECKABLE)
    if is_checkable and first.has_the_same_members:
        return first
    plan = planner.for_a_grammar(Request(claim.bound, current().effort, CHECKABLE))
    plan.attempts.sort(key=lambda attempt: attempt.reduced is not None)
    return finish(grammars.carried_out(plan))


def _grammar(analysis: Analysis, claim: Claimed) -> tuple[Grammar, bool]:
    """One that the checker can follow, and whether it is that of a twin."""
    outcome = _for_conditions(claim) if claim.has_conditions else _for_a_class(analysis, claim)
    if not (isinstance(outcome.grammar, Grammar) and outcome.settles(CHECKABLE)):
        needed = "no region, for its conditions" if claim.has_conditions else "at most one region"
        cause = outcome.reason.split("; and ")[-1]
        raise OutsideMethod(f"a certificate needs grids with {needed}; {cause}")
    return outcome.grammar, not outcome.has_the_same_members


def _twins(basis: tuple[Perm, ...], grammar: Grammar) -> list[Stated]:
    """The exchanges that lead from the basis to that of the grammar's first grid."""
    from permgf.reductions.twins.exchanges import equivalents

    twin = tuple(sorted(perm for perm, _ in grammar.steps[0].grid.obstructions))
    keys = "before", "frames", "old", "new", "after"
    return [{key: getattr(step, key) for key in keys} for step in equivalents(basis)[twin]]


def _grids(analysis: Analysis, claim: Claimed) -> Stated:
    """All fields of the certificate but the claim and the solution."""
    fields: Stated = {}
    if (1,) in claim.bounding_basis:
        grids: list[Stated] = [
            NOTHING | {"involution": is_of_involutions} for is_of_involutions in claim.kinds
        ]
    else:
        grammar, is_of_a_twin = _grammar(analysis, claim)
        grids = statements(grammar.steps)
        if is_of_a_twin:
            fields["twins"] = _twins(claim.basis, grammar)
    fields = json.loads(json.dumps(fields | {"grids": grids}))  # with lists, as the checker sees it
    if claim.has_conditions:
        in_pairs(fields["grids"])
    if len(claim.kinds) > 1:
        fields["involutions"] = 1 + [grid["involution"] for grid in grids].index(True)
    # The first version serves where it can, so that earlier checkers accept the file too.
    has_sites = any("exempt" in grid or grid["rule"]["kind"] == "sites" for grid in grids)
    return {"version": 2 if has_sites or "twins" in fields else 1, **fields}


def _solved(unsolved: Stated, has_a_total: bool) -> str:
    """The whole text. The checker makes the system from the rules, and so names its unknowns.

    If it `has_a_total`, G1 only adds up other unknowns.
    """
    progress("working out the system as the checker does")
    system = permgf_check.ordinary_system(unsolved)
    number = {name: k for k, name in enumerate(system)}
    sums = [
        [Summand(c, x, tuple(map(number.__getitem__, factors))) for c, x, factors in terms]
        for terms in system.values()
    ]
    root, terms = number["G1"] if has_a_total else None, len(unsolved["claim"]["initial"])
    failure = permgf_check.NotProved("no values were found for its series")
    for values in guessed_values(sums, root, terms):
        solved = unsolved | {"solution": as_stated(values, list(system))}
        text = json.dumps(solved, separators=(",", ":")) + "\n"
        progress("checking the certificate")
        try:
            permgf_check.verify(text.encode())
        except permgf_check.TooMuchWork:
            raise
        except permgf_check.NotProved as error:
            failure = error
        else:
            return text
    raise failure


def _series(analysis: Analysis) -> Stated:
    """The part of the claim that is about the generating function."""
    gf = analysis.generating_function()
    gf.require_polynomial()
    return {"polynomial": str(gf.polynomial), "initial": list(map(decimal, gf.initial))}


def _of_permutations(analysis: Analysis, subject: ex.Expression) -> tuple[Stated, bool]:
    """The certificate without its solution, and whether its claim has conditions."""
    claim = claimed(subject)
    stated = {"basis": claim.basis, "conditions": claim.conditions, **_series(analysis)}
    fields = _grids(analysis, claim)
    unsolved = {"version": fields["version"], "claim": json.loads(json.dumps(stated)), **fields}
    return unsolved, claim.has_conditions


def _has_checkable_grids(analysis: Analysis) -> bool:
    """Whether the polynomial came from grids of the set itself, with at most one region."""
    outcome = analysis.outcome(SOLVABLE)
    grammar = outcome.grammar
    return bool(grammar and grammar.steps and grammar.regions <= 1 and outcome.has_the_same_members)


def _with_shading(analysis: Analysis, subject: ex.Expression) -> Stated | None:
    """The certificate without its solution, if mesh patterns may be obstructions of its grids."""
    claim = None if ex.has_a_definition(subject) else as_avoidance(subject)
    if claim is None or not _has_checkable_grids(analysis):
        return None
    grids = statements(analysis.grammar(SOLVABLE).steps)
    stated = {"version": 4, "claim": claim | _series(analysis), "grids": grids}
    return dict(json.loads(json.dumps(stated)))


def _of_words(analysis: Analysis, words: ex.Words) -> Stated:
    """The certificate without its solution."""
    from permgf.grammar.trees.differences import in_one_variable

    condition = words.condition
    if not (isinstance(condition, ex.AvoidInWords) or condition == ex.EVERYTHING):
        raise OutsideMethod("a certificate about words states a family and patterns, and no more")
    basis = condition.patterns if isinstance(condition, ex.AvoidInWords) else ()
    patterns = [[list(letters), sorted(adjacent)] for letters, adjacent in basis]
    claim = {"family": words.family.name, "patterns": patterns, **_series(analysis)}
    tree = analysis.grammar(SOLVABLE)
    assert isinstance(tree, Tree)
    if tree.statement is None:
        raise OutsideMethod("the checker cannot follow a proof in two catalytic variables")
    variable = in_one_variable(tree, lambda times, size, _: Summand(times, size, ())).choice
    return {"version": 3, "claim": claim, "tree": {"variable": variable, **tree.statement()}}


def _about(analysis: Analysis, subject: ex.Expression) -> str:
    """`subject` is one form of the set."""
    if isinstance(subject, ex.Words):
        unsolved, has_a_total = _of_words(analysis, subject), True
    else:
        if (shaded := _with_shading(analysis, subject)) is not None:
            with suppress(permgf_check.NotProved):  # the grids may be those of a class around it
                return _solved(shaded, has_a_total=False)
        unsolved, has_a_total = _of_permutations(analysis, subject)
    try:
        return _solved(unsolved, has_a_total)
    except permgf_check.TooMuchWork:
        raise OutsideMethod("its proof is beyond the checker's limit of work") from None
    except (permgf_check.NotProved, permgf_check.NoCertificate) as error:
        raise OutsideMethod(f"the checker cannot follow this proof: {error}") from None


def certificate(analysis: Analysis) -> Certified:
    """About the set as it was given, if that can be. Raises `OutsideMethod` if it has none."""
    given = analysis.definition
    if given != analysis.expression and not ex.has_a_definition(given):
        with suppress(OutsideMethod):
            return Certified(_about(analysis, given), given)
    return Certified(_about(analysis, analysis.expression), analysis.expression)


def is_in_reach(analysis: Analysis) -> bool:
    """For a set with a proved polynomial: whether its form and its grammar allow a certificate."""
    if isinstance(grammar := analysis.grammar_so_far(SOLVABLE), Tree):
        return grammar.statement is not None
    if grammar is None:
        return False
    if any(step.is_shaded for step in grammar.steps):
        is_avoidance = not ex.has_a_definition(analysis.expression) and as_avoidance(
            analysis.expression
        )
        return bool(is_avoidance) and grammar.regions <= 1
    try:
        claim = claimed(analysis.expression)
    except OutsideMethod:
        return False
    return grammar.regions <= (0 if claim.has_conditions else 1)
