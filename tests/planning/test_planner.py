"""The plan follows from the offers alone. No test here runs one of permgf's engines."""

import ast
import sys
import types

import pytest
from support import ROOT, run_json

import permgf
from permgf.grammar.needs import MEMBERS, PLAIN, SOLVABLE
from permgf.language.parser import parse_set
from permgf.offers import registry
from permgf.offers.reduced import Reduced
from permgf.offers.requests import CountingOffer, GrammarOffer, Request, Stage
from permgf.planning import planner
from permgf.runtime.work import at_once

TOY = "Av(21) & (cyclic | not cyclic)"
SOURCES = ROOT / "src" / "permgf"


@pytest.fixture(autouse=True)
def without_engines(monkeypatch):
    """All work of an engine reports its progress through one of these."""
    for name in ("inflations.specification.specifying", "grids.resuming.searched"):
        monkeypatch.setattr(f"permgf.engines.{name}", None)
    monkeypatch.setattr("permgf.engines.prefixes.automaton.automaton", None)
    monkeypatch.setattr("permgf.engines.prefixes.memo.Memo.counting", None)


def planned(text, needs=SOLVABLE, engine=None):
    plan = planner.for_a_grammar(Request(parse_set(text), 2500, needs, (), engine))
    return [(attempt.engine, attempt.source.twin) for attempt in plan.attempts], plan


@pytest.mark.parametrize(
    ("text", "engines"),
    [
        ("Closure(2413) & even", ["inflations", "grids", "inflations", "prefixes"]),
        ("copies(132) = 2", ["inflations", "prefixes"]),
        ("Av(321, 3412)", ["grids", "automaton", "prefixes"]),
        ("Av(1324)", ["grids", "trees", "prefixes"]),
        ("Av(321, 3412) & even", ["grids", "automaton", "prefixes"]),
        ("Av(132) & derangement", ["diagonals", "prefixes"]),
        ("alternating", ["grids", "trees", "grids", "steps"]),
        ("cyclic & Closure(Av(321))", ["listing"]),
    ],
)
def test_the_order_of_the_attempts(text, engines):
    attempts, declined = permgf.parse(text).explain()
    assert [step.engine for step in attempts] == engines
    assert {item.name for item in declined} | set(engines) >= set(registry.names())
    assert all(item.reason for item in (*attempts, *declined))


def test_twins_come_between_the_brief_search_and_the_long_one():
    attempts, _ = planned("Av(2143)")
    twins = [twin for engine, twin in attempts if engine == "grids"]
    assert twins == [None, "Av(1234)", "Av(1243)", "Av(1432)", None]
    assert planned("Av(2143)", MEMBERS)[0] == [("grids", None), ("trees", None)]


def test_a_sure_offer_sets_the_bar():
    _, plan = planned("Av(2413, 3142)")
    assert [attempt.needs for attempt in plan.attempts] == [PLAIN, PLAIN, SOLVABLE] and plan.is_sure


def test_a_chosen_engine():
    assert planned("Av(2413, 3142)", engine="grids")[0] == [("grids", None)]
    assert planned("Av(132)", engine="prefixes")[0] == []
    (step,) = permgf.Av(1234).with_engine("listing").explain().attempts
    assert step.engine == "listing"


def test_a_symmetry_gives_a_quicker_engine():
    found = permgf.parse("Av((123, {}, {1, 2}))")
    last = found.explain().attempts[-1]
    assert (last.engine, last.set) == ("steps", "Av(consecutive(123))")


def test_explain_as_json():
    found = run_json("explain", "Av(1234)")
    assert [step["engine"] for step in found["attempts"]][-1] == "shapes"
    assert all(item["engine"] and item["reason"] for item in found["attempts"] + found["declined"])


def module(monkeypatch, name, **functions):
    monkeypatch.setitem(sys.modules, name, types.SimpleNamespace(**functions))
    return name


class OneOfEachLength:
    load, rests_on = None, ()

    def preparing(self, n):
        return at_once(None)

    def count(self, n):
        return 1


def toy_offers(request):
    if request.expression != parse_set(TOY):
        raise permgf.OutsideMethod("it is not the toy's set")
    return [CountingOffer("only the identity", lambda _: OneOfEachLength(), is_polynomial=True)]


def test_a_new_engine_is_one_module_and_one_line(monkeypatch):
    toy = registry.Engine("toy", "direct", module(monkeypatch, "toy", offers=toy_offers))
    monkeypatch.setattr(registry, "ENGINES", [toy, *registry.ENGINES])
    found = permgf.parse(TOY)
    assert (found.terms(40), found.engine, found.method) == ([1] * 40, "toy", "direct")
    assert found.with_engine("toy").explain().attempts[0].reason == "only the identity"
    assert ("toy", "it is not the toy's set", False) in permgf.Av(12).explain().declined


def test_a_new_reduction_is_one_module_and_one_line(monkeypatch):
    def for_counts(request):
        return [Reduced(parse_set("Av(1234)"), "it is so", rests_on=("a toy theorem",))]

    name = module(monkeypatch, "toy", for_counts=for_counts, for_a_grammar=lambda _: [])
    monkeypatch.setattr(registry, "REDUCTIONS", [registry.Reduction("toy", name)])
    counted = permgf.parse("Av(1234) & (cyclic | not cyclic)").iter_terms(30)
    assert list(counted)[:5] == [1, 2, 6, 23, 103]
    assert counted.source.twin == "Av(1234)" and "a toy theorem" in counted.rests_on


def test_offers_are_ordered_by_their_stages_up_to_a_sure_one(monkeypatch):
    stages = {"late": Stage.SEARCH, "sure": Stage.SMALL, "early": Stage.BRIEF}
    monkeypatch.setattr(registry, "ENGINES", [registry.Engine(n, "system", n) for n in stages])

    def ask(name, function, request):
        return [GrammarOffer("", stages[name], None, is_sure=name == "sure")]

    attempts, declined = planner.for_a_grammar(Request(parse_set("all"), 1), ask)
    assert [attempt.engine for attempt in attempts] == ["early", "sure"]
    assert [item.name for item in declined] == ["late"]


def test_no_module_outside_an_engine_tests_for_its_name():
    """The set language has a word `steps` of its own."""
    paths = [p for p in SOURCES.rglob("*.py") if not {"engines", "language"} & set(p.parts)]
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Compare | ast.MatchValue):
                compared = {getattr(part, "value", None) for part in ast.walk(node)}
                assert not compared & set(registry.names()), (path, node.lineno)


def test_only_the_scheduler_reads_the_clock():
    readers = [
        p.name
        for p in (SOURCES / "planning").glob("*.py")
        if "import time" in p.read_text(encoding="utf-8")
    ]
    assert readers == ["scheduler.py"]
