"""pymoo's wrappers and archives give here what they give under pymoo's own `minimize`."""

import numpy as np
import pytest
from pymoo.algorithms.moo.mopso_cd import MOPSO_CD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.constraints.as_obj import ConstraintsAsObjective
from pymoo.constraints.eps import AdaptiveEpsilonConstraintHandling
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.archive import MultiObjectiveArchive

import explorer

CASES = {
    "adaptive ε": (
        lambda: AdaptiveEpsilonConstraintHandling(NSGA2(20)),
        lambda: get_problem("tnk"),
    ),
    "a swarm": (lambda: MOPSO_CD(pop_size=20), lambda: get_problem("zdt1")),
    "an archive on the side": (
        lambda: NSGA2(20, archive=MultiObjectiveArchive()),
        lambda: get_problem("zdt1"),
    ),
    "as an objective": (lambda: NSGA2(20), lambda: ConstraintsAsObjective(get_problem("tnk"))),
    "ours as an objective": (
        lambda: NSGA2(20),
        lambda: ConstraintsAsObjective(explorer.get_problem("welded-beam")),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_run_and_a_recording_have_pymoos_result(case):
    algorithm, problem = CASES[case]
    recorder = explorer.Recorder()
    result = minimize(problem(), algorithm(), ("n_gen", 15), seed=2, callback=recorder)
    for run in (recorder.run, explorer.run(algorithm(), problem(), generations=15, seed=2)):
        np.testing.assert_array_equal(np.unique(run.F, axis=0), np.unique(result.F, axis=0))
        assert run.evaluations == 300
        assert explorer.load(run.to_bytes()).explain(15).survived.sum() == len(run.last.ids)


def test_our_algorithms_run_on_constraints_as_an_objective():
    run = explorer.run("age-moea", ConstraintsAsObjective(get_problem("tnk")), generations=3)
    F, G = get_problem("tnk").evaluate(run.X)
    np.testing.assert_allclose(run.F, np.c_[G.clip(0).sum(axis=1), F])
    assert run.output_names == ()
