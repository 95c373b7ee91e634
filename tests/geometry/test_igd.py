import moocore
import numpy as np
import pytest

from explorer.geometry.igd import in_patches, mean_gap


@pytest.mark.parametrize("n_obj", [2, 3, 9])
@pytest.mark.parametrize("size", [1, 63, 64, 1000])
@pytest.mark.parametrize("behind", [0, 5])
def test_it_is_moocores_igd_in_any_order(n_obj, size, behind):
    rng = np.random.default_rng(size)
    front, points = rng.dirichlet(np.ones(n_obj), size), rng.random((40, n_obj)) + behind
    for ordered in (front, in_patches(front)):
        assert mean_gap(points, ordered) == pytest.approx(moocore.igd(points, front), rel=1e-12)
