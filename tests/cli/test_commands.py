"""The commands: their JSON, their exit statuses, and their limits."""

import json
import os
import pty
import signal
import subprocess
import sys
from math import comb

import pytest
import sympy
from brute import spiral
from support import COMMAND, is_gone, run, run_json, start, wait_for

from permgf.runtime.errors import LimitReached
from permgf.runtime.limits import Limits
from permgf.runtime.numbers import integer
from permgf.runtime.worker import Job, Worker


def test_the_main_job(tmp_path):
    shown = run("Av(2413, 3142) & involution", cwd=tmp_path)
    assert shown.stderr == "" and len(shown.stdout.splitlines()) < 24
    for part in ("1, 12, 21", "1, 2, 4, 10, 24, 64", "x**2*f**4", "proved", "3.14626"):
        assert part in shown.stdout


def test_json_fields():
    assert run_json("count", "2413", "3142", "-n", 3, "--with-empty", "--check", 5) == {
        "set": "Av(2413, 3142)",
        "offset": 0,
        "terms": ["1", "1", "2", "6"],
        "method": "system",
        "check": {"length": 5, "agrees": True},
    }
    gf = run_json("gf", "Av(132)", "--with-empty", "--check", 6)
    assert sympy.sympify(gf["polynomial"]) == sympy.sympify("x*f**2 - f + 1")
    assert (gf["degree"], gf["proved"], gf["closed_form"]) == (2, True, "(1 - sqrt(1 - 4*x))/(2*x)")
    assert run_json("simples", "132")["simples"] == [[1], [1, 2], [2, 1]]
    assert run_json("simples", "321", "--decide")["witness"]["members"][0] == [2, 4, 6, 1, 3, 5]
    assert run_json("closure", "123") == {"set": "Av(123)", "basis": None, "closed": False}
    assert run_json("recurrence", "132")["coefficients"] == ["-4*n - 2", "n + 2"]
    assert run_json("asymptotics", "132")["cases"][0]["constant"] == "1/sqrt(pi)"
    assert run_json("list", "Av(12)", "-n", 2)["permutations"] == [[2, 1]]
    assert run_json("list", "Av(12, 21)", "-n", 2)["permutations"] == []
    assert run_json("sample", "Av(21)", "-n", 2, "-k", 2)["permutations"] == [[1, 2], [1, 2]]
    assert run_json("from-simples", "x^4", "-n", 5)["terms"] == ["1", "2", "6", "23", "102"]
    assert run_json("Av(132, 321)")["term_formula"]["formula"] == "(n**2 - n + 2)/2"
    assert run_json("count", "even", "-n", 4, "--check", 4)["method"] == "direct"


def test_a_check_can_fail(monkeypatch):
    from permgf import PermgfError, Set
    from permgf.cli import jobs

    monkeypatch.setattr(Set, "direct_terms", lambda self, n: [1] * n)
    with pytest.raises(PermgfError, match="disagrees"):
        jobs.count("Av(132)", 5, False, 4, "json")


@pytest.mark.parametrize("name", group.commands)
def test_help_shows_examples(name):
    assert "Examples:" in group.commands[name].help
    assert "--json" in run(name, "--help").stdout


