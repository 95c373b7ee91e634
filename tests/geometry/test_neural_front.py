import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from threadpoolctl import threadpool_limits

from explorer import InputError
from explorer.geometry.angles import on_simplex
from explorer.geometry.directions import simplex_lattice
from explorer.geometry.lp.surface import project
from explorer.geometry.neural_front import NeuralFront, fit_neural_front

RAYS = np.random.default_rng(1).dirichlet([3, 3, 3], 200)


@pytest.fixture(scope="module")
def sphere():
    return fit_neural_front(project(simplex_lattice(3, 10), 2), iterations=200)


def test_it_finds_a_sphere_along_rays_that_it_has_not_seen(sphere):
    assert sphere.layers.tolist() == [3, 20, 40, 30, 1]
    assert_allclose(sphere.project(7 * RAYS), project(RAYS, 2), atol=0.01)
    assert_allclose(sphere.radius(2 * project(RAYS, 2)), 0.5, atol=0.01)
    assert_allclose(sphere.errors(1.5 * project(RAYS, 2)), 0.5, atol=0.01)


def test_a_row_is_projected_alike_alone_and_in_a_batch(sphere):
    assert_array_equal(sphere.project(RAYS)[17], sphere.project(RAYS[17:18])[0])


def test_eq_12_and_points_at_or_past_the_ideal_point():
    points = np.array([[1.0, 3], [0, 0], [-1, 3]])
    assert on_simplex(points).tolist() == [[0.25, 0.75], [0.5, 0.5], [-0.25, 0.75]]


def test_it_follows_a_front_in_two_pieces_and_claims_only_those():
    x = np.r_[np.linspace(0, 0.3, 20), np.linspace(0.7, 1, 20)]
    points = np.column_stack([x, 1 - x]) * np.where(x < 0.5, 1.0, 0.7)[:, None]
    front = fit_neural_front(points, iterations=200)
    between = np.array([[0.155, 0.845], [0.5, 0.5], [0.845, 0.155]])
    assert front.covers(between).tolist() == [True, False, True]
    assert_allclose(front.radius(between[::2]), [1, 0.7], atol=0.02)


@pytest.mark.parametrize("points", [[[0.5, 1.5]], [[0.5, 1.5]] * 3, [[0, 2], [1, 1], [2, 0]]])
def test_points_of_one_sum_give_a_plane(points):
    front = fit_neural_front(points)
    assert_allclose(front.project([[1, 3], [1, 0]]), [[0.5, 1.5], [2, 0]])
    assert front.covers(points).all()


def test_the_number_of_threads_changes_nothing():
    points, weights = project(simplex_lattice(3, 40), 0.6), []
    for threads in (1, 2):
        with threadpool_limits(threads):
            weights.append(fit_neural_front(points, iterations=5).weights)
    assert_array_equal(*weights)


def test_bad_input_is_named(sphere):
    with pytest.raises(InputError, match="Normalise"):
        fit_neural_front([[-1, 2], [1, 0]])
    with pytest.raises(InputError, match="at least one point"):
        fit_neural_front(np.empty((0, 2)))
    with pytest.raises(InputError, match="has 3 objectives"):
        sphere.project([[1, 1]])
    with pytest.raises(InputError, match="damaged"):
        NeuralFront.recorded_in({**sphere.to_arrays(), "network_weights": sphere.weights[:-1]})
