import numpy as np
import pytest

from explorer import InputError
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.problems.catalogue import PROBLEMS
from tests.oracles import quick_run, some_slow


@pytest.mark.filterwarnings("ignore:LMEA's analysis")
@pytest.mark.parametrize("problem", some_slow(PROBLEMS, *list(PROBLEMS)[::3]))
def test_every_algorithm_runs_on_every_problem(problem):
    for algorithm in ALGORITHMS:
        if algorithm == "sms-emoa" and PROBLEMS[problem].default_n_obj > 8:
            with pytest.raises(InputError, match="Use fewer objectives"):
                quick_run(algorithm, problem)
            continue
        run = quick_run(algorithm, problem, pop_size=10, generations=4)
        X, (lower, upper) = run.solutions.X, run.bounds
        assert len(run) == 4, algorithm
        assert ((lower <= X) & (upper >= X)).all(), algorithm
        assert np.isfinite(run.F).all(), algorithm
        assert set(run.last.decision.ids[run.last.decision.survived]) == set(run.last.ids)
