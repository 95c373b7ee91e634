"""pymoo's problems under our names, and the fronts that we give them."""

import moocore
import numpy as np
import pytest
from pymoo.problems import get_problem as pymoo_problem

import explorer
from explorer.problems.catalogue import get_problem, true_front
from explorer.problems.suites.from_pymoo import C_DTLZ, CLASSICS, MW

ENTRIES = {entry.name: entry for entry in (*CLASSICS, *MW, *C_DTLZ)}


@pytest.fixture(autouse=True)
def no_download(monkeypatch):
    monkeypatch.delattr("pymoo.util.remote.Remote.load")


@pytest.mark.parametrize("name", ENTRIES)
def test_it_is_pymoos_problem(name):
    ours, theirs = get_problem(name), pymoo_problem(name.replace("-", ""))
    assert np.allclose(ours.bounds(), theirs.bounds(), rtol=1e-15, atol=0)
    X = np.random.default_rng(1).uniform(ours.xl, ours.xu, (9, ours.n_var))
    for a, b in zip(
        *(p.evaluate(X, return_values_of=["F", "G"]) for p in (ours, theirs)), strict=True
    ):
        assert np.array_equal(a, b)


@pytest.mark.parametrize("name", [name for name, entry in ENTRIES.items() if entry.front])
def test_a_run_comes_up_to_the_front_but_never_passes_it(name):
    problem = get_problem(name, n_obj=2, n_var=None if ENTRIES[name].fixed_n_var else 3)
    front = true_front(problem.spec)
    F = explorer.run("age-moea", problem, generations=300).F
    F, front = (points / np.ptp(front, axis=0) for points in (F, front))
    lead = (front[None] - F[:, None]).min(axis=2).max(axis=1)
    assert lead.max() < 1e-3
    assert moocore.igd(front, F) < 0.05
