import warnings

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from threadpoolctl import threadpool_limits

from explorer.geometry.network_training import train


@pytest.mark.parametrize(("count", "n_obj"), [(1, 2), (2, 3), (7, 2), (105, 3), (300, 10)])
def test_the_weights_are_those_that_released_runs_got_from_scikit_learn(count, n_obj):
    inputs = np.random.default_rng(count).normal(size=(count, n_obj))
    targets, hidden = np.sin(inputs).sum(axis=1), (20, 40, 30)
    settings = {"activation": "tanh", "solver": "lbfgs", "alpha": 0.0, "tol": 1e-9}
    theirs = MLPRegressor(hidden_layer_sizes=hidden, max_iter=60, random_state=4, **settings)
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        theirs.fit(inputs, targets)
    matrices, biases = train(inputs, targets, hidden, 60, 4)
    for own, other in zip(matrices + biases, theirs.coefs_ + theirs.intercepts_, strict=True):
        assert_array_equal(own, other)
