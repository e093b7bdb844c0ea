"""The API in several threads, and its results in other processes."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

import permgf
from permgf import Av, parse

WORK = [
    lambda: str(Av(2413, 3142).asymptotics(80)),
    lambda: str(parse("Av(132) & up-down").asymptotics(200)),
    lambda: permgf.from_simples("x^4/(1-2x)").terms(200),
    lambda: permgf.from_simples("x^4").terms(30),
    lambda: Av(123).terms(60),
]


def test_threads_get_the_same_answers_and_leave_flint_alone():
    before = flint.ctx.prec, flint.ctx.cap
    expected = [work() for work in WORK]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda work: work(), WORK * 6, timeout=200)) == expected * 6
    assert (flint.ctx.prec, flint.ctx.cap) == before


def test_threads_can_share_a_set():
    shared, lengths = Av(1324, 2143), range(20, 60, 3)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda n: (shared.count(n), shared.sample(n, 1)), lengths))
    alone = Av(1324, 2143)
    assert found == [(alone.count(n), alone.sample(n, 1)) for n in lengths]


RESULTS = {
    "function": lambda s: s.generating_function(with_empty=True),
    "parity": lambda s: (s & permgf.even).generating_function(),
    "with t": lambda s: s.generating_function(by="descents"),
    "system": lambda s: s.system(),
    "recurrence": lambda s: s.recurrence(),
    "asymptotics": lambda s: s.asymptotics(),
    "moments": lambda s: s.moments("descents", 4),
    "guess": lambda s: s.guess(),
    "witness": lambda s: s.witness(),
    "closure": lambda s: s.closure(),
    "check": lambda s: s.check(4),
    "comparison": lambda s: permgf.compare(s, Av(231)),
    "condition": lambda s: s & (permgf.statistic("peaks") <= 1),
    "from simples": lambda _: permgf.from_simples("x^4/(1-2x)"),
    "tree": lambda _: permgf.Permutation(2413).decompose(),
}


@pytest.mark.parametrize("name", RESULTS)
@pytest.mark.parametrize("basis", [132, 123])
def test_results_can_be_pickled(name, basis):
    found = RESULTS[name](Av(basis))
    used = [getattr(found, key, None) for key in ("closed_form", "initial", "mean_asymptotics")]
    copy = pickle.loads(pickle.dumps(found))
    assert str(copy) == str(found)
    assert [getattr(copy, k, None) for k in ("closed_form", "initial", "mean_asymptotics")] == used
    if isinstance(found, permgf.GeneratingFunction):
        assert copy.terms(50) == found.terms(50)
