import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from explorer.errors import InputError
from explorer.geometry import normalisation as n
from explorer.geometry.dominance import pareto_ranks
from tests import oracles


def test_the_plane_through_the_extremes_gives_the_intercepts():
    on_plane = np.array([[0.8, 0.2, 0], [0, 0.9, 0.1], [0.1, 0, 0.9], [0.3, 0.3, 0.4]])
    frame = n.normalise(on_plane * [2, 4, 6] + 10, n.largest_values)
    assert not frame.by_range
    assert frame.ideal == pytest.approx([10, 10, 10])
    assert frame.scale == pytest.approx([2, 4, 6])


def test_repeated_extremes_mean_dividing_by_the_ranges():
    frame = n.normalise(np.array([[2.0, 3, 0], [0, 0, 5], [1, 1, 1]]), n.largest_values)
    assert frame.by_range
    assert frame.scale.tolist() == [2, 3, 5]


def test_a_finder_must_name_a_row_of_the_front_for_each_axis():
    with pytest.raises(InputError, match="3 objectives vary, but 4 extreme points"):
        n.normalise(np.eye(3), lambda shifted: np.arange(4))
    with pytest.raises(IndexError):
        n.normalise(np.eye(3), lambda shifted: np.array([0, 1, 3]))


def test_a_constant_objective_is_set_aside():
    F = np.array([[0.0, 5, 2], [1, 5, 0], [0.5, 5, 1]])
    frame = n.normalise(F, n.nearest_to_axes)
    assert frame.varying.tolist() == [True, False, True]
    assert frame.restore(frame.reduce(F)) == pytest.approx(F)


def test_extreme_points_match_their_definitions():
    F = np.random.default_rng(1).random((50, 4))
    for axis, unit in enumerate(np.eye(4)):
        assert (
            n.nearest_to_axes(F)[axis]
            == np.linalg.norm(F - np.outer(F @ unit, unit), axis=1).argmin()
        )
        assert n.least_achievement(F)[axis] == (F / (unit + 1e-6)).max(axis=1).argmin()


@given(arrays(float, st.tuples(st.integers(1, 25), st.integers(2, 5)), elements=st.integers(0, 4)))
def test_ranks_match_peeling(F):
    assert pareto_ranks(F).tolist() == oracles.ranks(F).tolist()
