import numpy as np
import pytest

from explorer.geometry.angles import unit_rays
from explorer.geometry.sums import row_lengths, row_means
from explorer.limits import MAX_OBJECTIVES


@pytest.mark.parametrize("width", [*range(1, MAX_OBJECTIVES + 1), 127, 128])
def test_row_sums_are_numpys_to_the_last_bit(width):
    rng = np.random.default_rng(width)
    rows = rng.normal(size=(200, width)) * 10.0 ** rng.integers(-3, 4, (200, width))
    assert np.array_equal(row_means(rows), rows.mean(axis=1))
    assert np.array_equal(row_lengths(rows), np.sqrt((rows**2).sum(axis=1)))


def test_a_ray_has_length_one_and_the_origin_counts_as_the_diagonal():
    rays = unit_rays(np.array([[3, -4], [0, 0], [3e200, 4e200]]))
    assert rays == pytest.approx(np.array([[0.6, -0.8], [0.5**0.5, 0.5**0.5], [0.6, 0.8]]))
