"""Far points that survive by a negligible gain, and those that only look like them."""

import numpy as np
import pytest

import explorer
from explorer.geometry.resistant import dominance_resistant
from tests.oracles import lp_front


def found(F):
    return np.flatnonzero(dominance_resistant(np.asarray(F, dtype=float))).tolist()


@pytest.mark.parametrize(("n_obj", "count"), [(2, 20), (2, 100), (3, 100), (5, 100), (3, 20_000)])
def test_far_points_are_found_in_any_units(n_obj, count):
    F = lp_front(2, n_obj, count)
    far = F[F.argmax(axis=0)[:2]] + np.array([[2], [1e4]]) * np.eye(n_obj)[:2] - 1e-4
    units = 10.0 ** np.arange(n_obj)
    assert found(F) == []
    assert found(np.vstack([far, F]) * units - 77) == [0, 1]


def test_a_far_point_with_a_real_gain_is_a_part_of_the_front():
    F = lp_front(1, 2, 50)
    assert found(np.vstack([[-0.5, 30], F])) == []
    assert found(np.vstack([[-0.5, 30], [-0.501, 3000], F])) == [1]


def test_the_largest_float_is_far():
    assert found(np.vstack([[-1e-9, np.finfo(float).max], lp_front(1, 2, 50)])) == [0]


@pytest.mark.parametrize("problem", ["zdt1", "zdt3", "dtlz7", "idtlz2", "convex-dtlz2", "wfg2"])
def test_steep_ends_and_separate_pieces_are_not(problem):
    assert found(explorer.get_problem(problem).pareto_front()) == []


@pytest.mark.parametrize("F", [np.empty((0, 2)), [[1, 2]], np.ones((9, 3)), np.eye(6)])
def test_too_few_points_have_none(F):
    assert found(F) == []


def test_the_corners_of_a_strongly_convex_surface_are_not():
    weights = np.random.default_rng(0).dirichlet(np.ones(3), 60)
    F = np.vstack([np.eye(3), weights ** (1 / 0.3)])
    assert F[3:].max() < 0.8
    assert found(F) == []
    assert found(np.vstack([[-1e-4, 0, 50], F])) == [0]


def test_a_long_row_of_points_beyond_a_jump_is_a_piece():
    x = np.linspace(0, 1, 100)
    assert found(np.vstack([lp_front(1, 2, 900), np.column_stack([-1e-3 * x, 5 + x])])) == []
