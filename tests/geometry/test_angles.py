import numpy as np
import pytest

from explorer.geometry.angles import unit_rays


def test_a_ray_has_length_one_and_the_origin_counts_as_the_diagonal():
    rays = unit_rays(np.array([[3, -4], [0, 0], [3e200, 4e200]]))
    assert rays == pytest.approx(np.array([[0.6, -0.8], [0.5**0.5, 0.5**0.5], [0.6, 0.8]]))
