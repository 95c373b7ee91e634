"""A shrunk pool is small, and its pytest case fails until the rule is mended."""

import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from explorer import InputError
from explorer.algorithms.outside.entries import load_algorithm
from explorer.analysis.checks import KINDS
from explorer.cli import main
from tests import oracles, rules
from tests.analysis.test_checks import PLANTED, SIZES
from tests.oracles import quick_run

RULES = Path(rules.__file__).read_text()
WITH_A_PAST = """
def mine(F, n, X, state, generation, after=3):
    state["calls"] = state.get("calls", 0) + 1
    return (takes_the_first if state["calls"] > after else nsga2)(F, n)

class Counting:
    calls = 0
    def __call__(self, F, n):
        self.calls += 1
        return (takes_the_first if self.calls > 3 else nsga2)(F, n)
"""
MENDED = """
def mended(F, n, *_, **__):
    return Kept(np.isin(np.arange(len(F)), {sound}(F, n)), score=np.zeros(len(F)))
"""


def run_case(small, folder):
    (case := folder / small.file_name).write_text(small.pytest_case)
    runpy.run_path(str(case))[case.stem]()


def assert_fails_until_mended(small, file, name):
    with pytest.raises(AssertionError):
        run_case(small, file.parent)
    for sound in ("nsga2", "greedy"):
        file.write_text(f"{RULES}\n{MENDED.format(sound=sound)}\n{name} = mended")
        run_case(small, file.parent)


@pytest.mark.parametrize("kind", KINDS)
def test_the_case_of_each_kind_fails_until_the_rule_is_mended(kind, tmp_path):
    (rule, problem), file = PLANTED[kind], tmp_path / "rules.py"
    name = getattr(rule, "__name__", type(rule).__name__)
    file.write_text(RULES)
    entry, sizes = load_algorithm(f"{file}:{name}"), SIZES.get(kind, {})
    small = quick_run(entry, problem, generations=30, **sizes).shrink(kind)
    assert len(small.F) <= (20 if kind in ("kept-clump", "kept-copies") else 8)
    if kind != "kept-infeasible":
        assert_fails_until_mended(small, file, name)
        return
    with pytest.raises(AssertionError):
        run_case(small, tmp_path)
    file.write_text(RULES.replace("filter_infeasible=False", ""))
    run_case(small, tmp_path)


@pytest.mark.parametrize("n_obj", oracles.some_slow([2, 3, 5, 10], 5))
def test_a_default_population_shrinks_to_eight_points(n_obj):
    sizes = {"n_obj": n_obj, "pop_size": 100, "generations": 6}
    small = quick_run(rules.ignores_fronts, "dtlz2", **sizes).shrink("kept-dominated")
    assert len(small.F) <= 8
    kept, dropped = small.F[small.kept], small.F[~small.kept]
    assert any(oracles.dominates(one, other) for one in dropped for other in kept)
    small = quick_run(rules.takes_the_first, "dtlz2", **sizes).shrink("order-dependent")
    assert len(small.F) <= 8
    assert set(np.flatnonzero(small.kept)) == set(rules.takes_the_first(small.F, small.n))
    assert (small.kept != small.kept_otherwise).any()


def test_a_fault_that_needs_the_state_gets_it_unless_it_cannot_be_written(tmp_path):
    (file := tmp_path / "mine.py").write_text(RULES + WITH_A_PAST)
    small = quick_run(load_algorithm(f"{file}:Counting"), "dtlz2").shrink("order-dependent")
    assert (len(small.F) <= 8, small.pytest_case) == (True, "")
    small = quick_run(load_algorithm(f"{file}:mine"), "dtlz2", after=2).shrink("order-dependent")
    assert "state={'calls': 2}" in small.pytest_case
    assert_fails_until_mended(small, file, "mine")


def test_what_cannot_be_shrunk_is_said():
    with pytest.raises(InputError, match="no finding of the kind"):
        quick_run(rules.nsga2, "zdt1").shrink("kept-dominated")
    with pytest.raises(InputError, match="Unknown kind"):
        quick_run(rules.nsga2, "zdt1").shrink("dominated")
    with pytest.raises(InputError, match="cannot judge this pool"):
        quick_run("moea/d", "dtlz2", generations=25).shrink("kept-dominated")


def test_the_command_writes_a_case_that_pytest_fails_until_the_sample_is_mended(tmp_path, capsys):
    source = (rules.SAMPLES / "faulty_rule.py").read_text()
    (file := tmp_path / "faulty_rule.py").write_text(source)
    rule, saved = f"{file}:crowded", str(tmp_path / "run.npz")
    quick_run(load_algorithm(rule), "zdt1").save(saved)
    assert main(["check", saved, "--algorithm", rule, "--tests", str(tmp_path)]) == 0
    assert f"Wrote {tmp_path / 'test_kept_dominated.py'}" in capsys.readouterr().out
    command = [sys.executable, "-m", "pytest", "-q", "test_kept_dominated.py"]
    assert "1 failed" in subprocess.run(command, cwd=tmp_path, capture_output=True).stdout.decode()
    file.write_text(source.replace("(rank, -room)", "(-room, rank)"))
    assert "1 passed" in subprocess.run(command, cwd=tmp_path, capture_output=True).stdout.decode()