@pytest.mark.parametrize(
    "arguments, status, cause",
    [
        (["Av(132"], 2, "missing closing"),
        ([""], 2, "empty input"),
        (["cuont", "132"], 2, "did you mean count"),
        (["count", "132", "-n", "-1"], 2, "-1"),
        (["count", "132", "--time-limit", "nan"], 2, "positive"),
        (["count", "132", "-o", "no/such/folder"], 2, "does not exist"),
        (["decompose", "1224"], 2, "repeated"),
        (["sample", "Av(12, 21)", "-n", 5], 2, "no members"),
        (["gf", "1324"], 3, "permgf count"),
        (["gf", "Av(132) & derangement"], 3, "query-complete"),
        (["gf", "simple"], 3, "no class"),
        (["gf", "Av(321) & involution"], 3, "may have finitely many"),
        (["simples", "even"], 3, "not decided"),
        (["sample", "Av(123)", "-n", 5], 3, "infinitely many"),
        (["compare", "Av(123)", "Av(132)", "-n", 6], 3, "not decided"),
        (["count", "132", "-n", 10**12], 4, "--max-length"),
        (["(" * 50_000], 4, "--max-nesting"),
        ([str(list(range(1, 5001)))], 4, "--max-pattern-length"),
        (["gf", "Av(1234, 4321)", "--max-simples", 99], 4, "--max-simples"),
        (["gf", "copies(132) = 4", "--max-states", 99], 4, "--max-states"),
        (["count", "Av(12345)", "-n", 30, "--memory-limit", 80], 4, "--memory-limit"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_failures_name_their_cause(arguments, status, cause):
    done = run(*arguments, "--json", status=status)
    assert cause in done.stderr and json.loads(done.stdout)["error"]["status"] == status


def test_a_limit_keeps_what_was_found():
    found = run_json("count", "Av(1324)", "-n", 30, "--time-limit", 2, status=4)
    assert (
        found["terms"][:4] == ["1", "2", "6", "23"] and found["error"]["option"] == "--time-limit"
    )


def test_a_guess_is_kept_when_its_proof_runs_out_of_time(monkeypatch, capsys):
    from permgf.algebra.elimination import minimal_polynomial as elimination
    from permgf.cli import output, send
    from permgf.cli.jobs import gf

    def too_slow(*_):
        raise LimitReached("out of time", "time")

    monkeypatch.setattr(elimination, "annihilates", too_slow)
    with pytest.raises(SystemExit, match="4"), output.reporting(True) as shown:
        monkeypatch.setattr(send, "emit", lambda event: shown.take([event]))
        gf("Av(132) & not copies(12) % 3 = 2", False, None, "json")
    found = json.loads(capsys.readouterr().out)
    assert (found["proved"], found["degree"]) == (False, 4) and found["evidence"]["terms"] > 100


def test_the_time_limit_stops_a_call_that_ignores_signals(tmp_path, monkeypatch):
    (tmp_path / "stuck.py").write_text(
        "import flint\ndef job(): flint.fmpz(2**1277 - 1).factor()\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    worker = Worker()
    with pytest.raises(LimitReached, match="time limit"):
        list(worker.run(Job("stuck:job", {}, Limits(time=1))))
    assert worker.pid is None


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_stopping_leaves_no_process(how):
    process = start("count", "Av(12345)", "-n", 30)
    assert process.stdout.readline().split() == ["1", "1"]
    (child,) = process.children()
    process.send_signal(how)
    errors = process.communicate(timeout=60)[1]
    wait_for(lambda: is_gone(child))
    assert "Traceback" not in errors and process.returncode in (130, -signal.SIGKILL)


def test_a_closed_pipe_is_no_error():
    process = start("list", "Av(132)", "-n", 40)
    process.stdout.readline()
    process.stdout.close()
    assert process.stderr.read() == "Read as: Av(132)\n" and process.wait(60) == 0


@pytest.mark.parametrize("stream", [0, 1, 2])
def test_a_closed_stream_is_no_error(stream, tmp_path):
    run("count", "132", "-n", 2, "-o", tmp_path / "b", preexec_fn=lambda: os.close(stream))
    assert (tmp_path / "b").read_text() == "1 1\n2 2\n"


def test_progress_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    command = [*COMMAND, "count", "Av(12345)", "-n", "30", "--time-limit", "3"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs, env=environment):
        shown = b""
        while b"time limit" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"enumerating length" in shown


def test_counts_of_any_size():
    before = sys.get_int_max_str_digits()
    last = run_json("count", "Av(132)", "-n", 8000)["terms"][-1]
    assert len(last) > 4300 and integer(last) == comb(16_000, 8000) // 8001
    assert sys.get_int_max_str_digits() == before


def test_decomposing_a_deep_tree():
    found = run_json("decompose", "-", input=" ".join(map(str, spiral(10_000))))
    assert found["nodes"][found["root"]]["size"] == 10_000 and found["inflation"].endswith(
        "]" * 9998
    )


def test_term_formats():
    assert run("count", "132", "-n", 3, "--format", "csv").stdout == "1, 2, 5\n"
    assert run("count", "132", "-n", 2, "--format", "bfile").stdout == "1 1\n2 2\n"
    assert run("count", "132", "-n", 1, "--format", "bfile", "--with-empty").stdout == "0 1\n1 1\n"


def test_an_old_file_survives_a_failure(tmp_path):
    path = tmp_path / "b.txt"
    run("count", "132", "-n", 2, "-o", path)
    stopped = run("count", "1324", "-n", 30, "--time-limit", 1.5, "-o", path, status=4)
    assert path.read_text() == "1 1\n2 2\n" and os.listdir(tmp_path) == ["b.txt"]
    assert " 4 23\n" in stopped.stdout


def test_compare():
    assert run_json("compare", "Av(132, 123)", "Av(132, 231)")["equal"] is True
    assert run_json("compare", "Av(1342)", "Av(2431)")["equal"] is True
    assert run_json("compare", "Av(1342)", "Av(1234)")["first_difference"] == 6
    late = run_json("compare", "Av(21)", "Av(21) & not copies(1) = 70")
    assert (late["equal"], late["first_difference"], late["counts"]) == (False, 70, ["1", "0"])


def test_light_commands_do_not_import_the_algebra():
    code = (
        "import permgf, sys; permgf.Av(321).witness(); print({'flint', 'sympy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
