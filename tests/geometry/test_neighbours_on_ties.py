import numpy as np
import pytest
from numba import njit

from explorer.geometry.diversity.neighbours import enter, enter_at_first, nobody_among


@njit
def enter_both_ways(one, other, order):
    for row in order:
        enter(one, row)
        enter_at_first(other, row)


@pytest.mark.parametrize("max_norm", [False, True])
def test_entering_at_first_names_the_same_neighbours_on_a_lattice(max_norm):
    rng = np.random.default_rng(1)
    points, order = rng.integers(0, 4, (60, 3)).astype(float), rng.permutation(60)
    searched, told = (nobody_among(points, max_norm=max_norm) for _ in range(2))
    enter_both_ways(searched, told, order)
    apart = np.linalg.norm(points[:, None] - points, np.inf if max_norm else 2, axis=2)
    assert told.gaps == pytest.approx(np.sort(apart)[:, 1:3])
    assert told.nearest.tolist() == searched.nearest.tolist()
