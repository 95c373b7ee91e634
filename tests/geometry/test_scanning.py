import numpy as np
import pytest
from numba import njit

from explorer.geometry.scanning import first_largest_root, first_least_root


@njit
def search(squares):
    return first_least_root(squares)


@njit
def search_for_largest(squares):
    return first_largest_root(squares)


@pytest.mark.parametrize("value", [0.0, 1e-310, 0.3, 1.0, 2.0, 3.9, 1e308])
def test_squares_that_share_a_root_are_a_tie(value):
    close = (np.float64(value).view(np.int64) + np.arange(6)).view(float)
    rng = np.random.default_rng(0)
    for _ in range(30):
        squares = rng.permutation([*close, np.inf])
        assert search(squares) == np.sqrt(squares).argmin()
        squares = rng.permutation(close)
        assert search_for_largest(np.r_[-1.0, squares]) == 1 + np.sqrt(squares).argmax()


def test_with_nothing_finite_the_first_is_taken():
    assert search(np.full(3, np.inf)) == 0
